"""Searches and campaigns, for Python and for the commands."""

import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from numbers import Integral
from pathlib import Path

from ..constructions.errors import InputError
from ..search.kinds import DEFAULT_KIND
from ..search.running.campaign import run_campaign
from ..search.running.engine import Report, require_writable, search_target
from ..search.running.options import Options
from ..search.running.results import Result
from ..search.running.targets import targets as parse_targets
from ..search.running.weighing import Evidence
from ..search.running.workers import Workers, open_workers

GIB = 1 << 30


def find(
    *targets: str | int,
    kind: str = DEFAULT_KIND,
    method: str = "auto",
    time: float = Options.time,
    jobs: int | None = None,
    seed: int = 0,
    all: bool = False,
    any_rank: bool = False,
    split: str | int | None = None,
    proof: bool = False,
    memory: float = Options.memory,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    half: bool = False,
) -> list[Result]:
    """Search orders or groups, as `mcoqls search` does. It writes files only under `out`."""
    for target in targets:
        # Spelt out, a list of orders would read as the moduli of one group.
        if not isinstance(target, str | Integral):
            raise InputError(
                f"give targets as separate arguments, like 27 or '4x4', not {target!r}"
            )
    sizes = None if split is None else str(split)
    options = Options(kind, method, time, seed, all, any_rank, sizes, proof, jobs, memory, half)
    folder = None if out is None else Path(out)
    return list(search_results(map(str, targets), options, scheduler, folder))


def run(
    campaign: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] = "runs/local",
    redo: bool = False,
) -> list[Result]:
    """Run a campaign file, going on from what `out` holds. Earlier results are returned too.

    They come in the order of the file, whatever that of the searches.
    `redo` searches again wherever an earlier result has `other_code` set.
    """
    results = campaign_results(Path(campaign), jobs, scheduler, Path(out), redo)
    return [result for _, result in sorted(results, key=lambda item: item[0])]


def search_results(
    spellings: Iterable[str],
    options: Options,
    scheduler: str | None,
    out: Path | None,
    report: Report = lambda text: None,
) -> Iterator[Result]:
    targets = parse_targets(spellings, options)
    if out is not None and (options.proof or not options.any_rank):
        require_writable(out)
    with open_workers(options.jobs, int(options.memory * GIB), scheduler) as workers:
        for target in targets:
            results = search_target(target, options, workers, out, report)
            yield from map(evidence(out).confronted, results)


def campaign_results(
    path: Path,
    jobs: int | None,
    scheduler: str | None,
    out: Path,
    redo: bool,
    report: Report = lambda text: None,
) -> Iterator[tuple[int, Result]]:
    jobs = Options(jobs=jobs).jobs

    def workers_for(options: Options) -> AbstractContextManager[Workers]:
        return open_workers(jobs or options.jobs, int(options.memory * GIB), scheduler)

    return run_campaign(path, out, workers_for, evidence(out), report, redo)


def evidence(folder: Path | None) -> Evidence:
    def has_pair(order: int, half: bool) -> bool:
        from .orders.sources import sources

        return sources().planner_of(half).plan(order) is not None

    return Evidence(has_pair, folder)
