"""table, explain, build and targets, as a user meets them."""

import json
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import mcoqls
from mcoqls.certificates.facts import Facts
from mcoqls.certificates.kinds import impossibility
from mcoqls.certificates.store import STORE, stored
from mcoqls.constructions.algebra.arithmetic import divisors
from mcoqls.interface.orders import obstacles, prospects, sources
from mcoqls.search.methods.lemmas import order_lemma
from mcoqls.search.running.results import Result


@pytest.fixture
def store_without_32(monkeypatch):
    """Order 32 does not ship, so that it is news."""
    kept = [item for item in stored() if item[0].name != "factorization-32.json"]
    monkeypatch.setattr(sources, "stored", lambda: kept)
    monkeypatch.setattr(sources, "_shipped", cache(sources._shipped.__wrapped__))


def existing(table):
    return [row.order for row in table.orders if row.status == "exists"]


def test_the_paper_alone():
    table = mcoqls.table(10_000, paper_only=True)
    orders = existing(table)
    assert orders[:4] == [64, 81, 99, 117]
    assert [sum(n <= limit for n in orders) for limit in (100, 1000, 10_000)] == [3, 203, 3977]
    assert table.n0 is None


def test_the_table_as_json(run):
    status, out, _ = run("table", "--up-to", 30, "--format", "json")
    table = json.loads(out)
    by_order = {row["order"]: row["status"] for row in table["orders"]}
    assert status == 0
    assert list(by_order) == list(range(2, 31))
    assert [n for n in by_order if by_order[n] == "impossible"][:6] == [2, 3, 4, 5, 6, 7]
    assert (by_order[26], by_order[27]) == ("open", "exists")
    assert table["n0"] == mcoqls.table(2).n0 <= 824


def test_the_bound_is_where_the_table_closes():
    table = mcoqls.table(30_000)
    assert max(row.order for row in table.orders if row.status != "exists") == table.n0 - 1
    assert all(row.buildable == (row.status == "exists") for row in table.orders)


def test_only_four_orders_from_27_have_neither_a_pair_nor_a_lemma():
    """Theorem 2.6."""
    smooth = [n for n in divisors(2**4 * 3**2 * 5**2 * 7**2) if n >= 27 and not order_lemma(n)]
    planner = sources.sources().planner
    assert [n for n in smooth if not planner.plan(n)] == [36, 40, 49, 56]
    left = [row.order for row in mcoqls.table(3000).orders if row.status == "open"]
    assert [n for n in left if n >= 27 and not order_lemma(n)] == [36, 40, 49, 56]


@pytest.mark.slow
@pytest.mark.usefixtures("store_without_32")
def test_a_users_certificate_extends_all_verbs(run, tmp_path):
    shutil.copy(STORE / "factorization-32.json", tmp_path / "mine.json")
    (tmp_path / "proof.json").write_text('{"format": 1, "kind": "refutation"}')
    assert "orders: 32." in run("table", "--with", tmp_path)[1]
    assert "mine.json" in run("explain", 32, "--with", tmp_path)[1]
    assert run("build", 32, "--out", tmp_path / "pair.npz")[0] == 1
    assert run("build", 32, "--out", tmp_path / "pair.npz", "--with", tmp_path)[0] == 0
    assert mcoqls.check(tmp_path / "pair.npz").maximal

    derived = tmp_path / "elsewhere" / "32.json"
    assert run("explain", 32, "--with", tmp_path, "--out", derived)[0] == 0

    predicted = {target.order: target for target in mcoqls.targets(32)}[32]
    actual = mcoqls.table(mcoqls.table(2).n0, extra=derived)
    assert (predicted.orders, predicted.n0) == (actual.added, actual.n0)
    assert (predicted.added, actual.added[0]) == (len(actual.added), 32)
    assert predicted.added_up_to_1000 == sum(n <= 1000 for n in actual.added)


@pytest.mark.slow
def test_a_users_half_pair_extends_the_table_as_targets_foretold(run, monkeypatch):
    kept = [item for item in stored() if item[0].name != "half-22.json"]
    monkeypatch.setattr(sources, "stored", lambda: kept)
    monkeypatch.setattr(sources, "_shipped", cache(sources._shipped.__wrapped__))
    path = STORE / "half" / "half-22.json"
    predicted = {target.order: target for target in mcoqls.targets(22, kind="half")}[22]
    assert predicted.orders[0] == 22 * 11
    assert mcoqls.table(1500, extra=path).added == predicted.orders
    assert mcoqls.table(100, extra=path, half=True).added == (22,)
    assert mcoqls.check(*mcoqls.build(path, half=True)).cardinality == (22, 22**2)
    assert "add --half" in run("explain", path)[2]


def test_the_table_of_half_pairs(run):
    table = json.loads(run("table", "--half", "--up-to", 1000, "--json")[1])
    missing = [(row["order"], row["status"]) for row in table["orders"] if not row["buildable"]]
    assert missing == [*((n, "impossible") for n in range(2, 7)), (10, "open"), (14, "open")]
    assert (table["n0"], table["half"]) == (15, True)
    assert table["orders"][48 - 2]["reason"] == "certificate factorization-48.json"
    assert "A half pair of order n exists for every n >= 15." in run("table", "--half")[1]
    assert "(Lemma K)" in run("explain", 94, "--half")[1]
    assert mcoqls.explain(94, half=True).certificate is None


@pytest.mark.slow
def test_targets_ranks_every_kind_of_hit(run):
    found = {(one.kind, one.order): one.orders for one in mcoqls.targets(10, kind="all")}
    assert found["half", 10][:3] == found["split", 10][:3] == (90, 110, 130)
    assert found["ingredient", 7][:2] == (49, 56)
    assert found["ingredient", 8][0] == 56
    old = [json.loads(line) for line in run("targets", "--up-to", 36, "--json")[1].splitlines()]
    assert [(one["order"], one["kind"]) for one in old] == [(36, "factorization")]
    graph = mcoqls.explain(36).graph
    complete = {graph.nodes[name]["order"] for name in graph if name.startswith("MCOQLS")}
    assert complete == set(old[0]["orders"])


@pytest.mark.slow
def test_an_impossible_order_rests_on_its_certificate(run, monkeypatch, tmp_path):
    assert "certificate pattern-7-" in mcoqls.explain(7).reason
    computed = [
        Result("pattern", 9, (), "none", "x", 1),
        Result("pattern", 10, (), "found", "x", 1),
    ]
    monkeypatch.setattr(obstacles, "shipped_results", lambda *_: computed)
    monkeypatch.setattr(obstacles, "shipped_impossible", dict)
    exclusions = obstacles.shipped_exclusions.__wrapped__()
    assert [(n, "computed" in reason) for n, reason in exclusions.items()] == [(9, True)]

    monkeypatch.setattr(sources, "shipped_exclusions", lambda: {})
    for path in (STORE / "impossible").glob("pattern-4-*"):
        shutil.copy(path, tmp_path)
    assert "no MCOQLS(4) exists" in run("build", 4, "--with", tmp_path, "--out", tmp_path / "x")[2]
    (certificate,) = tmp_path.glob("*.json")
    assert mcoqls.explain(certificate).status == "impossible"
    certificate.write_text(json.dumps(json.loads(certificate.read_text()) | {"order": 5}))
    status, out, err = run("table", "--with", tmp_path)
    assert (status, out, "does not refute" in err) == (1, "", True)


@pytest.mark.parametrize(("order", "half"), [(27, False), (9, True)])
def test_sources_that_disagree_are_refused(run, monkeypatch, order, half):
    monkeypatch.setattr(
        impossibility, "read", lambda _: Facts(order, "", excludes=order, half=half)
    )
    status, out, err = run("table", "--with", STORE / "impossible" / "pattern-2-impossibility.json")
    assert (status, out) == (1, "")
    assert f"CONTRADICTION at order {order}" in err


def test_a_false_certificate_adds_nothing(run, tmp_path):
    document = json.loads((STORE / "factorization-27.json").read_text()) | {"order": 28}
    (tmp_path / "false.json").write_text(json.dumps(document))
    status, out, err = run("table", "--with", tmp_path)
    assert (status, out) == (1, "")
    assert "false.json: wrong order" in err


@pytest.mark.slow
@pytest.mark.parametrize("order", [27, 64, 77, 81, 96, 126])
def test_build_gives_an_mcoqls(order):
    report = mcoqls.check(*mcoqls.build(order))
    assert report.passed
    assert report.cardinality == (order**2, order**2)


def test_build_from_certificates(run, tmp_path):
    derived, out = tmp_path / "96.json", tmp_path / "pair.npz"
    assert run("explain", 96, "--out", derived)[0] == 0
    assert run("verify", derived)[0] == 0
    for order, path in (96, derived), (64, STORE / "endomorphism-64.json"):
        assert run("build", path, "--out", out)[0] == 0
        with np.load(out) as arrays:
            assert np.array_equal((arrays["P"], arrays["Q"]), mcoqls.build(order))
    assert "three classical factors, 3 * 4 * 8" in run("explain", derived)[1]


def test_explain_goes_down_to_certificates_and_theorems(run):
    text = mcoqls.explain(573).text
    for part in (
        "143 * 4 + 1",
        "TD(5, 4)",
        "3 points of weight 0",
        "orthomorphisms-11.json",
        "Lemma C",
    ):
        assert part in text
    assert "factorization-27.json" in mcoqls.explain(2214).text
    assert "F113 (Lemma 2.5" in mcoqls.explain(7 * 113).text
    answer = json.loads(run("explain", 1_000_000_007, "--json")[1])
    assert (answer["status"], answer["certificate"]["order"]) == ("exists", 1_000_000_007)


def record(*results):
    return tuple(
        Result("factorization", 9, groups, outcome, "plain", 1.0, any_rank=any_rank)
        for groups, outcome, any_rank in results
    )


CYCLIC, MIXED, SQUARE = ((9,), (9,)), ((3, 3), (9,)), ((3, 3), (3, 3))


@pytest.mark.parametrize(
    ("last", "closed"),
    [
        ([(SQUARE, "none", False)], True),
        ([(SQUARE, "undecided", False)], False),
        ([(SQUARE, "found", True)], False),
        ([], False),
    ],
)
def test_an_order_is_ruled_out_only_with_every_pair_of_groups(monkeypatch, last, closed):
    results = record((CYCLIC, "none", False), (MIXED, "none", False), *last)
    monkeypatch.setattr(obstacles, "shipped_results", lambda: results)
    monkeypatch.setattr(obstacles, "_record", obstacles._record.__wrapped__)
    monkeypatch.setattr(prospects, "hits_that_give", lambda *_: [])
    found = mcoqls.explain(9)
    assert found.status == "open"
    assert [pair.ruled_out for pair in found.groups] == [True, True, closed]
    assert found.reason.startswith("no pair from Construction 3.1") == closed
    assert closed or found.reason.endswith("undecided for Z3xZ3:Z3xZ3")
    assert mcoqls.table(9).orders[-1].reason == found.reason


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("build 26 --out OUT", 1, "no known way to build order 26"),
        ("build 7 --out OUT", 1, "no MCOQLS(7) exists"),
        ("build 6 --half --out OUT", 1, "no half pair of order 6 exists"),
        ("explain 7 --half --out OUT", 2, "cannot go with"),
        ("table --half --paper-only", 2, "cannot go with"),
        ("table --half --format html", 2, "cannot go with"),
        ("table --half --format svg", 2, "cannot go with"),
        ("explain 7 --out OUT", 1, "no certificate to write"),
        ("build 100003 --out OUT", 2, "mcoqls sample"),
        ("build 1 --out OUT", 2, "from 2"),
        ("build 27 --out OUT --seed -1", 2, "seed"),
        ("build 27.5 --out OUT", 2, "neither a whole number nor a file"),
        ("explain 1000000000000001", 2, "limit"),
        (f"explain {'9' * 5000}", 2, "limit"),
        ("table --up-to 2000001", 2, "limit"),
        ("table --up-to ten", 2, "not a whole number"),
        ("table --with OUT", 2, "cannot read"),
        ("sample 27 --lines 0", 2, "lines"),
        ("targets --up-to 1001", 2, "limit"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_are_one_line_and_write_nothing(run, tmp_path, arguments, status, cause):
    words = [tmp_path / "out" if word == "OUT" else word for word in arguments.split()]
    actual, out, err = run(*words)
    assert (actual, out, err.count("\n")) == (status, "", 1)
    assert cause in err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_certificate_is_not_overwritten(run, tmp_path):
    path = shutil.copy(STORE / "factorization-27.json", tmp_path)
    for command in "build", "explain":
        assert run(command, path, "--out", path)[0] == 2
        assert run(command, 27, "--with", tmp_path, "--out", path)[0] == 2
    assert mcoqls.explain(path).order == 27


def test_a_hit_extends_the_papers_theorem_by_its_products():
    hit = Path(__file__).parents[3] / "certificates/store/factorization-27.json"
    table = mcoqls.table(200, paper_only=True, extra=hit)
    # 27 times each order of a classical orthogonal pair; the paper has 81 already.
    assert table.added == (27, 108, 135, 189)
    assert 81 in {row.order for row in table.orders if row.status == "exists"}


@pytest.mark.parametrize("format", ["text", "html", "svg"])
def test_the_paper_alone_is_not_credited_with_a_users_orders(run, format):
    command = "table", "--paper-only", "--format", format
    assert " alone" in run(*command)[1]
    out = run(*command, "--with", STORE / "factorization-27.json")[1]
    assert " alone" not in out and "your certificates" in out
