"""Lemma K: a second truncated group gives an (mt + u + v; u) half pair.

It takes a TD(6, t), half pairs of orders m and m + 1, one of order v unless v ≤ 1, and one of order
m + 2 with two cells that are apart. That of an ingredient has such cells, so we ask for one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ..algebra.groups import Indices
from ..designs.catalogue import require_design
from ..designs.design import Design, checked
from ..errors import HypothesisError
from .filling import corner
from .rotations import reflected, rotated, turn
from .step import Piece, States, Step, Supply
from .stock import Stock, Use
from .switching import PROOF, ingredient_cells


@dataclass(frozen=True, eq=False)
class TwoGroups(Step):
    rule, lemma, proof = "two_groups", "Lemma K", PROOF
    legend = "▽", "two truncated groups"
    maximal = False

    plain: Step
    pointed: Step
    t: int
    u: int
    v: int
    filling: Step | None = None

    def __post_init__(self) -> None:
        if self.plain.hole or self.pointed.shape != (self.plain.order + 1, 1):
            raise HypothesisError("unequal blocks: it needs an (m; 0) and an (m + 1; 1) half pair")
        if self.t < 2 or max(self.u, self.v) > self.t:
            raise HypothesisError("too few points: t must exceed 1, and be at least u and v")
        if not (self.filling.shape == (self.v, 0) if self.filling else self.v < 2):
            raise HypothesisError(f"wrong filling: the sixth group needs order {self.v}")
        _ = self.designs

    @property
    def shape(self) -> tuple[int, int]:
        return self.plain.order * self.t + self.u + self.v, self.u

    @property
    def uses(self) -> tuple[Use, ...]:
        return (Use("ingredient", self.plain.order + 2),)

    @cached_property
    def designs(self) -> tuple[Design, ...]:
        return (require_design(6, self.t),)

    @cached_property
    def width(self) -> int:
        return max(self.plain.order + 2, self.v)

    def words(self, stock: Stock) -> str:
        return f"two truncated groups, {self.plain.order} * {self.t} + {self.u} + {self.v}"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        design, m = checked(self.designs[0]), self.plain.order
        # The lines and coordinates of the kept points of group 5 come before those of group 4.
        starts = np.array([self.body, m * self.t])
        (g, x), (h, y) = self._split(rows, 0), self._split(columns, 1)
        blocks = np.zeros((6, len(rows)), dtype=np.int64)
        for i, j in product((0, 4, 5), (1, 4, 5)):
            if i != j:
                where = (g == i) & (h == j)
                first, second = ((i, x[where]), (j, y[where]))[:: 1 if i < j else -1]
                blocks[:, where] = design.through(*first, *second)
        kept = blocks[4:] < np.array([[self.u], [self.v]])
        for groups in (), (4,), (5,), (5, 4):
            matches = (kept[0] == (4 in groups)) & (kept[1] == (5 in groups)) & (g != h)
            if not len(which := np.flatnonzero(matches)):
                continue
            block, last = blocks[:, which], m + len(groups) - 1
            a, b = (
                np.select([group[which] < 4, group[which] == 5], [index[which] % m, m], last)
                for group, index in ((g, rows), (h, columns))
            )
            positions = np.zeros((2, len(which), m + len(groups)), dtype=np.int64)
            positions[..., :m] = block[2:4, :, None] * m + np.arange(m)
            for place, group in enumerate(groups, start=m):
                positions[..., place] = starts[group - 4] + block[group]
            if len(groups) == 2:
                states = self._less_two_cells(supply.stock, a, b)
                values = turn(supply, self, (block[0], block[1]), states, [slice(m)])
            else:
                part = self.pointed if groups else self.plain
                values = rotated(supply, self, (block[0], block[1]), part, (a, b))
            yield Piece(which, positions, values)
        if len(which := np.flatnonzero(g == h)):
            values = corner(supply, self, self.filling, x[which], y[which], key=self.t)
            yield Piece(which, np.arange(m * self.t, self.body), values)

    def _split(self, index: Indices, side: int) -> tuple[Indices, Indices]:
        """Return the group and the point that own each line."""
        m = self.plain.order
        cases = [index < m * self.t, index < self.body]
        points = np.select(cases, [index // m, index - m * self.t], index - self.body)
        return np.select(cases, [side, 5], 4), points

    def _less_two_cells(self, stock: Stock, rows: Indices, columns: Indices) -> States:
        """Return cells of the half pair of order m + 2, with two that are apart placed last."""
        ingredient = stock.ingredient(n := self.plain.order + 2)
        # The cell of column 1 whose second mate holds the constant state, as cell (0, 0) does.
        mate = ingredient_cells(ingredient, np.arange(n), np.ones(n, dtype=np.int64))[1]
        row = int(np.abs(mate.sum(axis=1)).argmax())
        order = [np.array([*(k for k in range(1, n) if k != one), one, 0]) for one in (row, 1)]
        i, j = (np.append(index, [n - 2, n - 1]) for index in (rows, columns))
        states = reflected(ingredient_cells(ingredient, order[0][i], order[1][j])[::2], n - 1)
        return reflected(states, n - 2)
