"""Split pairs from classical pairs whose transversals fall into trades, by SAT.

Rows, columns and the symbols of both squares are each two copies of a group G, which moves them.
So a pair is given by two transversals: those of the second square's symbols 0 and 0′. We ask that
their rows, columns and first symbols fall into two *sides*, with every cell on one side. The two
states may then be rotated on one side alone, which separates the symbols of opposite sides.
A symmetry of order 3 turns rows into columns, columns into symbols and symbols into rows.
This is Proposition 7.3. A failure says nothing about other split pairs.
"""

from collections import Counter
from typing import Any

import numpy as np

from ...certificates.encodings.formula import Formula
from ...constructions.algebra.groups import Group, Indices, Mask, groups_of_order
from ...constructions.algebra.morphisms import permutation_order, power, random_automorphism
from ...constructions.exact_pairs import Square, Term
from ...constructions.split_pairs import SplitPair
from ..problem import Context, OutOfTime, Problem, Verdict
from ..sat.cases import Case, Run

_CONFLICTS = 200_000


def solve(problem: Problem, context: Context) -> Verdict:
    n = problem.order
    if n % 2 or n < 4:
        return Verdict("undecided", reason="the method has nothing to try here", progress=None)
    rng, groups = np.random.default_rng(context.seed), groups_of_order(n // 2)
    counts: Counter[str] = Counter()
    try:
        while True:
            context.check_time()
            group = groups[rng.integers(len(groups))]
            with Run(_case(group, _twist(group, rng), int(rng.integers(group.order)))) as run:
                counts["formulas"] += 1
                run.advance(_CONFLICTS, context)
            if run.solution:
                return Verdict("found", run.solution, details=dict(counts))
            if run.refuted:
                counts["refuted"] += 1
    except OutOfTime:
        reason = "no hit under the symmetries that were tried"
        return Verdict("undecided", reason=reason, details=dict(counts))


def _twist(group: Group, rng: np.random.Generator) -> Indices:
    """Draw an automorphism of order 3 if there seems to be one, or else take the identity."""
    for _ in range(20):
        table = random_automorphism(group, rng)
        if (order := permutation_order(table)) % 3 == 0:
            return power(table, order // 3)
    return group.elements


def _case(group: Group, twist: Indices, shift: int) -> Case:
    """Its variables are the cells (t, row, column, symbol), and the sides of the rows."""
    m, n = group.order, 2 * group.order
    formula = Formula(f"two transversals of a Latin square that {group} moves, with two sides")
    turn = np.concatenate([twist, twist + m])
    t, r, c, s = np.indices((2, n, n, n))
    index = np.arange(t.size).reshape(t.shape)
    turned = index[t, turn[s], turn[r], turn[c]]
    _, orbit = np.unique(np.min([index, turned, turned.flat[turned]], axis=0), return_inverse=True)
    cells = formula.variables("orbits of cells", orbit.max() + 1)[orbit]
    # By the symmetry, what holds of rows and columns holds of the two other couples.
    difference = (r // m * 2 + c // m) * m + group.subtract(r % m, c % m)
    for labels in t * n + r, difference:
        for label in range(2 * n):
            formula.exactly_one(cells[labels == label])
    rows = formula.variables("the side of each row", n)
    columns = rows[turn[turn]]
    symbols = rows[turn]
    for sign in 1, -1:
        formula.add_distinct(-cells, sign * rows[r], -sign * columns[c])
        formula.add(sign * symbols[:m], sign * symbols[m + group.add(group.elements, shift)])

    def decode(chosen: Mask) -> Any:
        return split_pair(group, np.argwhere(chosen[:-n].reshape(t.shape)), chosen[-n:], shift)

    return Case(formula, np.append(cells, rows), decode)


def split_pair(group: Group, cells: Indices, sides: Mask, shift: int) -> SplitPair:
    """Develop two transversals over the group, and rotate their states on one side."""
    m, n = group.order, 2 * group.order
    first: dict[tuple[int, int], tuple[Term, ...]] = {}
    second = dict(first)
    for t, *cell in cells.tolist():
        for g in range(m):
            r, c, s = (x - x % m + int(group.add(x % m, g)) for x in cell)
            first[r, c] = ((s, 1, 0),)
            rotated = (g, 1, 0), (g + m, 1 - 2 * t, 0)
            second[r, c] = rotated if sides[cell[0]] else ((g + t * m, 1, 0),)
    one, two = (Square((0,) * n, tuple(s[cell] for cell in sorted(s))) for s in (first, second))
    parts = tuple((g, m + int(group.add(g, shift))) for g in range(m))
    return SplitPair(Group(()), 1, one, two, parts)
