"""What is known about an order that no construction reaches."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement

from ...certificates.store import shipped_impossible
from ...constructions.algebra.groups import Group, groups_of_order
from ...search.methods.lemmas import lemma, order_lemma
from ...search.problem import Problem
from ...search.running.results import Result, shipped_results

_CITED = "(Ball and Simoens, cited through Lv, Zhang and Cao)"
NO_HALF_PAIR = {
    2: "no orthogonal pair has order 2 (Musto and Vicary, cited through Lv, Zhang and Cao)",
    **{n: f"every orthogonal pair of order {n} is classical {_CITED}" for n in (3, 4, 5)},
    6: f"no orthogonal pair has order 6 {_CITED}",
}
BY_SEARCH = "a complete search found none"


def by_certificate(name: str) -> str:
    return f"no pattern of zeros fits: certificate {name}"


def basis(reason: str) -> str:
    """Say what the reason for an impossible order rests on."""
    if reason in NO_HALF_PAIR.values():
        return "cited"
    return "checked" if reason.startswith(by_certificate("")) else "computed"


@cache
def shipped_exclusions() -> dict[int, str]:
    """Return the orders at which no MCOQLS exists, with the reasons. No proof is checked here."""
    computed = {
        result.order: f"no pattern of zeros fits: computed (method {result.method}, runs/patterns)"
        for result in shipped_results("patterns")
        if (result.kind, result.outcome) == ("pattern", "none")
    }
    return computed | {n: by_certificate(path.name) for n, path in shipped_impossible().items()}


@dataclass(frozen=True)
class GroupPair:
    """The state of Construction 3.1 on one unordered pair of groups."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    ruled_out: bool
    reason: str

    def __str__(self) -> str:
        return f"{Group(self.rows)}:{Group(self.columns)}"


@cache
def _record() -> dict[frozenset[Group], Result]:
    """Return the result at each pair of groups. A `none` comes last, and so prevails."""
    return {
        frozenset(Group(one).canonical() for one in result.groups): result
        for result in sorted(shipped_results(), key=lambda result: result.outcome == "none")
        if result.kind == "factorization" and not result.any_rank
    }


def group_pairs(order: int) -> tuple[GroupPair, ...]:
    """Return every unordered pair of abelian groups; exchanging the two transposes a solution."""
    return tuple(
        GroupPair(rows.moduli, columns.moduli, *_state(rows, columns))
        for rows, columns in combinations_with_replacement(groups_of_order(order), 2)
    )


def _state(rows: Group, columns: Group) -> tuple[bool, str]:
    if reason := lemma(Problem("factorization", (rows, columns))):
        return True, reason
    result = _record().get(frozenset((rows, columns)))
    if result and result.outcome == "none":
        return True, f"{BY_SEARCH} (method {result.method})"
    return False, "undecided" + ("" if result else ", no exhaustive search on record")


def undecided_pairs(order: int) -> list[GroupPair]:
    return [] if order_lemma(order) else [pair for pair in group_pairs(order) if not pair.ruled_out]


def open_reason(order: int) -> str:
    if reason := order_lemma(order):
        return f"no pair from Construction 3.1: {reason}"
    left = list(map(str, undecided_pairs(order)))
    if not left:
        return "no pair from Construction 3.1: ruled out for every pair of groups"
    if len(left) == len(group_pairs(order)):
        return "no construction reaches it; Construction 3.1 is undecided for all groups"
    return f"no construction reaches it; Construction 3.1 is undecided for {', '.join(left)}"
