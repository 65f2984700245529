"""A step of a derivation: a pair, possibly with a hole, described by its parts.

A pair of order n with a hole of size h lives on V ⊕ H, where H is spanned by the last h
coordinates, and its last h × h corner is empty. docs/mathematics/definitions.md has the rest.

A construction is one subclass of Step, and one line in registry.py. Its fields are its serialized
form. Making one checks its hypotheses in integers; cells are computed only on demand.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..algebra.groups import Indices
from ..designs.design import Design
from ..errors import HypothesisError
from .stock import Given, Stock, Use

MAX_ORDER = 10**15
"""Row numbers, and small multiples of them, must fit in 64 bits."""

CITED = "cited from Lv, Zhang and Cao, arXiv:2609.29070"
ON_GROUPS = "proved in docs/mathematics/base-pairs.md"

States: TypeAlias = NDArray[np.complex128]
"""Axes: the two squares, cells, coordinates."""
Cells: TypeAlias = tuple[Indices, Indices]
"""Their rows and their columns."""
Points: TypeAlias = tuple[tuple["Step", int], ...]
Node: TypeAlias = "Step | Design | Use"


class Piece(NamedTuple):
    """Some of the cells that were asked for, by the coordinates that may be non-zero."""

    which: Indices
    positions: Indices
    """It broadcasts to the shape of `values`."""
    values: States


class Supply(NamedTuple):
    """What a derivation needs to become vectors."""

    stock: Stock
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Step(ABC):
    """Steps compare by identity, as a derivation shares its parts."""

    rule: ClassVar[str]
    """Its name in a certificate and in the table."""
    lemma: ClassVar[str]
    """The name of its statement, whose proof is where `proof` says."""
    proof: ClassVar[str] = "proved in docs/mathematics/holes.md"
    legend: ClassVar[tuple[str, str] | None] = None
    """A sign and a few words for the atlas. Without them, the table names its first part."""
    is_pair: ClassVar[bool] = True
    """If not, it is not even a half pair, and only linked points may take it."""

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterable["Step"]:
        """Give the complete pairs that need no other pair, up to the limit."""
        return ()

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """The order, and the size of the hole."""

    @abstractmethod
    def words(self, stock: Stock) -> str:
        """Say how the pair is made, for `explain`."""

    def sources(self, stock: Stock) -> Iterator[tuple[str, str]]:
        """Yield the statements that this step itself uses, each with the place of its proof."""
        yield self.lemma, self.proof
        if any(use.kind == "ingredient" and use not in stock.data for use in self.uses):
            yield "LZC Lemma 2.5", CITED

    @property
    def route(self) -> tuple[str, str]:
        """The construction and the reason that the table gives for a complete pair."""
        return (self.rule, self.words(Stock())) if self.legend else self.parts[0].route

    @property
    def order(self) -> int:
        return self.shape[0]

    @property
    def hole(self) -> int:
        return self.shape[1]

    @property
    def body(self) -> int:
        """The dimension of V."""
        return self.order - self.hole

    @cached_property
    def parts(self) -> tuple["Step", ...]:
        values = (getattr(self, field.name) for field in fields(self))
        return tuple(value.as_pair() for value in values if isinstance(value, Step))

    def as_pair(self) -> "Step":
        if not self.is_pair:
            raise HypothesisError(f"not linked: two or more points must take the {self} together")
        return self

    @cached_property
    def maximal(self) -> bool:
        """Whether both squares are. If not, the second is: it is a half pair."""
        return all(part.maximal for part in self.parts)

    @property
    def uses(self) -> tuple[Use, ...]:
        """The data that it takes from the stock."""
        return ()

    @property
    def branches(self) -> list[tuple[str, Node]]:
        """All that it rests on directly, each with its role."""
        nodes: tuple[Node, ...] = (*self.designs, *self.parts, *dict.fromkeys(self.uses))
        return [("", node) for node in nodes]

    @property
    def designs(self) -> tuple[Design, ...]:
        return ()

    @cached_property
    def height(self) -> int:
        """It exceeds that of every step below, so it keeps their random choices independent."""
        return 1 + max((part.height for part in self.parts), default=0)

    @cached_property
    def width(self) -> int:
        """The most coordinates of one cell that are held at any stage."""
        return max((part.order for part in self.parts), default=self.order)

    @property
    def block_size(self) -> int:
        """The side of the square blocks that the last product or Wilson step placed."""
        if not self.parts:
            return self.order
        return self.parts[0].body if self.designs else self.parts[0].block_size

    @abstractmethod
    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        """Yield the cells (rows[k], columns[k]), none of which lies in the empty corner."""

    def dense(self, supply: Supply, rows: Indices, columns: Indices) -> States:
        states = np.zeros((2, len(rows), self.order), dtype=np.complex128)
        if len(rows):
            for which, positions, values in self.pieces(supply, rows, columns):
                states[np.arange(2)[:, None, None], which[:, None], positions] = values
        return states

    def __str__(self) -> str:
        if self.maximal and not self.hole:
            return f"MCOQLS({self.order})"
        name = f"{'pair' if self.maximal else 'half pair'} of order {self.order}"
        return name + f" with a hole of size {self.hole}" * (self.hole > 0)


def whole(values: States) -> Piece:
    """Give all coordinates of all the cells."""
    return Piece(np.arange(values.shape[1]), np.arange(values.shape[2]), values)
