"""Theorem 1.1 and Lemmas M to P on arrays, against the definition."""

import numpy as np
import pytest
from pair_checks import Classical, assert_lines_and_states

import mcoqls
from mcoqls.constructions.designs import catalogue
from mcoqls.constructions.errors import HypothesisError
from mcoqls.constructions.pairs import three_factors
from mcoqls.constructions.pairs.filling import Filled
from mcoqls.constructions.pairs.halves import HalfOfSwitch
from mcoqls.constructions.pairs.linked_spike import LinkedSpike
from mcoqls.constructions.pairs.product import Product
from mcoqls.constructions.pairs.spike import Spike
from mcoqls.constructions.pairs.step import Supply
from mcoqls.constructions.pairs.switched_half import SwitchedHalf
from mcoqls.constructions.pairs.switched_wilson import SwitchedWilson
from mcoqls.constructions.pairs.three_factors import HoleyFactors, LinkedFactors, ThreeFactors
from mcoqls.constructions.pairs.wilson import Wilson
from mcoqls.constructions.pairs.without_block import WithoutBlock
from mcoqls.constructions.pairs.without_cell import WithoutCell
from mcoqls.interface.orders.sources import sources

slow = pytest.mark.slow
PLAIN, LINK, SMALL = ThreeFactors(3, 3, 5), LinkedFactors(4, 3, 5), LinkedFactors(3, 3, 5)
SEVEN, EIGHT = SwitchedHalf(HalfOfSwitch(7), 9), SwitchedHalf(WithoutCell(HalfOfSwitch(8)), 9)


def supply():
    return Supply(sources().stock)


@pytest.mark.parametrize("n", [45, 60, pytest.param(150, marks=slow)])
def test_the_theorem_passes_the_check_with_room_to_spare(n):
    assert mcoqls.explain(n).graph.nodes[f"MCOQLS({n})"]["kind"] == "three_factors"
    report = mcoqls.check(*mcoqls.build(n))
    assert report.passed
    assert report.cardinality == (n * n, n * n)
    assert mcoqls.sample(n).overlap < 0.99


def test_the_theorem_has_the_formula_of_the_manual():
    def squares(groups, order, i, j):
        design = catalogue.require_design(groups, order)
        return design.through(0, np.array([i]), 1, np.array([j]))[2:, 0]

    def wave(n, x):
        return np.exp(2j * np.pi * x * np.arange(n) / n) / np.sqrt(n)

    (a, b), (p, q), e = squares(4, 4, 2, 1), squares(4, 3, 1, 2), squares(6, 5, 3, 4)
    third = [np.eye(5)[e[t % 2]] + (1j**b - 1) / 5 for t in range(3)]
    expected = np.kron(wave(4, a + q / 3), (wave(3, p)[:, None] * third).ravel())
    found = ThreeFactors(4, 3, 5).dense(supply(), np.array([38]), np.array([29]))
    assert np.allclose(found[0, 0], expected)


@pytest.mark.parametrize(
    ("step", "shape"),
    [
        (HoleyFactors(6, 3, 5, 2), (90, 30)),
        pytest.param(HoleyFactors(7, 3, 5, 2), (105, 30), marks=slow),
        pytest.param(Wilson(((SMALL, 2), (SMALL, 2))), (180, 60), marks=slow),
        pytest.param(Wilson(((PLAIN, 2), (LINK, 2))), (210, 30), marks=slow),
        pytest.param(LinkedSpike(((LINK, 1),), PLAIN, 4), (195, 60), marks=slow),
        pytest.param(SwitchedWilson(3, 5, 3, 0, 9), (162, 27), marks=slow),
        pytest.param(SwitchedWilson(4, 4, 2, 2, 9), (198, 54), marks=slow),
    ],
    ids=str,
)
def test_a_pair_with_a_hole_meets_the_definition(step, shape):
    assert (step.shape, step.maximal) == (shape, True)
    assert assert_lines_and_states(step, supply()) == (shape[0] ** 2 - shape[1] ** 2,) * 2


@slow
def test_a_single_point_of_an_ingredient_is_linked_to_a_spike():
    step = LinkedSpike(((EIGHT, 1),), SEVEN, 4)
    assert assert_lines_and_states(step, supply()) == (261**2 - 72**2,) * 2
    assert not Spike(((EIGHT, 1),), SEVEN, 4).maximal


@slow
@pytest.mark.parametrize(("order", "lemma"), [(379, "N"), (453, "O"), (565, "O")])
def test_orders_with_linked_points_pass_a_sample(order, lemma):
    assert f"linked (Lemma {lemma})" in mcoqls.explain(order).text
    assert mcoqls.sample(order, lines=3).passed


def test_one_linked_point_repeats_states():
    # Of its 15 cells, 3 hold the hole's symbol, and each of those holds each state thrice.
    assert assert_lines_and_states(LINK, supply()) == (15 * 225 - 3 * 150,) * 2


def test_three_mols_in_the_third_factor_give_no_pair(monkeypatch):
    three = catalogue.require_design(5, 4)

    class Repeated:
        def through(self, *points):
            return three.through(*points)[[0, 1, 2, 3, 4, 2]]

    monkeypatch.setattr(three_factors, "checked", lambda d: Repeated() if d.groups == 6 else d)
    step = ThreeFactors(3, 3, 5)
    vars(step)["c"] = 4
    assert not mcoqls.check(*mcoqls.Pair(step, supply()).arrays()).passed


@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda: ThreeFactors(3, 3, 4), "no design"),
        (lambda: ThreeFactors(2, 3, 5), "no design"),
        (lambda: ThreeFactors(3, 6, 5), "no design"),
        (lambda: ThreeFactors(1, 3, 5), "too small"),
        (lambda: ThreeFactors(3, 1, 5), "too small"),
        (lambda: ThreeFactors(3, 3, 1), "too small"),
        (lambda: HoleyFactors(4, 3, 5, 1), "too small"),
        (lambda: HoleyFactors(5, 3, 5, 2), "no design"),
        (lambda: LinkedFactors(6, 3, 5), "no design"),
        (lambda: Wilson(((PLAIN, 3), (LINK, 1))), "not linked"),
        (lambda: Wilson(((LINK, 1), (PLAIN, 2), (LINK, 1))), "not linked"),
        (lambda: Spike(((LINK, 1),), PLAIN, 5), "not linked"),
        (lambda: Product(LINK, 3).height, "not linked"),
        (lambda: SwitchedHalf(LINK, 9).height, "not linked"),
        (lambda: Filled(LINK, Classical(15)).height, "not linked"),
        (lambda: WithoutBlock(Wilson(((PLAIN, 2), (LINK, 2)))), "linked point"),
        (lambda: LinkedSpike(((LINK, 2),), PLAIN, 5), "not linked"),
        (lambda: LinkedSpike(((LINK, 1), (LINK, 1)), PLAIN, 5), "not linked"),
        (lambda: LinkedSpike(((LINK, 1),), Classical(45), 5), "not linked"),
        (lambda: LinkedSpike(((EIGHT, 1),), ThreeFactors(3, 3, 7), 5), "not linked"),
        (lambda: LinkedSpike(((PLAIN, 1),), PLAIN, 5), "not linked"),
        (lambda: SwitchedWilson(3, 4, 1, 0, 9), "not linked"),
        (lambda: SwitchedWilson(4, 4, 0, 1, 9), "not linked"),
        (lambda: SwitchedWilson(4, 4, 1, 3, 9), "not linked"),
        (lambda: SwitchedWilson(3, 4, 5, 0, 9), "too few points"),
        (lambda: SwitchedWilson(7, 4, 2, 0, 9), "too few points"),
        (lambda: SwitchedWilson(3, 4, 2, 2, 9), "no design"),
    ],
)
def test_a_failed_hypothesis_is_named(make, fault):
    with pytest.raises(HypothesisError, match=fault):
        make()
