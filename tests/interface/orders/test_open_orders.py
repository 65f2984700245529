"""What `explain` says of an order that has no derivation."""

import re
import shlex
from pathlib import Path

import pytest

import mcoqls
from mcoqls.interface import cli
from mcoqls.interface.orders import attempts, prospects
from mcoqls.search.problem import Problem
from mcoqls.search.running.results import Result, problem_of, shipped_attempts

CASES = [(n, False) for n in (2, 7, 8, 9, 10, 16, 24, 26, 29, 36, 49, 90, 823)]
CASES += [(n, True) for n in (6, 10, 14)]


def prose(order, half=False):
    return " ".join(mcoqls.explain(order, half=half).text.split())


def commands(order, half=False):
    text = mcoqls.explain(order, half=half).text
    return re.findall(r"mcoqls search (.*) --time", text)


@pytest.fixture
def on_record(monkeypatch):
    def on_record(*results):
        record = {}
        for result in results:
            record.setdefault(problem_of(result), []).append(result)
        monkeypatch.setattr(attempts, "shipped_attempts", lambda name: record)
        monkeypatch.setattr(attempts, "CAMPAIGNS", ["one"])

    return on_record


@pytest.mark.slow
@pytest.mark.parametrize(("order", "half"), CASES)
def test_a_report_fits_repeats_no_line_and_names_commands_that_exist(order, half):
    found = mcoqls.explain(order, half=half)
    lines = found.text.splitlines()
    assert f"rder {order} is {found.status}: " in lines[0]
    assert max(map(len, lines)) <= 100
    items = [line for line in lines if re.match(r"  \S", line)]
    assert len(items) == len(set(items))
    for command in re.findall(r"mcoqls (search .*)", found.text):
        assert cli._parse(shlex.split(command)).targets
    # Only an impossible order is said to have no pair.
    assert bool(re.search(r"^No .* exists", found.text, re.M)) == (found.status == "impossible")


@pytest.mark.slow
def test_repeated_reasons_are_grouped():
    # Of the four groups of order 36, two have a cyclic Sylow 2-subgroup. The others form 3 pairs.
    text = prose(36)
    assert "ruled out for 7 of the 10 pairs" in text
    assert text.count("Sylow") == 1
    assert "7 by a lemma: the Sylow 2-subgroup of Z36 or Z12xZ3 is cyclic" in text
    assert "3 undecided: Z18xZ2:Z18xZ2, Z18xZ2:Z6xZ6, Z6xZ6:Z6xZ6" in text
    assert "does not rule out an MCOQLS(36)" in text
    assert re.search("all 15 pairs .* 5 by a lemma: .* 10 computed: ", prose(16))
    assert "ruled out" not in prose(49)


def test_what_an_impossible_order_rests_on():
    assert "`mcoqls verify` checks" in prose(7)
    assert "computed, and no proof is stored: pattern of order 8: none" in prose(8)
    assert "cited, and not checked" in prose(6, half=True)


@pytest.mark.slow
def test_the_shipped_effort_is_added_up():
    problem = next(p for p in shipped_attempts("discovery") if str(p).endswith("Z49:Z49"))
    both = shipped_attempts("discovery")[problem] + shipped_attempts("reflections").get(problem, [])
    seconds = sum(one.cpu_seconds for one in both)
    figure, unit = re.search(r"Z49:Z49: undecided; (\d+) core-(\w+?)s?,", prose(49)).groups()
    size = {"second": 1, "minute": 60, "hour": 3600}[unit]
    assert abs(int(figure) * size - seconds) <= size / 2


def test_every_campaign_that_could_settle_an_order_is_read():
    for folder in Path(__file__).parents[3].glob("runs/*.toml"):
        kinds = {problem.kind for problem in shipped_attempts(folder.stem)}
        if kinds & {"factorization", "pattern", "half", "split"}:
            assert folder.stem in attempts.CAMPAIGNS


def test_attempts_are_summed_and_controls_left_out(on_record):
    pair = ((6, 6), (6, 6))
    on_record(
        Result("factorization", 36, pair, "undecided", "auto", 1, 100, details={"x formulas": 900}),
        Result("factorization", 36, pair, "undecided", "auto", 1, 200, details={"y formulas": 300}),
        Result("factorization", 36, pair, "found", "plain", 1, 9, any_rank=True),
        Result("factorization", 36, ((36,), (36,)), "undecided", "plain", 1, 9),
    )
    assert (
        "What was tried: factorization Z6xZ6:Z6xZ6: undecided; 5 core-minutes, 1,200 formulas, "
        "methods x and y An undecided search rules out nothing."
    ) in prose(36)
    assert "no search is on record" in prose(49)


def test_groups_of_permutations_share_a_line_and_rounds_name_their_method(on_record):
    groups, details = ("A4", "(1,2)@12", "(1,3)@12"), {"reflections rounds": 8}
    on_record(
        *(
            Result("pair", 12, (), "undecided", "auto", 1, 20, details=details, symmetry=group)
            for group in groups
        )
    )
    assert (
        "pair with symmetry A4 of order 12: undecided; 20 core-seconds, method reflections pair of "
        "order 12, under 2 groups of permutations: undecided; 40 core-seconds, method reflections"
    ) in prose(12)


def test_the_progress_of_a_search_by_cases_is_its_furthest(on_record):
    on_record(
        *(
            Result("pattern", 9, (), "undecided", "auto", 1, 5400, details=details)
            for details in ({"cases": 8148, "closed": dict.fromkeys("abc")}, {})
        )
    )
    assert "order 9: undecided; 3 core-hours, 3 of 8,148 cases closed" in prose(9)


def test_a_search_for_a_part_counts_as_tried(on_record):
    on_record(Result("half", 10, (), "undecided", "phases", 1, 61, details={"formulas": 7}))
    line = "half pair of order 10: undecided; 61 core-seconds, 7 formulas, method phases"
    assert [line in prose(*case) for case in [(90,), (10, True), (10,), (36,)]] == [1, 1, 0, 0]


def test_what_would_settle_an_order(on_record):
    on_record()
    assert [commands(n) for n in (9, 11, 12, 29, 36)] == [
        ["9 --kind pair", "9 --kind pattern"],
        ["11 --kind pair", "11 --kind pattern"],
        ["12 --kind pair"],
        ["29 --kind pair"],
        ["36", "36 --kind pair"],
    ]
    assert commands(90) == ["10 --kind half", "10 --kind split"]
    assert commands(10, half=True) == ["10 --kind half", "10 --kind pattern --half"]
    assert commands(14, half=True) == ["14 --kind half"]
    on_record(Result("pattern", 11, (), "found", "pattern", 1))
    assert commands(11) == ["11 --kind pair"]
    assert commands(53) == []
    assert list(attempts.recorded(bool)) == [Problem.of_order("pattern", 11)]


def test_the_hits_are_those_that_targets_ranks():
    ranked = [hit for kind in prospects._HITS for hit in mcoqls.targets(128, kind=kind)]
    last = mcoqls.table(2).n0 - 1
    for order in 56, 90, 193, 499, 503, 556, last:
        if mcoqls.explain(order).status == "open":
            gains = re.findall(r"of order (\d+)[^(]*? It would add (\d+) order", prose(order))
            wanted = [(hit.order, hit.added) for hit in ranked if order in hit.orders]
            assert sorted((int(a), int(b)) for a, b in gains) == sorted(wanted)
    assert "lower n0" in prose(last)
    assert "lower n0" not in prose(36)
