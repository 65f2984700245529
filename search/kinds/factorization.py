"""The kind `factorization`: data for Construction 3.1, on a pair of groups."""

from ...constructions.projections import Factorization, require_orthogonal
from ..methods import methods_named
from ..methods.lemmas import lemma
from ..problem import Problem, Solution
from .groups import GroupKind

_SAT_REACH = 9
"""The largest order at which `plain` decides a factorization in seconds."""
_REFLECTED = range(28, 41)
"""Near 32, where `reflections` alone needs no stored core. It has not found 27 or 48."""


class Factorizations(GroupKind):
    name, max_order, sides, data = "factorization", 256, 2, Factorization
    methods = methods_named(
        "plain", "cpsat", "spectral", "lifting", "symmetry", "cyclotomic", "reflections"
    )
    none = "no pair from Construction 3.1 on these groups"

    def lemma(self, problem: Problem) -> str | None:
        return lemma(problem)

    def portfolio(self, problem: Problem, core_seconds: float) -> list[str]:
        from ..methods.spectral import expected_seconds

        if problem.order < _SAT_REACH:
            return ["plain"]
        affordable = expected_seconds(problem) <= core_seconds / 2
        sampling = ["lifting", "symmetry", "cyclotomic"]
        sampling += ["reflections"] * (problem.order in _REFLECTED)
        return ["spectral"] * affordable + sampling

    def certificate(self, problem: Problem, solution: Solution) -> object:
        return Factorization.from_points(problem.groups[0], problem.groups[1], *solution)

    def require_any_rank(self, problem: Problem, solution: Solution) -> None:
        require_orthogonal(problem.groups[0], problem.groups[1], *solution)

    def solved(self, data: Factorization) -> Problem:
        return Problem(self.name, (data.rows, data.columns))


KIND = Factorizations()
