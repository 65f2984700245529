import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from ...certificates.files import write_text
from ...certificates.format import dumps
from ...constructions.errors import HypothesisError, InputError
from ..given import require_kept
from ..orders.explaining import explain
from ..orders.graphs import dot
from . import _options as options


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    options.add_subject(parser)
    options.add_half(parser)
    add("--out", type=Path, metavar="FILE", help="write the derivation as a certificate")
    add("--format", type=str.lower, default="text", choices=["text", "json", "dot"])
    add("--json", dest="format", action="store_const", const="json", help="same as --format json")


def execute(args: argparse.Namespace) -> int:
    if args.out and args.half:
        raise InputError("a derivation proves an MCOQLS: --out cannot go with --half")
    if args.out:
        require_kept(args.out, [args.subject, *args.extra])
    found = explain(args.subject, extra=args.extra, half=args.half)
    if args.out:
        if found.certificate is None:
            raise HypothesisError(f"order {found.order} is {found.status}: no certificate to write")
        write_text(args.out, dumps(found.certificate))
        print(f"wrote {args.out}", file=sys.stderr)
    if args.format == "dot":
        print(dot(found.graph))
    elif args.format == "json":
        names = "order", "status", "reason", "text", "structure", "certificate"
        fields = {name: getattr(found, name) for name in names}
        print(json.dumps(fields | {"groups": list(map(asdict, found.groups))}))
    else:
        print(found.text)
    return 0
