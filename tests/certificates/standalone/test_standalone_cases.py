"""The referee's checker of an impossibility: its formulas, its list of blocks, its proofs."""

import bz2
import gzip
import json
import lzma
import random
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mcoqls
from mcoqls.certificates.patterns import crossings
from mcoqls.certificates.patterns.cases import CaseFormula, cases
from mcoqls.certificates.patterns.encoding import PatternFormula
from mcoqls.certificates.standalone import blocks, command, lrat, patterns
from mcoqls.certificates.standalone.fields import Invalid
from mcoqls.certificates.store import shipped_impossible

sys.path.append(str(Path(__file__).parents[1] / "proofs"))
from proof_mutants import binary, false_proofs

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("n", "half"), [(2, False), (3, True), (4, False), (5, True), (5, False)])
def test_both_encoders_write_the_same_clauses(n, half):
    formula = patterns.Formula(n, half)
    assert formula.clauses(None) == list(PatternFormula(n, half).clauses())
    for case in ["1100 0110 0010 1001", "1110 0110 0010 1001"] * (n == 5):
        block = blocks.read_block(case, 4)
        assert formula.clauses(block) == list(CaseFormula(n, half, case).clauses())


@pytest.mark.parametrize(
    ("n", "half"),
    [
        *((n, half) for n in range(2, 8) for half in (False, True) if (n, half) != (7, True)),
        pytest.param(7, True, marks=pytest.mark.slow),
        pytest.param(8, False, marks=pytest.mark.slow),
    ],
)
def test_both_programs_list_the_same_blocks(n, half):
    own = blocks.sorted_blocks(n - 1, 1 if half else 2)
    assert set(map(crossings.normal_form, own)) == set(crossings.crossings(n, half))


def test_no_case_may_be_missing():
    listed = [blocks.read_block(case, 6) for case in cases(7, False)]
    blocks.require_cover([blocks.columns(block, 6)[::-1] for block in listed], 6, False)
    for missing in listed[::2]:
        with pytest.raises(Invalid, match="is missing"):
            blocks.require_cover([block for block in listed if block != missing], 6, False)


def test_a_proof_by_cases_passes_and_its_mutants_do_not(tmp_path, capsys):
    (result,) = mcoqls.find(5, kind="pattern", method="crossings", proof=True, jobs=1, out=tmp_path)
    true = json.loads(result.proof.read_text())
    for changes, status in [
        ({}, 0),
        ({"cases": [], "proofs": []}, 1),
        ({"proofs": []}, 1),
        ({"half": True}, 1),
        ({"cases": ["11 11"]}, 2),
        ({"cases": [7]}, 2),
        ({"proofs": ["absent"]}, 2),
    ]:
        result.proof.write_text(json.dumps(true | changes))
        assert command.main([str(result.proof)]) == status == _status(result.proof)
    capsys.readouterr()
    assert command.main(["--cnf", "--case=1", str(result.proof)]) == 0
    printed = capsys.readouterr().out.splitlines(True)
    assert printed == list(CaseFormula(5, False, *true["cases"]).dimacs())[-len(printed) :]
    assert command.main(["--cnf", str(result.proof)]) == 2


def _status(path):
    (result,) = mcoqls.verify(path)
    return 2 if result.malformed else int(not result.valid)


def test_the_syntax_of_the_cases_is_checked_before_any_block_is_listed(monkeypatch):
    monkeypatch.delattr(crossings, "crossings")
    nine = {"format": 1, "kind": "impossibility", "order": 9, "cases": ["1"], "proofs": ["a"]}
    with pytest.raises(mcoqls.InputError, match="8 words of 8 digits"):
        mcoqls.certificates.kinds.check(nine, Path())
    with pytest.raises(mcoqls.HypothesisError, match="number of proofs"):
        mcoqls.certificates.kinds.check(nine | {"cases": []}, Path())


def test_every_spelling_of_a_proof_is_read_and_damage_is_unreadable(tmp_path):
    shipped = shipped_impossible()[4]
    document = json.loads(shipped.read_text())
    text = lzma.decompress(shipped.with_name(document["proofs"][0]).read_bytes())
    (path := tmp_path / "four.json").write_text(json.dumps(document | {"proofs": ["proof"]}))
    plain = [text, binary(text.decode(), is_lrat=True)]
    packed = [pack(one) for one in plain for pack in (gzip.compress, lzma.compress, bz2.compress)]
    padded = lzma.compress(text[:99]) + bytes(4) + lzma.compress(text[99:]) + bytes(8)
    for data in *plain, *packed, padded:
        for proof, status in (data, 0), (data.rstrip(b"\0")[:-3], 2):
            (tmp_path / "proof").write_bytes(proof)
            assert command.main([str(path)]) == status == _status(path)
    # These are true proofs in forms that only the package reads.
    steps = [line.partition(" ")[2] for line in text.decode().splitlines() if " d " not in line]
    drat = "".join(
        " ".join(words[: words.index("0") + 1]) + "\n" for words in map(str.split, steps)
    )
    for proof in (
        drat.encode(),
        binary(drat),
        binary("1 -1 0\n" + drat),
        binary(text.decode(), True, False),
    ):
        (tmp_path / "proof").write_bytes(proof)
        assert (command.main([str(path)]), _status(path)) == (2, 0)


@given(st.integers(0, 2**32).map(random.Random))
@settings(max_examples=30)
def test_no_proof_refutes_a_satisfiable_formula(rng):
    for clauses, proof in false_proofs(rng):
        steps = [list(map(int, line.split())) for line in proof.splitlines() if "d" not in line]
        with pytest.raises((Invalid, ValueError)):
            lrat.check_lrat(clauses, steps, "it")
