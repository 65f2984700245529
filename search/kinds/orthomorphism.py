"""The kind `orthomorphism`: an ingredient (θ, η) for Construction 3.2."""

from collections import Counter

from ...constructions.algebra.arithmetic import factorize
from ...constructions.orthomorphisms import Ingredient, require_orthogonal_orthomorphisms
from ..methods import methods_named
from ..problem import Problem, Solution
from .groups import GroupKind


class Orthomorphisms(GroupKind):
    name, max_order, data = "orthomorphism", 256, Ingredient
    methods = methods_named("plain", "cpsat", "symmetry")
    none = "no ingredient for Construction 3.2 on this group"

    def lemma(self, problem: Problem) -> str | None:
        """The proofs are in docs/mathematics/obstructions.md."""
        parts = [factorize(m) for m in problem.groups[0].moduli]
        for exponent, count in Counter(part[2] for part in parts if 2 in part).items():
            if count == 1:
                return f"Z{2**exponent} is a summand just once, so η − id is never bijective"
        if sum(3 in part for part in parts) == 1:
            return "the Sylow 3-subgroup is cyclic and not trivial"
        return None

    def portfolio(self, problem: Problem, core_seconds: float) -> list[str]:
        return ["plain", "symmetry"]

    def certificate(self, problem: Problem, solution: Solution) -> object:
        return Ingredient(problem.groups[0], *solution)

    def require_any_rank(self, problem: Problem, solution: Solution) -> None:
        require_orthogonal_orthomorphisms(problem.groups[0], *solution)


KIND = Orthomorphisms()
