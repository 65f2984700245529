"""The list of cases against a brute force, and their formulas against true half pairs."""

from itertools import combinations, combinations_with_replacement, permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_zero_patterns import half_pair, zeros_of

from mcoqls.certificates.patterns.cases import CaseFormula, cases, require_cover, table_of
from mcoqls.certificates.patterns.crossings import normal_form
from mcoqls.constructions.errors import HypothesisError, InputError

pytestmark = pytest.mark.slow


def obeys_rule_5(table):
    for view in table, table.T:
        for count in range(2, len(table) + 1):
            for rows in map(np.array, combinations(view, count)):
                shared = rows.sum(axis=0) > 1
                if rows[:, shared].any(axis=1).sum() > shared.sum():
                    return False
    return True


def blocks_by_brute_force(size, least):
    """Every block, up to the order of its rows, with at least `least` ones in each line."""
    rows = np.array([row for row in product([0, 1], repeat=size) if sum(row) >= least])
    tables = rows[list(combinations_with_replacement(range(len(rows)), size))]
    tables = tables[(tables.sum(axis=1) >= least).all(axis=1)]
    lone = (tables @ tables.transpose(0, 2, 1) == 1) & ~np.eye(size, dtype=bool)
    return np.array(list(filter(obeys_rule_5, tables[~lone.any(axis=(1, 2))])))


def least_copy(table):
    return min(
        tuple(sorted(map(tuple, view[:, order].tolist())))
        for view in (table, table.T)
        for order in map(list, permutations(range(len(table))))
    )


@pytest.mark.parametrize(("order", "half"), [(4, True), (5, False), (5, True)])
def test_the_cases_are_those_of_a_brute_force(order, half):
    size = order - 1
    mates = blocks_by_brute_force(size, 1 if half else 2)
    maximal = mates[(mates.sum(axis=1) > 1).all(axis=1) & (mates.sum(axis=2) > 1).all(axis=1)]
    mates = np.concatenate([mates[:, rows] for rows in map(list, permutations(range(size)))])
    wanted = {least_copy(b) for b in maximal if not (mates & b).any(axis=(1, 2)).all()}
    listed = [least_copy(table_of(case, order).astype(int)) for case in cases(order, half)]
    assert sorted(listed) == sorted(wanted)


@given(st.data(), st.integers(1, 8))
def test_isomorphic_blocks_have_one_normal_form(data, size):
    rows = data.draw(st.lists(st.integers(0, 2**size - 1), min_size=size, max_size=size))
    table = np.array(rows)[:, None] >> np.arange(size) & 1
    moved = table[np.ix_(*(data.draw(st.permutations(range(size))) for _ in "rc"))]
    moved = moved.T if data.draw(st.booleans()) else moved
    form = normal_form((moved @ (1 << np.arange(size))).tolist())
    assert form == normal_form(rows)
    if size <= 5:
        assert least_copy(np.array(form)[:, None] >> np.arange(size) & 1) == least_copy(table)


def spelled(block):
    return " ".join("".join(map(str, row)) for row in block.astype(int).tolist())


def satisfies(formula, patterns):
    value = np.zeros(formula.size + 1, bool)
    for meets, terms, pattern in zip(formula.meets, formula.terms, patterns, strict=True):
        value[meets], value[terms] = pattern, pattern[:, None] & pattern
    literals = formula.literals()
    true = (literals != 0) & (value[np.abs(literals)] == (literals > 0))
    return bool(np.diff(true.cumsum()[literals == 0], prepend=0).all())


@pytest.mark.parametrize("n", [7, 8])
def test_a_true_half_pair_lies_in_a_listed_case_and_satisfies_its_formula(n):
    # A translation takes any crossing of these pairs to the first, which is thus a heaviest.
    patterns = list(map(zeros_of, half_pair(n)))
    block = patterns[1][1:n, n::n]
    form = normal_form((block @ (1 << np.arange(n - 1))).tolist())
    assert spelled(np.array(form)[:, None] >> np.arange(n - 1) & 1) in cases(n, True)
    assert satisfies(CaseFormula(n, True, spelled(block)), patterns)
    assert not satisfies(CaseFormula(n, False, spelled(block)), patterns)
    assert not satisfies(CaseFormula(n, True, spelled(~block)), patterns)


def test_a_cover_may_be_permuted_but_not_short():
    listed = cases(8, False)
    require_cover(8, False, [spelled(table_of(case, 8).T[::-1]) for case in listed])
    for missing in listed:
        with pytest.raises(HypothesisError, match=missing):
            require_cover(8, False, [case for case in listed if case != missing])
    with pytest.raises(InputError, match="7 words of 7 digits"):
        require_cover(8, False, [*listed, "11 11"])
    with pytest.raises(InputError, match="limit of order 9"):
        require_cover(10, False, [])
