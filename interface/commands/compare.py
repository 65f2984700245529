import argparse
import json

from ..comparing import equivalent


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs=2, metavar="CERTIFICATE", help="a file, or a stored order")
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")


def execute(args: argparse.Namespace) -> int:
    answer = equivalent(*args.files)
    words = {True: "equivalent", False: "inequivalent", None: "undecided: too many maps to try"}
    print(json.dumps({"equivalent": answer}) if args.json else words[answer])
    return {True: 0, False: 1, None: 2}[answer]
