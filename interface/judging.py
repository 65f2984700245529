"""The verb `check`: is this a quantum Latin square, a set of orthogonal ones, or 2-unitary?"""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..constructions.errors import InputError
from .checking.numerical import check_squares, check_tensor
from .checking.report import CheckReport
from .given import require_kept
from .reading.inputs import read_squares
from .reading.limits import ReadOptions, require_order

DEFAULT_TOLERANCE = 1e-9


def check(
    first: Any,
    second: Any = None,
    *,
    normalize: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
    exhaustive: bool = False,
    keys: Sequence[str] = (),
    entries: str | None = None,
    vector_axis: str | None = None,
    index_base: int | None = None,
    form: str | None = None,
    exact: bool = False,
    out: str | os.PathLike[str] | None = None,
) -> CheckReport:
    """Check squares, or a 2-unitary matrix or state, against the definitions.

    Each argument is a path or an array, of Python, NumPy or SymPy; `first` may hold several
    squares, or be a `Pair`. `normalize` scales each cell to length 1 first. `exhaustive` measures
    every inner product of a pair at any order. `exact` decides in exact arithmetic, and `out` then
    saves a pair that passes as a certificate. The other options, like the command's, decide how an
    ambiguous input is read. Unusable input raises InputError.
    """
    if not 0 <= tolerance < 0.5:
        raise InputError(f"the tolerance must be at least 0 and below 0.5, not {tolerance}")
    if out is not None and not exact:
        raise InputError("only an exact check gives a certificate: add --exact")
    if exact and tolerance != DEFAULT_TOLERANCE:
        raise InputError("an exact check has no tolerance")
    if hasattr(first, "arrays"):
        if exact:
            raise InputError("a Pair has floating entries: use verify for an exact check")
        require_order(first.order)
        first = dict(zip("PQ", first.arrays(), strict=True))
    keys = (keys,) if isinstance(keys, str) else tuple(keys)
    options = ReadOptions(keys, entries, vector_axis, index_base, form)
    inputs = [first] if second is None else [first, second]
    if out is not None:
        require_kept(out, inputs)
    if exact:
        from .exact.cyclotomic import EXACT
        from .exact.deciding import check_exactly

        read = read_squares(inputs, options, EXACT)
        report = check_exactly(read.squares, normalize, out)
    elif (read := read_squares(inputs, options)).squares[0].array.ndim == 4:
        report = check_tensor(read.squares[0], normalize, float(tolerance))
    else:
        report = check_squares(read.squares, normalize, float(tolerance), exhaustive)
    notes, judged = (*read.notes, *report.notes), " and ".join(read.judged)
    return replace(report, notes=notes, judged=judged, left_out=tuple(read.left_out))
