"""Designs developed from quasi-difference matrices, and the stored matrices.

Such a matrix has entries in an abelian group G, or blanks: h in each row, and at most one in a
column. The differences of any two rows give each element of G once. Add each element of G to
each column, and give the h blanks of a row h new points: the result is a design of order
|G| + h with a hole of size h. With h = 0 it is a difference matrix: the translates of a column
then cover each point once, so the columns are the points of one more group.

matrices.json has two lists, `basic` and `further`. An entry gives the moduli of its `group`, and
its `rows`. An element is its index in the lexicographic list of coordinates, and −1 is a blank.
"""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from pathlib import Path

import numpy as np

from ..algebra.groups import Group, Indices
from ..errors import HypothesisError
from .design import Design, Listed

MATRICES = Path(__file__).with_name("matrices.json")
BLANK = -1


@dataclass(frozen=True)
class DifferenceMatrix:
    """Entries are indices of elements, or BLANK. Making one checks it."""

    group: Group
    rows: tuple[tuple[int, ...], ...]

    def __post_init__(self) -> None:
        n, entries = self.group.order, self._entries
        blank = entries == BLANK
        if entries.min() < BLANK or entries.max() >= n:
            raise HypothesisError(f"out of range: a difference matrix leaves {self.group}")
        if (blank.sum(axis=1) != self.hole).any() or blank.sum(axis=0).max() > 1:
            raise HypothesisError(f"misplaced blanks in a difference matrix over {self.group}")
        coordinates = self.group.coordinates(entries)
        for i, j in combinations(range(len(entries)), 2):
            differences = self.group.index(coordinates[i] - coordinates[j])[~blank[i] & ~blank[j]]
            if sorted(differences.tolist()) != list(range(n)):
                raise HypothesisError(
                    f"not a difference matrix: rows {i} and {j} do not give {self.group} once"
                )

    @cached_property
    def _entries(self) -> Indices:
        return np.array(self.rows, dtype=np.int64)

    @property
    def hole(self) -> int:
        return self.rows[0].count(BLANK)

    @property
    def shape(self) -> tuple[int, int, int]:
        """The groups, order and hole of its design."""
        return len(self.rows), self.group.order + self.hole, self.hole

    def gives(self, groups: int) -> bool:
        return groups <= len(self.rows) + (self.hole == 0)

    def _develop(self, groups: int) -> Indices:
        n, blank = self.group.order, self._entries == BLANK
        new_points = n + blank.cumsum(axis=1) - 1
        shifted = self.group.add(np.maximum(self._entries, 0)[..., None], self.group.elements)
        blocks = np.where(blank[..., None], new_points[..., None], shifted)
        columns = np.arange(blank.shape[1]).repeat(n)
        return np.vstack([blocks.reshape(len(self.rows), -1), columns])[:groups]

    def design(self, groups: int, filling: Design | None = None) -> Design:
        """Develop the matrix, and fill the hole if a design of that order is given."""
        _, order, hole = self.shape
        source = f"a stored {'quasi-' * bool(hole)}difference matrix over {self.group}"

        def blocks() -> Indices:
            corner = [self.group.order + filling.blocks()] if filling else []
            return np.hstack([self._develop(groups), *corner])

        return Listed(groups, order, 0 if filling else hole, source, blocks)


@cache
def shelves() -> dict[str, list[DifferenceMatrix]]:
    """Return the "basic" and the "further" matrices, checked afresh once in each process."""
    stored = json.loads(MATRICES.read_text(encoding="utf-8"))
    return {
        shelf: [
            DifferenceMatrix(Group(tuple(entry["group"])), tuple(map(tuple, entry["rows"])))
            for entry in stored[shelf]
        ]
        for shelf in ("basic", "further")
    }
