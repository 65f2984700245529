"""What the kinds that search abelian groups have in common."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any

from ...certificates.encodings.complete import complete_encodings
from ...certificates.encodings.formula import Formula
from ...certificates.kinds import check, encode, refutation
from ...constructions.algebra.groups import groups_of_order
from ...constructions.errors import HypothesisError, InputError
from ..problem import Problem, Solution
from ..spelling import parse_group
from .base import Kind

_AS_IN_GAP = re.compile(r"\s:|:\s|[cC].*:|:.*[cC]")
_COLON = "here a colon parts rows from columns, and is not GAP's semidirect product"


class GroupKind(Kind):
    sides = 1
    data: type
    """The class of its checked solutions."""
    options: tuple[str, ...] = ("any_rank",)

    def certificate(self, problem: Problem, solution: Solution) -> object:
        """Make the data of the construction, which checks its hypotheses."""
        raise NotImplementedError

    def require_any_rank(self, problem: Problem, solution: Solution) -> None:
        """Check all hypotheses but full rank."""
        raise NotImplementedError

    def solved(self, data: Any) -> Problem:
        """Return the narrowest problem that such data solves."""
        return Problem(self.name, (data.group,))

    def of_order(self, order: int) -> list[Problem]:
        choices = combinations_with_replacement(groups_of_order(order), self.sides)
        return [Problem(self.name, groups) for groups in choices]

    def parse(self, spelling: str) -> Problem:
        try:
            groups = [parse_group(part, self.checked_order) for part in spelling.split(":")]
            if len(groups) > self.sides:
                counts = f"{len(groups)} groups; a {self.name} search takes {self.sides}"
                raise InputError(f"{spelling!r} names {counts}")
            if groups[0].order != groups[-1].order:
                orders = f"different orders, {groups[0].order} and {groups[1].order}"
                raise InputError(f"rows and columns of {spelling!r} have {orders}")
        except InputError as error:
            hint = f"; {_COLON}" * bool(_AS_IN_GAP.search(spelling))
            raise InputError(f"{error}{hint}") from None
        if _AS_IN_GAP.search(spelling):
            reading = f"rows {groups[0]} and columns {groups[1]}, of order {groups[0].order}"
            logging.getLogger(__name__).warning(f"{spelling!r} is read as {reading}: {_COLON}")
        return Problem(self.name, (groups[0], groups[-1])[: self.sides])

    def none_means(self, problem: Problem) -> str:
        return "" if problem.any_rank else self.none + " with this split" * bool(problem.split)

    def document(self, problem: Problem, solution: Solution) -> dict[str, Any] | None:
        if problem.split and (size := min(map(len, solution[:2]))) != problem.split:
            raise HypothesisError(f"the smaller factor has {size} elements, not {problem.split}")
        if problem.any_rank:
            self.require_any_rank(problem, solution)
            return None
        return encode(self.certificate(problem, solution))

    def require_solves(self, problem: Problem, saved: Any) -> None:
        solved = self.solved(data) if isinstance(data := check(saved).data, self.data) else None
        if solved is None or problem not in (solved, replace(solved, split=None)):
            raise HypothesisError(
                f"it is a certificate of {solved or 'another kind'}, not of {problem}"
            )

    def formulas(self, problem: Problem) -> Iterator[Formula]:
        return (formula for formula, _, _ in complete_encodings(problem))

    def refutation(
        self, problem: Problem, proofs: list[str], cases: list[str] | None
    ) -> dict[str, Any]:
        return refutation.write(problem, proofs)
