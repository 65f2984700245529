"""Powers of i that make the four blocks of a square orthogonal, by elimination modulo 4."""

import numpy as np

from ....constructions.algebra.groups import Indices
from ....constructions.algebra.morphisms import null_space

_TIES = ((0, 0, 1), (0, 2, 3), (1, 0, 2), (1, 1, 3), (2, 0, 3), (3, 1, 2))
"""A direction, and two blocks 2i + j that share its rows, its columns or its symbols."""


def cancelling_phases(levels: Indices) -> Indices | None:
    """Return exponents of i, for each block and point, or None if there are none.

    `levels` names the line through each point in each direction. With three directions there is
    one block, which needs no phases. With four, each line has two points, and the quotient of two
    blocks that share the direction must take opposite values on them.
    """
    directions, n = levels.shape
    if directions == 3:
        return np.zeros((1, n), dtype=np.int64)
    points = np.eye(n, dtype=np.int64)[np.argsort(levels, axis=1)]
    lines, block = points[:, 0::2] - points[:, 1::2], np.eye(4, dtype=np.int64)
    matrix = np.concatenate([np.kron(block[s] - block[t], lines[d]) for d, s, t in _TIES])
    solution = solve_modulo_4(matrix, np.full(len(matrix), 2))
    return None if solution is None else solution.reshape(4, n)


def solve_modulo_4(matrix: Indices, right: Indices) -> Indices | None:
    """Return one x with matrix·x ≡ right, or None if there is none."""
    null = null_space(np.column_stack([matrix, -right]) % 4, 4)
    return next((x[:-1] * x[-1] % 4 for x in null.T if x[-1] % 2), None)
