"""The kind `tiling`: two factors of full rank that tile a group."""

from typing import Any

from ...constructions.tiling import Tiling, require_factorization
from ..methods import methods_named
from ..problem import Problem, Solution
from .groups import GroupKind


class Tilings(GroupKind):
    name, max_order, options = "tiling", 1024, ("any_rank", "split")
    methods = methods_named("plain", "cpsat", "lifting", "symmetry")
    data: type = Tiling
    none = "no full-rank tiling on this group"

    def portfolio(self, problem: Problem, core_seconds: float) -> list[str]:
        return ["plain", "lifting", "symmetry"]

    def certificate(self, problem: Problem, solution: Solution) -> object:
        return Tiling(problem.groups[0], *solution)

    def require_any_rank(self, problem: Problem, solution: Solution) -> None:
        require_factorization(problem.groups[0], *solution[:2])

    def solved(self, data: Any) -> Problem:
        return Problem(self.name, (data.group,), split=min(len(data.a), len(data.b)))


KIND = Tilings()
