"""Every number in a file is judged or known to be left out, so a spoilt square never passes."""

import json
import zipfile

import numpy as np
import pytest
import square_forms as forms
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat
from scipy.sparse import csc_array

from mcoqls import InputError, check

A, B = "0 1 2\n1 2 0\n2 0 1\n", "0 1 2\n2 0 1\n1 2 0\n"
CELLS = "row,column,x0,x1\n0,0,0.6,0.8\n0,1,0.8,-0.6\n1,0,0.8,-0.6\n1,1,0.6,0.8\n"
PRIVATE = [{"at": [0, k], "parts": [{"num": 1, "den": 1}] * 2} for k in range(6)]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("choice") / "input.txt"

    def save(text):
        path.write_text(text if isinstance(text, str) else json.dumps(text), encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("text", "order", "latin"),
    [
        ("[0, 1, 2]   [0, 1, 2]\n[1, 2, 0]   [2, 0, 1]\n[2, 0, 1]   [1, 2, 0]", 3, (True, True)),
        ("[0, 1, 2]  [0, 1, 2]\n[0, 0, 1]  [2, 2, 1]\n[2, 2, 1]  [0, 0, 1]", 3, (False, False)),
        ("{1,2,3}\t{1,2,3}\n{1,1,2}\t{3,3,2}\n{3,3,2}\t{1,1,2}", 3, (False, False)),
        ("0 1 2   0 1 2\n0 0 1   2 2 1\n2 2 1   0 0 1", 3, (False, False)),
        (CELLS, 2, (True,)),
        (CELLS.replace("1,1,0.6", "1,1,-0.6"), 2, (False,)),
        ("(0,0,1)(0,1,2)(0,2,0)\n(1,0,0)(1,1,1)(1,2,2)\n(2,0,2)(2,1,0)(2,2,1)", 3, (True,)),
        ("[0,0,1][0,1,2][0,2,0][1,0,0][1,1,1][1,2,2][2,0,2][2,1,0][2,2,1]", 3, (True,)),
        (f"x o o\no o x\no x o\n\n{A}\n{B}", 3, (False, True, True)),
        ("1 0 0 0\n0 0 2 0\n0 3 0 0\n0 0 0 4", 4, (False,)),
        ("1 . .\n. . 2\n. 3 .", 3, (False,)),
    ],
)
def test_what_is_judged(saved, text, order, latin):
    report = check(saved(text))
    assert (report.order, report.latin, report.two_unitary) == (order, latin, None)
    assert report.passed == all(latin)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            {"entries": PRIVATE, "summary": {"cells": [[[0, 1], [1, 0]], [[1, 0], [0, 1]]]}},
            "entries",
        ),
        ({"z": PRIVATE, "square_pairs": [[[0, 1], [1, 0]], [[1, 0], [0, 1]]]}, "z could be.*--key"),
        (f"True variables: {list(range(1, 90, 3))}\n{A}\n{B}", "line 1.*--key 1 --key 2"),
        (f"{A}\n{B}\n(0,0) (1,1) (2,2)\n(1,2) (2,0) (0,1)\n(2,1) (0,2) (1,0)", "--key"),
        (CELLS.replace("1,0,0.8", "1,0,n/a"), "line 4.*'n/a'"),
        ("Q = [[[1, 0], [0, 1]],\n     [[0, 1],\n      [oops, 0]]]", "line 3.*'oops'"),
        ("Q = [[1, 2, 3],\n     [2, 3],\n     [3, 1, 2]]", "line 2 has 2 entries"),
    ],
)
def test_a_refusal_names_the_cause_and_the_place(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        check(saved(text))


def test_the_last_line_says_what_was_judged(run, saved):
    path = saved({"square": [[0, 1], [1, 0]], "seed": [4, 5]})
    last = run("check", path)[1].splitlines()[-1]
    assert last == f"passed: a quantum Latin square; judged square of {path}; left out seed"


def spoilt_text(kind, name, rng):
    """A file in one form, in which one cell is wrong."""
    order = int(rng.choice([3, 4, 5] if kind in ("CLASSICAL", "GRAECO_LATIN") else [3, 4]))
    count = {"CLASSICAL": rng.integers(1, order), "QUANTUM": 1}.get(kind, 2)
    k, i, j = rng.integers([count, order, order])
    if kind in ("CLASSICAL", "GRAECO_LATIN"):
        data = forms.latin_squares(order, count, rng)
        data[k, i, j] = (data[k, i, j] + rng.integers(1, order)) % order
    else:
        data = forms.quantum_squares(order, count, rng)
        data[k, i, j] = data[k, i, j - 1] if rng.random() < 0.5 else data[k, i, j] + 1e-4
        data = data[0] if kind == "QUANTUM" else forms.tensor_of(data)
    return getattr(forms, kind)[name](data)


def side_data(rng):
    """Data that a careless reader might judge instead: it is often a Latin square itself."""
    order = int(rng.choice([2, 3, 4]))
    square = forms.latin_squares(order, 1, rng)[0]
    options = [square, np.eye(order, dtype=int)[square], forms.runs(square[None]), square.ravel()]
    options += [rng.integers(9, size=rng.integers(1, 6, size=rng.integers(1, 4))), rng.random(5)]
    return options[rng.integers(len(options))]


def beside_side_data(text, rng):
    side, name = side_data(rng), rng.choice(["sizes", "summary", "x", "table", "log", "meta"])
    if text.startswith(("[", "{")) and rng.random() < 0.7:
        try:
            key = rng.choice(["data", "square", "L", "result"])
            return json.dumps({name: side.tolist(), key: json.loads(text)})
        except json.JSONDecodeError:
            pass
    extras = ["", "Found in 3 seconds", f"{name} = {side.tolist()}", f"{name}:\n{side}"]
    extras += [forms.table(side)] if side.ndim == 2 else []
    parts = [text, extras[rng.integers(len(extras))]]
    return str(rng.choice(["\n", "\n\n"])).join(parts[:: rng.choice([1, -1])])


EVERY_FORM = [
    (kind, name)
    for kind in ("CLASSICAL", "GRAECO_LATIN", "QUANTUM", "TENSORS")
    for name in getattr(forms, kind)
]


def never_passes(run_check, seed, forms_):
    rng = np.random.default_rng(seed)
    for kind, name in forms_:
        text = beside_side_data(spoilt_text(kind, name, rng), rng)
        try:
            assert not run_check(text), (name, text)
        except InputError as error:
            assert "\n" not in str(error)


@pytest.mark.slow
def test_a_spoilt_square_never_passes_in_any_form(saved):
    never_passes(lambda text: check(saved(text)), 0, EVERY_FORM)


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, 2**32), st.sampled_from(EVERY_FORM))
def test_a_spoilt_square_never_passes_beside_random_side_data(saved, seed, form):
    never_passes(lambda text: check(saved(text)), seed, [form])


@pytest.mark.parametrize("shape", [(1025,) * 3, (2, 1025, 1025, 1025), (65**2,) * 2, (65**4,)])
def test_an_array_past_the_limit_is_refused_before_it_is_loaded(tmp_path, shape):
    # The files end after their headers, so loading them would give another error.
    with (tmp_path / "big.npy").open("wb") as stream:
        header = {"descr": "|u1", "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(stream, header)
    with zipfile.ZipFile(tmp_path / "big.npz", "w") as archive:
        archive.write(tmp_path / "big.npy", "P.npy")
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match=r"(1025 is|65 are) above the limit"):
            check(path)


@pytest.mark.filterwarnings("error")
def test_sparse_matlab_arrays_rest_on_no_default_of_scipy(tmp_path):
    matrix = forms.matrix_of(forms.tensor_of(forms.quantum_squares(3, 2, np.random.default_rng(0))))
    savemat(tmp_path / "a.mat", {"U": csc_array(matrix)})
    assert check(tmp_path / "a.mat").two_unitary
