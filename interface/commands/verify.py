import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from ..verifying import Verification, Verifications, verifications

_NOT_COVERED = (
    "These files cover neither order 8, nor every order from n0 on, nor the search below 27: "
    "`mcoqls audit` goes through all claims."
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="FILE|DIR", help="default: the shipped certificates")
    add("--numeric", action="store_true", help="also build each pair and check its arrays")
    add("--json", action="store_true", help="print one JSON object for each file")


def execute(args: argparse.Namespace) -> int:
    results = Verifications()
    for result in verifications(tuple(args.paths), args.numeric):
        results.append(result)
        name = result.file if args.paths else result.file.name
        if args.json:
            print(json.dumps(asdict(result) | {"file": str(result.file)}), flush=True)
        if result.malformed:
            named = "" if str(result.file) in str(result.reason) else f"{name}: "
            print(f"mcoqls: {named}{result.reason}", file=sys.stderr)
        elif not args.json:
            print(f"{name}: {_line(result)}", flush=True)
    # One file needs no total, and one refusal stays one line.
    alone = len(args.paths) == 1 and not args.paths[0].is_dir()
    if not (args.json or alone or (len(results) == 1 and results[0].malformed)):
        print(f"Total {len(results)}: {results._total()}")
    if not args.paths:
        print(_NOT_COVERED, file=sys.stderr)
    return max(2 if one.malformed else int(not one) for one in results)


def _line(result: Verification) -> str:
    text = result._verdict()
    if result.checker:
        text += f"; checked by {result.checker}"
    if result.numeric_error is not None:
        text += f"; its arrays pass numerically, with error {result.numeric_error:.1e}"
    if result.numeric_skipped:
        text += f"; NOT checked numerically, as {result.numeric_skipped}"
    return text
