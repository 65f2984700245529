"""The numerical check, against brute force from the definitions and the paper's pair."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper_data import paper_64
from scipy.sparse.csgraph import connected_components
from scipy.stats import unitary_group

from mcoqls import InputError, check
from mcoqls.interface.checking import gram
from mcoqls.interface.checking.states import count_states
from mcoqls.interface.cli import main

quick = settings(max_examples=30)


def classical(order, step=1):
    i, j = np.indices((order, order))
    return np.eye(order)[(i + step * j) % order]


def disguised(square, seed):
    """The same square in another basis, with a random phase on each cell."""
    order, rng = len(square), np.random.default_rng(seed)
    phases = np.exp(2j * np.pi * rng.random((order, order, 1)))
    return phases * square @ unitary_group.rvs(order, random_state=seed)


def full_errors(first, second):
    tensors = np.einsum("ija,ijb->ijab", first, second).reshape(len(first) ** 2, -1)
    return np.abs(tensors.conj() @ tensors.T - np.eye(len(tensors)))


def turned(square, angle):
    """Rotate within one 2 × 2 subsquare of the table of Z_4: still Latin, with two new states."""
    square = square.copy()
    rotation = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    square[::2, ::2, ::2] = square[::2, ::2, ::2] @ rotation
    return square


@pytest.fixture
def probing(monkeypatch):
    """Use the method for large orders on small ones."""
    monkeypatch.setattr(gram, "EXHAUSTIVE_ORDER", 0)
    monkeypatch.setattr(gram, "_TILE", 8)


def test_the_papers_pair_of_order_64():
    report = check(*paper_64().factorization.cells(*np.indices((64, 64))))
    assert (report.latin, report.cardinality) == ((True, True), (4096, 4096))
    assert report.orthogonal and report.passed and report.maximal
    assert report.error < 1e-13 and report.error_bound is None and not report.notes


def test_phases_and_a_change_of_basis_add_no_states():
    report = check(disguised(classical(7), 1), disguised(classical(7, 2), 2))
    assert report.passed and not report.maximal
    assert (report.cardinality, report.notes) == ((7, 7), ())


def test_a_square_is_not_orthogonal_to_itself():
    report = check(classical(5), classical(5))
    assert (report.latin, report.orthogonal, report.error) == ((True, True), False, 1)


@pytest.mark.parametrize("transpose", [False, True])
def test_rows_and_columns_both_count(transpose):
    square = classical(4, 0)
    report = check(square.transpose(1, 0, 2) if transpose else square)
    assert (report.latin, report.orthogonal, report.passed) == ((False,), None, False)
    (a, b), axis = report.deviations[0].cells, int(transpose)
    assert a != b and a[axis] == b[axis]


@pytest.mark.slow
@quick
@given(st.sampled_from([3, 5, 13]), st.integers(0, 1000))
def test_the_largest_error_and_its_cells_match_the_full_gram_matrix(order, seed):
    rng = np.random.default_rng(seed)
    first = disguised(classical(order), seed) + 1e-3 * rng.normal(size=(order,) * 3)
    second = disguised(classical(order, 2), seed + 1)
    errors, worst = full_errors(first, second), check(first, second).deviations[2]
    a, b = (i * order + j for i, j in worst.cells)
    assert worst.error == pytest.approx(errors.max()) == errors[a, b]


@pytest.mark.parametrize("seed", range(8))
def test_probes_find_one_faulty_cell(probing, seed):
    first, second = disguised(classical(11), seed), disguised(classical(11, 2), seed + 1)
    rng = np.random.default_rng(seed)
    cell = tuple(rng.integers(11, size=2).tolist())
    first[cell] += 1e-8 * rng.normal(size=11)
    report = check(first, second)
    assert report.orthogonal is False
    assert report.deviations[2].error == pytest.approx(full_errors(first, second).max(), rel=1e-5)
    assert cell in report.deviations[2].cells


def test_probes_bound_every_cell():
    rng = np.random.default_rng(0)
    first = disguised(classical(7), 1) + 1e-6 * rng.normal(size=(7, 7, 7))
    second = disguised(classical(7, 2), 2)
    bounds = gram.cell_error_bounds(first.reshape(49, 7), second.reshape(49, 7))
    ratios = bounds / np.linalg.norm(full_errors(first, second), axis=1)
    # The stated probability puts the typical ratio at sqrt(3 / (6e-12)^(1/3)), about 130.
    assert ratios.min() > 1 and 80 < np.median(ratios) < 200


def test_a_verdict_by_probes_says_so(probing, tmp_path, capsys):
    pair = disguised(classical(7), 1), disguised(classical(7, 2), 2)
    assert 0 < check(*pair).error_bound < 1e-11
    assert check(*pair, exhaustive=True).error_bound is None
    np.savez(tmp_path / "pair.npz", P=pair[0], Q=pair[1])
    assert main(["check", str(tmp_path / "pair.npz")]) == 0
    assert "random probes" in capsys.readouterr().out


def test_a_loose_bound_is_settled_by_measuring_or_refused(probing, monkeypatch):
    pair = disguised(classical(7), 1).round(6), disguised(classical(7, 2), 2).round(6)
    report = check(*pair, tolerance=1e-5)
    assert report.passed and report.error_bound is None
    monkeypatch.setattr(gram, "_DECIDING_WORK", 100)
    with pytest.raises(InputError, match="--exhaustive"):
        check(*pair, tolerance=1e-5)


@quick
@given(st.integers(2, 12), st.integers(0, 1000), st.sampled_from([1e-2, 1e-3, 1e-4]))
def test_states_match_the_components_of_all_distances(order, seed, tolerance):
    rng = np.random.default_rng(seed)
    # A few centres, each with a cloud along one line, so that chains form.
    centres = unitary_group.rvs(order, random_state=seed)
    cells = centres[rng.integers(order, size=order**2)]
    cells = cells + tolerance * order * rng.random((order**2, 1)) * rng.normal(size=order) / 3
    cells *= np.exp(2j * np.pi * rng.random((order**2, 1))) / np.linalg.norm(cells, axis=1)[:, None]
    close = 2 - 2 * np.abs(cells.conj() @ cells.T) <= tolerance**2
    counted = count_states(cells.reshape((order,) * 3), tolerance)[1]
    assert counted == connected_components(close)[0]


@pytest.mark.parametrize(
    ("angle", "cardinality", "span"),
    [(0.5, 6, (6, 6)), (1e-5, 6, (4, 6)), (2e-9, 6, (4, 6)), (5e-10, 4, (4, 6)), (0, 4, (4, 4))],
)
def test_near_ties_are_counted_and_reported(angle, cardinality, span):
    report = check(disguised(turned(classical(4), angle), 3))
    assert report.passed
    assert (report.cardinality, report.cardinality_range) == ((cardinality,), (span,))
    assert any("depends on the tolerance" in note for note in report.notes) == (span[0] != span[1])


def test_a_noisy_classical_pair_is_no_mcoqls_at_any_tolerance(run, tmp_path):
    noise = 0.025 * np.random.default_rng(0).normal(size=(2, 23, 23, 23))
    first, second = np.array([classical(23), classical(23, 2)]) + noise
    report = check(first, second, tolerance=0.3, normalize=True)
    assert report.passed and report.cardinality_range[0][1] == 23**2
    assert not replace(report, cardinality_range=((529, 529),) * 2).maximal
    np.savez(tmp_path / "noisy.npz", P=first, Q=second)
    out = run("check", tmp_path / "noisy.npz", "--tolerance", 0.3, "--normalize")[1]
    assert "MCOQLS" not in out and "maximal" not in out


@pytest.mark.slow
def test_near_ties_do_not_make_a_square_maximal():
    # The noise in a whole cell is above the tolerance, and in each inner product below it.
    noise = np.random.default_rng(0).normal(size=(61, 61, 61))
    report = check(classical(61) + 1e-6 * noise, tolerance=7.5e-6, normalize=True)
    assert report.passed and report.cardinality[0] > 3000
    assert report.cardinality_range == ((61, 61**2),)
    assert not replace(report, cardinality=(61**2,)).maximal


@pytest.mark.parametrize("value", [np.nan, np.inf, complex(0, np.nan), 1e200])
@pytest.mark.parametrize("normalize", [False, True])
def test_entries_that_are_not_finite_never_pass(value, normalize):
    square = classical(3).astype(complex)
    square[1, 2, 0] = value
    with pytest.raises(InputError, match=r"\[1, 2, 0\]"):
        check(classical(3, 2), square, normalize=normalize)


@pytest.mark.parametrize("tolerance", [np.nan, np.inf, -1, 1])
def test_a_tolerance_that_would_pass_anything_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        check(classical(3), tolerance=tolerance)


@pytest.mark.parametrize("scale", [2, 1e-200])
def test_lengths_and_normalize(scale):
    square = classical(3)
    square[2, 1] *= scale
    before = square.copy()
    assert not check(square).passed
    assert "--normalize" in check(square).notes[0] and "(2, 1)" in check(square).notes[0]
    assert check(square, normalize=True).passed
    assert (square == before).all()


def test_a_zero_cell_is_no_state():
    square = classical(3)
    square[0, 0] = 0
    assert (check(square).latin, check(square).cardinality) == ((False,), (3,))
    assert check(0 * square).cardinality == (0,)
    with pytest.raises(InputError, match=r"cell \(0, 0\).*zero"):
        check(square, normalize=True)


@pytest.mark.parametrize(
    ("coarsen", "cause"),
    [
        (lambda square: square.round(3), "3 decimals"),
        (lambda square: square.round(8), "8 decimals"),
        (lambda square: square.astype(np.complex64), "single precision"),
    ],
)
def test_the_suggested_tolerance_works(coarsen, cause):
    square = coarsen(disguised(turned(classical(4), 0.5), 5))
    note = check(square).notes[0]
    assert cause in note
    report = check(square, tolerance=float(note.split("--tolerance ")[1]))
    assert report.passed and report.cardinality == (6,)


def test_no_tolerance_is_suggested_for_a_wrong_square():
    square = disguised(classical(4), 5).round(4)
    square[0, 0] = square[0, 1]
    assert not any("--tolerance" in note for note in check(square).notes)


def test_the_command_reports_and_exits(tmp_path, capsys):
    path = tmp_path / "pair.npz"
    for step, status in (2, 0), (1, 1):
        np.savez(path, P=classical(3), Q=classical(3, step))
        assert main(["check", str(path), "--json"]) == status
        expected = {"order": 3, "latin": [True, True], "cardinality": [3, 3], "error": status}
        report = json.loads(capsys.readouterr().out)
        assert report.items() >= {**expected, "orthogonal": not status}.items()
    assert main(["check", str(path)]) == 1
    assert "error 1 between cells (0, 0) and (1, 2)" in capsys.readouterr().out
    assert main(["check", str(path), str(path), str(path)]) == 2
