import argparse
import json
from dataclasses import asdict

from ..orders.aiming import targets
from . import _options as options

_HITS = {
    "factorization": "MCOQLS from Construction 3.1",
    "half": "half pair",
    "split": "split pair",
    "ingredient": "ingredient, which needs no group",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--up-to", type=options.number, default=128, metavar="N", help="default: 128")
    add(
        "--by",
        type=str.lower,
        choices=["added", "n0"],
        default="added",
        help="rank by the orders added (the default) or by the new bound",
    )
    add(
        "--kind",
        type=str.lower,
        choices=[*_HITS, "all"],
        help="the kind of hit (default: all; with --json, factorization)",
    )
    options.add_extra(parser)
    add("--json", action="store_true", help="print one JSON object for each order")


def execute(args: argparse.Namespace) -> int:
    # Scripts that read the JSON take each line for an open order.
    kind = args.kind or ("factorization" if args.json else "all")
    ranked = list(targets(args.up_to, extra=args.extra, kind=kind))
    if args.by == "n0":
        ranked.sort(key=lambda target: target.n0)
    if args.json:
        for target in ranked:
            print(json.dumps(asdict(target)))
    elif not ranked:
        print(f"No undecided search up to order {args.up_to} would add an order.")
    else:
        print("order  orders added  of them <= 1000  new n0  hit")
        for one in ranked:
            figures = f"{one.order:5}  {one.added:12}  {one.added_up_to_1000:15}  {one.n0:6}"
            print(f"{figures}  {_HITS[one.kind]}")
    return 0
