"""The method `cyclotomic`."""

import pytest
from method_reference import (
    gives_up,
    outcome,
)

from mcoqls.constructions.algebra.groups import Group
from mcoqls.search.problem import Problem


@pytest.mark.slow
@pytest.mark.parametrize("moduli", [(45,), (63,), (30, 2)])
def test_two_lines_in_a_summand(moduli):
    assert outcome("cyclotomic", Problem("factorization", (Group(moduli),) * 2)) == "found"


def test_it_never_says_none():
    assert gives_up("cyclotomic")
