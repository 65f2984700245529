"""The claims of docs/results.md, each with the function that tests it.

A test returns what it did. It raises HypothesisError if the evidence fails, and NotChecked if this
run cannot decide. Figures in braces come from the bundle, so none is written here.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement

from ...certificates.kinds import encode
from ...constructions.algebra.groups import Group, groups_of_order
from ...constructions.errors import HypothesisError
from ...constructions.pairs.step import Supply
from ...constructions.pairs.stock import Stock
from ...constructions.pairs.three_factors import ThreeFactors
from ...constructions.veronese import veronese
from ...search.kinds import kind_named
from ...search.methods.lemmas import order_lemma
from ...search.problem import Problem
from ...search.running.results import Result
from ..judging import check
from ..orders.building import Pair
from ..searching import find
from .evidence import Evidence, check_twice

Test = Callable[[Evidence], str]

_BOTH = "passed the program's checker and the standalone one"
_A_WEEK = 7 * 24 * 3600


@dataclass(frozen=True)
class Claim:
    claim: str
    confirmed: bool | None
    """Whether its certificates and computations passed. None if this run did not check it."""
    rests_on: tuple[str, ...]
    """An audit tests none of the proofs that are named here."""
    evidence: str
    """What this run did, or why it did not."""
    machine_checked: bool
    """Whether Coq proves the whole claim, in certificates/formal. An audit does not run Coq."""


class NotChecked(Exception):
    pass


_CLAIMS: list[tuple[str, tuple[str, ...], bool, Test]] = []


def _claim(text: str, *rests_on: str, machine_checked: bool = False) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        _CLAIMS.append((text, rests_on, machine_checked, test))
        return test

    return register


def tested(evidence: Evidence) -> Iterator[Claim]:
    for text, rests_on, machine_checked, test in _CLAIMS:
        confirmed: bool | None
        try:
            confirmed, words = True, test(evidence)
        except HypothesisError as failure:
            confirmed, words = False, str(failure)
        except NotChecked as reason:
            confirmed, words = None, str(reason)
        text = text.format(**_figures(evidence)) if "{" in text else text
        yield Claim(text, confirmed, rests_on, words, machine_checked)


def _figures(evidence: Evidence) -> dict[str, str]:
    if not (bundle := evidence.bundle[0]):
        return dict.fromkeys(("n0", "to_100", "to_1000", "to_10000", "left"), "?")
    missing = sorted(set(range(2, bundle["n0"])) - set(bundle["below"]))
    left = [str(n) for n in missing if n >= 27 and not order_lemma(n)]
    counts = {f"to_{k}": f"{k - 1 - sum(n <= k for n in missing):,}" for k in (100, 1000, 10000)}
    words = " and ".join(filter(None, [", ".join(left[:-1]), *left[-1:]])) or "none"
    return counts | {"n0": f"{bundle['n0']:,}", "left": words}


def _require(wanted: Iterable[object], found: Iterable[object], what: str) -> None:
    if missing := sorted(map(str, set(wanted) - set(found))):
        raise HypothesisError(f"no {what} {', '.join(missing)}")


def _require_none(results: list[Result]) -> None:
    for result in results:
        if result.outcome == "found":
            raise HypothesisError(f"the search found a solution at order {result.order}")
    for result in results:
        if result.outcome == "undecided":
            raise NotChecked(f"order {result.order} was left undecided: {result.reason}")


@_claim(
    "No MCOQLS has an order from 2 to 7.",
    "Lemma 9.1 and Proposition 9.2",
    "six refutations, in certificates/store/impossible",
    machine_checked=True,
)
def _orders_2_to_7(evidence: Evidence) -> str:
    excluded = {facts.excludes for facts in evidence.facts("impossible/*")}
    _require(range(2, 8), excluded, "certificate excludes the order")
    return f"each refutation {_BOTH}, which write their own formulas"


@_claim(
    "No MCOQLS has order 8.",
    "Lemmas 9.1 and 9.5, and Proposition 9.6",
    "refutations of the cases, which are too large to ship",
)
def _order_8(evidence: Evidence) -> str:
    if not evidence.full:
        raise NotChecked("--full makes the refutations and checks them")
    options = {"kind": "pattern", "method": "crossings", "proof": True, "time": _A_WEEK}
    _require_none(results := evidence.search("order-8", targets=[8], **options))
    (path,) = (result.proof for result in results if result.proof)
    if not (checked := evidence.file(path)).facts:
        raise HypothesisError(f"{path}: {checked.words}")
    _require({8}, {checked.facts.excludes}, "certificate excludes the order")
    return f"{path} {_BOTH}, which list their own cases"


@_claim(
    "An MCOQLS(27) exists.",
    "Theorem 2.1",
    "certificates/store/factorization-27.json",
    machine_checked=True,
)
def _order_27(evidence: Evidence) -> str:
    orders = {facts.order for facts in evidence.facts("factorization-27.json")}
    _require({27}, orders, "certificate proves the order")
    return f"the certificate {_BOTH}"


@_claim(
    "LZC Construction 3.1 gives no pair of order 2 to 26, for any two abelian groups.",
    "Lemma 3.2 and Proposition 3.9",
    "a complete search, which leaves no certificate",
)
def _below_27(evidence: Evidence) -> str:
    if not evidence.full:
        raise NotChecked("--full repeats the search")
    options = {"method": "spectral", "all": True, "time": _A_WEEK}
    _require_none(results := evidence.search("below-27", targets=["2-26"], **options))
    pairs = (p for n in range(2, 27) for p in combinations_with_replacement(groups_of_order(n), 2))
    wanted = set(map(frozenset, pairs))
    found = (frozenset(Group(one).canonical() for one in result.groups) for result in results)
    _require(wanted, found, "result for the groups")
    return (
        f"each of the {len(wanted)} pairs of groups gave none, in {evidence.work / 'below-27'}; "
        "results that the same code saved there earlier were not repeated"
    )


_DERIVED = "the lemmas of sections 1, 2 and 4 to 6", "LZC Construction 3.3", "the bundle"


@_claim(
    "Each order from 27 exists that is not twice an odd number, p, 3p, 4p or 5p, but possibly "
    "{left}.",
    *_DERIVED,
)
@_claim(
    "Of the orders from 2, at least {to_100} up to 100 exist, {to_1000} up to 1,000, and "
    "{to_10000} up to 10,000.",
    *_DERIVED,
)
@_claim("An MCOQLS(n) exists for every n ≥ n₀ = {n0}.", *_DERIVED, "the tail of Theorem 8.2")
def _derived(evidence: Evidence) -> str:
    document, checked = evidence.bundle
    if not checked.facts:
        raise HypothesisError(checked.words)
    sizes = len(document["steps"]), len(document["certificates"])
    return "a bundle of {:,} steps from {} certificates was made, and {}".format(*sizes, _BOTH)


@_claim(
    "Two MOLS of order a ≥ 3, two of order b ≥ 3 and four of order c ≥ 5 give an MCOQLS(abc).",
    "Theorem 1.1",
    machine_checked=True,
)
def _three_factors(evidence: Evidence) -> str:
    if not (
        (report := check(*Pair(ThreeFactors(3, 3, 5), Supply(Stock())).arrays())).passed
        and report.maximal
    ):
        raise HypothesisError("the arrays of order 45 fail the numerical check")
    raise NotChecked("its proof is for Coq; the arrays of order 45 passed the numerical check")


@_claim("An MCOQLS(q³) exists for every prime power q ≥ 3.", "Theorem 2.5", machine_checked=True)
def _cubes(evidence: Evidence) -> str:
    for q in 3, 4, 5:
        if not (checked := check_twice(encode(veronese(q)), evidence.work)).facts:
            raise HypothesisError(f"q = {q}: {checked.words}")
    raise NotChecked(f"its proof is for Coq; the pairs for q = 3, 4 and 5 {_BOTH}")


@_claim(
    "LZC Construction 3.1 gives nothing at twice an odd number, or at p, 3p, 4p or 5p with p "
    "prime.",
    "Lemmas 3.2 to 3.5",
    "Rédei's theorem, cited",
    "the search below 27, for 8, 9 and 25",
)
def _no_solution(evidence: Evidence) -> str:
    raise NotChecked("its proof is for a reader")


@_claim(
    "Up to order 64, a group has an ingredient exactly if its order is at least 9 and no lemma "
    "excludes it; from 65 to 111, each order with such a group has one.",
    "certificates/store/ingredients",
    "Lemmas 3.6 and 3.7",
    "a SAT solver, for the groups below order 9",
)
def _ingredients(evidence: Evidence) -> str:
    have = {facts.data.group.canonical() for facts in evidence.facts("ingredients/*")}
    kind, served = kind_named("orthomorphism"), {group.order for group in have if group.order > 64}
    groups = (group for n in range(3, 112) if n not in served for group in groups_of_order(n))
    left = [group for group in groups if not kind.lemma(Problem(kind.name, (group,)))]
    _require((group for group in left if group.order >= 9), have, "ingredient is stored for")
    small = ["x".join(map(str, group.moduli)) for group in left if group.order < 9]
    _require_none(find(*small, kind=kind.name, all=True, jobs=1))
    return f"{len(have)} ingredients {_BOTH}, and a search excluded {', '.join(small)}"


@_claim("Z4³ and Z4² × Z2² have tilings.", "certificates/store/cores")
def _tilings(evidence: Evidence) -> str:
    groups = {facts.data.group.canonical() for facts in evidence.facts("tiling-*")}
    _require({Group((4, 4, 4)), Group((4, 4, 2, 2))}, groups, "certificate of a tiling of")
    return f"both {_BOTH}"


@_claim(
    "No other group up to order 81 has one, but possibly those left undecided.",
    "a SAT solver, without proofs: runs/tilings",
)
def _no_tilings(evidence: Evidence) -> str:
    raise NotChecked("`mcoqls run runs/tilings.toml` repeats the search")


@_claim(
    "Each order from 9 to 26 has an orthogonal pair that is not classical.",
    "certificates/store/closest",
)
def _closest(evidence: Evidence) -> str:
    pairs = [
        (facts.about, *facts.cardinality)
        for facts in evidence.facts("closest/*")
        if facts.cardinality
    ]
    _require(range(9, 27), (n for n, *counts in pairs if max(counts) > n), "such pair is stored at")
    listed = ", ".join(f"{n}: {first} and {second}" for n, first, second in sorted(pairs))
    return f"both checkers count the same states at each order, namely {listed}"


@_claim("Every shipped certificate is valid.", "certificates/store")
def _store(evidence: Evidence) -> str:
    return f"all {len(evidence.facts('*'))} {_BOTH}"
