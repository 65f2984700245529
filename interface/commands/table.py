import argparse
import sys
from functools import partial

from ..orders.listing import MAX_TABLE_ORDER
from ..reports.tables import FORMATS
from ..tabulating import table
from . import _options as options


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--from", dest="start", type=options.number, default=0, metavar="N", help="the first order")
    add("--up-to", type=options.number, metavar="N", help="default: 100 more; n0 for latex-open")
    add(
        "--format",
        type=str.lower,
        default="text",
        choices=FORMATS,
        help="text is a grid, list has each order's reason, latex-open has the open orders alone, "
        "html is the atlas and svg its picture",
    )
    add("--json", dest="format", action="store_const", const="json", help="same as --format json")
    add("--paper-only", action="store_true", help="only Theorem 1.2 of Lv, Zhang and Cao")
    options.add_half(parser)
    options.add_extra(parser)


def execute(args: argparse.Namespace) -> int:
    last = min(max(args.start, 0) + 100, MAX_TABLE_ORDER) if args.up_to is None else args.up_to
    listed = partial(table, paper_only=args.paper_only, extra=args.extra, half=args.half)
    found = listed(last, start=args.start)
    if args.format == "latex-open" and args.up_to is None and (found.n0 or 0) > last:
        found = listed(last := found.n0 or 0, start=args.start)
    sys.stdout.write(found.render(args.format))
    if args.extra and not found.added:
        span = f"from {args.start} to {last}" if args.start > 2 else f"up to {last}"
        print(f"mcoqls: your certificates add no order {span}", file=sys.stderr)
    elif args.extra and args.format == "csv":
        # The other formats have a place for this.
        print("mcoqls: your certificates add the orders", *found.added, file=sys.stderr)
    return 0
