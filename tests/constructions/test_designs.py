"""The classical designs, against the definition of a transversal design."""

import hashlib
import json
import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcoqls.constructions.algebra.arithmetic import factorize
from mcoqls.constructions.algebra.groups import Group
from mcoqls.constructions.designs.catalogue import (
    MAX_GROUPS,
    find_design,
    holes_beside,
    most_groups,
    require_design,
)
from mcoqls.constructions.designs.design import Listed, checked
from mcoqls.constructions.designs.differences import BLANK, DifferenceMatrix, shelves
from mcoqls.constructions.designs.linear import Cyclic
from mcoqls.constructions.designs.recursive import truncated
from mcoqls.constructions.errors import HypothesisError
from mcoqls.constructions.orders.tail import is_regular

ROOT = Path(__file__).parents[2]

STORED = {matrix.shape: matrix for shelf in shelves().values() for matrix in shelf}


def assert_design(design, groups, order, hole=0):
    blocks = checked(design).blocks()
    expected = np.ones((order, order), dtype=int)
    expected[order - hole :, order - hole :] = 0
    assert len(blocks) == groups
    for first, second in combinations(blocks, 2):
        counts = np.bincount(first * order + second, minlength=order**2)
        assert np.array_equal(counts, expected.ravel())


@pytest.mark.slow
def test_two_mols_exist_for_every_order_but_2_and_6():
    assert [n for n in range(1, 3000) if not find_design(4, n)] == [2, 6]
    for n in {*range(1, 103)} - {2, 6}:
        assert_design(find_design(4, n), 4, n)


@pytest.mark.slow
def test_three_mols_exist_for_every_order_but_2_3_6_and_10():
    assert [t for t in range(1, 3000) if not find_design(5, t)] == [2, 3, 6, 10]
    for t in {*range(1, 100)} - {2, 3, 6, 10}:
        assert_design(find_design(5, t), 5, t)


@pytest.mark.slow
def test_four_mols():
    made = [t for t in range(1, 85) if find_design(6, t)]
    assert set(made) >= {12, 15, 20, 21, 50, 58, 62}
    for t in made:
        assert_design(find_design(6, t), 6, t)


def test_the_manual_lists_the_missing_orders():
    page = (ROOT / "docs/mathematics/designs.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| TD\((\d), t\) \| ([\d, ]+) \|", page, re.MULTILINE)
    assert [groups for groups, _ in rows] == ["4", "5", "6"]
    for groups, listed in rows:
        missing = [t for t in range(1, 10_001) if not find_design(int(groups), t)]
        assert ", ".join(map(str, missing)) == listed


def test_every_possible_hole_up_to_order_40():
    for order in range(3, 41):
        for hole in range(1, order + 1):
            design = find_design(4, order, hole)
            assert bool(design) == (order >= 3 * hole and (order, hole) != (6, 1))
            if design:
                assert_design(design, 4, order, hole)
    assert holes_beside(5) == (2,)


def test_the_most_groups_reach_macneish_s_bound_and_all_fewer_can_be_made():
    for t in range(2, 300):
        most, bound = most_groups(t), min(p**e + 1 for p, e in factorize(t).items())
        assert min(bound, MAX_GROUPS) <= most <= t + 1
        assert [g for g in range(MAX_GROUPS + 3) if find_design(g, t)] == [*range(4, most + 1)]


@pytest.mark.parametrize("shape", [(10, 9), (17, 16), (20, 64), (9, 72), (8, 77), (12, 121)])
def test_many_groups(shape):
    assert_design(require_design(*shape), *shape)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(20, 512), (9, 2**13 * 3**5 * 1009), (30, 10**15 + 37)])
def test_large_designs_with_many_groups_pass_their_sampled_check(shape):
    design = checked(require_design(*shape))
    assert (design.groups, design.order) == shape


@settings(max_examples=12)
@given(st.sampled_from([(4, 3, 5), (4, 3, 8), (5, 7, 7), (6, 7, 8)]), st.data())
def test_two_truncated_groups_of_any_sizes(case, data):
    groups, m, t = case
    sizes = st.sampled_from([u for u in range(1, t + 1) if find_design(groups, u)])
    u, v = data.draw(sizes), data.draw(sizes)
    pieces = [require_design(groups, m + k) for k in range(3)]
    corners = [require_design(groups, u), require_design(groups, v)]
    design = truncated(require_design(groups + 2, t), pieces, corners)
    assert_design(design, groups, m * t + u + v)


def test_the_designs_of_77e4a0f_keep_their_blocks():
    """Otherwise a stored derivation would build other states. That commit wrote the digests."""
    digests = json.loads((ROOT / "tests/data/77e4a0f/designs/digests.json").read_text())
    assert len(digests) > 500
    for shape, digest in digests.items():
        groups, order, hole = map(int, shape.split(","))
        x, y = np.arange(200) * 7919 % (order - hole), np.arange(200) ** 2 * 104729 % order
        blocks = require_design(groups, order, hole).through(0, x, 1, y)
        assert hashlib.sha256(blocks.astype("<i8").tobytes()).hexdigest()[:8] == digest, shape


def test_the_tail_has_all_its_designs():
    assert all(find_design(5, t) for t in range(3000) if is_regular(t))


def test_every_stored_matrix_develops_into_a_design():
    assert {(4, 10, 3), (4, 14, 3), (5, 12, 0), (5, 15, 0)} <= set(STORED)
    for shape, matrix in STORED.items():
        assert_design(matrix.design(shape[0]), *shape)


@pytest.mark.parametrize("order", [3, 4, 10, 18, 27])
def test_a_block_can_be_removed(order):
    assert_design(require_design(4, order, 1), 4, order, 1)


@pytest.mark.parametrize(
    "shape",
    [(4, 6, 0), (4, 6, 1), (4, 5, 2), (5, 3, 0), (4, 0, 0), (4, 1, 1), (4, 9, -1), (9, 7, 0)],
)
def test_designs_that_do_not_exist_are_refused(shape):
    with pytest.raises(HypothesisError, match="no design"):
        require_design(*shape)


@pytest.mark.slow
@settings(max_examples=9)
@given(st.integers(300, 10**15), st.sampled_from([4, 5, 6]))
def test_huge_designs_pass_their_sampled_check(order, groups):
    assert checked(require_design(groups, order)).order == order


@pytest.mark.parametrize("row", range(4))
def test_the_check_refuses_a_changed_point(row):
    blocks = require_design(4, 10).blocks()
    blocks[row, 37] = (blocks[row, 37] + 1) % 10
    with pytest.raises(HypothesisError, match="not a TD"):
        checked(Listed(4, 10, 0, "a test", lambda: blocks))


def test_the_check_refuses_one_changed_point_among_many_groups():
    """Here the points of only a few blocks are retraced, so counting pairs must find it."""

    class Changed(Cyclic):
        def through(self, i, x, j, y):
            blocks = super().through(i, x, j, y)
            blocks[-1, (blocks[0] == 0) & (blocks[1] == 0)] = 1
            return blocks

    with pytest.raises(HypothesisError, match="shares its points"):
        checked(Changed(MAX_GROUPS, 67, 0, "a test"))


def test_the_check_refuses_a_hole_that_is_not_there():
    blocks = require_design(4, 7).blocks()
    with pytest.raises(HypothesisError, match="two points in the hole"):
        checked(Listed(4, 7, 2, "a test", lambda: blocks))


def test_the_sampled_check_refuses_a_wrong_formula():
    class Skewed(Cyclic):
        def through(self, i, x, j, y):
            blocks = super().through(i, x, j, y)
            return np.vstack([blocks[:3], blocks[2]])

    with pytest.raises(HypothesisError, match="shares its points"):
        checked(Skewed(4, 1001, 0, "a test"))


@pytest.mark.parametrize(("value", "fault"), [(None, "once"), (BLANK, "blanks"), (7, "range")])
def test_a_broken_matrix_is_refused(value, fault):
    rows = np.array(STORED[4, 10, 3].rows)
    column = np.flatnonzero(rows[1] != BLANK)[0]
    rows[1, column] = (rows[1, column] + 1) % 7 if value is None else value
    with pytest.raises(HypothesisError, match=fault):
        DifferenceMatrix(Group((7,)), tuple(map(tuple, rows.tolist())))
