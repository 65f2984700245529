"""The constructions of base pairs, each held against the definitions on arrays."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from paper_data import paper_64, paper_128

import mcoqls
from mcoqls import HypothesisError
from mcoqls.certificates.kinds import load
from mcoqls.certificates.store import STORE, stored
from mcoqls.constructions.endomorphism import EndomorphismTiling
from mcoqls.constructions.orthomorphisms import combine, is_near_linear_order, near_linear
from mcoqls.constructions.projections import Factorization
from mcoqls.constructions.switching import SWITCH_ORDERS, switch, switched
from mcoqls.constructions.tiling import Tiling
from mcoqls.constructions.veronese import veronese

INGREDIENT_20 = STORE / "ingredients" / "orthomorphisms-10x2.json"


def is_an_mcoqls(factorization):
    x = np.arange(factorization.order)
    report = mcoqls.check(*factorization.cells(x[:, None], x))
    return report.passed and report.maximal


def with_negation(tiling):
    """Take T = −id, which works for every tiling of odd order."""
    group = tiling.group
    return EndomorphismTiling(tiling, tuple(group.negatives[group.generators].tolist()))


def test_the_papers_addition_table():
    """The heading of the table for A₀ + T₀(B₀) in Section 4 of Lv, Zhang and Cao."""
    data = paper_64()
    group, a, images = data.tiling.group, np.array(data.tiling.a), data.table[list(data.tiling.b)]
    words = " ".join("".join(map(str, v)) for v in group.coordinates(images))
    assert words == "0000 0011 2000 2200 0211 0200 2211 2011"
    assert sorted(group.add(a[:, None], images).ravel()) == list(range(64))


def test_the_store_holds_the_papers_data_and_the_veronese_pairs():
    for name, data in ("endomorphism-64", paper_64()), ("endomorphism-128", paper_128()):
        assert load(STORE / f"{name}.json").data == data
    for q in 5, 7:
        assert load(STORE / f"factorization-{q**3}.json").data == veronese(q)


def test_near_linear_maps_exist_where_the_paper_says():
    orders = [q for q in range(2, 130) if is_near_linear_order(q)]
    assert orders[:10] == [9, 11, 13, 16, 17, 19, 23, 25, 27, 29]
    assert [near_linear(q).order for q in orders] == orders
    for q in 7, 8, 15:
        with pytest.raises(HypothesisError, match="no near-linear map"):
            near_linear(q)


def test_two_ingredients_combine_in_either_order():
    nine, twenty = near_linear(9), load(INGREDIENT_20).data
    assert combine(nine, twenty).order == combine(twenty, nine).order == 180


def test_rows_and_columns_may_be_different_groups():
    mixed = [
        one
        for one in (facts.data for _, facts in stored())
        if isinstance(one, Factorization) and one.rows.canonical() != one.columns.canonical()
    ]
    assert is_an_mcoqls(min(mixed, key=lambda one: one.order))


@pytest.mark.parametrize("order", SWITCH_ORDERS)
def test_a_switch_goes_with_any_ingredient(order):
    """Making a factorization checks it exactly. The orders need not be coprime."""
    ingredients = [near_linear(9), near_linear(16), near_linear(49), load(INGREDIENT_20).data]
    assert [switched(switch(order), one).order // order for one in ingredients] == [9, 16, 49, 20]


@pytest.mark.slow
def test_a_switched_pair_passes_on_arrays():
    assert is_an_mcoqls(switched(switch(7), near_linear(9)))


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"h": tuple(range(7))}, "not of full rank: the graphs of f and h"),
        ({"g": (0, 2, 4, 6, 1, 3, 5)}, "not of full rank: the graph of g"),
        ({"h": (0, 2, 4, 6, 1, 3, 5)}, "repeated sum"),
        ({"f": (0, 2, 4, 6, 1, 3, 5)}, "repeated sum"),
        ({"h": (1, 1, 3, 4, 5, 6, 0)}, "not bijective"),
    ],
)
def test_a_switch_checks_its_hypotheses(change, condition):
    with pytest.raises(HypothesisError, match=condition):
        replace(switch(7), **change)


def test_negation_serves_every_tiling_of_odd_order_and_no_other():
    odd = veronese(3)
    assert with_negation(Tiling(odd.group, odd.a, odd.b)).factorization.order == 729
    with pytest.raises(HypothesisError, match="id - T is not invertible"):
        with_negation(paper_64().tiling)


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, 4])
def test_the_veronese_pair_passes_on_arrays(q):
    assert is_an_mcoqls(veronese(q))


@pytest.mark.slow
@pytest.mark.parametrize("q", [5, 7, 8, 9])
def test_the_veronese_factors_share_no_difference(q):
    pair = veronese(q)
    of_a, of_b = (pair.group.subtract(np.array(x)[:, None], x) for x in (pair.a, pair.b))
    assert np.intersect1d(of_a, of_b).tolist() == [0]
    assert Counter(of_a.ravel().tolist())[0] == q**3


@pytest.mark.parametrize("q", [1, 2, 6])
def test_the_veronese_pair_needs_a_prime_power_from_3(q):
    with pytest.raises(HypothesisError, match="not a prime power from 3"):
        veronese(q)


@pytest.mark.slow
def test_a_cube_of_even_q_has_q_minus_1_mutually_orthogonal_squares():
    x = np.arange(64)
    (one, two), (again, three) = (veronese(4, (0, k)).cells(x[:, None], x) for k in (1, 2))
    assert np.array_equal(one, again)
    for first, second in (one, two), (one, three), (two, three):
        report = mcoqls.check(first, second)
        assert (report.passed, report.cardinality) == (True, (64**2, 64**2))
    for k in range(1, 7):  # At q = 8, in integers. Scaling gives the other couples.
        assert veronese(8, (0, k)).order == 512
