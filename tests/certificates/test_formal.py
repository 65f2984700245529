"""The data of the formal proofs, and the script that checks them. CI runs that script in full."""

import json
import re
import runpy
import shutil
import subprocess
from ast import literal_eval
from itertools import product
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
FORMAL = ROOT / "certificates" / "formal"
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")


def defined(name):
    (text,) = re.findall(rf"Definition {name} := ([^.]*)\.", (FORMAL / "Data.v").read_text())
    return literal_eval(text.replace("::", "").replace(";", ","))


@pytest.mark.parametrize("n", [27, 32, 48])
def test_the_data_is_that_of_the_shipped_certificate(n):
    shipped = json.loads((FORMAL.parent / "store" / f"factorization-{n}.json").read_text())
    for key in "rows", "columns", "A", "B":
        assert defined(f"{key}{n}") == shipped[key]


def test_the_data_of_order_64_is_the_papers():
    paper = json.loads((FORMAL.parent / "store" / "endomorphism-64.json").read_text())
    assert defined("rows64") == defined("columns64") == paper["group"]
    for one, other in "AB", "BA":
        pairs = product(np.array(paper[one]), np.array(paper[other]))
        points = [np.r_[u + v, u + v @ paper["T"]] % (paper["group"] * 2) for u, v in pairs]
        assert defined(f"{one}64") == sorted(point.tolist() for point in points)


@pytest.mark.parametrize("n", [2, 3, 4, 5, pytest.param(6, marks=pytest.mark.slow)])
def test_the_refutations_are_those_that_the_script_writes(n):
    refutation = runpy.run_path(str(FORMAL / "refute.py"))["refutation"]
    assert refutation(n) in (FORMAL / "Refutations.v").read_text()


def test_the_manual_names_the_theorems_and_no_others():
    proved = re.findall(r"^Theorem (\w+)", (FORMAL / "Theorems.v").read_text(), re.MULTILINE)
    cells = re.findall(r"^\| (`.*?) \|", (ROOT / "docs" / "formal.md").read_text(), re.MULTILINE)
    assert sorted(re.findall(r"`(\w+)`", "".join(cells))) == sorted(proved)


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FORMAL, tmp_path / "formal")


def check(folder, name):
    before = sorted(folder.iterdir())
    run = subprocess.run(["bash", folder / "check.sh", name], capture_output=True, text=True)
    assert sorted(folder.iterdir()) == before
    return run


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("step", "status"),
    [
        ("Lemma step : 1 = 1. Proof. reflexivity. Qed.", 0),
        ("Lemma step : 1 = 1. Admitted.", 1),
        ("Axiom step : 1 = 1.", 1),
    ],
)
def test_a_theorem_may_rest_on_no_assumption(copy, step, status):
    (copy / "Step.v").write_text(step)
    (copy / "Top.v").write_text("Require Step.\nTheorem top : 1 = 1. exact Step.step. Qed.\n")
    run = check(copy, "Top")
    assert run.returncode == status
    assert "Step.step" in run.stderr if status else run.stdout == "proved: top\n"


@needs_coq
@pytest.mark.slow
def test_a_false_step_stops_the_check(copy):
    (copy / "Top.v").write_text("Theorem top : 0 = 1. reflexivity. Qed.\n")
    run = check(copy, "Top")
    assert (run.returncode, "Top.v does not compile" in run.stderr) == (1, True)
