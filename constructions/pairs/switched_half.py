"""Lemma G: an (a; h) half pair and an ingredient of order b give an (ab; hb) pair, if h ≠ 1.

With h = 1 the result is only a half pair. But two or more points of Wilson's construction that
take it can be linked, and then it serves as a pair: that is Lemma I.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.groups import Indices
from .linking import Link, Linkable
from .rotations import rotated
from .step import Piece, States, Step, Supply, whole
from .stock import Stock, Use
from .switching import PROOF, ingredient_cells, switched_cells


@dataclass(frozen=True, eq=False)
class SwitchedHalf(Linkable):
    rule, lemma, proof, link_lemma = "switch_half", "Lemma G", PROOF, "Lemma I"
    legend = "◐", "a half pair and an ingredient"

    pair: Step
    ingredient: int

    @property
    def inner(self) -> tuple[int, ...]:
        return (self.ingredient,)

    @cached_property
    def shape(self) -> tuple[int, int]:
        return self.pair.order * self.ingredient, self.pair.hole * self.ingredient

    @cached_property
    def maximal(self) -> bool:
        return self.pair.hole != 1

    @property
    def uses(self) -> tuple[Use, ...]:
        return (Use("ingredient", self.ingredient),)

    def words(self, stock: Stock) -> str:
        return f"switching, from a half pair of order {self.pair.order} and an {self.uses[0]}"

    @cached_property
    def width(self) -> int:
        return self.order

    @property
    def block_size(self) -> int:
        return self.order

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        (i, x), (j, y), zero = np.divmod(rows, self.g), np.divmod(columns, self.g), 0 * rows
        squares = ingredient_cells(supply.stock.ingredient(self.g), x, y)
        states = rotated(supply, self, (zero, zero), self.pair, (i, j))
        yield whole(switched_cells(states, squares, i))

    def linked(
        self, supply: Supply, parent: Step, link: Link, rows: Indices, columns: Indices
    ) -> States:
        (i, x), (j, y) = np.divmod(rows, self.g), np.divmod(columns, self.g)
        r, c = link.blocks[:2]
        states = np.zeros((2, len(rows), link.own + link.shared), dtype=np.complex128)
        turned = rotated(supply, parent, (r, c), self.pair, (i, j))
        np.put_along_axis(states, link.places, turned, 2)
        states[0, :, link.own :] = np.fft.ifft(states[0, :, link.own :], norm="ortho")
        squares = ingredient_cells(supply.stock.ingredient(self.g), x, y)
        return switched_cells(states, squares, r * (link.own + 1) + i)
