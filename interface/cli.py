"""The command line: dispatch to a command, and turn every refusal into a line and a status."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from .. import __version__
from ..constructions.errors import HypothesisError, InputError
from .commands import COMMANDS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="mcoqls",
        description="Search for, certify and build orthogonal quantum Latin squares "
        "of maximal cardinality.",
    )
    parser.add_argument("--version", action="version", version=f"mcoqls {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, words in COMMANDS.items():
        # An abbreviation that works today would break when an option is added.
        command = commands.add_parser(name, help=words, description=words, allow_abbrev=False)
        if name == next(filter(COMMANDS.get, arguments), None):  # Imports take time.
            module = import_module(f"mcoqls.interface.commands.{name}")
            module.configure(command)
            command.set_defaults(execute=module.execute)
    return parser.parse_args(arguments)


def _complain(message: object, status: int) -> int:
    print("mcoqls:", " ".join(str(message).splitlines()), file=sys.stderr)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # It is meant for the user's own programs.
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        args = _parse(sys.argv[1:] if arguments is None else arguments)
        status: int = args.execute(args)
        sys.stdout.flush()
    except InputError as error:
        return _complain(error, 2)
    except HypothesisError as error:
        return _complain(error, 1)
    except KeyboardInterrupt:
        return _complain("interrupted", 130)
    except BrokenPipeError:
        # The reader has left. Keep the interpreter from flushing to it again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141  # What a shell reports after SIGPIPE, a signal that Windows lacks.
    except OSError as error:
        return _complain(error, 2)
    except MemoryError:
        return _complain("out of memory", 2)
    return status
