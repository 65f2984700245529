"""What the commands that search have in common: options, progress and the printing of results."""

import argparse
import json
import logging
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...search.kinds import DEFAULT_KIND, KINDS
from ...search.running.engine import STOPPED, Report
from ...search.running.results import Result, to_json


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="+", metavar="TARGET", help="27, 7-16, 4x4x2, 4x4:8x2 or @groups.txt")
    add("--kind", default=DEFAULT_KIND, help=f"{', '.join(KINDS)} (default: {DEFAULT_KIND})")
    add("--half", action="store_true", help="of a pattern: only the second square need be maximal")
    add("--split", metavar="AxB", help="the sizes of a tiling's factors")
    add("--any-rank", action="store_true", help="drop the full-rank condition: a positive control")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add_out_option(parser)


def add_out_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, default=Path("runs/local"), metavar="DIR", help="default: runs/local"
    )


def add_running_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, metavar="N", help="workers (default: every core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask cluster")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each result")


def print_results(results: Callable[[Report], Iterator[Result]], as_json: bool) -> int:
    """Print results as they come. `results` is given a function that shows progress."""
    with logged(), progress() as report:
        for result in results(report):
            if as_json:
                print(json.dumps(to_json(result)), flush=True)
            elif result.reason != STOPPED:
                print(_line(result), flush=True)
    return 0


class _Log(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time, since a progress bar takes the stream over.
        with suppress(OSError):
            print(time.strftime("[%H:%M:%S]"), record.getMessage(), file=sys.stderr, flush=True)


@contextmanager
def logged() -> Iterator[None]:
    """Write the notes and the progress of searches to standard error."""
    logger, handler = logging.getLogger("mcoqls"), _Log()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def progress() -> Iterator[Report]:
    """Give a function that shows progress, on a terminal."""
    # A batch system ends a job with SIGTERM: save what Ctrl-C would save.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as stack:
        stack.callback(signal.signal, signal.SIGTERM, before)
        yield _progress(stack) if sys.stderr.isatty() else lambda text: None


def _progress(stack: ExitStack) -> Report:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    progress = Progress(
        SpinnerColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    )
    task = stack.enter_context(progress).add_task("starting")
    return lambda text: progress.update(task, description=text)


def _line(result: Result) -> str:
    line = result._headline(f" ({result.method}, {result.seconds:.1f} s)")
    notes = [result.reason, result.certificate, result.proof]
    if result.closest:
        measures = (f"{key} {value}" for key, value in result.closest.items() if key != "score")
        notes.append(f"closest: {', '.join(measures)}")
    notes += [f"a numerical lead, not exact: {path}" for path in result.leads]
    if result.other_code:
        code = result.fingerprint or "no fingerprint"
        notes.append(f"saved by other code ({code}) and not checked: run --redo searches again")
    return line + "".join(f"; {note}" for note in notes if note)
