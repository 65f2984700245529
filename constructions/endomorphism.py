"""Construction 3.3 of Lv, Zhang and Cao: a tiling of G and an endomorphism give an MCOQLS(|G|).

The endomorphism T needs id − T to be invertible, and A + TB and TA + B to be factorizations.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import conditions
from .algebra.groups import Group, Indices
from .algebra.morphisms import homomorphism
from .errors import HypothesisError
from .projections import Factorization
from .tiling import Tiling


@dataclass(frozen=True)
class EndomorphismTiling:
    """A tiling, and T as the images of the standard generators. Making one checks T."""

    construction: ClassVar[str] = "Construction 3.3"

    tiling: Tiling
    images: tuple[int, ...]

    def __post_init__(self) -> None:
        require_endomorphism(self.tiling.group, self.tiling.a, self.tiling.b, self.images)

    @property
    def order(self) -> int:
        return self.tiling.group.order

    @cached_property
    def table(self) -> Indices:
        return homomorphism(self.tiling.group, self.tiling.group, self.images)

    def cells(self, i: ArrayLike, j: ArrayLike) -> tuple[NDArray[np.complex128], ...]:
        return self.factorization.cells(i, j)

    @cached_property
    def factorization(self) -> Factorization:
        """Reduce to Construction 3.1: apply Φ(u, v) = (u + v, u + Tv) to A × B and B × A."""
        group = self.tiling.group
        a, b = np.array(self.tiling.a)[:, None], np.array(self.tiling.b)
        rows = group.add(a, b) * group.order
        return Factorization.from_points(
            group, group, rows + group.add(a, self.table[b]), rows + group.add(self.table[a], b)
        )


def require_endomorphism(
    group: Group, a: tuple[int, ...], b: tuple[int, ...], images: tuple[int, ...]
) -> None:
    """Check the hypotheses on T."""
    conditions.require_length("T", images, len(group.moduli))
    conditions.require_elements(group, "T", images)
    for position, (m, image) in enumerate(zip(group.moduli, images, strict=True), start=1):
        if group.scale(m, image) != 0:
            raise HypothesisError(
                f"T is not well defined: generator {position} has order {m}, "
                f"but {m}·{group.show(image)} is not zero"
            )
    table = homomorphism(group, group, images)
    if len(fixed := np.flatnonzero(table == group.elements)) > 1:
        raise HypothesisError(f"id - T is not invertible: T fixes {group.show(fixed[1])}")
    conditions.require_unique_sums(group, "A + T(B)", np.array(a), table[list(b)])
    conditions.require_unique_sums(group, "T(A) + B", table[list(a)], np.array(b))
