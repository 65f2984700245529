"""The kind `endomorphism`: a tiling and a map T, for Construction 3.3."""

from ...certificates.kinds import check, encode
from ...constructions.endomorphism import EndomorphismTiling, require_endomorphism
from ...constructions.tiling import Tiling
from ..methods.lemmas import lemma
from ..problem import Problem, Solution
from .tiling import Tilings


class Endomorphisms(Tilings):
    name, data = "endomorphism", EndomorphismTiling
    none = "no data for Construction 3.3 on this group"
    dimacs_notes = ("a model is a tiling; T is sought afterwards",)

    def lemma(self, problem: Problem) -> str | None:
        # Construction 3.3 reduces to 3.1, with or without full rank.
        return lemma(problem)

    def certificate(self, problem: Problem, solution: Solution) -> object:
        certificate = EndomorphismTiling(Tiling(problem.groups[0], *solution[:2]), *solution[2:])
        check(encode(certificate))  # This reduces it to Construction 3.1, which checks it again.
        return certificate

    def require_any_rank(self, problem: Problem, solution: Solution) -> None:
        super().require_any_rank(problem, solution)
        require_endomorphism(problem.groups[0], *solution)

    def solved(self, data: EndomorphismTiling) -> Problem:
        return super().solved(data.tiling)


KIND = Endomorphisms()
