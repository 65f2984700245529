import argparse
import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from ..auditing import audited
from ..auditing.folder import VERDICTS
from ._searches import progress


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--full",
        action="store_true",
        help="also prove order 8 and search below 27, going on where that last stopped",
    )
    add("--out", type=Path, metavar="DIR", help="leave the files and the standalone checkers here")
    add("--jobs", type=int, metavar="N", help="for --full (default: every core)")
    add("--json", action="store_true", help="print one JSON object for each claim")


def execute(args: argparse.Namespace) -> int:
    counts: Counter[bool | None] = Counter()
    with progress() as report:
        for claim in audited(args.full, args.out, args.jobs, report):
            counts[claim.confirmed] += 1
            lines = [
                f"{VERDICTS[claim.confirmed]}: {claim.claim}",
                f"rests on: {'; '.join(claim.rests_on)}",
                f"this run: {claim.evidence}",
                *["machine-checked, by certificates/formal/check.sh"] * claim.machine_checked,
            ]
            print(json.dumps(asdict(claim)) if args.json else "\n    ".join(lines), flush=True)
    if not args.json:
        print(
            f"\nOf {counts.total()} claims, {counts[True]} confirmed, {counts[False]} failed and "
            f"{counts[None]} not checked.\nNo audit tests the proofs of the lemmas: read them in "
            "docs/mathematics. It does not run Coq either."
        )
        if args.out:
            print(f"To check without this program: sh {args.out / 'check.sh'}")
    return int(counts[False] > 0)
