"""The method `symmetry`, and its formulas against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from method_reference import (
    all_factorizations,
    gives_up,
    outcome,
    solutions,
)

from mcoqls.certificates.encodings.ansatz import Ansatz
from mcoqls.certificates.encodings.factors import factors
from mcoqls.constructions.algebra.groups import Group
from mcoqls.constructions.algebra.morphisms import random_automorphism
from mcoqls.search.methods.lifting import cores
from mcoqls.search.problem import Problem
from mcoqls.search.sat import cases


@settings(max_examples=25)
@given(st.sampled_from([(5,), (2, 2)]), st.booleans(), st.integers(0, 2**32))
def test_a_symmetric_formula_has_exactly_the_symmetric_solutions(moduli, exchange, seed):
    side, rng = Group(moduli), np.random.default_rng(seed)
    problem, n = Problem("factorization", (side, side), any_rank=True), side.order
    sigma = (random_automorphism(side, rng)[:, None] * n + random_automorphism(side, rng)).ravel()
    ansatz = Ansatz().fixing(sigma, sigma, "")
    if exchange:
        ansatz = Ansatz(Ansatz().fixing(sigma[sigma], None, "").a, exchange=sigma)
    choices = factors(problem, ansatz)
    found = solutions(cases.factor_case(problem, ansatz, choices, n)) if choices else set()

    def moved(factor):
        return tuple(sorted(sigma[list(factor)]))

    assert found == {
        (a, b)
        for a, b in all_factorizations(side, side)
        if (moved(a), moved(b)) == ((b, a) if exchange else (a, b))
    }


@pytest.mark.slow
def test_a_tiling_of_haanpaa_ostergard_and_szabo():
    assert outcome("symmetry", Problem("tiling", (Group((4, 4, 4)),))) == "found"


def test_order_27_is_found_with_an_empty_store(monkeypatch):
    monkeypatch.setattr(cores, "stored", lambda *folders: ())
    assert outcome("symmetry", Problem("factorization", (Group((3, 3, 3)),) * 2)) == "found"


def test_it_never_says_none():
    assert gives_up("symmetry")
