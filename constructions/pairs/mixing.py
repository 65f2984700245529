"""Lemma H: half pairs from classical squares alone.

Take two MOLS of order a with a hole of size h, and a Latin square of order b with k mates such
that no two cells agree in all of them. If a − h ≥ k, and h = 0 or h ≥ k, the switch of one of the
MOLS is the maximal square of an (ab; hb) half pair.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..algebra.groups import Indices
from ..designs.catalogue import require_design
from ..designs.design import Design, checked
from ..errors import HypothesisError
from .rotations import turn
from .step import Piece, Step, Supply, whole
from .stock import Stock
from .switching import PROOF, switched_cells


@dataclass(frozen=True, eq=False)
class Mixed(Step):
    rule, lemma, proof = "mix", "Lemma H", PROOF
    legend = "◒", "switched classical squares"
    maximal = False

    factor: int
    factor_hole: int
    mated: int
    """The order b."""

    def __post_init__(self) -> None:
        _ = self.designs
        a, h, b = self.factor, self.factor_hole, self.mated
        if b < 2 or not has_colours(a - h, h, b):
            raise HypothesisError("too small: the hole and the rest each need a row for each mate")

    @property
    def shape(self) -> tuple[int, int]:
        return self.factor * self.mated, self.factor_hole * self.mated

    @cached_property
    def designs(self) -> tuple[Design, ...]:
        outer = require_design(4, self.factor, self.factor_hole)
        if self.mated == 10:
            mates_of_order_10()
            return (outer,)
        return outer, require_design(5, self.mated)

    def words(self, stock: Stock) -> str:
        mates = "three mates of one square" if self.mated == 10 else "three MOLS"
        return f"switching classical squares, {self.factor} * {self.mated}, with {mates}"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        a, b, m = self.factor, self.mated, self.factor - self.factor_hole
        (i, x), (j, y), zero = np.divmod(rows, b), np.divmod(columns, b), np.zeros_like(rows)
        outer, *inner = map(checked, self.designs)
        symbols = inner[0].through(0, x, 1, y)[2:] if inner else mates_of_order_10()[:, x, y]
        pair = (outer.through(0, i, 1, j)[2:, :, None] == np.arange(a)).astype(np.complex128)
        pair = turn(supply, self, (zero, zero), pair, [slice(m), slice(m, a)])
        squares = (symbols[..., None] == np.arange(b)).astype(np.complex128)
        flat = np.full(b, b**-0.5)
        yield whole(switched_cells(pair, squares, i, flat)[::-1])


def has_colours(m: int, h: int, b: int) -> bool:
    return min(m, h or m) >= (3 if b == 10 else 2)


@cache
def mates_of_order_10() -> Indices:
    """Return three mates and then their square, checked.

    The square is the table of Z10 with some subsquares of order 2 turned, which has 4,352
    transversals. The mates were drawn at random from its partitions into transversals.
    """
    squares = np.array([list(map(int, digits)) for digits in _ORDER_10])
    require_separating_mates(squares.reshape(-1, 10, 10))
    return squares.reshape(-1, 10, 10)


def require_separating_mates(squares: Indices) -> None:
    n, (*mates, last) = squares.shape[1], squares.reshape(len(squares), -1)
    lines = np.divmod(np.arange(n * n), n)
    views = [(square, line) for square in (*mates, last) for line in lines]
    for view in *views, *((mate, last) for mate in mates), mates:
        if len(set(zip(*view, strict=True))) < n * n:
            raise HypothesisError("not flat mates: two cells agree where they must differ")


_ORDER_10 = (
    "01234567894705982163961830542773428610956071239548"
    "25940783163859640271596712483012807936548436517902",
    "01234567894687195023396481257058307614927092634851"
    "82150739462349580617940832716517569082346571249308",
    "01234567897941835026986012437525793401685296713840"
    "67085924131382967504845720963136140789524035681297",
    "01234567891032547698234576890132546798104567890123"
    "54769810326798102345768901325489012345679810325476",
)
