"""The method `lifting` and its cores."""

import pytest
from method_reference import gives_up, outcome

from mcoqls.certificates.encodings.factors import ambient
from mcoqls.constructions.algebra.groups import Group
from mcoqls.search.methods.lifting import cores, families
from mcoqls.search.problem import Problem


@pytest.mark.slow
def test_a_tiling_of_haanpaa_ostergard_and_szabo():
    assert outcome("lifting", Problem("tiling", (Group((4, 4, 2, 2, 2)),))) == "found"


@pytest.mark.slow
def test_order_32_is_found_with_an_empty_store(monkeypatch):
    monkeypatch.setattr(cores, "stored", lambda *folders: ())
    assert outcome("lifting", Problem("factorization", (Group((4, 4, 2)),) * 2)) == "found"


def test_a_stored_solution_is_no_core_for_its_own_order():
    problem = Problem("factorization", (Group((3, 3, 3)),) * 2)
    assert cores.stored_cores()["factorization-27"].group == ambient(problem)
    assert "factorization-27" not in families(problem, 0)


def test_it_never_says_none():
    assert gives_up("lifting")
