"""The Gram matrices that a group fixes, by their entries and by their blocks.

They satisfy G(sx, sy) = ζ^(φ(s, x) − φ(s, y)) G(x, y), so one number for each orbit of pairs of
cells gives them. They form an algebra, which is a sum of full matrix algebras: the *blocks*.
"""

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....constructions.algebra.groups import Indices, Mask
from ....constructions.compiled import kernel
from .symmetries import Symmetry

Numbers: TypeAlias = NDArray[np.complex128]

_NOISE = 1e-8


class Algebra:
    """An entry is an orbit together with its mirror image. Entries do not depend on the phases."""

    def __init__(self, symmetry: Symmetry, phases: Indices, root: int) -> None:
        self.order, self.root = symmetry.order, root
        n, cells = self.order, self.order**2
        label, turn = np.full((2, cells, cells), -1)
        agrees = np.ones(cells * cells, dtype=bool)
        _label(symmetry.moves, phases, root, label, turn, agrees, np.empty(cells * cells, np.int64))
        first, self.entry = np.unique(np.minimum(label, label.T), return_inverse=True)
        x, y = np.divmod(first, cells)
        by_place = np.argsort(x != y, kind="stable")
        self.x, self.y = x[by_place], y[by_place]
        """One pair of cells of each entry, those of the diagonal first."""
        self.entry = np.argsort(by_place)[self.entry.reshape(cells, cells)]
        self.diagonal = int((x == y).sum())
        self.free: Mask = (self.x // n != self.y // n) & (self.x % n != self.y % n)
        self.weights = np.bincount(self.entry.ravel()) / cells
        share = (1 + np.sign(label.T - label)) / 2 * agrees[label]
        self.factor: Numbers = share * np.exp(2j * np.pi * np.arange(root) / root)[turn]
        """G is A + A*, where A is this times the value of the entry."""

    def gram(self, values: Numbers) -> Numbers:
        half = self.factor * values[self.entry]
        return np.asarray(half + half.conj().T)

    @cached_property
    def blocks(self) -> list[Numbers]:
        """Isometries U[i] for each block, so that G = Σ X[i, j] U[i] U[j]* over all blocks X.

        They are the eigenspaces of one random element, lined up by a second. Each lies in one
        orbit of cells, which makes the way from the entries to the blocks sparse.
        """
        rng, orbit = np.random.default_rng(0), self.entry.diagonal()
        one, other = map(self.gram, rng.standard_normal((2, len(self.x), 2)) @ np.array([1, 1j]))
        spaces = []
        for cells in (np.flatnonzero(orbit == o) for o in range(self.diagonal)):
            values, vectors = np.linalg.eigh(one[np.ix_(cells, cells)])
            whole = np.zeros((len(orbit), len(cells)), dtype=complex)
            whole[cells] = vectors
            spaces += np.split(whole, 1 + np.flatnonzero(np.diff(values) > _NOISE), axis=1)
        basis, ends = np.hstack(spaces), np.cumsum([0] + [one.shape[1] for one in spaces])
        links, blocks = basis.conj().T @ other @ basis, []
        sizes = np.sqrt(np.add.reduceat(abs(links[:, ends[:-1]]) ** 2, ends[:-1]))
        linked = sizes > _NOISE**0.5 / 10
        for i in np.flatnonzero(linked.argmax(axis=0) == np.arange(len(spaces))):
            isometries = [
                spaces[j] @ links[ends[j] : ends[j + 1], ends[i] : ends[i + 1]] / sizes[j, i]
                for j in np.flatnonzero(linked[:, i])
            ]
            blocks.append(np.array(isometries))
        return blocks

    @property
    def is_twisted(self) -> bool:
        """Whether no gauge removes the phases: no common eigenvector is non-zero on every cell."""
        lines = (block[..., 0] for block in self.blocks if block.shape[2] == 1)
        return not any(line.any(axis=0).all() for line in lines)

    @property
    def has_rank(self) -> bool:
        """Whether it holds a projection of rank n."""
        ranks = {0}
        for size, _, copies in (block.shape for block in self.blocks):
            ranks = {r for s in ranks for r in range(s, self.order + 1, copies)[: size + 1]}
        return self.order in ranks

    def from_blocks(self) -> NDArray[np.float64]:
        """Return the real matrix that takes the blocks to the entries. Its columns are orthogonal.

        A block is kept as a real matrix, with the imaginary parts of its upper half mirrored below.
        """
        columns = []
        for u in self.blocks:
            c = u[:, self.x].transpose(1, 0, 2) @ u[:, self.y].transpose(1, 2, 0).conj()
            mirror = c.transpose(0, 2, 1)
            packed = np.triu(c) + np.triu(mirror, 1) + 1j * np.tril(mirror - c)
            columns.append(packed.reshape(len(c), -1))
        matrix = np.hstack(columns)
        return np.stack([matrix.real, matrix.imag], axis=1).reshape(2 * len(matrix), -1)


@kernel
def _label(
    moves: Indices,
    phases: Indices,
    root: int,
    label: Indices,
    turn: Indices,
    agrees: Mask,
    stack: Indices,
) -> None:
    """Label each pair of cells by the first of its orbit, and note where the phases disagree."""
    cells = len(label)
    for first in range(cells * cells):
        x, y = divmod(first, cells)
        if label[x, y] >= 0:
            continue
        label[x, y], turn[x, y], stack[0], height = first, 0, first, 1
        while height:
            height -= 1
            x, y = divmod(stack[height], cells)
            for s in range(len(moves)):
                i, j = moves[s, x], moves[s, y]
                t = (turn[x, y] + phases[s, x] - phases[s, y]) % root
                if label[i, j] < 0:
                    label[i, j], turn[i, j], stack[height] = first, t, i * cells + j
                    height += 1
                elif turn[i, j] != t:
                    agrees[first] = False
