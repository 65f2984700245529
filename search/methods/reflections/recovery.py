"""From a numerical Gram matrix to states with exact entries.

Once the zeros are known, the squares are independent, and each solves G² = nG. The solutions come
in families, so entries are pinned to simple values until none can move. In the basis of the first
row, the coordinates of the states are then entries of G, and lattice reduction names them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from math import lcm
from typing import TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray
from scipy.linalg import lstsq

from ....constructions.algebra.arithmetic import units
from ....constructions.algebra.groups import Group, Mask
from ....constructions.errors import HypothesisError, InputError
from ....constructions.exact_pairs import ExactPair, Square
from ...problem import Context
from .algebra import Algebra, Numbers

_STEPS = 30
_SMALL = 1e-4
"""Below this an entry is zero, and so is a singular value. A double root is only good to 10⁻⁶."""
_MISSES = 12
"""So many pins in a row may fail."""
_ROOTS = [m for _, m in sorted((len(units(m)), m) for m in range(2, 91, 2)) if len(units(m)) <= 24]
"""The cyclotomic fields whose simplest numbers double precision can tell apart, by degree."""
_PRECISION = 1e-13
_MODULI = np.sqrt([1 / 2, 1 / 4, 1 / 3, 2 / 3, 3 / 4, 1 / 6, 1 / 8, 1 / 9, 1 / 16])

_Pin: TypeAlias = tuple[int, complex, float]
"""(e, u, r) asks that the entry e, divided by u, have the real part r."""
_Exact: TypeAlias = tuple[int, dict[int, int]]
"""A denominator, and the coefficient of each power of ζ."""


@dataclass(frozen=True)
class Gram:
    """A Gram matrix by its entries. Those outside the support stay zero."""

    algebra: Algebra
    values: Numbers
    support: Mask
    pins: tuple[_Pin, ...] = ()

    @property
    def cardinality(self) -> int:
        equal = abs(self.algebra.gram(self.values)) > 1 - _SMALL
        return round(float((1 / equal.sum(axis=1)).sum()))

    def states(self) -> Numbers:
        n = self.algebra.order
        return self.algebra.gram(self.values)[:n].T.reshape(n, n, n)

    def polished(self, context: Context) -> "Gram | None":
        """Solve the equations by the method of Gauss and Newton, with a little damping."""
        gram, errors = replace(self, values=self.values * self.support), [np.inf] * 4
        for _ in range(_STEPS):
            context.check_time()
            residual, jacobian = gram._equations()
            errors.append(float(abs(residual).max()))
            if errors[-1] < _PRECISION / 10:
                break
            if errors[-1] > errors[-5] / 2:
                return None
            cut = min(1e-3, max(errors[-1], 1e-7))
            step = lstsq(jacobian, residual, cut, lapack_driver="gelsy", check_finite=False)[0]
            gram.values[gram.support] -= step.reshape(-1, 2) @ np.array([1, 1j])
            if errors[-1] < _SMALL**2 and (small := abs(gram.values) < _SMALL)[gram.support].any():
                return replace(gram, support=gram.support & ~small).polished(context)
        return gram if errors[-1] < _PRECISION else None

    def _equations(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the residuals, and their derivatives by the two parts of each free entry."""
        a, count = self.algebra, len(self.values)
        g = a.gram(self.values) / a.order
        left, right = g[a.x], g[a.y].conj()
        residual = a.order * (left * right).sum(axis=1) - self.values
        plain, mirrored = np.zeros((2, count * count), dtype=complex)
        xs, ys = (np.arange(count)[:, None] * count + a.entry[cells] for cells in (a.x, a.y))
        np.add.at(plain, xs, right * a.factor[a.x])
        np.add.at(mirrored, xs, right * a.factor.T[a.x].conj())
        np.add.at(mirrored, ys, left * a.factor[a.y].conj())
        np.add.at(plain, ys, left * a.factor.T[a.y])
        plain[:: count + 1] -= 1
        columns = np.stack([plain + mirrored, 1j * (plain - mirrored)], 1).reshape(count, count, 2)
        pins = [(e, 1, 1) for e in range(a.diagonal)] + list(self.pins)
        fixed = np.zeros((len(pins), count, 2))
        for row, (e, u, _) in zip(fixed, pins, strict=True):
            row[e] = u.real, u.imag
        gaps = [(self.values[e] / u).real - r for e, u, r in pins]
        jacobian = np.vstack([columns.real, columns.imag, fixed])[:, self.support]
        return np.hstack([residual.real, residual.imag, gaps]), jacobian.reshape(len(jacobian), -1)

    def rigid(self, rng: np.random.Generator, context: Context) -> "Gram":
        """Pin entries while any can move, but lose no state."""
        gram, cardinality = self, self.cardinality
        while True:
            for _, trial in zip(range(3 * _MISSES), gram._trials(rng), strict=False):
                if (new := trial.polished(context)) and new.cardinality >= cardinality:
                    gram = new
                    break
            else:
                return gram

    def _trials(self, rng: np.random.Generator) -> Iterator["Gram"]:
        """Yield ways to use up one freedom: first a zero, then a phase, then a modulus."""
        jacobian = self._equations()[1]
        sizes, vectors = np.linalg.eigh(jacobian.T @ jacobian)
        tangents = np.zeros((len(self.values), (sizes < _SMALL**2).sum()), dtype=complex)
        tangents[self.support] = (vectors[::2] + 1j * vectors[1::2])[:, : tangents.shape[1]]
        phase = np.exp(1j * np.angle(self.values))
        along = tangents / phase[:, None]
        grows, turns = (np.linalg.norm(part, axis=1) > 0.01 for part in (along.real, along.imag))
        shuffled = np.argsort(abs(self.values) * rng.uniform(1, 1.5, len(phase)))
        for e in shuffled[grows[shuffled]][: _MISSES // 2]:
            yield replace(self, support=self.support & (np.arange(len(phase)) != e))
        largest = shuffled[::-1]
        for e in sorted(largest[turns[largest]], key=grows.__getitem__)[: _MISSES // 3]:
            for root in (2, 4, 12):
                root = lcm(root, self.algebra.root)
                u = np.exp(2j * np.pi * round(np.angle(phase[e]) * root / 2 / np.pi) / root)
                yield replace(self, pins=(*self.pins, (e, 1j * u, 0)))
        for e in largest[grows[largest]][: _MISSES // 3]:
            for r in sorted(_MODULI, key=lambda r: abs(r - abs(self.values[e])))[:3]:
                yield replace(self, pins=(*self.pins, (e, phase[e], r)))


def polish(algebras: tuple[Algebra, Algebra], values: Numbers, context: Context) -> list[Gram]:
    """Give each entry to the square in which it is larger. Return both Gram matrices, or none."""
    grams = []
    for square, algebra in enumerate(algebras):
        support = algebra.free & (abs(values).argmax(axis=0) == square) & (values[square] != 0)
        support[: algebra.diagonal] = True
        if (gram := Gram(algebra, values[square], support).polished(context)) is None:
            return []
        grams.append(gram)
    return grams


def recover(grams: list[Gram], rng: np.random.Generator, context: Context) -> ExactPair | None:
    """Return a checked pair near these, if one attempt finds it."""
    named = []
    for gram in grams:
        if not (found := _name_states(gram.rigid(rng, context), context)):
            return None
        named.append(found)
    root, squares = lcm(*(own for own, _ in named)), []
    for own, rows in named:
        states = []
        for row in rows:
            scale = lcm(*(denominator for denominator, _ in row))
            terms = ((t, d, e, a) for t, (d, powers) in enumerate(row) for e, a in powers.items())
            states.append(tuple((t, a * scale // d, e * root // own) for t, d, e, a in terms))
        squares.append(Square((0,) * len(rows[0]), tuple(states)))
    with suppress(HypothesisError, InputError):
        return ExactPair(Group(()), root, *squares)
    return None


def _name_states(gram: Gram, context: Context) -> tuple[int, list[list[_Exact]]] | None:
    """Find the least cyclotomic field that holds the states, with a leading 1 or with length 1."""
    unit = gram.states().reshape(-1, gram.algebra.order)
    leading = np.take_along_axis(unit, (abs(unit) > _SMALL).argmax(axis=1)[:, None], axis=1)
    forms = [
        (states.ravel(), *np.unique(states.round(8), return_index=True, return_inverse=True)[1:])
        for states in (unit / leading, unit)
    ]
    for root in _ROOTS:
        context.check_time()
        for numbers, first, which in forms:
            names = list(takewhile(bool, (cyclotomic(z, root) for z in numbers[first].tolist())))
            if len(names) == len(first):
                return root, np.array([*names, None], object)[which.reshape(unit.shape)].tolist()
    return None


def cyclotomic(number: complex, root: int) -> _Exact | None:
    """Write a number as a short sum of powers of ζ over a denominator, if it is one."""
    if abs(number) < _SMALL:
        return 1, {}
    # With its phase turned to the first sector, a root of unity needs a single term.
    turn, degree = round(np.angle(number) * root / 2 / np.pi), len(units(root))
    powers = (turn + np.arange(degree)) % root
    terms = np.append(-number, np.exp(2j * np.pi * powers / root))
    scaled = np.column_stack([terms.real, terms.imag]) / _PRECISION
    lattice = np.hstack([np.eye(degree + 1), scaled.round()]).astype(np.int64)
    shortest = list(map(int, fmpz_mat(lattice.tolist()).lll().tolist()[0]))
    # A number outside the field has a relation too, of about this length.
    chance = _PRECISION ** (-2 / (degree + 2))
    denominator, *coefficients = shortest[:-2]
    if not denominator or np.linalg.norm(shortest) > min(500, chance**0.85):
        return None
    return denominator, {int(e): a for e, a in zip(powers, coefficients, strict=True) if a}
