"""Campaigns: a file of searches, run so that a second run goes on where the first stopped."""

import logging
import re
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import fields, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ...certificates.files import fold_keys, read_text, require_shallow
from ...constructions.errors import InputError
from ..kinds import kind_named
from .engine import Report, require_writable, search_target
from .options import Options, choice
from .progress import Progress, running
from .results import Folder, Result, standing, tally
from .targets import Target, targets
from .weighing import Evidence
from .workers import Workers

_log = logging.getLogger(__name__)
_KEYS = ["targets", *(field.name for field in fields(Options))]
_MAX_CAMPAIGN_BYTES = 1 << 20
_HEADER = re.compile(r"^[ \t]*\[\[[ \t]*search[ \t]*\]\]", re.IGNORECASE | re.MULTILINE)
_BOOLEAN = re.compile(r"^([ \t]*[\w-]+[ \t]*=[ \t]*)(true|false)\b", re.IGNORECASE | re.MULTILINE)


def read_campaign(path: Path) -> list[tuple[Target, Options]]:
    """Read and check the whole file, so that no mistake waits for the middle of the night."""
    text = read_text(path, _MAX_CAMPAIGN_BYTES)
    require_shallow(re.sub(r"#.*", "", text), path)
    text = _BOOLEAN.sub(lambda m: m[1] + m[2].lower(), _HEADER.sub("[[search]]", text))
    place = str(path)
    try:
        document = fold_keys(tomllib.loads(text))
        for key in document:
            choice("table", key, ["search"])
        tables = document.get("search")
        if not tables or not isinstance(tables, list) or not all(type(t) is dict for t in tables):
            raise InputError("a campaign needs at least one [[search]] table")
        steps = []
        for number, table in enumerate(tables, start=1):
            place = f"{path}, search {number}"
            steps += _search(table, path.parent)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{place}: {error}") from None
    return steps


def _search(table: dict[str, Any], base: Path) -> list[tuple[Target, Options]]:
    values = {choice("key", key.replace("-", "_"), _KEYS): table[key] for key in table}
    if len(values) < len(table):
        raise InputError("a key stands twice, in different spellings")
    if "targets" not in values:
        raise InputError('the key "targets" is missing')
    spellings = values.pop("targets")
    spellings = spellings if isinstance(spellings, list) else [spellings]
    options = Options(**values)
    return [(target, options) for target in targets(map(str, spellings), options, base)]


def run_campaign(
    path: Path,
    out: Path,
    workers_for: Callable[[Options], AbstractContextManager[Workers]],
    evidence: Evidence,
    report: Report,
    redo: bool,
) -> Iterator[tuple[int, Result]]:
    """Yield each result as it is saved, with the place of its target in the file."""
    steps, folder = read_campaign(path), Folder(out)
    require_writable(out)
    progress = Progress(path.name, len(steps), 0, None, Progress.of(out).begun)

    def turn(place: int) -> tuple[bool, int, int]:
        """First what is decided, then what was never tried, then what has waited longest."""
        target, options = steps[place]
        histories = [folder.attempts(problem, options.method) for problem in target]
        outcomes = [standing(past).outcome if past else "undecided" for past in histories]
        is_open = "undecided" in outcomes and (options.all or "found" not in outcomes)
        begun = progress.begun.get(_key(target, options), 0)
        return (True, begun, max(map(len, histories))) if is_open else (False, 0, 0)

    counts, queue = Counter[str](), sorted(range(len(steps)), key=turn)
    with running(out):
        progress.save(out)
        try:
            for _, places in groupby(queue, lambda k: (steps[k][1].jobs, steps[k][1].memory)):
                batch = list(places)
                with workers_for(steps[batch[0]][1]) as workers:
                    for place in batch:
                        step = *steps[place], folder, progress, workers, evidence, report, redo
                        for result in _run_target(*step):
                            counts[result.outcome] += 1
                            yield place, result
                        progress.done, progress.current = (progress.done or 0) + 1, None
        except KeyboardInterrupt:
            _log.info(f"stopped after {progress.done} of {len(steps)} targets: {tally(counts)}")
            raise
        folder.finish()
        progress.save(out)
    _log.info(f"finished {progress.done} of {len(steps)} targets: {tally(counts)}")


def _key(target: Target, options: Options) -> str:
    return f"{target[0].slug} {len(target)} {options.method} {options.time:g}"


def _run_target(
    target: Target,
    options: Options,
    folder: Folder,
    progress: Progress,
    workers: Workers,
    evidence: Evidence,
    report: Report,
    redo: bool,
) -> Iterator[Result]:
    """Yield the results that are already decided, and search the rest."""
    history = {problem: folder.attempts(problem, options.method) for problem in target}
    earlier = {p: evidence.weighed(past) for p, past in history.items() if past}
    for problem, one in earlier.items():
        if one.outcome == "undecided" != standing(history[problem]).outcome:
            _log.warning(f"order {problem.order}, {problem}: {one.reason}")
    kept = {p: one for p, one in earlier.items() if _is_settled(one, options, redo)}
    yield from kept.values()
    todo = sorted((p for p in target if p not in kept), key=lambda p: len(history[p]))
    retry = replace(options, seed=_fresh_seed(options.seed, sum(map(len, history.values()))))
    if not options.all and any(one.outcome == "found" for one in kept.values()):
        # The order has its hit. All that is left is to put each doubtful `none` right.
        todo = [p for p in todo if any(one.outcome == "none" for one in history[p])]
        yield from (one for p, one in earlier.items() if p not in kept and p not in todo)
        retry = replace(retry, all=True)
    if not todo:
        return
    if options.can_prove and any(one.proof for problem in todo for one in history[problem]):
        retry = replace(retry, proof=True)
    name = kind_named(options.kind).describe(todo[0]) if len(todo) == 1 else options.kind
    progress.current = f"order {todo[0].order}, {name}"
    progress.begun[_key(target, options)] = max(progress.begun.values(), default=0) + 1
    progress.save(folder.root)
    place = f"{(progress.done or 0) + 1} of {progress.targets}"
    _log.info(f"{place}: {progress.current}, for up to {options.time:g} s")
    for result in search_target(todo, retry, workers, folder.root, report):
        folder.append(result := evidence.confronted(result), options.method)
        yield result


def _fresh_seed(seed: int, attempts: int) -> int:
    return int(np.random.default_rng([seed, attempts]).integers(2**31)) if attempts else seed


def _is_settled(result: Result, options: Options, redo: bool) -> bool:
    lacks_proof = options.proof and result.outcome == "none" and result.proof is None
    return not (result.outcome == "undecided" or lacks_proof or (redo and result.other_code))
