"""The method `crossings`, and the record on which order 8 rests."""

import hashlib
import json
import sys
from dataclasses import replace

import pytest

import mcoqls
from mcoqls.certificates.patterns.cases import CaseFormula, cases
from mcoqls.search.checkpoint import Checkpoint
from mcoqls.search.fingerprint import fingerprint
from mcoqls.search.kinds import kind_named
from mcoqls.search.methods import crossings
from mcoqls.search.problem import Context, OutOfTime, Problem
from mcoqls.search.running.results import shipped_results

pytestmark = pytest.mark.slow

FIVE = Problem.of_order("pattern", 5, half=True)


def test_it_finds_the_pattern_that_survives_at_order_6():
    problem = Problem.of_order("pattern", 6, half=True)
    verdict = crossings.solve(problem, Context())
    assert verdict.outcome == "found"
    assert kind_named("pattern").document(problem, verdict.solution)["half"]


def test_a_certificate_needs_every_case_and_its_own_proof(tmp_path):
    options = {"kind": "pattern", "method": "crossings", "half": True, "proof": True, "jobs": 1}
    (result,) = mcoqls.find(5, out=tmp_path, **options)
    assert (result.outcome, mcoqls.verify(result.proof)[0].excludes) == ("none", 5)
    saved = json.loads(result.proof.read_text())
    for case, name in zip(saved["cases"], saved["proofs"], strict=True):
        digest = hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()
        assert result.details["closed"][case]["proof_sha256"] == digest
    for change, reason in [
        ({"cases": saved["cases"][1:], "proofs": saved["proofs"][1:]}, "is missing"),
        ({"cases": [], "proofs": [], "order": 8, "half": False}, "is missing"),
        ({"proofs": saved["proofs"][1:]}, "wrong number"),
        ({"proofs": saved["proofs"][::-1]}, "does not refute the case"),
        ({"cases": "all"}, "list of strings"),
    ]:
        result.proof.write_text(json.dumps(saved | change))
        (verdict,) = mcoqls.verify(result.proof)
        assert (verdict.valid, verdict.excludes) == (False, None)
        assert reason in verdict.reason


def one_case(checkpoint, proof=False):
    """Run until one more case is closed."""

    def mapper(function, items):
        for number, item in enumerate(items):
            if number:
                raise OutOfTime
            yield function(item)

    return crossings.solve(FIVE, Context(mapper=mapper, checkpoint=checkpoint, proof=proof))


def test_a_stopped_search_goes_on_and_says_what_it_took_on_trust():
    saved = Checkpoint(content=b"damaged")
    first, second = one_case(saved), one_case(saved)
    assert (first.outcome, first.reason) == ("undecided", "out of time; 1 of 2 cases closed")
    assert second.outcome == "none"
    assert "1 of them by a checkpoint whose proofs this run did not check" in second.reason
    assert one_case(replace(saved), proof=True).outcome == "undecided"
    assert one_case(replace(saved, code="other")).outcome == "undecided"


def test_no_change_of_option_destroys_a_saved_proof(tmp_path):
    saved = Checkpoint(tmp_path / "checkpoints/pattern-5-half-crossings", FIVE.slug)
    saved.code = fingerprint(crossings.__name__)
    one_case(saved, proof=True)
    (proof,) = saved.load()[2].items()
    options = {"kind": "pattern", "method": "crossings", "half": True, "jobs": 1, "out": tmp_path}
    assert mcoqls.find(5, **options)[0].outcome == "none"
    assert proof in saved.load()[2].items()
    verdict = one_case(replace(saved, path=None, content=saved.path.read_bytes()), proof=True)
    assert verdict.outcome == "none" and proof in verdict.proofs.items()
    assert mcoqls.find(5, proof=True, **options)[0].proof and not saved.path.exists()


def test_the_proofs_of_other_code_are_checked_again():
    one_case(saved := Checkpoint(), proof=True)
    _, index, files = saved.load()
    for proofs, reused in (files, 1), (dict.fromkeys(files, b"junk"), 0):
        saved.save(index, proofs)
        verdict = crossings.solve(FIVE, Context(checkpoint=replace(saved, code="other")))
        solvers = [record["solver"] for record in verdict.details["closed"].values()]
        assert (verdict.outcome, solvers.count("a checkpoint")) == ("none", reused)
        assert "did not check" not in verdict.reason


def test_a_checkpoint_has_no_say_in_the_list_of_cases():
    (saved := Checkpoint()).save({"cases": [], "closed": {"0": {}}}, {})
    verdict = crossings.solve(FIVE, Context(checkpoint=saved))
    assert sorted(verdict.details["closed"]) == sorted(cases(5, True))


@pytest.mark.parametrize("proof", ["", "999999 0 1 0\n"])
def test_a_solver_that_claims_a_case_without_a_proof_closes_nothing(tmp_path, monkeypatch, proof):
    (tmp_path / "cadical").write_text(
        f"#!{sys.executable}\nimport sys\nif sys.argv[1] == '--version': sys.exit(print('3.0.1'))\n"
        f"open(sys.argv[-1], 'w').write({proof!r})\nsys.exit(20)\n"
    )
    (tmp_path / "cadical").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    verdict = crossings.solve(Problem.of_order("pattern", 7), Context())
    assert (verdict.outcome, verdict.details["closed"]) == ("undecided", {})
    assert "proof was refused" in verdict.reason


def test_the_record_of_order_8_closes_the_very_formulas_of_this_code():
    (result,) = (one for one in shipped_results("patterns") if one.outcome == "none")
    assert (result.order, result.half) == (8, False)
    assert sorted(result.details["closed"]) == sorted(cases(8, False))
    for case, record in result.details["closed"].items():
        literals = CaseFormula(8, False, case).literals().astype("<i4")
        assert hashlib.sha256(literals.tobytes()).hexdigest() == record["formula_sha256"]
