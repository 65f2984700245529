import argparse
import json
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from ..verifying import Verification, verifications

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

    statuses: Counter[int] = Counter()
    for result in verifications(tuple(args.paths), args.numeric):
        statuses[2 if result.malformed else int(not result.valid)] += 1
        name = result.file if args.paths else result.file.name
        if args.json:
            print(json.dumps(asdict(result) | {"file": str(result.file)}), flush=True)
        if result.malformed:
            named = "" if str(result.file) in str(result.reason) else f"{name}: "
            print(f"mcoqls: {named}{result.reason}", file=sys.stderr)
        elif args.json:
            continue
        elif not result.valid:
            print(f"{name}: INVALID, {result.reason}", flush=True)
        else:
            print(f"{name}: valid, {_proves(result)}", flush=True)
    one_file = len(args.paths) == 1 and not args.paths[0].is_dir()
    # One file needs no total, and one refusal stays one line.
    if not (args.json or one_file or statuses == {2: 1}):
        # Scripts look for the words "valid" and "INVALID", so the total has neither.
        print(
            f"Total {statuses.total()}: {statuses[0]} passed, {statuses[1]} failed, "
            f"{statuses[2]} unreadable"
        )
    if not args.paths:
        print(_NOT_COVERED, file=sys.stderr)
    return max(statuses)


def _proves(result: Verification) -> str:
    text = str(result.words)
    if result.checker:
        text += f"; checked by {result.checker}"
    if result.numeric_error is not None:
        text += f"; its arrays pass numerically, with error {result.numeric_error:.1e}"
    if result.numeric_skipped:
        text += f"; NOT checked numerically, as {result.numeric_skipped}"
    return text
