"""The kind `half`: an orthogonal pair with one maximal square."""

from typing import Any

from ...certificates.kinds.pair import as_half
from ...constructions.errors import HypothesisError
from ...constructions.exact_pairs import ExactPair
from ...constructions.split_pairs import SplitPair
from ..methods import methods_named
from ..methods.reflections.symmetries import MAX_ORDER
from ..problem import Problem
from .pair import Pairs, checked_pair


class HalfPairs(Pairs):
    name, max_order = "half", 128
    methods = methods_named("phases", "reflections")
    none = "no half pair has this order"

    def describe(self, problem: Problem) -> str:
        return str(problem).replace(self.name, "half pair", 1)

    def excludes_half(self, problem: Problem) -> bool:
        return True

    def portfolio(self, problem: Problem, core_seconds: float) -> list[str]:
        if problem.symmetry:
            return ["reflections"]
        # From 18 on, twice an odd number yields to `phases` alone.
        pays = problem.order < 18 or (problem.order % 4 != 2 and problem.order <= MAX_ORDER)
        return ["phases"] + ["reflections"] * pays

    def document(self, problem: Problem, solution: ExactPair) -> dict[str, Any]:
        return super().document(problem, as_half(solution))

    def require_solves(self, problem: Problem, saved: Any) -> None:
        if not isinstance(pair := checked_pair(problem, saved), SplitPair):
            raise HypothesisError("it is neither a half pair nor a split pair")
        if not pair.is_half:
            raise HypothesisError("it is a split pair, not a half pair")


KIND = HalfPairs()
