"""Half pairs that G × G moves, with one orbit of cells or with four.

The first square is classical. The second has a character of G × G for each coordinate, and these
*points* must meet each line of four directions once, or twice: SAT finds them. With four orbits,
phases must then make the two points of each line cancel, which is linear algebra modulo 4.
This is Proposition 7.2. A failure says nothing about other half pairs.
"""

from collections import Counter
from math import lcm
from typing import Any

import numpy as np

from ....certificates.encodings.formula import Formula
from ....constructions.algebra.groups import Group, Indices, Mask, groups_of_order
from ....constructions.algebra.morphisms import random_automorphism
from ....constructions.errors import HypothesisError
from ....constructions.exact_pairs import Square
from ....constructions.split_pairs import SplitPair
from ...problem import Context, OutOfTime, Problem, Verdict
from ...sat.cases import Case, Run
from .signs import cancelling_phases

_CONFLICTS = 30_000
"""For each formula; a rejected set uses up an instalment of `Run.advance`. Fresh directions find
large orders sooner than a long search does."""


def solve(problem: Problem, context: Context) -> Verdict:
    n = problem.order
    # One orbit would give a factorization, and there is none at twice an odd number.
    orders = [n] * (n % 4 != 2) + [n // 2] * (n % 2 == 0)
    groups = [group for m in orders if m > 1 for group in groups_of_order(m)]
    if not groups:
        return Verdict("undecided", reason="the method has nothing to try here", progress=None)
    rng = np.random.default_rng(context.seed)
    counts: Counter[str] = Counter()
    try:
        while True:
            context.check_time()
            group = groups[rng.integers(len(groups))]
            slopes = [group.elements, random_automorphism(group, rng)][: n // group.order]
            counts["formulas"] += 1
            with Run(_case(group, slopes, rng, counts)) as run:
                run.advance(_CONFLICTS, context)
            if run.solution:
                return Verdict("found", run.solution, details=dict(counts))
    except OutOfTime:
        reason = "no hit under the symmetries that were tried"
        return Verdict("undecided", reason=reason, details=dict(counts))


def _case(
    group: Group, slopes: list[Indices], rng: np.random.Generator, counts: Counter[str]
) -> Case:
    """Ask for points that meet each line equally often. A set with no half pair is rejected."""
    plane, levels, formula = group * group, directions(group, slopes), Formula()
    variable = rng.permutation(formula.variables("a point is in the set", plane.order))
    # The symmetry p ↦ −p halves the search, but small orders have too few sets with it.
    if rng.random() < 0.8:
        variable = variable[np.minimum(plane.elements, plane.negatives)]
    lines = variable[np.argsort(levels, axis=1)].reshape(-1, group.order)
    for line in np.unique(np.sort(lines), axis=0):
        formula.exactly(len(slopes), line, "a line")

    def decode(chosen: Mask) -> Any:
        counts["point sets"] += 1
        if (phases := cancelling_phases(levels[:, chosen])) is None:
            return None
        try:
            return half_pair(group, slopes, np.flatnonzero(chosen), phases)
        except HypothesisError as error:
            if not str(error).startswith("repeated state"):
                raise
            counts["not maximal"] += 1
            return None

    return Case(formula, variable, decode)


def directions(group: Group, slopes: list[Indices]) -> Indices:
    """Name the line through each point (χ, ψ): for rows, columns, and each class of symbols."""
    chi, psi = np.divmod((group * group).elements, group.order)
    return np.array([psi, chi, *(group.subtract(psi, slope[chi]) for slope in slopes)])


def half_pair(group: Group, slopes: list[Indices], points: Indices, phases: Indices) -> SplitPair:
    """Block (i, j) of the first square lives on the graph of slope i + j."""
    m, k = group.order, len(slopes)
    root = lcm(group.exponent, 4 if k == 2 else 1)
    graphs = np.concatenate([group.elements * m + slope for slope in slopes])
    classes = [(i + j) % k for i in range(k) for j in range(k)]
    first = tuple(tuple((c * m + u, 1, 0) for u in range(m)) for c in classes)
    second = tuple(
        tuple((t, 1, e * root // 4) for t, e in enumerate(row)) for row in phases.tolist()
    )
    return SplitPair(
        group,
        root,
        Square(tuple(graphs.tolist()), first),
        Square(tuple(points.tolist()), second),
        (tuple(range(k * m)),),
    )
