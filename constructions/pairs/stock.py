"""The checked data at the leaves of derivations, by kind and order."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike, NDArray

from ..orthomorphisms import Ingredient, is_near_linear_order, near_linear
from ..switching import switch

Kind = Literal["base pair", "ingredient", "switch", "checked half pair", "split pair", "pair"]


class BasePair(Protocol):
    """Checked data that gives an MCOQLS."""

    construction: ClassVar[str]

    @property
    def order(self) -> int: ...

    def cells(self, i: ArrayLike, j: ArrayLike) -> tuple[NDArray[Any], ...]: ...


class Use(NamedTuple):
    kind: Kind
    order: int

    def __str__(self) -> str:
        return f"{self.kind} of order {self.order}"


@dataclass(frozen=True)
class Given:
    """The orders of the data. The paper's ingredients are always at hand."""

    bases: Collection[int]
    ingredients: Collection[int] = ()
    """Those on groups."""
    halves: Collection[int] = ()
    splits: Collection[int] = ()
    other_ingredients: Collection[int] = ()
    """Those without a group. None is known: `targets` asks what one would add."""
    half: bool = False
    """Whether half pairs are sought, and not pairs."""

    def is_ingredient(self, order: int) -> bool:
        return order in self.ingredients or is_near_linear_order(order)

    def can_switch_with(self, order: int) -> bool:
        return order in self.other_ingredients or self.is_ingredient(order)

    def ingredients_up_to(self, limit: int) -> list[int]:
        return list(filter(self.is_ingredient, range(limit + 1)))


@dataclass(frozen=True, eq=False)
class Stock:
    """A derivation uses nothing of a leaf but its order, so the first of each order is kept."""

    data: dict[Use, Any] = field(default_factory=dict)
    files: dict[Use, str] = field(default_factory=dict)

    def add(self, use: Use, data: object, file: str = "") -> None:
        if use not in self.data:
            self.data[use], self.files[use] = data, file

    def orders(self, kind: str) -> frozenset[int]:
        return frozenset(use.order for use in self.data if use.kind == kind)

    def ingredient(self, order: int) -> Ingredient:
        """Return the one in stock, or else the paper's."""
        return self.data.get(Use("ingredient", order)) or near_linear(order)

    def words(self, use: Use) -> str:
        if use in self.files:
            return f"certificate {self.files[use]}"
        if use.kind == "switch":
            return f"on {switch(use.order).group}, in the table of docs/mathematics/base-pairs.md"
        return f"near-linear maps on F{use.order} (Lemma 2.5 of the paper)"
