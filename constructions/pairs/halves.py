"""The half pairs that need no other: of a switch, of an ingredient, and from a certificate."""

from collections.abc import Iterator
from functools import lru_cache

from ..algebra.groups import Indices
from ..split_pairs import SplitPair
from ..switching import SWITCH_ORDERS, switch
from .certified import BY_STATES, Stocked
from .step import Piece, Step, Supply, whole
from .stock import Given, Stock
from .switching import PROOF, character_cells, ingredient_cells

arrays_of = lru_cache(maxsize=8)(SplitPair.arrays)


class _Half(Stocked):
    lemma, proof, maximal = "Lemma 6.2", PROOF, False


class HalfOfSwitch(_Half):
    rule, legend, takes = "half_of_switch", ("●", "two graphs of a switch"), "switch"

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterator[Step]:
        return map(cls, SWITCH_ORDERS if given.half else ())

    def words(self, stock: Stock) -> str:
        return "the graphs X and Y of a switch"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        found = switch(self.size)
        yield whole(character_cells(found.group, (found.f, found.g), rows, columns))


class HalfOfIngredient(_Half):
    rule, legend, takes = "half_of_ingredient", ("◆", "two graphs of an ingredient"), "ingredient"

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterator[Step]:
        return map(cls, given.ingredients_up_to(limit) if given.half else ())

    def words(self, stock: Stock) -> str:
        return "the graphs of id and theta of an ingredient"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        yield whole(ingredient_cells(supply.stock.ingredient(self.size), rows, columns)[::2])


class CertifiedHalf(_Half):
    rule, legend, takes = "half_certificate", ("★", "a checked half pair"), "checked half pair"
    lemma, proof = BY_STATES

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterator[Step]:
        return map(cls, given.halves if given.half else ())

    def words(self, stock: Stock) -> str:
        return "given by its states"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        yield whole(arrays_of(supply.stock.data[self.uses[0]])[:, rows, columns])
