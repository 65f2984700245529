"""The arguments that several commands take."""

import argparse
import re
from pathlib import Path

_NUMBER = re.compile(r"[+-]?[0-9]{1,3}([,_][0-9]{3})+|[+-]?[0-9]+")
_MAX_DIGITS = 100


def number(text: str) -> int:
    """Read a whole number, which may be grouped as the manual prints it: 10,000."""
    if not _NUMBER.fullmatch(text.strip()):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a whole number")
    if len(text) > _MAX_DIGITS:
        raise argparse.ArgumentTypeError(f"a number of {len(text)} digits is past every limit")
    return int(text.replace(",", ""))


def _subject(text: str) -> int | Path:
    if _NUMBER.fullmatch(text.strip()):
        return number(text)
    if not text or not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor a file")
    return Path(text)


def add_subject(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("subject", type=_subject, metavar="ORDER|CERTIFICATE")
    add_extra(parser)


def add_extra(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--with",
        dest="extra",
        action="append",
        default=[],
        type=Path,
        metavar="DIR",
        help="also use the certificates in this folder or file, after checking them",
    )


def add_half(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--half", action="store_true", help="half pairs: only the second square need be maximal"
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=number, default=0, metavar="N", help="fixes every random choice (default: 0)"
    )


def add_certificate(parser: argparse.ArgumentParser) -> None:
    words = "a file, or the order of a stored certificate"
    parser.add_argument("certificate", metavar="CERTIFICATE", help=words)
