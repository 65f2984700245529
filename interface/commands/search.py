import argparse
from dataclasses import fields
from functools import partial

from ...search.methods import METHODS
from ...search.running.options import Options
from ..searching import search_results
from ._searches import add_problem_options, add_running_options, print_results


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_problem_options(parser)
    add("--method", default="auto", help=f"auto (default), {', '.join(METHODS)}")
    add(
        "--time",
        type=float,
        metavar="SECONDS",
        help="budget for each order or group (default: 300)",
    )
    add("--all", action="store_true", help="go on after an order's first hit")
    add("--proof", action="store_true", help="back a none with a proof, for verify")
    add("--memory", type=float, metavar="GIB", help="cap for each worker (default: 2)")
    add_running_options(parser)


def execute(args: argparse.Namespace) -> int:
    given = {field.name: getattr(args, field.name) for field in fields(Options)}
    options = Options(**{name: value for name, value in given.items() if value is not None})
    results = partial(search_results, args.targets, options, args.scheduler, args.out)
    return print_results(results, args.json)
