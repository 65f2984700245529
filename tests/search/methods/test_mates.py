"""The methods `light` and `characters`, and the record on which Proposition 7.6 rests."""

import pytest

import mcoqls
from mcoqls.constructions.algebra.groups import Group
from mcoqls.search.methods import characters, crossings
from mcoqls.search.problem import Context, Problem
from mcoqls.search.running.results import shipped_results


@pytest.mark.slow
def test_graphs_of_order_7_have_mates_but_give_no_ingredient():
    (half,), (whole,) = (mcoqls.find(7, kind="graph-pattern", half=h) for h in (True, False))
    assert (half.outcome, half.details["sets"], half.details["left"]) == ("undecided", 6, 6)
    assert (whole.outcome, whole.details["sets"]) == ("none", 0)


@pytest.mark.slow
def test_the_ingredients_of_order_9_have_room_for_their_mates():
    assert len(characters.zero_sets(Group((3, 3, 3, 3)), 9, 2))


@pytest.mark.slow
def test_a_case_with_a_pattern_stays_open_and_the_others_are_closed():
    problem = Problem.of_order("pattern", 6, half=True)
    verdict = crossings.close_cases(problem, Context(), crossings._listed, seek=False)
    assert verdict.outcome == "undecided" and "a pattern obeys the rules in" in verdict.reason
    assert 0 < len(verdict.details["closed"]) < verdict.details["cases"]


def test_the_record_of_the_graphs_shows_what_the_proposition_says():
    graphs = [one for one in shipped_results("mates") if one.kind == "graph-pattern"]
    shown = {(r.order, r.half): (r.outcome, r.details["left"], r.details["sets"]) for r in graphs}
    assert shown == {
        (7, False): ("none", 0, 0),
        (8, False): ("none", 0, 195),
        (9, False): ("undecided", 24, 30),
        (7, True): ("undecided", 6, 6),
        (10, True): ("none", 0, 11),
    }
