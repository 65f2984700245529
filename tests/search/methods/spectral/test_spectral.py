"""The spectral method as a whole: its counts, its controls, its checkpoints and its record."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from spectral_reference import (
    count_by_brute_force,
    count_with_symmetries,
    follow_stored_solution,
    groups,
    new_search,
    stored_factors,
)

import mcoqls
from mcoqls.constructions.algebra.groups import groups_of_order
from mcoqls.search import methods
from mcoqls.search.checkpoint import RELEASED, Checkpoint
from mcoqls.search.kinds import kind_named
from mcoqls.search.methods import spectral
from mcoqls.search.methods.lemmas import lemma
from mcoqls.search.methods.spectral import levels, lifts
from mcoqls.search.methods.spectral.driver import ROUTES
from mcoqls.search.methods.spectral.tower import complete_chain
from mcoqls.search.problem import Context, OutOfTime, Problem
from mcoqls.search.running.results import problem_of, shipped_results

pytestmark = pytest.mark.slow

EVERY = 1 << 18


def pairs(*orders):
    return [pair for n in orders for pair in combinations_with_replacement(groups_of_order(n), 2)]


def count(route, rows, columns, **options):
    search = new_search(rows, columns, any_rank=True, limit=EVERY)
    ROUTES[route](search, **options)
    assert not search.satisfied
    return count_with_symmetries(rows, columns, search.solutions)


@pytest.mark.parametrize("pair", pairs(*range(2, 10)), ids=str)
def test_every_route_counts_as_brute_force_does(pair):
    for rows, columns in {pair, pair[::-1]}:
        routes = ["levels", "differences"]
        routes += ["planes"] * (columns.moduli == (3, 3)) + ["slices"] * (rows.order == 6)
        counts = [count(route, rows, columns) for route in routes]
        assert counts == [count_by_brute_force(*pair)] * len(routes)


def test_every_chain_counts_as_brute_force_does():
    rows, columns = groups("2x2x2:4x2")
    starts = [(1, 4), (4, 1), (4, 2), (5, 1)]
    chains = {
        complete_chain(columns, start)
        for start in starts
        if all(len(columns.span(start[:i])) == 2**i for i in range(len(start) + 1))
    }
    assert len(chains) >= 4
    for chain in chains:
        assert (
            count("levels", rows, columns, chain=chain) == count_by_brute_force(rows, columns) > 0
        )


def test_slices_count_as_levels_do():
    pair = groups("6x2:6x2")
    assert count("slices", *pair) == count("levels", *pair) > 0


@pytest.mark.parametrize("spelling", ["4x4:8x2", "8x2:4x4", "4x4:4x4"])
def test_another_chain_gives_the_same_outcome_at_16(spelling):
    rows, columns = groups(spelling)
    chain = complete_chain(columns, (8, 4) if columns.moduli == (4, 4) else (1,))
    assert chain != complete_chain(columns)
    search = new_search(rows, columns)
    levels.by_levels(search, chain)
    verdict = spectral.solve(Problem("factorization", (rows, columns)), Context())
    assert (search.solutions, verdict.outcome) == ([], "none")
    assert search.steps[-1]["factors"] > 0


@pytest.mark.parametrize(
    ("spelling", "route"),
    [
        ("2x2x2:4x2", "levels"),
        ("6x2:6x2", "slices"),
        ("3x3:9", "differences"),
        ("15:15", "differences"),
        ("21:21", "differences"),
        ("25:25", "differences"),
    ],
)
def test_positive_controls_pass_the_exact_check(spelling, route):
    problem = Problem("factorization", groups(spelling), any_rank=True)
    verdict = spectral.solve(problem, Context())
    assert (verdict.outcome, verdict.details["route"]) == ("found", route)
    kind_named(problem.kind).document(problem, verdict.solution)


@pytest.mark.parametrize("pair", pairs(4, 5, 6, 7, 8), ids=str)
@pytest.mark.parametrize("any_rank", [False, True])
def test_outcomes_agree_with_plain(pair, any_rank):
    problem = Problem("factorization", pair, any_rank)
    expected = methods.METHODS["plain"].solve(problem, Context()).outcome
    assert methods.METHODS["spectral"].solve(problem, Context()).outcome == expected != "undecided"


@pytest.mark.parametrize("pair", pairs(10, 12, 14), ids=str)
def test_enumeration_confirms_the_lemmas_of_any_rank(pair):
    problem = Problem("factorization", pair, any_rank=True)
    verdict = spectral.solve(problem, Context())
    assert verdict.details["route"] != "lemma"
    assert verdict.outcome == ("none" if lemma(problem) else "found")


@pytest.mark.parametrize(("order", "depths"), [(27, [1, 3]), (32, [1])])
def test_the_filter_keeps_a_stored_solution_and_completes_it(order, depths):
    assert len(list(follow_stored_solution(order, depths))) == len(depths)


@pytest.mark.parametrize(("order", "depth"), [(27, 2), (32, 2), (32, 3), (32, 4), (32, 5)])
def test_the_filter_keeps_a_stored_solution_among_its_neighbours(order, depth, monkeypatch):
    """These levels have too many lifts for a test, so only a few points change their values."""

    def near(step, parents):
        known = step.prefix(stored_factors(order)[2])
        values = known[[np.argmax((known // step.prime == one).all(axis=1)) for one in parents]]
        blocks = np.full(values.shape, -1)
        for row, parent, block in zip(values, parents, blocks, strict=True):
            for label in range(2):
                free = np.flatnonzero(parent == label)[1:5]
                row[free], block[free] = np.sort(row[free]), label
        return values, blocks

    monkeypatch.setattr(lifts, "families", near)
    assert len(list(follow_stored_solution(order, [depth]))) == 1


class Rationed:
    """Services that run only so many tasks in one attempt, and keep its checkpoint."""

    def __init__(self, ration):
        self.ration, self.checkpoint, self.tasks = ration, b"", 0

    def attempt(self, problem, code="today", **options):
        stop = self.tasks + self.ration

        def mapper(function, items):
            for item in reversed(list(items)):
                if self.tasks == stop:
                    raise OutOfTime
                self.tasks += 1
                yield function(item)

        saved = Checkpoint(problem=problem.slug, code=code, content=self.checkpoint)
        context = Context(mapper=mapper, checkpoint=saved, **options)
        verdict = methods.METHODS["spectral"].solve(problem, context)
        self.checkpoint = saved.content
        return verdict


@pytest.mark.parametrize("spelling", ["8x2:8x2", "6x2:6x2", "15:15"])
def test_a_search_cut_short_resumes_and_repeats_nothing(spelling):
    problem = Problem("factorization", groups(spelling))
    whole = Rationed(10**6)
    expected = whole.attempt(problem)
    parts = Rationed(whole.tasks // 5 + 1)
    verdicts = [parts.attempt(problem)]
    while verdicts[-1].outcome == "undecided" and len(verdicts) < 9:
        verdicts.append(parts.attempt(problem))
    assert len(verdicts) >= 4
    assert verdicts[-1].reason.endswith("from a checkpoint that this run did not check")
    assert (verdicts[-1].outcome, verdicts[-1].details) == ("none", expected.details)
    assert parts.tasks == whole.tasks


def test_a_damaged_or_foreign_checkpoint_is_ignored():
    problem = Problem("factorization", groups("6x2:6x2"), any_rank=True)
    whole, foreign, own = Rationed(100), Rationed(5), Rationed(5)
    expected = whole.attempt(problem)
    foreign.attempt(Problem("factorization", problem.groups))
    own.attempt(problem)
    (older := Rationed(5)).attempt(problem, code=RELEASED)
    middle = len(own.checkpoint) // 2
    flipped = own.checkpoint[:middle] + b"\x55" * 8 + own.checkpoint[middle + 8 :]
    for checkpoint in (
        b"text",
        foreign.checkpoint,
        older.checkpoint,
        own.checkpoint[:middle],
        flipped,
    ):
        services = Rationed(100)
        services.checkpoint = checkpoint
        assert (services.attempt(problem), services.tasks) == (expected, whole.tasks)


def test_the_memory_cap_leaves_a_case_undecided():
    verdict = Rationed(100).attempt(Problem("factorization", groups("4x4:4x4")), memory=4000)
    assert verdict.outcome == "undecided"
    assert "memory cap" in verdict.reason


def test_an_order_beyond_the_masks_is_undecided():
    verdict = spectral.solve(Problem("factorization", groups("6x6:6x6")), Context())
    assert (verdict.outcome, verdict.progress) == ("undecided", None)


def test_the_engine_runs_it_in_workers():
    results = mcoqls.find("8", method="spectral", any_rank=True, all=True, jobs=2)
    found = {result.groups for result in results if result.outcome == "found"}
    assert found == {(g.moduli, k.moduli) for g, k in pairs(8) if count_by_brute_force(g, k)}
    assert [result.outcome for result in results].count("none") == 3


def test_a_case_that_is_shared_out_has_the_counts_of_one_that_is_not(monkeypatch):
    monkeypatch.setattr("mcoqls.search.running.scheduler._QUICK", 0)
    (result,) = mcoqls.find("6x2", method="spectral", jobs=2)
    verdict = spectral.solve(problem_of(result), Context())
    assert (result.outcome, result.details) == ("none", verdict.details)


def test_the_record_rules_out_every_pair_from_7_to_26():
    record = {problem_of(result): result.outcome for result in shipped_results()}
    assert record == {Problem("factorization", pair): "none" for pair in pairs(*range(7, 27))}


@pytest.mark.parametrize("order", range(7, 20))
def test_a_rerun_gives_the_counts_of_the_record(order):
    results = [result for result in shipped_results() if result.order == order]
    assert len(results) == len(pairs(order))
    for result in results:
        verdict = spectral.solve(problem_of(result), Context())
        assert (verdict.outcome, verdict.details) == (result.outcome, result.details)
