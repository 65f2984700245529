import argparse
import json
from dataclasses import asdict

from ..orders.sampling import MAX_WHOLE_LINE, sample
from . import _options as options


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_subject(parser)
    parser.add_argument(
        "--lines",
        type=options.number,
        metavar="N",
        help="how many rows and columns to draw (default: enough to cross every block, up to 32)",
    )
    options.add_seed(parser)
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def execute(args: argparse.Namespace) -> int:
    report = sample(args.subject, extra=args.extra, seed=args.seed, lines=args.lines)
    if args.json:
        print(json.dumps(asdict(report) | {"passed": report.passed, "sampled": True}))
        return int(not report.passed)
    whole = f"{len(report.rows)} whole rows and {len(report.columns)} whole columns"
    if not report.rows:
        whole = f"no whole row or column, as the order is above {MAX_WHOLE_LINE:,}"
    print(f"order {report.order}, seed {report.seed}; rows and columns count from 0")
    print(f"sampled all pairs among {report.cells:,} cells, and {whole}")
    print(f"largest error {report.error:.1e}; largest overlap of two states {report.overlap:.6f}")
    for failure in report.failures:
        print(f"FAILED: {failure}")
    if report.passed:
        print("passed on this sample; the other cells were not tested")
    return int(not report.passed)
