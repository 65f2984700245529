"""The second opinion on order 8: its control, its list of blocks, and its record."""

import json
import runpy
from itertools import combinations, product
from pathlib import Path
from types import SimpleNamespace

import pytest
from pysat.formula import IDPool
from pysat.solvers import Solver

from mcoqls.certificates.patterns.cases import cases

pytestmark = pytest.mark.slow

SCRIPT = Path(__file__).parents[2] / "runs" / "second_opinions" / "order_eight.py"
second = SimpleNamespace(**runpy.run_path(str(SCRIPT)))


def table_of(words):
    return tuple(int(word, 2) for word in words)


def record():
    *lines, total = map(json.loads, SCRIPT.with_suffix(".jsonl").read_text().splitlines())
    return lines, total


def rows_fit(rows):
    """Each has two ones or more, and all obey rule 5."""
    for count in range(2, len(rows) + 1):
        for chosen in combinations(rows, count):
            shared = 0
            for a, b in combinations(chosen, 2):
                shared |= a & b
            if sum(row & shared != 0 for row in chosen) > shared.bit_count():
                return False
    return all(row.bit_count() >= 2 for row in rows)


def has_mate(table, rows=()):
    if len(rows) == len(table):
        return rows_fit(second.transposed(rows))
    free = (row for row in range(1 << len(table)) if not row & table[len(rows)])
    return any(rows_fit((*rows, row)) and has_mate(table, (*rows, row)) for row in free)


def is_admissible(table):
    heaviest_first = sorted(table, key=int.bit_count, reverse=True)
    return rows_fit(table) and rows_fit(second.transposed(table)) and has_mate(heaviest_first)


def test_the_control_finds_a_pattern_and_the_evaluation_can_refuse_one():
    pattern = second.control(6)
    assert second.obeys(pattern, 6, 1)
    assert not second.obeys(pattern, 6, 2)
    square, x, y = max(pattern)
    assert square == "Q"
    assert not second.obeys(pattern - {("Q", x, y), ("Q", y, x)}, 6, 1)
    assert not second.obeys(pattern | {("P", x, y), ("P", y, x)}, 6, 1)


def test_the_clauses_of_rule_3_forbid_a_lone_term_and_nothing_else():
    pool = IDPool(start_from=8)
    terms = [[1, 2], [3, 4], [5, 6], [7]]
    with Solver(bootstrap_with=second.no_lone_term(terms, pool)) as solver:
        for signs in product((1, -1), repeat=7):
            literals = [sign * number for number, sign in enumerate(signs, 1)]
            true = sum(set(term) <= set(literals) for term in terms)
            assert solver.solve(assumptions=literals) == (true != 1)


@pytest.mark.parametrize(("order", "count"), [(5, 1), (6, 0), (7, 7), (8, 24)])
def test_its_admissible_blocks_are_the_cases_of_the_first_opinion(order, count):
    # Listing the blocks of order 8 takes too long for a test, so they come from the record.
    tables = second.blocks(order, 2) if order < 8 else [table_of(c["block"]) for c in record()[0]]
    theirs = [max(second.copies(table_of(case.split()))) for case in cases(order, False)]
    ours = [max(second.copies(table)) for table in tables if is_admissible(table)]
    assert sorted(ours) == sorted(theirs)
    assert len(set(ours)) == count


def test_the_record_refutes_every_case():
    lines, total = record()
    assert all(line["refuted"] is True for line in lines)
    assert total["order"] == 8
    assert len({table_of(line["block"]) for line in lines}) == len(lines) == 177
    assert total["cases"] == total["refuted"] == 177
