import argparse
import dataclasses
import json
import sys
from collections.abc import Iterator
from inspect import signature
from pathlib import Path

from ...constructions.errors import InputError
from ..checking.gram import Deviation
from ..checking.report import CheckReport
from ..checking.states import is_too_noisy
from ..judging import check
from ..reading.limits import ENTRIES, FORMS, VECTOR_AXES, listing

_OPTIONS = signature(check).parameters


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="one file, or one for each square")
    add("--normalize", action="store_true", help="scale each cell to length 1 first")
    add("--tolerance", type=float, metavar="T", help="the largest error allowed (default: 1e-9)")
    add(
        "--exhaustive",
        action="store_true",
        help="measure every inner product of a pair above order 64 too; takes time n^5",
    )
    add("--exact", action="store_true", help="decide in exact arithmetic")
    add("--out", type=Path, metavar="FILE", help="with --exact, save a pair as a certificate")
    add("--json", action="store_true", help="print the report as JSON")
    add = parser.add_argument_group("for a file that can be read in two ways").add_argument
    add(
        "--key",
        dest="keys",
        metavar="KEY",
        action="append",
        help="the array to read, such as P or data.squares.0; give it once for each square",
    )
    add(
        "--entries",
        type=str.lower,
        choices=ENTRIES,
        help="what the innermost lists hold: numbers, one [re, im] pair, or classical symbols",
    )
    add(
        "--vector-axis",
        type=str.lower,
        choices=VECTOR_AXES,
        help="the axis that holds the coordinates of a cell (default: last)",
    )
    add("--index-base", type=int, choices=[0, 1], help="the index of the first vector or ket")
    add(
        "--form",
        type=str.lower,
        choices=FORMS,
        metavar="FORM",
        help="what a table holds: squares (of symbols), vectors, graeco-latin, orthogonal-array, "
        "lines (a square on each) or two-unitary (a matrix or a state)",
    )


def _where(deviation: Deviation, report: CheckReport, largest: str = "largest") -> str:
    if deviation.error == 0:
        return "exactly" if report.exact else f"{largest} error 0"
    a, b = deviation.cells
    place = f"in the length of cell {a}" if a == b else f"between cells {a} and {b}"
    size = "an error" if report.exact else f"{largest} error {deviation.error:.2g}"
    return f"{size} {place}"


def _unitarity(report: CheckReport) -> Iterator[str]:
    yield f"2-unitary: {'yes' if report.two_unitary else 'NO'}"
    for deviation in report.unitarity:
        verdict = "unitary" if deviation.error <= report.tolerance else "NOT unitary"
        size = "" if report.exact else f", largest error {deviation.error:.2g}"
        yield f"  {deviation.condition}: {verdict}{size}"
    yield f"every cell is a product: {'yes' if report.cell_type == 'product' else 'NO'}"


def _lines(report: CheckReport) -> Iterator[str]:
    order = report.order
    precision = "exact" if report.exact else f"tolerance {report.tolerance:g}"
    yield f"order {order}, {precision}; rows and columns count from 0"
    if report.cell_type:
        yield from _unitarity(report)
    for index, source in enumerate(report.sources):
        latin, count = report.latin[index], report.cardinality[index]
        deviation, (loose, strict) = report.deviations[index], report.cardinality_range[index]
        kind = {order: " (classical)", order**2: " (maximal)"}.get(count, "") if latin else ""
        if count == order**2 and is_too_noisy(report.error, report.tolerance):
            kind = " (perhaps only through noise)"
        if loose != strict:
            kind = f" (from {loose} to {strict}, depending on the tolerance)"
        yield f"{deviation.condition} ({source})"
        yield f"  Latin: {'yes' if latin else 'NO'}, {_where(deviation, report)}"
        yield f"  cardinality: {count}{kind}"
    if len(report.latin) > 1:
        largest = "largest" if report.error_bound is None else "largest measured"
        verdict = "yes" if report.orthogonal else "NO"
        worst, failing = report.deviations[-1], report.failing_pairs
        if len(report.latin) == 2:
            yield f"orthogonal: {verdict}, {_where(worst, report, largest)}"
        else:
            which = worst.condition.removeprefix("orthogonality") if worst.error else ""
            yield f"every pair is orthogonal: {verdict}, {_where(worst, report, largest)}{which}"
            if failing:
                listed = ", ".join(f"{a} and {b}" for a, b in failing[:10])
                more = f", and {len(failing) - 10} more" if len(failing) > 10 else ""
                yield f"  not orthogonal: squares {listed}{more}"
    if report.error_bound is not None:
        yield (
            f"  random probes bound every error by {report.error_bound:.2g} "
            f"(wrong with probability at most 1e-12); --exhaustive measures all"
        )
    if report.certificate:
        yield f"certificate: {report.certificate}"
    left_out = listing(report.left_out)
    yield f"{report.verdict}; judged {report.judged}" + f"; left out {left_out}" * bool(left_out)


def execute(args: argparse.Namespace) -> int:
    if len(args.files) > 2:
        raise InputError(f"check takes one file or two, not {len(args.files)}")
    options = {k: x for k, x in vars(args).items() if k in _OPTIONS and x is not None}
    report = check(*args.files, **options)
    print(json.dumps(dataclasses.asdict(report)) if args.json else "\n".join(_lines(report)))
    sys.stdout.flush()
    for note in report.notes:
        print(f"note: {note}", file=sys.stderr)
    return 0 if report.passed else 1
