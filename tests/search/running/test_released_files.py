"""What release 0.2.0 (ac3395a) wrote opens and resumes. That release made all of the data."""

import hashlib
import json
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

import mcoqls
from mcoqls.search.checkpoint import RELEASED, SPECTRAL_AS_RELEASED
from mcoqls.search.fingerprint import fingerprint
from mcoqls.search.running.results import shipped_results

pytestmark = pytest.mark.slow

OLD = Path(__file__).parents[2] / "data" / "ac3395a"
DIMACS = json.loads((OLD / "dimacs.json").read_text())


def rows(text):
    return list(map(json.loads, text.splitlines()))


def resumed(tmp_path, checkpoint, search):
    (tmp_path / "checkpoints").mkdir()
    name = checkpoint.removesuffix("-with-proofs")
    shutil.copy(OLD / "checkpoints" / checkpoint, tmp_path / "checkpoints" / name)
    (tmp_path / "campaign.toml").write_text(f"[[search]]\n{search}")
    (result,) = mcoqls.run(tmp_path / "campaign.toml", out=tmp_path, jobs=1)
    assert result.outcome == "none"
    return result


def test_certificates_of_every_kind_verify_as_they_did(run, monkeypatch):
    monkeypatch.chdir(OLD / "campaign")
    then, now = rows(Path("verified.jsonl").read_text()), rows(run("verify", "out", "--json")[1])
    assert len({row["kind"] for row in then}) == 10
    for old, new in zip(then, now, strict=True):
        assert old["valid"] and old.items() <= new.items()


def test_a_finished_campaign_keeps_every_decision_and_every_line(run, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(OLD / "campaign", tmp_path / "copy"))
    *then, _ = rows(Path("printed.jsonl").read_text())
    *now, retried = rows(run("run", "campaign.toml", "--out", "out", "--jobs", 1, "--json")[1])
    for old, new in zip(then, now, strict=True):
        bare = not (old["certificate"] or old["proof"] or old["method"] == "lemma")
        assert (old | {"other_code": bare}).items() <= new.items()
    assert (retried["outcome"], retried["seed"] != 0) == ("undecided", True)
    before = (OLD / "campaign/out/results.jsonl").read_text().splitlines()
    assert set(before) < set(Path("out/results.jsonl").read_text().splitlines())


@pytest.mark.parametrize("proof", [False, True])
def test_a_checkpoint_of_crossings_resumes(tmp_path, proof):
    search = 'targets = 5\nkind = "pattern"\nmethod = "crossings"\nhalf = true\n'
    name = "pattern-5-half-crossings" + "-with-proofs" * proof
    result = resumed(tmp_path, name, search + f"proof = {proof}")
    if proof:
        assert mcoqls.verify(result.proof)[0].excludes == 5
    else:
        assert "1 of them by a checkpoint" in result.reason
    (saved,) = json.loads(zipped_index(name))["closed"].items()
    assert saved in result.details["closed"].items()


def zipped_index(name):
    with ZipFile(OLD / "checkpoints" / name) as archive:
        return archive.read("index.json")


def test_a_checkpoint_of_spectral_resumes_to_the_counts_of_the_record(tmp_path, monkeypatch):
    # If this fails: does the edit leave each task and its result as they were? Only then repin.
    assert fingerprint("mcoqls.search.methods.spectral") == SPECTRAL_AS_RELEASED
    name = "factorization-4x2-4x2-spectral"
    assert json.loads(zipped_index(name))["header"]["code"] == RELEASED
    monkeypatch.setattr("mcoqls.search.running.scheduler._QUICK", 0)
    result = resumed(tmp_path, name, 'targets = "4x2"\nmethod = "spectral"')
    assert "from a checkpoint" in result.reason
    assert result.details == next(r.details for r in shipped_results() if r.groups == result.groups)


def test_a_stopped_campaign_goes_on(tmp_path):
    out = shutil.copytree(OLD / "stopped/out", tmp_path / "out")
    lemma, result = mcoqls.run(OLD / "stopped/campaign.toml", out=out)
    assert (lemma.outcome, lemma.fingerprint, lemma.other_code) == ("none", RELEASED, False)
    assert (result.outcome, "from a checkpoint" in result.reason) == ("none", True)
    assert result.details == next(r.details for r in shipped_results() if r.groups == result.groups)


@pytest.mark.parametrize(
    "arguments", [pytest.param(a, marks=[pytest.mark.slow] * ("method" in a)) for a in DIMACS]
)
def test_the_dimacs_files_are_the_same_but_for_the_version(run, tmp_path, arguments):
    assert run("dimacs", *arguments.split(), "--out", tmp_path)[0] == 0
    made_by = f"mcoqls {mcoqls.__version__},".encode(), b"mcoqls 0.2.0,"
    texts = {path.name: path.read_bytes().replace(*made_by, 1) for path in tmp_path.iterdir()}
    assert {k: hashlib.sha256(v).hexdigest()[:32] for k, v in texts.items()} == DIMACS[arguments]
