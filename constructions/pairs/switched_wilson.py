"""Lemma P: Wilson's construction on classical squares gives a split pair with a hole, to switch.

From a TD(5, t), blocks with m ≤ t full rows and weights up to 2 with the sum u, and an ingredient
of order b, this makes a pair of order (mt + u)b with a hole of size ub.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.groups import Indices
from ..designs.catalogue import require_design
from ..designs.design import Design, checked
from ..errors import HypothesisError
from .rotations import rotated, turn
from .step import Cells, Piece, States, Step, Supply, whole
from .stock import Stock, Use
from .switched_split import switched_parts
from .switching import PROOF
from .wilson import Wilson


@dataclass(frozen=True, eq=False)
class SwitchedWilson(Step):
    rule, lemma, proof = "switch_wilson", "Lemma P", PROOF
    legend = "◑", "a split pair with a hole"

    m: int
    t: int
    ones: int
    twos: int
    """The numbers of points with the weights 1 and 2."""
    ingredient: int

    def __post_init__(self) -> None:
        if not 2 <= self.m <= self.t or self.ones + self.twos > self.t:
            raise HypothesisError(
                "too few points: t must be at least m ≥ 2 and the weighted points"
            )
        if self.ones == 1 or self.ones + self.twos < 2:
            raise HypothesisError(
                "not linked: two points need a weight, and not one alone weight 1"
            )
        _ = self.designs

    @cached_property
    def split(self) -> Wilson:
        counts = enumerate((self.t - self.ones - self.twos, self.ones, self.twos))
        return _Split(tuple((_Block(self.m, h), count) for h, count in counts if count))

    @cached_property
    def shape(self) -> tuple[int, int]:
        return self.split.order * self.ingredient, self.split.hole * self.ingredient

    @cached_property
    def designs(self) -> tuple[Design, ...]:
        return tuple(step.designs[0] for step in (self.split, *self.split.parts))

    @cached_property
    def height(self) -> int:
        return self.split.height + 1

    @property
    def uses(self) -> tuple[Use, ...]:
        return (Use("ingredient", self.ingredient),)

    def words(self, stock: Stock) -> str:
        split = f"a split pair {self.m} * {self.t} + {self.split.hole}"
        return f"switching, from {split} and an {self.uses[0]}"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        m, t, (n, u), b = self.m, self.t, self.split.shape, self.ingredient
        parts = [[(s + i) % t * m + i for i in range(m)] for s in range(t)]
        parts += [list(range(n - u + k, n, u // 2)) for k in range(u // 2)]
        states = self.split.dense(supply, rows // b, columns // b)
        yield whole(switched_parts(supply, self, states, parts, b, (rows, columns)))


@dataclass(frozen=True, eq=False)
class _Block(Step):
    """Two MOLS. With one hole symbol, the second holds it in each cell (i, i), and the first i."""

    m: int
    h: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.m + self.h, self.h

    @cached_property
    def designs(self) -> tuple[Design, ...]:
        return (require_design(4, *self.shape),)

    def words(self, stock: Stock) -> str:
        return "two MOLS"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        design, m = checked(self.designs[0]), self.m
        if self.h == 1:
            lines = np.c_[design.through(2, np.arange(m), 3, np.full(m, m))[:2], [m, m]]
            rows, columns = lines[0, rows], lines[1, columns]
        yield whole(np.eye(self.order, dtype=complex)[design.through(0, rows, 1, columns)[2:]])


class _Split(Wilson):
    """Only the second array is turned: block by block, but on the points of weight 1 row by row."""

    def _cells(
        self, supply: Supply, run: int, blocks: Indices, point: Indices, cell: Cells
    ) -> tuple[States, Indices]:
        (pair, count), start, m = self.runs[run], self._starts[2][run], self.m
        states = pair.dense(supply, *cell)
        states[1] = rotated(supply, self, (blocks[0], blocks[1]), pair, cell)[1]
        if pair.hole != 1:
            return states, start + point * pair.hole
        shared = states[..., m:] * (point[:, None] == np.arange(count))
        row = start + cell[0], 0 * point
        shared[1] = turn(supply, self, row, shared.copy(), [slice(None)])[1]
        return np.concatenate([states[..., :m], shared], axis=-1), np.full_like(point, start)
