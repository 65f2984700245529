import argparse
import json
from pathlib import Path

from ..orders.building import pair
from . import _options as options

_FORMS = {"pair": "", "two-unitary": "the 2-unitary matrix of ", "state": "the AME state of "}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    options.add_subject(parser)
    add("--out", type=Path, required=True, metavar="FILE", help="a .npz, .npy, .mat or .json file")
    add(
        "--as",
        dest="form",
        type=str.lower,
        choices=list(_FORMS),
        default="pair",
        help="the arrays P and Q (default), the matrix U, or the vector psi",
    )
    options.add_half(parser)
    options.add_seed(parser)
    add("--json", action="store_true", help="print the order and the file as JSON")


def execute(args: argparse.Namespace) -> int:
    found = pair(args.subject, extra=args.extra, seed=args.seed, half=args.half)
    found.save(args.out, args.form)
    if args.json:
        print(json.dumps({"order": found.order, "seed": args.seed, "file": str(args.out)}))
    else:
        name = f"a half pair of order {found.order}" if args.half else f"an {found._step}"
        print(f"wrote {_FORMS[args.form]}{name} to {args.out}; `mcoqls check` tests the arrays")
    return 0
