"""The exact and the standalone checker, against each other and against the arrays."""

import copy
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper_data import paper_64

import mcoqls
from mcoqls import HypothesisError, InputError
from mcoqls.certificates.kinds import check, encode
from mcoqls.certificates.standalone import command, groups
from mcoqls.certificates.standalone.fields import Invalid
from mcoqls.constructions.orthomorphisms import near_linear
from mcoqls.constructions.veronese import veronese

VALID = {
    "factorization": encode(veronese(3)),
    "endomorphism": encode(paper_64()),
    "orthomorphisms": encode(near_linear(11)),
    "tiling": encode(paper_64().tiling),
}


def standalone(document):
    name, order = groups.check(command.parse(json.dumps(document), groups.KINDS))
    return order if name == "MCOQLS" else None


def verdicts(document):
    """Return what each checker says: an order, None, "invalid" or "malformed"."""
    try:
        exact = check(document).order
    except (HypothesisError, InputError) as error:
        exact = "invalid" if isinstance(error, HypothesisError) else "malformed"
    try:
        return exact, standalone(document)
    except Invalid:
        return exact, "invalid"
    except (ValueError, KeyError, TypeError, AttributeError):
        return exact, "malformed"


def edited(kind, **fields):
    return copy.deepcopy(VALID[kind]) | fields


def exchanged(points, i, j, part):
    points = copy.deepcopy(points)
    points[i][part], points[j][part] = points[j][part], points[i][part]
    return points


def shifted(points, moduli, by):
    return (np.add(points, by) % moduli).tolist()


def linear(c, n):
    return [[c * x % n] for x in range(n)]


def graph(c):
    return [[x, c * x % 5] for x in range(5)]


def faults():
    """Yield the name of a condition, and a certificate that breaks it."""
    f, e, o = (VALID[kind] for kind in ("factorization", "endomorphism", "orthomorphisms"))
    columns = slice(3, 6)
    yield "repeated sum", edited("factorization", A=exchanged(f["A"], 1, 2, columns))
    yield "repeated sum", edited("tiling", B=e["A"])
    lines = {"order": 5, "rows": [5], "columns": [5], "A": graph(1), "B": graph(2)}
    yield "not of full rank", edited("factorization", **lines)
    yield "not of full rank", edited("tiling", group=[4], A=[[0], [1]], B=[[0], [2]])
    yield "not of full rank", edited("orthomorphisms", theta=linear(2, 11), eta=linear(3, 11))
    # An automorphism of the whole group keeps the factorization, but moves the rows.
    sheared = {name: exchanged(np.array(f[name]).T.tolist(), 0, 3, slice(None)) for name in "AB"}
    sheared = {name: np.array(rows).T.tolist() for name, rows in sheared.items()}
    yield "projection not bijective", edited("factorization", **sheared)
    yield "not normalized", edited("factorization", A=shifted(f["A"], 3, [1, 0, 0, 0, 0, 0]))
    yield "not normalized", edited("tiling", B=shifted(e["B"], e["group"], [1, 0, 0, 0]))
    yield "not normalized", edited("orthomorphisms", theta=shifted(o["theta"], 11, 1))
    yield "wrong order", edited("factorization", order=28)
    yield "wrong order", edited("endomorphism", order=8)
    yield "wrong size", edited("factorization", A=f["A"][:-1])
    yield "wrong size", edited("endomorphism", T=e["T"][:-1])
    yield "out of range", edited("factorization", B=[*f["B"][:-1], np.add(f["B"][-1], 3).tolist()])
    yield "T is not well defined", edited("endomorphism", T=[*e["T"][:3], [1, 0, 0, 0]])
    yield "id - T is not invertible", edited("endomorphism", T=np.eye(4, dtype=int).tolist())
    yield r"repeated sum in A \+ T", edited("endomorphism", T=[[0] * 4] * 4)
    # Exchanging the two maps keeps every condition but this one and full rank.
    yield "eta is not additive", edited("orthomorphisms", theta=o["eta"], eta=o["theta"])
    yield "not a permutation", edited("orthomorphisms", eta=linear(1, 11))
    point = {"order": 1, "rows": [1], "columns": [1], "A": [[0, 0]], "B": [[0, 0]]}
    yield "trivial group", edited("factorization", **point)
    yield "trivial group", edited("orthomorphisms", group=[1], theta=[[0]], eta=[[0]])
    yield "trivial group", edited("tiling", group=[], A=[[]], B=[[]])
    yield "trivial group", edited("endomorphism", order=1, group=[1], A=[[0]], B=[[0]], T=[[0]])


def test_both_checkers_accept_each_kind():
    assert [verdicts(one) for one in VALID.values()] == [(n, n) for n in (27, 64, None, None)]


@pytest.mark.parametrize(("condition", "document"), list(faults()))
def test_both_checkers_refuse_a_broken_condition(condition, document):
    assert verdicts(document) == ("invalid", "invalid")
    with pytest.raises(HypothesisError, match=condition):
        check(document)


@pytest.mark.slow
@settings(max_examples=200)
@given(st.sampled_from(list(VALID)), st.integers(0, 2**32))
def test_the_checkers_agree_on_mutations(kind, seed):
    rng, document = np.random.default_rng(seed), edited(kind)
    moduli = document.get("group") or document["rows"] + document["columns"]
    name = rng.choice([name for name in ("A", "B", "T", "theta", "eta") if name in document])
    points = document[name]
    i, j = rng.integers(len(points), size=2)
    document[name] = [
        [*points[:i], rng.integers(moduli).tolist(), *points[i + 1 :]],
        exchanged(points, i, j, slice(rng.integers(len(moduli)), None)),
        shifted(points, moduli, np.negative(points[i])),
        shifted(np.multiply(points, rng.integers(4)), moduli, 0),
    ][rng.integers(4)]
    exact, other = verdicts(document)
    assert exact == other != "malformed"


@pytest.mark.slow
def test_the_checkers_agree_with_the_arrays():
    """The arrays come from the formula of Construction 3.1, written out again for Z3³."""
    rng, seen = np.random.default_rng(0), set()
    characters = np.indices((3,) * 6).reshape(6, -1).T
    linear_factor = [x + x for x in np.indices((3,) * 3).reshape(3, -1).T.tolist()]
    documents = [edited("factorization", A=linear_factor, B=linear_factor)]
    documents[0]["B"] = shifted(np.multiply(linear_factor, [1, 1, 1, 2, 2, 2]), 3, 0)
    for _ in range(6):
        a, (i, j) = VALID["factorization"]["A"], rng.integers(1, 27, size=2)
        documents.append(edited("factorization", A=exchanged(a, i, j, slice(3, 6))))
        documents.append(edited("factorization", A=shifted(a, 3, np.negative(a[i]))))
    for document in documents:
        phases = (characters @ np.array(sorted(document[name])).T for name in "AB")
        squares = (np.exp(2j * np.pi * p / 3).reshape(27, 27, 27) / np.sqrt(27) for p in phases)
        report = mcoqls.check(*squares)
        seen.add((report.orthogonal, report.maximal))
        assert verdicts(document) == (27 if report.passed and report.maximal else "invalid",) * 2
    assert seen == {(True, True), (True, False), (False, True)}


def test_the_store_passes_both_checkers():
    results = mcoqls.verify()
    assert all(result.valid for result in results)
    assert {27, 32, 64, 128} <= {result.order for result in results}
    assert [result.excludes for result in results if result.excludes][:6] == [2, 3, 4, 5, 6, 7]
    for result in results:
        document = json.loads(result.file.read_text())
        assert document["provenance"]
        if result.kind not in groups.KINDS:  # Their tests have second opinions.
            continue
        if (result.order or 0) <= 128:  # benchmarks/checks.py runs the slow checker on all.
            assert standalone(document) == result.order


def test_arrays_that_do_not_fit_leave_a_certificate_valid(run, tmp_path):
    run("explain", 100_003, "--out", tmp_path / "large.json")
    status, out, _ = run("verify", tmp_path, "--numeric")
    assert status == 0
    assert "valid, an MCOQLS(100003); NOT checked numerically" in out


def test_one_bad_file_does_not_stop_the_rest(run, tmp_path):
    (tmp_path / "a.json").write_text("{")
    (tmp_path / "b.json").write_text(json.dumps(edited("factorization", order=28)))
    (tmp_path / "c.json").write_text(json.dumps(edited("factorization", remark="ignored")))
    status, out, _ = run("verify", tmp_path, "--json", "--numeric")
    rows = [json.loads(line) for line in out.splitlines()]
    assert status == 2
    assert [(row["valid"], row["order"]) for row in rows] == [(False, None)] * 2 + [(True, 27)]
    assert "wrong order" in rows[1]["reason"]
    assert rows[2]["numeric_error"] < 1e-12
    assert run("verify", tmp_path / "b.json")[0] == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not valid JSON"),
        ("[1]", "a JSON object"),
        ("[" * 100_000, "nested deeper"),
        ('{"format": 1, "format": 1}', "stands twice"),
        (json.dumps(edited("factorization", format=2)), "unknown format 2"),
        (json.dumps(edited("factorization") | {"kind": "square"}), "unknown kind"),
        (json.dumps(edited("factorization", order=27.0)), "must be an integer"),
        (json.dumps(edited("factorization", rows=[3, 3, True])), "positive integers"),
        (json.dumps(edited("factorization", rows=[10**30])), "past the limit"),
        (json.dumps(edited("factorization", A=[[0, 0]])), "not a list of 6 integers"),
        (json.dumps(edited("tiling", B=None)), "must be a list"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_certificate_gets_one_line(refusal, tmp_path, text, cause):
    (tmp_path / "bad.json").write_text(text)
    assert cause in refusal("verify", tmp_path / "bad.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_encodings_line_ends_and_letter_case_do_not_matter(tmp_path, encoding):
    text = json.dumps(VALID["endomorphism"], indent=1).upper().replace("\n", "\r\n\r\n")
    (tmp_path / "one.json").write_bytes(text.encode(encoding))
    assert mcoqls.verify(tmp_path / "one.json")[0].order == 64
    assert command.main([str(tmp_path / "one.json")]) == 0
