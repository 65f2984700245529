"""The kind `pair`: an MCOQLS of any shape, perhaps with a symmetry imposed."""

from collections.abc import Mapping
from math import prod
from typing import Any

from ...certificates.kinds import check, encode
from ...constructions.errors import HypothesisError
from ...constructions.exact_pairs import ExactPair
from ..methods import methods_named
from ..methods.reflections import symmetries
from ..problem import Problem
from .base import Kind


class Pairs(Kind):
    name, max_order = "pair", symmetries.MAX_ORDER
    methods = methods_named("reflections")
    none = "no MCOQLS has this order"

    def parse(self, spelling: str) -> Problem:
        symmetry = symmetries.parse(spelling)
        return Problem.of_order(self.name, symmetry.order, symmetry=symmetry.name)

    def excludes_half(self, problem: Problem) -> bool:
        return False

    def document(self, problem: Problem, solution: ExactPair) -> dict[str, Any]:
        self.require_solves(problem, saved := encode(solution))
        return saved

    def require_solves(self, problem: Problem, saved: Any) -> None:
        if min(counts := checked_pair(problem, saved).cardinality) < problem.order**2:
            raise HypothesisError("its squares have only {} and {} states".format(*counts))

    def closeness(self, problem: Problem, saved: Any) -> Mapping[str, Any]:
        counts = checked_pair(problem, saved).cardinality
        return {"cardinality": sorted(counts), "score": prod(counts)}


def checked_pair(problem: Problem, saved: Any) -> ExactPair:
    if not isinstance(pair := check(saved).data, ExactPair):
        raise HypothesisError("it does not list the states of a pair")
    if pair.order != problem.order:
        raise HypothesisError(f"it is a pair of order {pair.order}, not {problem.order}")
    return pair


KIND = Pairs()
