"""Pictures and exports of certificates, with real GAP and pdfLaTeX where they are installed."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from paper_data import paper_64

from mcoqls import HypothesisError, InputError, export, plot
from mcoqls.certificates.kinds import check, encode
from mcoqls.constructions.orthomorphisms import combine, near_linear
from mcoqls.interface.cli import main
from mcoqls.interface.reports.plotting import _overlay, draw

DOCUMENTS = {
    "factorization": encode(paper_64().factorization),
    "endomorphism": encode(paper_64()),
    "tiling": encode(paper_64().tiling),
    "orthomorphisms": encode(near_linear(9)),
}


@pytest.fixture
def saved(tmp_path):
    def save(document):
        path = tmp_path / "certificate.json"
        path.write_text(json.dumps(document))
        return path

    return save


def graph(function, order=5):
    return [[x, function(x) % order] for x in range(order)]


def swapped(points, part):
    """Exchange a part of the coordinates between two points."""
    points = np.array(points)
    points[[1, 2], part] = points[[2, 1], part]
    return points.tolist()


def faults():
    """For each kind, changes that break one condition, with the words that name it."""
    a, nine = DOCUMENTS["factorization"]["A"], DOCUMENTS["orthomorphisms"]
    lines = {"order": 5, "rows": [5], "columns": [5], "A": graph(lambda x: x)}
    shifted = [[(x[0] + 2) % 4, *x[1:]] for x in DOCUMENTS["tiling"]["B"]]
    linear = [[(2 * x) % 7] for x in range(7)], [[(3 * x) % 7] for x in range(7)]
    return {
        "factorization": [
            ({"order": 63}, "stated order"),
            ({"order": 1, "rows": [1], "columns": [1], "A": [[0, 0]], "B": [[0, 0]]}, "two elem"),
            ({"A": [[4, *a[0][1:]], *a[1:]]}, "in range"),
            ({"A": [*a[:-1], a[-1][:4] + a[1][4:]]}, "projections"),
            ({"A": swapped(a, slice(4, None))}, "A + B is a factorization"),
            (lines | {"B": graph(lambda x: 2 * x)}, "full rank"),
        ],
        "tiling": [({"B": shifted}, "contain zero")],
        "endomorphism": [
            ({"T": [[2, 0, 0, 0], [0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 1, 1]]}, "well defined"),
            ({"T": np.eye(4, dtype=int).tolist()}, "id - T"),
            ({"T": [[0] * 4] * 4}, "A + T(B)"),
        ],
        "orthomorphisms": [
            ({"eta": nine["theta"], "theta": nine["eta"]}, "additive"),
            ({"theta": nine["eta"]}, "permutations"),
            ({"group": [7], "theta": linear[0], "eta": linear[1]}, "full rank"),
        ],
    }


def gap(tmp_path, script, *options):
    (tmp_path / "check.g").write_text(script)
    command = ["gap", "-q", "-A", *options]
    if "--quitonbreak" in options:
        command, script = [*command, tmp_path / "check.g"], ""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, input=script, text=True, timeout=120, **streams)


needs_gap = pytest.mark.skipif(not shutil.which("gap"), reason="GAP is not installed")


@pytest.mark.slow
@needs_gap
def test_gap_accepts_each_kind_and_refuses_each_fault(saved, tmp_path):
    script, expected = "SizeScreen([1000, 24]);;\n", []
    for kind, changes in faults().items():
        script += export(saved(DOCUMENTS[kind]), "gap")
        expected.append("valid: ")
        for change, words in changes:
            fields = (f"{k} := {json.dumps(v)}" for k, v in (DOCUMENTS[kind] | change).items())
            script += f"CheckCertificate(rec({', '.join(fields)}));\n"
            expected.append(words)
    # A factor Z1 is allowed, and must not shift the generators.
    nine = DOCUMENTS["orthomorphisms"]
    padded = {key: [[x, 0, y] for x, y in nine[key]] for key in ("theta", "eta")}
    script += export(saved(nine | padded | {"group": [3, 1, 3]}), "gap")
    expected.append("valid: ")
    output = gap(tmp_path, script, "-T").stdout
    verdicts = re.findall(r"^valid: .*|invalid certificate.*", output, re.MULTILINE)
    assert len(verdicts) == len(expected), output
    for verdict, words in zip(verdicts, expected, strict=True):
        assert words in verdict


@pytest.mark.slow
@needs_gap
def test_gap_exits_with_an_error_on_an_edited_export(tmp_path):
    script = export(64, "gap").replace("order := 64", "order := 65")
    done = gap(tmp_path, script, "--quitonbreak")
    assert done.returncode != 0 and "valid: an" not in done.stdout


def test_latex_holds_the_papers_data():
    text = export(64).replace("$", "")
    assert r"A = \{0000, 0001, 0100, 0301, 1000, 1110, 3001, 3311\}" in text
    assert r"B = \{0000, 0010, 1200, 1311, 2110, 2300, 3101, 3210\}" in text
    assert "2000, 0200, 0011, 0011" in text


def test_the_latex_table_gives_back_the_certificate(saved):
    document = DOCUMENTS["factorization"]
    text = export(saved(document))

    def line(name):
        rows = " ".join(row for row in text.splitlines() if row.startswith(f"{name} &"))
        return [[int(digit) for digit in word] for word in re.findall(r"\d+", rows)]

    for name, key in ("f(x)", "A"), ("g(x)", "B"):
        assert [x + y for x, y in zip(line("x"), line(name), strict=True)] == document[key]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_within_the_margins(saved, tmp_path):
    documents = [*DOCUMENTS.values(), encode(combine(near_linear(9), near_linear(11)))]
    body = "\n".join(export(saved(document)) for document in documents)
    preamble = r"\documentclass{article}\usepackage{amssymb}\begin{document}"
    (tmp_path / "paper.tex").write_text(f"{preamble}\n{body}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout


@pytest.mark.parametrize("format", ["latex", "gap"])
def test_no_text_of_a_file_reaches_an_export(saved, format):
    document = DOCUMENTS["tiling"]
    plain = export(saved(document), format)
    assert export(saved(document | {"provenance": {"by": '\\input{x}"); Exec("'}}), format) == plain


def test_the_picture_shows_the_graphs_and_their_disjoint_spectra():
    document = DOCUMENTS["factorization"]
    (first, overlay, second), moduli = draw(check(document)).axes, document["rows"]
    spectra = []
    for index, key in enumerate("AB"):
        indicator = np.zeros(moduli * 2)
        indicator[tuple(np.transpose(document[key]))] = 1
        points = (first, second)[index].collections[0].get_offsets()
        np.testing.assert_array_equal(points, np.argwhere(indicator.reshape(64, 64)))
        spectra.append(overlay.images[index].get_array().filled(0))
        transform = np.abs(np.fft.fftn(indicator)).reshape(64, 64) / 64
        np.testing.assert_allclose(spectra[-1], transform.T, atol=1e-12)
    assert np.argwhere(spectra[0] * spectra[1]).tolist() == [[0, 0]]
    assert np.argwhere(~overlay.images[2].get_array().mask).tolist() == [[0, 0]]


def test_the_overlay_would_show_spectra_that_meet():
    figure = Figure()
    _overlay(figure.subplots(), {"f": np.eye(3), "g": np.diag([1, 0, 0.5])})
    assert np.argwhere(~figure.axes[0].images[2].get_array().mask).tolist() == [[0, 0], [2, 2]]


def test_the_commands_write_files(saved, tmp_path):
    source = str(saved(DOCUMENTS["orthomorphisms"]))
    assert main(["plot", source, "--out", str(tmp_path / "a.SVG")]) == 0
    assert ElementTree.parse(tmp_path / "a.SVG").getroot().tag.endswith("svg")
    assert main(["export", source, "--out", str(tmp_path / "a.g")]) == 0
    assert (tmp_path / "a.g").read_text() == export(source, "gap")
    assert main(["export", source, "--out", source]) == 2
    assert json.loads((tmp_path / "certificate.json").read_text()) == DOCUMENTS["orthomorphisms"]


def test_what_cannot_be_shown_is_refused(saved, tmp_path):
    with pytest.raises(InputError, match="no permutations"):
        plot(saved(DOCUMENTS["tiling"]), tmp_path / "a.png")
    with pytest.raises(InputError, match=r"\.svg"):
        plot(64, tmp_path / "a.txt")
    with pytest.raises(InputError, match="no stored certificate has order 7"):
        export(7)
    with pytest.raises(HypothesisError, match="wrong order"):
        export(saved(DOCUMENTS["endomorphism"] | {"order": 7}))
    assert not list(tmp_path.glob("a.*"))
