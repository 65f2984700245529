"""`reflections` finds its controls, makes them exact, and never says `none`."""

import json
import re
from math import prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mcoqls
from mcoqls.certificates.kinds import check, encode
from mcoqls.certificates.store import STORE, stored_closest
from mcoqls.constructions.algebra.groups import Group
from mcoqls.constructions.errors import HypothesisError
from mcoqls.search.kinds import kind_named
from mcoqls.search.methods.reflections import hunt, solve
from mcoqls.search.methods.reflections.bends import Bender
from mcoqls.search.methods.reflections.recovery import cyclotomic
from mcoqls.search.problem import Context

slow = pytest.mark.slow
AFFINE = "(1,2,3,4,5,6,7),(8,9,10,11,12,13,14),(2,3,5)(4,7,6)(9,10,12)(11,14,13)"
"""Z7² ⋊ Z3, which is not abelian."""


def problem(kind, target):
    kind = kind_named(kind)
    return kind.of_order(target)[0] if isinstance(target, int) else kind.parse(target)


@slow
def test_it_finds_order_32():
    wanted = problem("factorization", "4x4x2")
    verdict = solve(wanted, Context.inline(280, seed=0))
    assert check(kind_named("factorization").document(wanted, verdict.solution)).data.order == 32


@slow
@pytest.mark.parametrize("target", [7, 8, 9, 12, 16, AFFINE, "4x2~", "4@8"])
def test_it_finds_a_half_pair(target):
    wanted = problem("half", target)
    verdict = solve(wanted, Context.inline(200, seed=1))
    pair = check(kind_named("half").document(wanted, verdict.solution)).data
    report = mcoqls.check(*pair.arrays())
    assert report.passed and report.cardinality[1] == wanted.order**2
    assert verdict.details["twisted"] or target != "4x2~"


@slow
def test_a_hit_that_resists_is_a_lead(monkeypatch, tmp_path):
    class Short(Context):
        def remaining(self):
            return 1 - len(resisted)

    resisted = []
    monkeypatch.setattr(hunt, "recover", lambda grams, *_: resisted.extend(maximal(grams)))
    verdict = solve(problem("half", AFFINE), Short(seed=1))
    assert (verdict.outcome, verdict.closest) == ("undecided", None)
    (tmp_path / "lead.npz").write_bytes(verdict.leads[0])
    report = mcoqls.check(*np.load(tmp_path / "lead.npz").values())
    assert report.passed and max(report.cardinality) == 49


def maximal(grams):
    return [gram for gram in grams if gram.cardinality == gram.algebra.order**2]


@slow
def test_it_runs_on_a_cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "processes": False, "dashboard_address": None}
    with distributed.LocalCluster(**options, protocol="tcp", host="127.0.0.1") as cluster:
        address = cluster.scheduler_address
        (hit,) = mcoqls.find("3x3", kind="half", method="reflections", scheduler=address, jobs=1)
    assert mcoqls.verify(hit)[0].cardinality[1] == 81


@slow
def test_the_command_keeps_the_closest_pair(run, tmp_path):
    solve(problem("half", 9), Context.inline(200, seed=1))  # This compiles the kernels.
    arguments = "--kind", "pair", "--time", 6, "--jobs", 1, "--out", tmp_path, "--json"
    result = json.loads(run("search", 5, *arguments)[1])
    assert (result["outcome"], result["closest"]["cardinality"]) == ("undecided", [5, 5])
    assert json.loads(run("verify", result["closest"]["certificate"], "--json")[1])["valid"]


def test_only_an_mcoqls_solves_a_pair_search():
    kind, known = (
        kind_named("pair"),
        check(json.loads((STORE / "factorization-27.json").read_text())),
    )
    factors = np.array([known.data.a, known.data.b])
    pair = Bender(known.data.rows, known.data.columns, None).pair(factors, [])
    assert check(kind.document(problem("pair", 27), pair)).data.cardinality == (729, 729)
    with pytest.raises(HypothesisError, match="order 27, not 16"):
        kind.document(problem("pair", 16), pair)
    with pytest.raises(HypothesisError, match="have only"):
        kind.require_solves(problem("pair", 16), encode(stored_closest(16)[0][1].data))


@pytest.mark.slow
@pytest.mark.parametrize("order", range(9, 27))
def test_the_manual_lists_the_closest_pairs(order):
    """The numerical check counts the states a second time."""
    reports = [mcoqls.check(*facts.data.arrays()) for _, facts in stored_closest(order)]
    page = (STORE.parents[1] / "docs/open-orders.md").read_text(encoding="utf-8")
    listed = re.search(rf"\| {order} \| (\d+ and .*?) \|", page)[1].split("; ")
    assert all(report.passed for report in reports)
    assert set(listed) == {"{} and {}".format(*sorted(one.cardinality)) for one in reports}


@settings(max_examples=3)
@given(st.integers(0, 1000))
def test_bends_keep_a_pair_and_remove_repeats(seed):
    """The walk starts from two classical squares of order 8."""
    group, elements = Group((2, 2, 2)), np.arange(8)
    doubles = 2 * elements ^ 11 * (elements >= 4)
    bender = Bender(group, group, np.random.default_rng(seed))
    generic, factors, bends = bender.walk(8 * elements + np.array([elements, doubles]), 4, False)
    pair = bender.pair(factors, bends)
    report = mcoqls.check(*pair.arrays())
    assert report.passed and report.cardinality == pair.cardinality
    assert 64 < prod(pair.cardinality) <= prod(generic)


@given(
    st.sampled_from([4, 8, 12, 14, 20]),
    st.lists(st.integers(0, 19), min_size=1, max_size=4),
    st.integers(1, 12),
)
def test_a_short_sum_of_roots_is_named(root, powers, denominator):
    zeta = np.exp(2j * np.pi / root)
    number = sum(zeta**e for e in powers) / denominator
    d, terms = cyclotomic(number, root)
    assert abs(sum(a * zeta**e for e, a in terms.items()) / d - number) < 1e-13


@pytest.mark.parametrize("number", [np.pi, 2 ** (1 / 3), np.exp(1j), 5**0.5])
def test_a_number_outside_the_field_is_not_named(number):
    assert not any(cyclotomic(number, root) for root in (2, 4, 8, 12, 14))
