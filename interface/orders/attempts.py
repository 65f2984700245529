"""What campaigns tried at an order, and at what cost."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from ...certificates.files import RECORD, RESULT_SUFFIX
from ...search.kinds import kind_named
from ...search.problem import Problem
from ...search.running.results import Folder, Result, shipped_attempts, standing
from .wrapping import counted

CAMPAIGNS = ("exhaustive", "discovery", "patterns", "half", "reflections")

_LOOSE = f"results/*{RESULT_SUFFIX}"

Record: TypeAlias = dict[Problem, list[Result]]


def recorded(wanted: Callable[[Problem], bool], lemmas: bool = False) -> Record:
    """Return the attempts at these problems; only on request, at those that a lemma settles."""
    found: Record = defaultdict(list)
    for campaign in CAMPAIGNS:
        for problem, attempts in shipped_attempts(campaign).items():
            if wanted(problem) and _is_listed(problem, lemmas):
                found[problem] += attempts
    return found


def own_attempts(folders: list[Path], wanted: Callable[[Problem], bool]) -> Record:
    """Do as `recorded` does for a user's campaigns, with only the claims that hold."""
    from ..searching import evidence

    found: Record = defaultdict(list)
    places = {path.parent for folder in folders for path in folder.rglob(RECORD)}
    places |= {path.parents[1] for folder in folders for path in folder.rglob(_LOOSE)}
    for place in sorted(places):
        for problem, attempts in Folder(place).by_problem().items():
            if wanted(problem) and _is_listed(problem):
                shown = evidence(place).weighed(attempts)
                *before, last = (replace(one, outcome="undecided") for one in attempts)
                last = replace(shown, cpu_seconds=last.cpu_seconds, details=last.details)
                found[problem] += [*before, last]
    return found


def _is_listed(problem: Problem, lemmas: bool = False) -> bool:
    """A search of any rank is a control, and says nothing about an order."""
    return not problem.any_rank and (lemmas or not kind_named(problem.kind).lemma(problem))


def attempt_lines(record: Record) -> Iterator[str]:
    """Give a line to each problem, but one to all the pairs of groups that a method ruled out.

    Groups of permutations are too long to name, so those with one outcome share a line too.
    """
    merged: dict[object, list[Problem]] = defaultdict(list)
    for problem, attempts in record.items():
        last = standing(attempts)
        if len(problem.groups) == 2 and last.outcome == "none":
            merged[last.method].append(problem)
        elif "(" in problem.symmetry:
            merged[replace(problem, symmetry=""), last.outcome].append(problem)
        else:
            merged[problem].append(problem)
    for problems in merged.values():
        first, attempts = problems[0], [one for problem in problems for one in record[problem]]
        if "(" in first.symmetry:
            groups = counted(len(problems), "group")
            name = f"{_name(replace(first, symmetry=''))}, under {groups} of permutations"
        elif len(problems) > 1:
            name = f"{first.kind}, {len(problems)} pairs of groups"
        else:
            name = _name(first)
        last = standing(record[first])
        doubt = "; by other code, and not checked" * any(one.other_code for one in attempts)
        yield f"{name}: {last.outcome}; {', '.join(_effort(attempts, last))}{doubt}"


def _name(problem: Problem) -> str:
    name = kind_named(problem.kind).describe(problem)
    return name if problem.groups else f"{name} of order {problem.order}"


def _effort(attempts: list[Result], last: Result) -> Iterator[str]:
    yield cost(sum(one.cpu_seconds for one in attempts))
    methods, formulas = Counter[str](), 0
    for one in attempts:
        # Under `auto`, a count is named after its method: "symmetry formulas".
        keys = [key for key in one.details if key.endswith(("formulas", "rounds"))]
        methods.update([key.rpartition(" ")[0] or one.method for key in keys] or [one.method])
        formulas += sum(one.details[key] for key in keys if key.endswith("formulas"))
    if formulas:
        yield counted(formulas, "formula")
    # Cases stay closed from one attempt to the next.
    if listed := [one.details for one in attempts if "closed" in one.details]:
        best = max(listed, key=lambda details: len(details["closed"]))
        yield f"{len(best['closed']):,} of {counted(best['cases'], 'case')} closed"
    named = [name for name, _ in methods.most_common() if name != "auto"] or [last.method]
    yield f"method{'s' * (len(named) > 1)} {' and '.join(named)}"


def cost(seconds: float) -> str:
    if seconds < 1:
        return "under 1 core-second"
    unit, size = (
        ("second", 1) if seconds < 120 else ("minute", 60) if seconds < 7200 else ("hour", 3600)
    )
    return counted(round(seconds / size), f"core-{unit}")
