"""What Wilson's construction and the spike share: blocks filled by the weight of one point.

The block (r, c, s, s′, …) on the point w takes a turned copy of w's pair, on the rows of r and w
and the columns of c and w, with its states in V_s ⊕ H_w and V_s′ ⊕ H_w.
"""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.groups import Indices
from ..designs.design import Design, checked
from ..errors import HypothesisError
from .linking import Link, is_linked
from .rotations import rotated
from .step import Cells, Node, Piece, Points, States, Step, Supply
from .stock import Stock
from .switching import PROOF


@dataclass(frozen=True, eq=False)
class Weighted(Step):
    points: Points
    """Each pair, with the number of consecutive points w that take it."""

    def __post_init__(self) -> None:
        if not self.points or any(count < 1 for _, count in self.points):
            raise HypothesisError("too few points: each weight needs one")
        for pair in self.parts:
            if pair.body != self.m:
                raise HypothesisError(
                    f"unequal blocks: the {pair} has {pair.body} full rows, not {self.m}"
                )
        if self.designs[0].order < 2:
            raise HypothesisError("too few points: t must exceed 1")

    @abstractmethod
    def _through(self, design: Design, side: int, line: Indices, point: Indices) -> Indices:
        """Return the blocks through these points of group 0 or 1, and these weighted points."""

    @abstractmethod
    def _point(self, blocks: Indices) -> Indices:
        """Return the weighted point of each block, by its place in `runs`."""

    @property
    def runs(self) -> Points:
        return self.points

    @cached_property
    def m(self) -> int:
        return self.points[0][0].body

    @cached_property
    def count(self) -> int:
        return sum(count for _, count in self.points)

    @cached_property
    def u(self) -> int:
        return sum(pair.hole * count for pair, count in self.points)

    @cached_property
    def parts(self) -> tuple[Step, ...]:
        runs = enumerate(self.runs)
        return tuple(pair if self._link(run) else pair.as_pair() for run, (pair, _) in runs)

    def _link(self, run: int) -> str:
        """Return the lemma that links the blocks of this run, if one does."""
        pair, count = self.runs[run]
        return pair.link_lemma if is_linked(pair, count) else ""

    def sources(self, stock: Stock) -> Iterator[tuple[str, str]]:
        yield from super().sources(stock)
        yield from ((lemma, PROOF) for lemma in map(self._link, range(len(self.points))) if lemma)

    @cached_property
    def maximal(self) -> bool:
        return all(pair.maximal or self._link(run) for run, pair in enumerate(self.parts))

    @cached_property
    def width(self) -> int:
        return self.m + max(pair.hole * (n if is_linked(pair, n) else 1) for pair, n in self.runs)

    @property
    def branches(self) -> list[tuple[str, Node]]:
        found: list[tuple[str, Node]] = [("", self.designs[0])]
        for run, (pair, n) in enumerate(self.points):
            role, lemma = f"{n} point{'s' * (n > 1)} of weight {pair.hole}", self._link(run)
            found.append((role + f", linked ({lemma})" * bool(lemma), pair))
        return found

    @cached_property
    def _starts(self) -> tuple[Indices, Indices, Indices]:
        """For each run: the weight, the first point and the first coordinate."""
        holes, counts = np.array([(pair.hole, count) for pair, count in self.runs]).T
        sizes = holes * counts
        return holes, counts.cumsum() - counts, self.order - self.u + sizes.cumsum() - sizes

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        design, m = checked(self.designs[0]), self.m
        (x, a), (y, b) = self._split(rows), self._split(columns)
        extra_row, extra_column = rows >= self.order - self.u, columns >= self.order - self.u
        plain = ~extra_row & ~extra_column
        blocks = np.zeros((design.groups, len(rows)), dtype=np.int64)
        blocks[:, plain] = design.through(0, x[plain], 1, y[plain])
        blocks[:, extra_column] = self._through(design, 0, x[extra_column], y[extra_column])
        blocks[:, extra_row] = self._through(design, 1, y[extra_row], x[extra_row])
        firsts, points = self._starts[1], self._point(blocks)
        runs = np.searchsorted(firsts, points, side="right") - 1
        for run in np.unique(runs).tolist():
            which = np.flatnonzero(runs == run)
            block, point, cell = blocks[:, which], points[which] - firsts[run], (a[which], b[which])
            values, starts = self._cells(supply, run, block, point, cell)
            inner = np.arange(values.shape[2])
            offsets = np.where(inner < m, block[2:4, :, None] * m, starts[:, None] - m)
            yield Piece(which, inner + offsets, values)

    def _cells(
        self, supply: Supply, run: int, blocks: Indices, point: Indices, cell: Cells
    ) -> tuple[States, Indices]:
        """Return cells of blocks on points of one run, and where their coordinates past m lie."""
        (pair, count), start = self.runs[run], int(self._starts[2][run])
        if not is_linked(pair, count):
            values = rotated(supply, self, (blocks[0], blocks[1]), pair, cell)
            return values, start + point * pair.hole
        own = self.m // pair.g
        places = np.tile(np.arange(own + 1), (2, len(point), 1))
        places[..., own] += point
        values = pair.linked(supply, self, Link(blocks, places, own, count, start), *cell)
        return values, np.full_like(point, start)

    def _split(self, index: Indices) -> tuple[Indices, Indices]:
        """Return the point of the design that owns each row, and the row in that point's pair."""
        point, inner = np.divmod(index, self.m)
        extra = index >= self.order - self.u
        holes, points, starts = self._starts
        # A run of weight 0 starts where the next one does, so it is never chosen.
        runs = np.searchsorted(starts, index[extra], side="right") - 1
        offset, rest = np.divmod(index[extra] - starts[runs], holes[runs])
        point[extra], inner[extra] = points[runs] + offset, self.m + rest
        return point, inner
