"""The rules and the formula of zero patterns, with their controls, and the shipped proofs."""

import json
import lzma
import subprocess
import sys
from contextlib import nullcontext
from itertools import permutations, product

import numpy as np
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

import mcoqls
from mcoqls.certificates.kinds import load
from mcoqls.certificates.patterns.encoding import PatternFormula
from mcoqls.certificates.patterns.rules import require_rules
from mcoqls.certificates.standalone import command
from mcoqls.certificates.store import STORE, shipped_impossible
from mcoqls.constructions.errors import HypothesisError
from mcoqls.constructions.switching import switch

pytestmark = pytest.mark.slow

IMPOSSIBLE = STORE / "impossible"
STANDALONE = STORE.parent / "standalone_patterns.py"


def zeros_of(square):
    cells = np.reshape(square, (len(square) ** 2, -1))
    moduli = np.abs(cells.conj() @ cells.T)
    assert not ((moduli > 1e-10) & (moduli < 1e-4)).any()
    return moduli > 1e-10


def half_pair(n):
    """The squares of the graphs of f and g of a switch. The second is maximal."""
    found = switch(n)
    chi, x = found.group.characters, found.group.elements
    return [chi(x, x)[:, None] * chi(x, np.array(f)) / n**0.5 for f in (found.f, found.g)]


def in_sorted_order(squares):
    n = len(squares[0])
    while True:
        g, h = (zeros_of(square)[0].reshape(n, n)[1:, 1:] for square in squares)
        rows = sorted(range(n - 1), key=(2 * g + h).tolist().__getitem__, reverse=True)
        columns = sorted(range(n - 1), key=(2 * g + h)[rows].T.tolist().__getitem__, reverse=True)
        if rows == columns == list(range(n - 1)):
            return squares
        cells = np.ix_([0, *np.add(rows, 1)], [0, *np.add(columns, 1)])
        squares = [square[cells] for square in squares]


def extends_to_a_model(formula, patterns):
    """Give every variable the value that the manual gives it, and evaluate the clauses."""
    n, value = formula.order, np.zeros(formula.size + 1, bool)
    for meets, terms, pattern in zip(formula.meets, formula.terms, patterns, strict=True):
        value[meets], value[terms] = pattern, pattern[:, None] & pattern
    first = np.stack([pattern[0].reshape(n, n)[1:, 1:] for pattern in patterns], axis=2)
    words = np.stack([first, first.transpose(1, 0, 2)]).reshape(2, n - 1, -1)
    agree = np.logical_and.accumulate(words[:, 1:] == words[:, :-1], axis=2)
    value[formula.terms.max() + 1 :] = agree.ravel()[: formula.size - formula.terms.max()]
    literals = formula.literals()
    true = (literals != 0) & (value[np.abs(literals)] == (literals > 0))
    return bool(np.diff(true.cumsum()[literals == 0], prepend=0).all())


def test_the_pair_of_order_27_obeys_every_rule():
    g, h = map(zeros_of, mcoqls.build(IMPOSSIBLE.parent / "factorization-27.json"))
    require_rules(g, h)
    with pytest.raises(HypothesisError, match="rule 1"):
        require_rules(g, g)


@pytest.mark.parametrize("n", [7, 8])
def test_a_true_half_pair_satisfies_the_formula_with_half_and_no_other(n):
    squares, half = half_pair(n), PatternFormula(n, half=True)
    report = mcoqls.check(*squares)
    assert report.passed
    assert report.cardinality[0] < report.cardinality[1] == n * n
    patterns = list(map(zeros_of, in_sorted_order(squares)))
    assert extends_to_a_model(half, patterns)
    assert not extends_to_a_model(PatternFormula(n), patterns)
    assert not extends_to_a_model(half, list(map(zeros_of, squares)))
    assert extends_to_a_model(PatternFormula(n, True, sort=False), list(map(zeros_of, squares)))
    require_rules(*patterns, half=True)
    with pytest.raises(HypothesisError, match="rule 2 fails in G"):
        require_rules(*patterns)


def test_the_formula_and_the_rules_agree_on_a_pattern_with_one_entry_changed():
    patterns, formula = list(map(zeros_of, half_pair(7))), PatternFormula(7, True, sort=False)
    rng, failures = np.random.default_rng(0), set()
    for square, x, y in rng.choice(np.argwhere(formula.meets), 25):
        changed = np.array(patterns)
        changed[square, [x, y], [y, x]] ^= True
        try:
            require_rules(*changed, half=True)
            failure = None
        except HypothesisError as error:
            failure = str(error)[:6]
        assert extends_to_a_model(formula, changed) == (failure is None)
        failures.add(failure)
    assert failures >= {None, "rule 1", "rule 3"}


def test_the_sorting_clauses_keep_a_member_of_every_orbit():
    """All 3^9 patterns of the first cell at order 4, under the 36 orders of rows and columns."""
    formula = PatternFormula(4)
    sorting = list(formula.clauses())[len(PatternFormula(4, sort=False)) :]
    g, h = formula.meets[:, 0].reshape(2, 4, 4)[:, 1:, 1:].reshape(2, 9)
    tables = np.array(list(product(range(3), repeat=9)))
    values = np.hstack([np.where(tables == 2, g, -g), np.where(tables == 1, h, -h)])
    with Solver(name="minisat22", bootstrap_with=sorting) as solver:
        kept = np.array([solver.solve(assumptions=row) for row in values.tolist()])
    grid, weights = np.arange(9).reshape(3, 3), 3 ** np.arange(8, -1, -1)
    moves = [grid[np.ix_(*pair)].ravel() for pair in product(permutations(range(3)), repeat=2)]
    largest = np.max([tables[:, move] @ weights for move in moves], axis=0)
    assert len(set(largest)) == 738  # By Burnside's lemma, below.
    assert sum((tables[:, move] == tables).all(axis=1).sum() for move in moves) == 738 * 36
    assert kept[largest].all()
    assert kept.sum() < len(kept) / 10


def test_the_referees_file_checks_the_shipped_proofs_with_the_standard_library():
    assert list(shipped_impossible()) == [2, 3, 4, 5, 6, 7]
    command = [sys.executable, "-I", "-S", STANDALONE, *shipped_impossible().values()]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [line.split(": ")[1] for line in lines] == [
        f"valid, no MCOQLS of order {n} exists" for n in range(2, 8)
    ]


def offered(folder, order, edit=bytes, /, **changes):
    document = json.loads(shipped_impossible()[order].read_text())
    proof = lzma.decompress((IMPOSSIBLE / document["proofs"][0]).read_bytes())
    (folder / "proof.lrat").write_bytes(edit(proof))
    (folder / "offer.json").write_text(json.dumps(document | {"proofs": ["proof.lrat"]} | changes))
    return folder / "offer.json"


def with_another_hint(proof):
    lines = [line.split() for line in proof.splitlines()]
    step = next(line for line in lines[len(lines) // 2 :] if line[1] != b"d")
    step[-2] = b"%d" % (int(step[-2]) - 1)
    return b"\n".join(map(b" ".join, lines))


@pytest.mark.parametrize(
    ("order", "edit", "changes"),
    [
        (5, lambda proof: proof[: proof.rindex(b"\n", 0, -1)], {}),
        (5, with_another_hint, {}),
        (5, bytes, {"order": 4}),
        (5, bytes, {"half": True}),
        (7, bytes, {"order": 8}),
    ],
)
def test_a_cut_changed_or_misplaced_proof_is_refused(run, tmp_path, order, edit, changes):
    path = offered(tmp_path, order, edit, **changes)
    status, out, _ = run("verify", path, "--json")
    assert (status, json.loads(out)["excludes"], json.loads(out)["checker"]) == (1, None, None)
    if order < 7:
        assert command.main([str(path)]) == 1
        assert load(offered(tmp_path, order)).excludes == order


@pytest.mark.parametrize(
    "changes",
    [{"order": 12}, {"order": 1}, {"order": "5"}, {"half": 1}, {"proofs": ["../proof.lrat"]}],
)
def test_a_malformed_impossibility_is_unusable(refusal, tmp_path, changes):
    assert next(iter(changes)) in refusal("verify", offered(tmp_path, 3, **changes))


def test_verify_names_the_order_and_the_checker_and_ends_with_a_total(run, tmp_path):
    path = offered(tmp_path, 4)
    row = json.loads(run("verify", tmp_path, "--json")[1])
    assert (row["valid"], row["order"], row["excludes"]) == (True, None, 4)
    path.with_name("wrong.json").write_text(path.read_text().replace(": 4", ": 5"))
    path.with_name("junk.json").write_text("[")
    status, out, _ = run("verify", tmp_path)
    assert f"no MCOQLS(4) exists; checked by {row['checker']}\n" in out
    assert (status, out.splitlines()[-1]) == (2, "Total 3: 1 passed, 1 failed, 1 unreadable")


def test_a_known_pair_can_be_tested_against_the_dimacs_file(run, tmp_path):
    """Order 4 has an orthogonal pair, so its pattern fails only where maximality is asked."""
    formula = CNF(from_file=run("dimacs", 4, "--kind", "pattern", "--out", tmp_path)[1].strip())
    named = [line.split()[1:] for line in formula.comments if line[:4] in ("c G ", "c H ")]
    assert len(named) == 16 * 9
    times = {"G": [0, 1, 2, 3], "H": [0, 2, 3, 1]}
    true = set()
    for square, *numbers in named:
        r, c, s, d, variable = map(int, numbers)
        if times[square][r] ^ c == times[square][s] ^ d:
            true.add(variable)
    about_names = [c for c in formula.clauses if max(map(abs, c)) <= len(named)]
    broken = [c for c in about_names if not any((abs(v) in true) == (v > 0) for v in c)]
    assert len(broken) == 2 * 16 * 6  # One for each square, cell and line that misses the cell.
    assert all(min(clause) > 0 for clause in broken)


@pytest.mark.parametrize(("p", "obeys"), [(7, False), (11, True)])
def test_quadratic_residues_give_a_pattern_at_order_11(p, obeys):
    a, b = (x[:, None] - x for x in np.divmod(np.arange(p * p), p))
    same, residue = (a == 0) & (b == 0), np.isin(a * b % p, np.arange(1, p) ** 2 % p)
    with nullcontext() if obeys else pytest.raises(HypothesisError):
        require_rules(residue | same, (~residue & (a * b != 0)) | same, False)
