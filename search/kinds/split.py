"""The kind `split`: a split pair of an order."""

from typing import Any

from ...constructions.errors import HypothesisError
from ...constructions.split_pairs import SplitPair
from ..methods import methods_named
from ..problem import Problem
from .base import Kind
from .pair import Pairs, checked_pair


class SplitPairs(Pairs):
    name, max_order = "split", 26
    methods = methods_named("trades")
    none = "no split pair has this order"
    parse = Kind.parse

    def describe(self, problem: Problem) -> str:
        return f"{self.name} pair"

    def excludes_half(self, problem: Problem) -> bool:
        return True  # A half pair is a split pair with one part.

    def require_solves(self, problem: Problem, saved: Any) -> None:
        if not isinstance(checked_pair(problem, saved), SplitPair):
            raise HypothesisError("it is neither a half pair nor a split pair")


KIND = SplitPairs()
