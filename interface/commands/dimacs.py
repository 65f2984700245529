import argparse
import sys
from dataclasses import replace

from ...constructions.errors import InputError
from ...search.kinds import kind_named
from ...search.running.dimacs import write_formulas
from ...search.running.options import Options
from ...search.running.targets import targets
from ._searches import add_problem_options, logged


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_options(parser)
    parser.add_argument(
        "--method", help="one that writes proofs (default), or one that samples formulas"
    )
    parser.add_argument(
        "--count", type=int, default=1, metavar="N", help="how many draws of a sampling method"
    )


def execute(args: argparse.Namespace) -> int:
    options = Options(
        args.kind, seed=args.seed, any_rank=args.any_rank, split=args.split, half=args.half
    )
    provers = (method.name for method in kind_named(options.kind).methods if method.proves)
    if not (method := args.method or next(provers, None)):
        raise InputError(f"the kind {options.kind} has no CNF formula")
    options = replace(options, method=method)
    with logged():
        named = targets(args.targets, options)
    for target in named:
        for problem in target:
            paths = write_formulas(problem, options, args.count, args.out)
            print(*paths, sep="\n", end="\n" if paths else "")
            if not paths:
                print(f"mcoqls: {options.method} makes no formula for {problem}", file=sys.stderr)
    return 0
