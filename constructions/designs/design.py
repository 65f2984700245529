"""Transversal designs, which compute their blocks on demand, and their check.

A TD(g, n) has g groups of n points, and blocks with one point in each group, so that two points
of different groups lie in exactly one block. It is the same as g − 2 MOLS of order n. If it has
a hole of size h, two of the last h points of their groups lie in no block.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from ..algebra.groups import Indices
from ..errors import HypothesisError

MAX_EXHAUSTIVE_ORDER = 256
_SAMPLED_BLOCKS = 4096
_RETRACED_POINTS = 1 << 22


@dataclass(frozen=True, eq=False)
class Design(ABC):
    groups: int
    order: int
    hole: int
    source: str
    """How it is made, for a reader."""

    def __str__(self) -> str:
        return design_name(self.groups, self.order, self.hole)

    @abstractmethod
    def through(self, i: int, x: Indices, j: int, y: Indices) -> Indices:
        """Return, as columns, the blocks through the points x of group i and y of group j > i."""

    @property
    def parts(self) -> tuple["Design", ...]:
        """The smaller designs that it is made of."""
        return ()

    def blocks(self) -> Indices:
        x, y = np.divmod(np.arange(self.order**2), self.order)
        outside = np.minimum(x, y) < self.order - self.hole
        return self.through(0, x[outside], 1, y[outside])


def design_name(groups: int, order: int, hole: int = 0) -> str:
    return f"TD({groups}, {order})" + (f" with a hole of size {hole}" if hole else "")


@dataclass(frozen=True, eq=False)
class Listed(Design):
    """A small design, given by a function that lists its blocks as columns."""

    listing: Callable[[], Indices]

    @cached_property
    def _tables(self) -> tuple[Indices, Indices]:
        blocks = self.listing()
        numbers = np.zeros((self.groups, self.groups, self.order, self.order), dtype=np.int64)
        for i, j in combinations(range(self.groups), 2):
            numbers[i, j, blocks[i], blocks[j]] = np.arange(blocks.shape[1])
        return blocks, numbers

    def through(self, i: int, x: Indices, j: int, y: Indices) -> Indices:
        blocks, numbers = self._tables
        return np.asarray(blocks[:, numbers[i, j, x, y]])


@cache
def checked(design: Design) -> Design:
    """Return the design if it passes the check, which is made once.

    Take the block through each point of group 0 and each of group 1. No two of them may share
    two points. There are as many such blocks as pairs to cover, so every pair is covered once.
    Up to MAX_EXHAUSTIVE_ORDER this is done for all blocks. A larger design is linear, or is made
    from checked parts by a theorem; a sample of its blocks guards the code.

    In a sample, every two points of a block must also lead back to it. That costs groups³ for each
    block, so with many groups the sample is smaller.
    """
    for part in design.parts:
        checked(part)
    n, size = design.order, design.order - design.hole
    if n <= MAX_EXHAUSTIVE_ORDER:
        x, y = np.divmod(np.random.default_rng(0).permutation(n * n), n)
    else:
        x, y = np.random.default_rng(0).integers(n, size=(2, _SAMPLED_BLOCKS))
    outside = np.minimum(x, y) < size
    x, y = x[outside], y[outside]
    blocks = design.through(0, x, 1, y)

    def require(good: ArrayLike, fault: str) -> None:
        if not np.all(good):
            k = np.argmin(good)
            raise HypothesisError(f"not a {design}: the block in cell ({x[k]}, {y[k]}) {fault}")

    require((blocks[0] == x) & (blocks[1] == y), "is missing")
    require(((blocks >= 0) & (blocks < n)).all(axis=0), "has a point out of range")
    require((blocks >= size).sum(axis=0) <= 1, "has two points in the hole")
    pairs = list(combinations(range(design.groups), 2))
    some = blocks[:, : min(_SAMPLED_BLOCKS, _RETRACED_POINTS // (len(pairs) * design.groups))]
    for i, j in pairs:
        fault = f"shares its points in groups {i} and {j}"
        if n <= MAX_EXHAUSTIVE_ORDER:
            cells = blocks[i] * n + blocks[j]
            require(np.bincount(cells)[cells] == 1, fault)
        require((design.through(i, some[i], j, some[j]) == some).all(axis=0), fault)
    return design
