import argparse
import json
from pathlib import Path

from ...search.running.results import to_json
from ..campaigns import status


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default="runs/local", metavar="DIR", help="the run's --out"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def execute(args: argparse.Namespace) -> int:
    report = status(args.folder)
    if args.json:
        print(json.dumps(vars(report) | {"results": list(map(to_json, report.results))}))
    else:
        print(*report.lines(), sep="\n")
    return 0
