"""The result of a search, and the folder in which a campaign keeps its results."""

import json
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeAlias, get_args

from ...certificates.encodings.problem import GROUP_NAMES, group_fields
from ...certificates.files import (
    MAX_RECORD_BYTES,
    RECORD,
    RESULT_SUFFIX,
    in_store,
    parse_json,
    read_json,
    read_text,
    write_text,
)
from ...certificates.format import dumps
from ...constructions.algebra.groups import Group
from ...constructions.errors import InputError
from ..kinds import kind_named
from ..problem import Outcome, Problem
from .display import Displayed

_LOOSE_FORMAT = 1
_RECORD_HEAD = {"format": 2}
_MALFORMED = KeyError, TypeError, ValueError, OverflowError


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """How the search of one group, or one pair of groups, ended."""

    kind: str
    order: int
    groups: tuple[tuple[int, ...], ...]
    """Invariant factors: of rows and columns for a factorization, else of the group, if any."""
    outcome: Outcome
    method: str
    """What decided it; for `undecided`, the method that was asked for."""
    seconds: float
    """Time spent on it, added over the methods that ran side by side."""
    cpu_seconds: float = 0.0
    """The processor time of the workers."""
    reason: str = ""
    any_rank: bool = False
    split: int | None = None
    seed: int = 0
    budget: float = 0.0
    details: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    certificate: Path | None = None
    proof: Path | None = None
    document: Mapping[str, Any] | None = field(default=None, repr=False)
    """The certificate itself, as JSON data."""
    half: bool = False
    fingerprint: str | None = None
    """Of the code of its method; None for a lemma, or if no one method made it."""
    other_code: bool = False
    """A saved decision that other code made, and that no checked certificate or proof backs."""
    symmetry: str = ""
    """The symmetry that the target imposed."""
    closest: Mapping[str, Any] | None = None
    """Without a hit, the best near miss: its "score" and other measures, and its "certificate"."""
    closest_document: Mapping[str, Any] | None = field(default=None, repr=False)
    leads: tuple[Path, ...] = ()
    """Files of numerical hits that were not made exact. They prove nothing."""

    def _headline(self, effort: str = "") -> str:
        kind, problem = kind_named(self.kind), problem_of(self)
        meaning = {"none": kind.none_means(problem), "found": kind.found}.get(self.outcome)
        line = f"order {self.order}, {kind.describe(problem)}: {self.outcome}{effort}"
        return f"{line}, {meaning}" if meaning else line


def problem_of(result: Result) -> Problem:
    if not result.groups:
        return Problem.of_order(result.kind, result.order, result.half, result.symmetry)
    return Problem(result.kind, tuple(map(Group, result.groups)), result.any_rank, result.split)


def to_json(result: Result, spell: Callable[[Path], str] = Path.as_posix) -> dict[str, Any]:
    closest = dict(result.closest) if result.closest else None
    if closest and closest["certificate"]:
        closest["certificate"] = spell(closest["certificate"])
    return {
        "kind": result.kind,
        "order": result.order,
        **group_fields(result.groups),
        **{name: getattr(result, name) for name in _PLAIN_FIELDS},
        "other_code": result.other_code,
        "certificate": result.certificate and spell(result.certificate),
        "proof": result.proof and spell(result.proof),
        "closest": closest,
        "leads": list(map(spell, result.leads)),
    }


_PLAIN_FIELDS: dict[str, Any] = {
    "outcome": str,
    "method": str,
    "seconds": int | float,
    "cpu_seconds": int | float,
    "reason": str,
    "any_rank": bool,
    "split": int | None,
    "seed": int,
    "budget": int | float,
    "details": dict,
    "versions": dict,
    "half": bool,
    "fingerprint": str | None,
    "symmetry": str,
}

_DEFAULTS = {
    "reason": "",
    "any_rank": False,
    "split": None,
    "half": False,
    "details": {},
    "fingerprint": None,
    "certificate": None,
    "proof": None,
    "symmetry": "",
    "closest": None,
    "leads": [],
}
"""What a saved attempt may leave out."""

_Saved: TypeAlias = dict[str, Any]
"""An attempt as JSON data, with paths relative to its folder. Unknown fields are kept."""


def _completed(data: _Saved) -> _Saved:
    return data | {name: value for name, value in _DEFAULTS.items() if name not in data}


def _from_json(data: _Saved, root: Path) -> Result:
    def place(name: str | None) -> Path | None:
        return (in_store(name) or root / Path(name).name) if name else None

    if data["outcome"] not in get_args(Outcome):
        raise ValueError("unknown outcome")
    for name, kind in _PLAIN_FIELDS.items():
        if not isinstance(data[name], kind):
            raise ValueError(f"{name} has the wrong type")
    names = GROUP_NAMES[kind_named(data["kind"]).sides]
    if closest := data["closest"]:
        if not isinstance(closest["score"], int | float):
            raise ValueError("the score has the wrong type")
        closest = closest | {"certificate": place(closest["certificate"])}
    result = Result(
        kind=data["kind"],
        order=int(data["order"]),
        groups=tuple(tuple(map(int, data[name])) for name in names),
        certificate=place(data["certificate"]),
        proof=place(data["proof"]),
        closest=closest,
        leads=tuple(root / "leads" / Path(name).name for name in data["leads"]),
        **{name: data[name] for name in _PLAIN_FIELDS},
    )
    if result.order < 1 or problem_of(result).order != result.order:
        raise ValueError("wrong order")
    return result


def _name(data: _Saved, method: str) -> str:
    """Check a saved attempt, and name its history: the problem and the method asked for."""
    return f"{problem_of(_from_json(data, Path())).slug}-{method}"


def _read_loose(path: Path) -> list[_Saved]:
    try:
        data = read_json(path)
    except InputError:
        if path.exists():
            raise
        return []
    name = path.name.removesuffix(RESULT_SUFFIX)
    try:
        if data["format"] != _LOOSE_FORMAT or not data["attempts"]:
            raise ValueError("unknown format")
        attempts = list(map(_completed, data["attempts"]))
        names = {_name(one, name.rpartition("-")[2]) for one in attempts}
    except _MALFORMED:
        raise InputError(f"{path} is not a result in format 1; move it away") from None
    if names != {name}:
        raise InputError(f"{path} holds the result of another problem; move it away")
    return attempts


@lru_cache(maxsize=4)
def _read_record(path: Path, *version: int) -> dict[str, list[_Saved]]:
    """Read a record. It is only ever replaced whole, so once for each `version` is enough."""
    histories: dict[str, list[_Saved]] = {}
    for number, line in enumerate(read_text(path, MAX_RECORD_BYTES).split("\n"), start=1):
        if line.strip() and (data := parse_json(line, path, line=number)) != _RECORD_HEAD:
            try:
                one = _completed(data)
                histories.setdefault(_name(one, one.pop("asked", one["method"])), []).append(one)
            except _MALFORMED as error:
                cause = f"{error} is missing or unknown" if type(error) is KeyError else error
                raise InputError(
                    f"{path}, line {number}: not a result: {str(cause)[:80]}"
                ) from None
    return histories


def _record_line(name: str, one: _Saved) -> str:
    """Write what tells attempts apart first, and leave out what goes without saying."""
    brief = {k: v for k, v in one.items() if k not in _DEFAULTS or v != _DEFAULTS[k]}
    if (asked := name.rpartition("-")[2]) != one["method"]:
        brief["asked"] = asked
    brief["versions"] = brief.pop("versions")
    return json.dumps(brief)


@dataclass(frozen=True)
class Folder:
    """The attempts of a campaign, by problem and requested method. See docs/results-format.md.

    While it runs, each such history is a loose file. `finish` gathers them into the record. It
    writes before it deletes, and readers look at a loose file first, so none misses an attempt.
    """

    root: Path

    def attempts(self, problem: Problem, method: str) -> list[Result]:
        return [_from_json(one, self.root) for one in self._saved(f"{problem.slug}-{method}")]

    def append(self, result: Result, method: str) -> None:
        # Only the names of files are stored, so that the folder can be moved.
        name, new = f"{problem_of(result).slug}-{method}", to_json(result, lambda path: path.name)
        del new["other_code"]
        with self._lock():
            lines = ",\n  ".join(map(json.dumps, [*self._saved(name), new]))
            head = dumps({"format": _LOOSE_FORMAT, "attempts": []})
            write_text(self._loose(name), head.replace("[]", f"[\n  {lines}\n ]"))

    def finish(self) -> None:
        """Gather the loose files into the record. One that cannot be read stays where it is."""
        with self._lock():
            gathered = {}
            for name in self._loose_names():
                with suppress(InputError):
                    gathered[name] = self._saved(name)
            if not gathered:
                return
            histories = sorted(
                (self._record() | gathered).items(),
                key=lambda item: (item[1][0]["kind"], int(item[1][0]["order"]), item[0]),
            )
            lines = [_record_line(name, one) for name, attempts in histories for one in attempts]
            text = "\n".join([json.dumps(_RECORD_HEAD), *lines, ""])
            if len(text) > MAX_RECORD_BYTES:
                return  # It could not be read back.
            write_text(self.root / RECORD, text)
            for name in gathered:
                self._loose(name).unlink()
            with suppress(OSError):
                (self.root / "results").rmdir()

    def histories(self) -> list[list[Result]]:
        """Return the attempts of each problem and requested method, by order."""
        names = sorted({*self._loose_names(), *self._record()})
        histories = [[_from_json(one, self.root) for one in self._saved(name)] for name in names]
        return sorted(filter(None, histories), key=lambda attempts: attempts[0].order)

    def by_problem(self) -> dict[Problem, list[Result]]:
        record: dict[Problem, list[Result]] = {}
        for attempts in self.histories():
            record.setdefault(problem_of(attempts[0]), []).extend(attempts)
        return record

    def has_loose_files(self) -> bool:
        return bool(self._loose_names())

    def _saved(self, name: str) -> list[_Saved]:
        # A loose file repeats the attempts of the record, unless an older version wrote it.
        new = _read_loose(self._loose(name))
        old = self._record().get(name, [])
        for one in old:
            with suppress(ValueError):
                new.remove(one)
        return old + new

    def _record(self) -> dict[str, list[_Saved]]:
        if not (path := self.root / RECORD).exists():
            return {}
        state = path.stat()
        return _read_record(path, state.st_ino, state.st_mtime_ns, state.st_size)

    def _loose(self, name: str) -> Path:
        return self.root / "results" / f"{name}{RESULT_SUFFIX}"

    def _loose_names(self) -> list[str]:
        paths = self.root.glob(f"results/[!.]*{RESULT_SUFFIX}")
        return [path.name.removesuffix(RESULT_SUFFIX) for path in paths]

    def _lock(self) -> AbstractContextManager[object]:
        """Keep two runs from dropping each other's attempts. The lock dies with its process."""
        from filelock import FileLock

        return FileLock(self.root / ".lock")


def standing(attempts: list[Result]) -> Result:
    """Return the last decision, or else the last attempt with the effort of all of them."""
    for result in reversed(attempts):
        if result.outcome != "undecided":
            return result
    misses = (result.closest for result in attempts if result.closest)
    return replace(
        attempts[-1],
        closest=max(misses, key=lambda closest: closest["score"], default=None),
        leads=tuple(dict.fromkeys(lead for result in attempts for lead in result.leads)),
        seconds=round(sum(result.seconds for result in attempts), 3),
        cpu_seconds=round(sum(result.cpu_seconds for result in attempts), 2),
    )


def tally(counts: Mapping[str, int]) -> str:
    said = (f"{counts[outcome]} {outcome}" for outcome in get_args(Outcome) if counts.get(outcome))
    return ", ".join(said) or "no result yet"


@cache
def shipped_attempts(campaign: str) -> Mapping[Problem, list[Result]]:
    """Return every attempt at each problem of a campaign in runs/, such as "discovery"."""
    return Folder(Path(str(files("mcoqls.runs"))) / campaign).by_problem()


def shipped_results(campaign: str = "exhaustive") -> tuple[Result, ...]:
    """Return the standing result of each problem of a campaign in runs/, by order."""
    return tuple(map(standing, shipped_attempts(campaign).values()))
