"""The method `symmetry`: SAT for solutions that a random group of symmetries fixes.

They are automorphisms, affine maps, periods, or a map that exchanges the factors. The formula has
one variable for each orbit. While the solver is undecided, a further symmetry is added.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ....certificates.encodings.ansatz import Ansatz, orbits
from ....certificates.encodings.complete import factor_sizes
from ....certificates.encodings.factors import ambient
from ....constructions.algebra.arithmetic import divisors, factorize, units
from ....constructions.algebra.groups import Group, Indices
from ....constructions.algebra.morphisms import permutation_order, power
from ...problem import Context, Problem, Verdict
from ...sat.cases import theta_case
from ..sampling import Family, Move, Rng, Trial, explore, factor_trial
from .pool import CycleType, by_cycle_type, fixed_point_free, normalizing

_CLAUSES_PER_SECOND = 30_000
_HEAD_START = 0.35
"""Dozens of formulas with a large symmetry take less time than one draw of a later family."""


def solve(problem: Problem, context: Context) -> Verdict:
    return explore(
        families(problem, context.seed), context, _CLAUSES_PER_SECOND, head_start=_HEAD_START
    )


def families(problem: Problem, seed: int) -> dict[str, Family]:
    if problem.kind == "orthomorphism":
        return {"commuting": partial(_commuting_trial, problem)}
    if not factor_sizes(problem):
        return {}
    moves = Moves(problem, seed)

    def family(first: Move, *later: Move) -> Family:
        def move(ansatz: Ansatz, rng: Rng) -> Ansatz | None:
            return later[rng.integers(len(later))](ansatz, rng) if later else None

        return lambda rng: factor_trial(problem, first(Ansatz(), rng), move, rng)

    return {
        "large": family(moves.large),
        "linear": family(moves.linear, moves.normalizer, moves.linear),
        "affine": family(moves.affine, moves.normalizer, moves.affine, moves.period),
        "periodic": family(moves.period, moves.period, moves.period, moves.linear),
        "exchange": family(moves.exchange, moves.normalizer, moves.period),
    }


@dataclass(frozen=True)
class Moves:
    """Ways to add a symmetry. Each is a `Move`."""

    problem: Problem
    seed: int

    @cached_property
    def _types(self) -> tuple[list[CycleType], np.ndarray]:
        """The cycle types that all sides share, and the number of cycles in each.

        A bijection can only commute with two permutations of one cycle type.
        """
        pools = [by_cycle_type(group, self.seed) for group in self.problem.groups]
        shared = sorted(set.intersection(*map(set, pools)))
        return shared, np.array([sum(count for _, count in kind) for kind in shared], dtype=float)

    def _parts(self, rng: Rng, bias: float = 1.0) -> list[Indices]:
        """Draw an automorphism of each side; a larger bias favours those with few cycles."""
        shared, cycles = self._types
        kind = shared[rng.choice(len(shared), p=cycles**-bias / (cycles**-bias).sum())]
        pools = [by_cycle_type(group, self.seed)[kind] for group in self.problem.groups]
        return [pool[rng.integers(len(pool))] for pool in pools]

    def _join(self, parts: list[Indices], rng: Rng) -> Indices:
        """Act on rows and columns at once, now and then exchanging them."""
        if len(parts) == 1:
            return parts[0]
        table = parts[0][:, None] * self.problem.order + parts[1]
        square = self.problem.groups[0] == self.problem.groups[1]
        return (table.T if square and rng.random() < 0.2 else table).ravel()

    def large(self, ansatz: Ansatz, rng: Rng) -> Ansatz:
        """Both factors keep an automorphism with few orbits."""
        return _keeping(ansatz, self._join(self._parts(rng, bias=3.0), rng))

    def linear(self, ansatz: Ansatz, rng: Rng) -> Ansatz:
        """Both factors keep an automorphism."""
        return _keeping(ansatz, self._join(self._parts(rng), rng))

    def affine(self, ansatz: Ansatz, rng: Rng) -> Ansatz:
        """An automorphism moves each factor to a translate of itself."""
        sigma = self._join(self._parts(rng), rng)
        sigma = _random_power(sigma, rng)
        group = ambient(self.problem)
        a, b = (group.add(sigma, shift) for shift in rng.integers(group.order, size=2))
        return ansatz.fixing(
            a, b, f"affine maps with a linear part of order {permutation_order(sigma)}"
        )

    def exchange(self, ansatz: Ansatz, rng: Rng) -> Ansatz:
        """An automorphism exchanges the factors."""
        sigma = self._join(self._parts(rng), rng)
        note = f"an automorphism of order {permutation_order(sigma)} that exchanges A and B"
        return replace(ansatz.fixing(sigma[sigma], None, note), exchange=sigma)

    def normalizer(self, ansatz: Ansatz, rng: Rng) -> Ansatz | None:
        """Add an automorphism that normalizes the first, so that the group stays small."""
        n, group = self.problem.order, ambient(self.problem)
        if not ansatz.a.symmetries:
            return None
        first = group.subtract(ansatz.a.symmetries[0], ansatz.a.symmetries[0][0])
        parts = [first] if len(self.problem.groups) == 1 else [first[::n] // n, first[:n]]
        if parts[-1].max() >= n:
            return None
        k = int(rng.choice(units(permutation_order(first))))
        found = []
        for side, alpha in zip(self.problem.groups, parts, strict=True):
            if (gamma := _retry(partial(normalizing, side, alpha, k, rng))) is None:
                return None
            found.append(gamma)
        return _keeping(ansatz, _random_power(self._join(found, rng), rng))

    def period(self, ansatz: Ansatz, rng: Rng) -> Ansatz:
        """One factor is a union of cosets of a subgroup of prime order."""
        group = ambient(self.problem)
        p = rng.choice(list(factorize(group.order)))
        return ansatz.with_period(group, rng.choice(np.flatnonzero(group.element_orders == p)), rng)


def _keeping(ansatz: Ansatz, sigma: Indices) -> Ansatz:
    return ansatz.fixing(sigma, sigma, f"an automorphism of order {permutation_order(sigma)}")


def _retry(draw: Callable[[], Indices | None]) -> Indices | None:
    return next((found for _ in range(4) if (found := draw()) is not None), None)


def _random_power(sigma: Indices, rng: Rng) -> Indices:
    return power(sigma, int(rng.choice(divisors(permutation_order(sigma))[:-1] or [1])))


def _commuting_trial(problem: Problem, rng: Rng) -> Trial | None:
    """Draw η, and ask θ to commute with automorphisms that commute with η."""
    group: Group = problem.groups[0]
    if (eta := fixed_point_free(group, rng)) is None:
        return None

    def draw() -> Indices:
        scalar = group.scale(int(rng.choice(units(group.exponent))), group.elements)
        centralizing = normalizing(group, eta, 1, rng)
        other = power(eta, int(rng.integers(group.order))) if centralizing is None else centralizing
        alpha = _random_power(scalar[other], rng)
        return (alpha[:, None] * group.order + alpha).ravel()

    symmetries = tuple(draw() for _ in range(rng.integers(1, 3)))
    n = group.order
    # Each line of n cells needs n²/2 clauses, and symmetric lines share theirs.
    clauses = 2 * n * len(np.unique(orbits(n * n, symmetries)))
    return Trial(lambda: theta_case(problem, eta, symmetries), clauses)
