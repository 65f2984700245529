"""The verbs `pair` and `build`: the cells of a derived pair, on demand or all at once."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...certificates.files import atomic_writer
from ...constructions.algebra.groups import Indices
from ...constructions.errors import HypothesisError, InputError
from ...constructions.pairs.step import States, Step, Supply
from ..given import Extra, Given, is_certificate, listed, one, require_kept
from ..memory import available_memory
from .saving import Arrays, writer
from .sources import Subject, resolve, whole_number

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Sparse: TypeAlias = "tuple[csr_array, csr_array]"

MAX_WIDTH = 1 << 20
_COORDINATES_AT_ONCE = 1 << 20
# Both squares, with a position for each value, and one copy while the parts are joined.
_BYTES_FOR_A_SPARSE_ENTRY = 2 * (16 + 8) * 2


class Pair:
    """An MCOQLS whose cells are computed when they are asked for. Make one with `pair`.

    Cells come in twos: one for the square P and one for Q. Rows and columns count from 0.
    """

    def __init__(self, step: Step, supply: Supply, inputs: Sequence[Given] = ()) -> None:
        if step.width > MAX_WIDTH:
            raise InputError(f"a block of order {step.width} is past the limit of {MAX_WIDTH:,}")
        self._step, self._supply, self._inputs = step, supply, inputs

    def __repr__(self) -> str:
        return f"<{self._step}, seed {self._supply.seed}>"

    @property
    def order(self) -> int:
        return self._step.order

    @property
    def block_size(self) -> int:
        """The side of the blocks of the last product or Wilson step; else the order."""
        return self._step.block_size

    def cell(self, i: int, j: int) -> tuple[States, States]:
        """Return the two states in a cell, as vectors of length n."""
        rows, columns = self._indices([i], [j])
        _require_memory(32 * self.order, "two such vectors", "`cells` gives sparse ones")
        first, second = self._step.dense(self._supply, rows, columns)[:, 0]
        return first, second

    def cells(self, rows: ArrayLike, columns: ArrayLike) -> Sparse:
        """Return sparse matrices whose row k is cell (rows[k], columns[k]); these broadcast."""
        from scipy.sparse import csr_array, vstack

        i, j = self._indices(rows, columns)
        self._require_room(len(i))
        parts = [self._sparse(i[chunk], j[chunk]) for chunk in self._chunks(len(i))]
        empty = csr_array((0, self.order), dtype=np.complex128)
        first, second = (
            vstack(matrices, "csr") for matrices in zip((empty,) * 2, *parts, strict=True)
        )
        return first, second

    def row(self, i: int) -> Sparse:
        """Return sparse unitary matrices whose row j is the cell (i, j)."""
        self._require_room(self.order)
        return self.cells(i, np.arange(self.order))

    def column(self, j: int) -> Sparse:
        """Return sparse unitary matrices whose row i is the cell (i, j)."""
        self._require_room(self.order)
        return self.cells(np.arange(self.order), j)

    def arrays(self) -> tuple[States, States]:
        """Return both squares as arrays of shape (n, n, n)."""
        n = self.order
        advice = "`mcoqls sample` tests the pair, and `mcoqls.pair` in Python gives any cell or row"
        _require_memory(32 * n**3, f"the arrays of order {n}", advice)
        squares = np.empty((2, n * n, n), dtype=np.complex128)
        for chunk in self._chunks(n * n, width=n):
            rows, columns = np.divmod(np.arange(chunk.start, chunk.stop), n)
            squares[:, chunk] = self._step.dense(self._supply, rows, columns)
        return squares[0].reshape(n, n, n), squares[1].reshape(n, n, n)

    def two_unitary(self) -> States:
        """Return the 2-unitary matrix of side n² whose row i·n + j is P[i, j] ⊗ Q[i, j]."""
        n = self.order
        _require_memory(16 * n**4, f"the {n**4:,} amplitudes", "`arrays` gives their factors")
        first, second = self.arrays()
        return (first[..., :, None] * second[..., None, :]).reshape(n * n, n * n)

    def state(self) -> States:
        """Return the AME(4, n) state Σ |i⟩ |j⟩ P[i, j] Q[i, j] / n, as n⁴ amplitudes."""
        state = self.two_unitary().ravel()
        state /= self.order
        return state

    def save(self, out: str | os.PathLike[str], form: str = "pair") -> None:
        """Write the "pair" P and Q, the "two-unitary" U or the "state" psi.

        The suffix chooses the format: .npz, .npy, .mat or .json.
        """
        forms: dict[str, Callable[[], Arrays]] = {
            "pair": lambda: dict(zip("PQ", self.arrays(), strict=True)),
            "two-unitary": lambda: {"U": self.two_unitary()},
            "state": lambda: {"psi": self.state()},
        }
        if form not in forms:
            raise InputError(f"unknown form {form!r}: choose from {', '.join(forms)}")
        require_kept(path := Path(out), self._inputs)
        write = writer(path, form, self.order)
        # Opening the file first reports a bad path before the long work.
        with atomic_writer(path) as stream:
            write(stream, forms[form]())

    def _chunks(self, count: int, width: int = 0) -> Iterator[slice]:
        size = max(1, _COORDINATES_AT_ONCE // (width or self._step.width))
        return (slice(start, min(start + size, count)) for start in range(0, count, size))

    def _require_room(self, count: int) -> None:
        size = _BYTES_FOR_A_SPARSE_ENTRY * count * self._step.width
        _require_memory(size, f"{count:,} cells", "ask `cells` for fewer at a time")

    def _indices(self, rows: ArrayLike, columns: ArrayLike) -> tuple[Indices, Indices]:
        try:
            both = np.broadcast_arrays(rows, columns)
        except ValueError:
            raise InputError("the rows and the columns have shapes that do not match") from None
        for index in both:
            if index.size and not (
                index.dtype.kind in "iu" and index.min() >= 0 and index.max() < self.order
            ):
                raise InputError(f"rows and columns are whole numbers from 0 to {self.order - 1}")
        return both[0].astype(np.int64).ravel(), both[1].astype(np.int64).ravel()

    def _sparse(self, rows: Indices, columns: Indices) -> Sparse:
        from scipy.sparse import csr_array

        entries = [
            [array.reshape(2, -1) for array in np.broadcast_arrays(which[:, None], places, values)]
            for which, places, values in self._step.pieces(self._supply, rows, columns)
        ]
        which, places, values = (np.hstack(arrays) for arrays in zip(*entries, strict=True))
        first, second = (
            csr_array((values[k], (which[k], places[k])), shape=(len(rows), self.order))
            for k in (0, 1)
        )
        first.eliminate_zeros()
        second.eliminate_zeros()
        return first, second


def _require_memory(size: int, what: str, advice: str) -> None:
    available = available_memory()
    if size > 0.9 * available:
        raise InputError(
            f"{what} need {size / 2**30:,.1f} GiB of memory, and {available / 2**30:,.1f} GiB "
            f"is free; {advice}"
        )


def pair(subject: Subject, /, *, extra: Extra = (), seed: int = 0, half: bool = False) -> Pair:
    """Return the pair of an order, or of the certificate at a path, without computing a cell.

    The seed fixes the generic unitaries. An order with no known derivation raises
    HypothesisError. `extra` and `half` are as for `table`.
    """
    seed = whole_number(seed, "the seed", 0, 2**64 - 1)
    given = listed(extra)
    found, order, step = resolve(subject, given, half)
    if reason := found.obstacle(order, half):
        name = f"half pair of order {order}" if half else f"MCOQLS({order})"
        raise HypothesisError(f"no {name} exists: {reason}")
    if step is None:
        see = f"mcoqls explain {order}{' --half' * half}"
        raise HypothesisError(f"no known way to build order {order}; see `{see}`")
    return Pair(
        step, Supply(found.stock, seed), [one(subject)] if is_certificate(subject) else given
    )


def build(
    subject: Subject, /, *, extra: Extra = (), seed: int = 0, half: bool = False
) -> tuple[States, States]:
    """Return the squares P and Q of `pair`, of shape (n, n, n); P[i, j] is a cell.

    Arrays that would not fit in memory are refused at once, with InputError.
    """
    return pair(subject, extra=extra, seed=seed, half=half).arrays()
