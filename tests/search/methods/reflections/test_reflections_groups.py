"""The symmetries that a user can name, their phases and their algebras."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcoqls.search.methods.reflections.algebra import Algebra
from mcoqls.search.methods.reflections.phases import Phases
from mcoqls.search.methods.reflections.symmetries import cayley_graph, parse, sensible
from mcoqls.search.running.options import Options
from mcoqls.search.running.targets import targets


def element_orders(symmetry):
    """Count the orders in the group that acts on the rows."""
    rows = [one[: symmetry.order] for one in symmetry.generators]
    found = Counter()
    for element in cayley_graph(rows)[0]:
        power, order = element, 1
        while (power != np.arange(len(element))).any():
            power, order = element[power], order + 1
        found[order] += 1
    return found


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("A4", {2: 3, 3: 8}),
        ("D5", {2: 5, 5: 4}),
        ("Q8xZ2", {2: 3, 4: 12}),
        ("Q12", {2: 1, 3: 2, 4: 6, 6: 2}),
        ("S4", {2: 9, 3: 8, 4: 6}),
        ("SD16", {2: 5, 4: 6, 8: 4}),
        ("M16", {2: 3, 4: 4, 8: 8}),
        ("F20", {2: 5, 4: 10, 5: 4}),
        ("F21", {3: 14, 7: 6}),
        ("SL23", {2: 1, 3: 8, 4: 6, 6: 8}),
    ],
)
def test_a_name_gives_its_group(name, orders):
    assert element_orders(parse(name)) == {1: 1} | orders
    assert parse(name).order == 1 + sum(orders.values())


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("z2 × q8", "Q8xZ2"),
        ("2x4:8 ~", "Z4xZ2:Z8~"),
        ("C3^2@18", "Z3xZ3@18"),
        ("S3^2", "S3xS3"),
        ("Group([ ( 1, 2, 3), (4,5,6) ])", "(1,2,3),(4,5,6)@3"),
        ("[ (1,4)(2,5)(3,6), () ]", "(1,4)(2,5)(3,6),()@3"),
        ("(1 2 3)(5 6 7)@4", "(1,2,3)(5,6,7)@4"),
    ],
)
def test_each_symmetry_has_one_name_that_reads_back(spelling, name):
    assert parse(spelling).name == name and parse(name) == parse(spelling)


def test_a_long_list_of_permutations_is_a_target():
    cycles = (tuple(range(start, start + 24)) for start in (1, 25))
    spelling = "Group([ {},\n  {} ])".format(*cycles).replace(" ", "  ")
    ((problem,),) = targets([spelling], Options("pair"))
    assert len(spelling) > 200 and problem.order == 24


def test_an_order_stands_for_abelian_groups_and_others():
    names = [one.name for one in sensible(12)]
    assert {"Z12", "Z12:Z6xZ2", "A4", "Q12", "D3xZ2", "Z6@12", "D3@12", "Z2xZ2@12"} <= set(names)
    assert len(set(names)) == len(names)


@pytest.mark.parametrize(
    ("spelling", "cause"),
    [
        ("S9", "past the limit of 20,000 elements"),
        ("(1,2),(1,2,3,4,5,6,7,8,9,10,11,12)@12", "past the limit of 20,000 elements"),
        ("A5", "limit of 48"),
        ("D999999999", "limit of 48"),
        ("49", "limit of 48"),
        ("(1,2,1)(3,4)", "generator 1 is no permutation: 1 stands twice"),
        ("(1,2,2)", "generator 1 is no permutation: 2 stands twice"),
        ("(1,2)", "needs an order from 2"),
        ("(1,2),(0,3)", "generator 2 is no permutation: 0 is not from 1 to 4"),
        ("(1,9)@4", "9 is not from 1 to 8"),
        ("(1,2),(2,5)@4", "generator 2 mixes the rows"),
        ("(1,2", "cannot read"),
        ("B7", "try 16, 8x2, A4"),
        ("Q6", "no group Q6"),
        ("2@16", "too small for order 16: it has 16,384 orbits"),
        ("A4:D5", "differ in order"),
        ("A4@8", "more elements than there are rows"),
        ("A4@", "an order must follow"),
    ],
)
def test_a_bad_group_gets_one_line(refusal, tmp_path, spelling, cause):
    assert cause in refusal("search", spelling, "--kind", "pair", "--out", tmp_path)


def monomials(symmetry, phases, root):
    matrices = np.zeros((*symmetry.moves.shape, symmetry.order**2), dtype=complex)
    for matrix, move, turns in zip(matrices, symmetry.moves, phases, strict=True):
        matrix[move, np.arange(len(move))] = np.exp(2j * np.pi * turns / root)
    return matrices


def test_the_phases_of_an_abelian_group_are_its_alternating_forms():
    """The Schur multiplier of Z4 × Z4 has four elements, told apart by one commutator."""
    symmetry, rng, seen = parse("4:4"), np.random.default_rng(0), set()
    phases = Phases(symmetry)
    for _ in range(40):
        turns = phases.draw(rng)
        a, b = monomials(symmetry, turns, phases.root)
        commutator = a @ b @ np.linalg.inv(b @ a)
        assert np.allclose(commutator, commutator[0, 0] * np.eye(16))
        assert Algebra(symmetry, turns, phases.root).is_twisted == (commutator[0, 0].real < 0.9)
        seen.add(commutator[0, 0].round(6))
    assert seen == {1, 1j, -1, -1j}


def test_the_blocks_are_the_irreducible_representations():
    """Those of A4 have the degrees 1, 1, 1 and 3."""
    symmetry = parse("A4")
    blocks = Algebra(symmetry, 0 * symmetry.moves, 1).blocks
    assert Counter(block.shape[::2] for block in blocks) == {(1, 1): 9, (3, 3): 6, (9, 9): 1}


@pytest.mark.slow
@settings(max_examples=15)
@given(st.permutations(range(1, 5)), st.permutations(range(5, 9)), st.booleans(), st.integers(0, 9))
def test_the_algebra_is_all_that_commutes_with_the_group(rows, columns, transposed, seed):
    spelling = f"{tuple(rows[:3])}{tuple(columns[:2])},{tuple(columns)}"
    symmetry = parse(spelling + ",(1,5)(2,6)(3,7)(4,8)" * transposed + "@4")
    phases, rng = Phases(symmetry), np.random.default_rng(seed)
    turns = phases.draw(rng)
    algebra, matrices = (
        Algebra(symmetry, turns, phases.root),
        monomials(symmetry, turns, phases.root),
    )
    gram = algebra.gram(rng.standard_normal((len(algebra.x), 2)) @ [1, 1j])
    assert np.allclose(matrices @ gram, gram @ matrices)
    equations = np.vstack([np.kron(u, u.conj()) - np.eye(256) for u in matrices])
    dimension = (np.linalg.eigvalsh(equations.conj().T @ equations) < 1e-9).sum()
    assert dimension == sum(len(block) ** 2 for block in algebra.blocks)
