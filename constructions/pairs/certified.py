"""A pair that a certificate gives whole."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from ..algebra.groups import Indices
from ..exact_pairs import ExactPair
from ..projections import Factorization
from .step import CITED, ON_GROUPS, Piece, Step, Supply, whole
from .stock import Given, Kind, Stock, Use

BY_STATES = "Lemma 7.1", "proved in docs/mathematics/small-half-pairs.md"


def _on_two_groups(data: object) -> bool:
    """The paper has one group for both the rows and the columns."""
    return isinstance(data, Factorization) and data.rows.canonical() != data.columns.canonical()


@dataclass(frozen=True, eq=False)
class Stocked(Step):
    """A complete pair that is one item of the stock, of the kind `takes`."""

    takes: ClassVar[Kind]

    size: int = field(metadata={"name": "order"})

    @property
    def shape(self) -> tuple[int, int]:
        return self.size, 0

    @property
    def uses(self) -> tuple[Use, ...]:
        return (Use(self.takes, self.size),)


class Certified(Stocked):
    rule, legend = "certificate", ("★", "a checked certificate")
    takes: ClassVar[Kind] = "base pair"
    lemma, proof = "", CITED

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterator["Certified"]:
        return map(cls, given.bases)

    def words(self, stock: Stock) -> str:
        # With no stock, it is one of the paper's two.
        data = stock.data.get(self.uses[0])
        name = getattr(data, "construction", "Construction 3.3")
        return f"{name} on two different groups" if _on_two_groups(data) else name

    def sources(self, stock: Stock) -> Iterator[tuple[str, str]]:
        data = stock.data[self.uses[0]]
        if isinstance(data, ExactPair):
            yield BY_STATES
        elif _on_two_groups(data):
            yield "Theorem 2.1", ON_GROUPS
        else:
            yield f"LZC {data.construction}", CITED

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        yield whole(np.array(supply.stock.data[self.uses[0]].cells(rows, columns)))


class Stated(Certified):
    """An orthogonal pair that is no MCOQLS. It can be built, but is no rule of derivations."""

    takes, maximal = "pair", False

    def __str__(self) -> str:
        return f"orthogonal pair of order {self.size}"
