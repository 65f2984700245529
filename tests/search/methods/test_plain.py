"""The method `plain` and its encodings, against brute force and published counts."""

from itertools import combinations

import numpy as np
import pytest
from method_reference import all_factorizations, models, outcome, problems, solutions, tiles
from paper_data import paper_64

from mcoqls.certificates.encodings.orthomorphisms import encode_theta, etas
from mcoqls.constructions.algebra.groups import Group
from mcoqls.constructions.algebra.morphisms import automorphisms
from mcoqls.search.problem import Problem
from mcoqls.search.sat import cases


@pytest.mark.parametrize("problem", problems("factorization", range(2, 6), True), ids=str)
def test_the_plain_formula_has_exactly_the_factorizations(problem):
    found = set().union(*map(solutions, cases.complete_cases(problem)))
    assert found == all_factorizations(*problem.groups)


@pytest.mark.parametrize("problem", problems("tiling", [8, 9], True), ids=str)
def test_the_plain_formulas_have_exactly_the_tilings(problem):
    group, n = problem.groups[0], problem.order

    def subsets(size):
        return [(0, *rest) for rest in combinations(range(1, n), size - 1)]

    sizes = [size for size in range(1, n) if n % size == 0 and size * size <= n]
    pairs = [(a, b) for size in sizes for a in subsets(size) for b in subsets(n // size)]
    found = set().union(*map(solutions, cases.complete_cases(problem)))
    assert found == {(a, b) for a, b in pairs if tiles(group, a, b)}


def test_the_controls_of_order_8():
    """With Z8 the sums disagree; the other three pairs have linear or near-linear solutions."""
    for problem in problems("factorization", [8], any_rank=True):
        cyclic = Group((8,)) in problem.groups
        assert outcome("plain", problem) == ("none" if cyclic else "found")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("moduli", "count"),
    [
        ((3,), 1),
        ((5,), 3),
        ((7,), 19),
        ((9,), 225),
        ((11,), 3441),
        ((4,), 0),
        ((10,), 0),
        ((2, 2), 2),
        ((4, 2), 48),
        ((2, 2, 2), 48),
        ((3, 3), 249),
    ],
)
def test_published_counts_of_orthomorphisms(moduli, count):
    """The cyclic groups are OEIS A003111."""
    assert sum(1 for _ in models(*encode_theta(Group(moduli), None, True))) == count


@pytest.mark.parametrize(("n", "count"), [(5, 2), (7, 4), (9, 0), (11, 8)])
def test_published_counts_of_strong_complete_mappings(n, count):
    """OEIS A071607."""
    group = Group((n,))
    assert sum(1 for _ in models(*encode_theta(group, group.negatives, True))) == count


@pytest.mark.parametrize("moduli", [(3, 3), (2, 2, 2), (4, 4), (6, 2), (4, 2)])
def test_every_eta_is_conjugate_to_one_that_is_tried(moduli):
    group = Group(moduli)
    every = list(automorphisms(group))
    tried = {tuple(alpha[eta[np.argsort(alpha)]]) for eta in etas(group) for alpha in every}
    assert tried == {tuple(eta) for eta in every if (eta != group.elements)[1:].all()}


def test_ingredients_up_to_order_12():
    found = {
        p.groups[0].moduli: outcome("plain", p) for p in problems("orthomorphism", range(2, 13))
    }
    assert {moduli for moduli in found if found[moduli] != "none"} == {(3, 3), (11,)}
    assert "undecided" not in found.values()


@pytest.mark.parametrize("moduli", [(13,), (4, 4), (10, 2)])
def test_larger_ingredients(moduli):
    assert outcome("plain", Problem("orthomorphism", (Group(moduli),))) == "found"


@pytest.mark.slow
def test_no_group_up_to_order_32_has_a_full_rank_tiling():
    assert {outcome("plain", problem) for problem in problems("tiling", range(2, 33))} == {"none"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "moduli"),
    [("tiling", (4, 4, 2, 2)), ("tiling", (4, 4, 4)), ("endomorphism", (4, 4, 2, 2))],
)
def test_tilings_of_haanpaa_ostergard_and_szabo(kind, moduli):
    assert outcome("plain", Problem(kind, (Group(moduli),))) == "found"


def test_a_tiling_without_an_endomorphism_does_not_end_the_search(monkeypatch):
    tried, real = [], cases.find_endomorphism

    def refuse_the_first_three(group, a, b):
        tried.append((tuple(a), tuple(b)))
        return real(group, a, b) if len(tried) > 3 else None

    monkeypatch.setattr(cases, "find_endomorphism", refuse_the_first_three)
    assert outcome("plain", Problem("endomorphism", (paper_64().tiling.group,))) == "found"
    assert len(set(tried)) == len(tried) > 3
