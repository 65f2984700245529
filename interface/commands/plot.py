import argparse
from pathlib import Path

from ..reports.plotting import plot
from ._options import add_certificate


def configure(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser)
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help="an .svg, .png or .pdf file"
    )


def execute(args: argparse.Namespace) -> int:
    plot(args.certificate, args.out)
    return 0
