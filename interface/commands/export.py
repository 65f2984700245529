import argparse
from pathlib import Path

from ...certificates.files import write_text
from ..given import require_kept
from ..reports.exporting import export
from ._options import add_certificate


def configure(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser)
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=["latex", "gap"],
        help="default: gap if --out ends in .g or .gap, else latex",
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")


def execute(args: argparse.Namespace) -> int:
    is_gap = args.out is not None and args.out.suffix.lower() in (".g", ".gap")
    text = export(args.certificate, args.format or ("gap" if is_gap else "latex"))
    if args.out is None:
        print(text, end="")
    else:
        require_kept(args.out, [args.certificate])
        write_text(args.out, text)
    return 0
