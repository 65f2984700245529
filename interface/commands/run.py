import argparse
from functools import partial
from pathlib import Path

from ..searching import campaign_results
from ._searches import add_out_option, add_running_options, print_results


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("campaign", type=Path, metavar="CAMPAIGN.toml")
    parser.add_argument(
        "--redo", action="store_true", help="search again where other code saved a none"
    )
    add_out_option(parser)
    add_running_options(parser)


def execute(args: argparse.Namespace) -> int:
    run = partial(campaign_results, args.campaign, args.jobs, args.scheduler, args.out, args.redo)
    return print_results(lambda report: (one for _, one in run(report)), args.json)
