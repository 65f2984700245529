"""The referee's checkers: they stand alone, know every rule, and refuse what is false."""

import ast
import copy
import json
import random
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcoqls import HypothesisError, InputError
from mcoqls.certificates import kinds
from mcoqls.certificates.kinds import bundle, derivation
from mcoqls.certificates.standalone import bundles, command, derivations, designs, groups, pairs
from mcoqls.certificates.standalone.fields import Invalid
from mcoqls.certificates.store import STORE
from mcoqls.constructions.designs.catalogue import find_design
from mcoqls.constructions.registry import RULES
from mcoqls.constructions.switching import SWITCH_ORDERS
from mcoqls.interface.orders.sources import sources

FOLDER = STORE.parent / "standalone"
DATA = Path(__file__).parents[2] / "data"


def says(document):
    return command.check(command.parse(json.dumps(document)))


def accepts(check, document):
    try:
        check(document)
    except (Invalid, HypothesisError, InputError, *command.UNREADABLE):
        return False
    return True


def stored(name):
    return json.loads((STORE / name).read_text())


@pytest.fixture
def leaves_once(monkeypatch):
    """The same base certificates recur in every mutant. Each checker looks at each once."""
    for module, name in (derivations, "check_leaf"), (derivation, "check"):
        once = cache(lambda text, check=getattr(module, name): check(json.loads(text)))  # noqa: B008
        monkeypatch.setattr(module, name, lambda data, once=once: once(json.dumps(data)))


def test_they_import_only_the_standard_library_and_one_another():
    for path in *FOLDER.glob("*.py"), *FOLDER.parent.glob("standalone*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert {one.name for one in node.names} <= sys.stdlib_module_names
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 1 or node.module.split(".")[0] in sys.stdlib_module_names


def test_the_commands_run_without_the_package(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "standalone")
    (tmp_path / "false.json").write_text(json.dumps(stored("factorization-27.json") | {"order": 9}))
    true, four = STORE / "factorization-27.json", STORE / "impossible/pattern-4-impossibility.json"
    for script, words, status, printed in [
        ("standalone.py", [true], 0, "valid, proves an MCOQLS(27)"),
        ("standalone.py", ["false.json", true], 1, "INVALID"),
        ("standalone.py", ["absent"], 2, "unreadable"),
        ("standalone_patterns.py", [four], 0, "valid, no MCOQLS of order 4 exists"),
        ("standalone_patterns.py", ["--cnf", four], 0, "p cnf "),
        ("standalone_patterns.py", [true], 2, "unreadable"),
    ]:
        line = [sys.executable, "-I", "-S", shutil.copy(FOLDER.parent / script, tmp_path), *words]
        ended = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
        assert (ended.returncode, printed in ended.stdout + ended.stderr) == (status, True)


def test_they_know_every_rule_switch_and_kind_of_the_package():
    assert set(derivations.RULES) == {rule.rule for rule in RULES}
    assert set(groups.SWITCHES) == set(SWITCH_ORDERS)
    # Neither of these two says anything about an order.
    assert set(kinds.KINDS) - set(command.KINDS) == {"pattern", "refutation"}


@settings(max_examples=50)
@given(st.data(), st.lists(st.integers(1, 6), min_size=1, max_size=3))
def test_the_test_of_rank_agrees_with_listing_the_span(data, moduli):
    moduli = tuple(moduli)
    vectors = data.draw(st.lists(st.sampled_from(groups.everything(moduli)), max_size=5))
    span = {(0,) * len(moduli)}
    for v in vectors:
        span = {groups.add(moduli, u, v, k) for u in span for k in range(np.lcm.reduce(moduli))}
    generates = accepts(lambda _: groups.require_generates(moduli, vectors, "it"), None)
    assert generates == (len(span) == np.prod(moduli))


def test_every_design_of_the_package_is_known():
    shapes = [(g, n, 0) for g in range(4, 9) for n in range(1, 400)]
    shapes += [(g, n, h) for g in (4, 5) for n in range(2, 70) for h in range(1, n // 3 + 1)]
    shapes += [(g, 10**12 + k, 0) for g in (4, 5, 6, 9) for k in range(12)]
    assert not [shape for shape in shapes if find_design(*shape) and not designs.exists(*shape)]


def test_no_design_is_claimed_that_cannot_exist_or_that_nobody_knows():
    for g, n, h in (4, 2, 0), (4, 6, 0), (4, 6, 1), (5, 10, 0), (7, 14, 0), (4, 5, 5), (4, 0, 0):
        assert not designs.exists(g, n, h)
    for g in range(4, 12):
        assert not any(designs.exists(g, n) for n in range(2, g - 1))
        for n in range(3, 50):  # Lemma 4.6, for any g.
            assert not any(designs.exists(g, n, h) for h in range(n // (g - 1) + 1, n))


def test_a_changed_matrix_switch_or_mate_is_refused(monkeypatch):
    matrix = json.loads(designs.MATRICES[1].read_text())["basic"][1]
    for row, column in np.ndindex(4, 9):
        rows = copy.deepcopy(matrix["rows"])
        rows[row][column] = (rows[row][column] + 1) % 5
        with pytest.raises(Invalid):
            designs.check_matrix((5,), rows)
    moduli, x, x2, y = groups.SWITCHES[7]
    for maps in (x, x, y), (x, x2, [0, 2, 4, 6, 1, 3, 5]), (x, y, y), (x2, x, y):
        monkeypatch.setitem(groups.SWITCHES, 7, (moduli, *maps))
        with pytest.raises(Invalid):
            groups.require_switch.__wrapped__(7)
    square, *mates = derivations.ORDER_10
    for squares in (square, *mates[:2]), (mates[0], square, *mates[1:]):
        with pytest.raises(Invalid):
            derivations.require_mates(10, *squares)


@pytest.mark.parametrize("root", [1, 2, 6, 12, 15, 16])
def test_the_modulus_tells_which_sums_of_roots_vanish(root):
    sums = np.random.default_rng(root).choice([-1, 0, 0, 0, 1], (3000, root))
    base = root + 2
    powers, modulus = [base**e for e in range(root)], pairs.cyclotomic(root, base)
    found = [np.dot(np.array(powers, object), row) % modulus == 0 for row in sums.tolist()]
    assert found == list(abs(sums @ np.exp(2j * np.pi * np.arange(root) / root)) < 1e-9)
    assert 0 < sum(found) < len(found)


@pytest.mark.slow
def test_pairs_have_the_cardinalities_that_the_package_counts():
    half, split = stored("half/half-18.json"), stored("half/split-14.json")
    assert says(half) == "a half pair of order 18, with 18 and 324 states"
    assert says(split) == "a split pair of order 14, with 14 and 28 states"
    assert says(split | {"kind": "pair"}) == "a pair of order 14, with 14 and 28 states"
    points = stored("factorization-27.json")
    maximal = {"format": 1, "kind": "pair", "order": 27, "root": 3, "group": [3, 3, 3]}
    for name, factor in ("first", "A"), ("second", "B"):
        maximal |= {name: [[[[t, 1, 0] for t in range(27)]]], f"{name}_characters": points[factor]}
    assert says(maximal) == "proves an MCOQLS(27)"
    parts = split["parts"]
    for false, cause in [
        (split | {"kind": "half"}, "repeated state"),
        (split | {"parts": [parts[0] + parts[1], *parts[2:]]}, "repeated state"),
        (split | {"parts": parts[1:]}, "wrong parts"),
        (maximal | {"second_characters": points["A"]}, "not orthogonal"),
        (half | {"order": 19}, "wrong order"),
    ]:
        with pytest.raises(Invalid, match=cause):
            says(false)


def nudged(rng, document, key):
    """Copy a document, with one number somewhere under this key changed."""
    document = document | {key: copy.deepcopy(document[key])}
    holder = document
    while isinstance(holder[key], list | dict) and holder[key]:
        holder = holder[key]
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    if type(holder[key]) is int:
        holder[key] += rng.choice((-1, 1))
    return document


@pytest.mark.slow
@given(st.integers(0, 2**32).map(random.Random), st.sampled_from(["half-18", "split-14"]))
@settings(max_examples=20)
def test_both_checkers_agree_on_a_changed_pair(rng, name):
    document = stored(f"half/{name}.json")
    key = rng.choice([key for key, value in document.items() if isinstance(value, list)])
    document = nudged(rng, document, key)
    assert accepts(says, document) == accepts(kinds.check, document)


@pytest.mark.parametrize("path", sorted(DATA.glob("*/**/derivation-*.json")), ids=lambda p: p.stem)
def test_the_derivations_of_every_release_pass(path):
    order = json.loads(path.read_text())["order"]
    assert command.check(command.parse(path.read_bytes())) == f"proves an MCOQLS({order})"


@cache
def whole():
    return bundle.write(sources().planner, sources().stock)


def last_steps():
    """Yield, for each rule, a few steps with what they rest on. Half pairs bring further rules."""
    found, steps = sources(), {}
    roots = [found.planner.plan(n) for n in range(2, 2000)]
    roots += map(found.planner.of_halves.plan, range(2, 200))
    for step in derivation.graph_of(filter(None, roots)):
        steps.setdefault(getattr(step, "rule", None), []).append(step)
    for rule in sorted(filter(None, steps)):
        for step in steps[rule][:1] + random.Random(0).choices(steps[rule], k=5):
            yield derivation.written_steps([step], found.stock)


@pytest.mark.slow
def test_both_checkers_agree_on_changed_steps_of_every_rule(leaves_once):
    """The standalone checker may know more designs. Apart from that, they decide alike."""

    def ours(document):
        last = derivation.read_steps(kinds.Document(document))[0][-1]
        return last.order, last.hole, last.maximal

    def theirs(document):
        return derivations.check_steps(command.parse(json.dumps(document)))[-1][:3]

    rng, seen, refused = random.Random(0), set(), 0
    for steps in last_steps():
        true = {"format": 1, "kind": "derivation", **steps}
        assert ours(true) == theirs(true)
        seen.add(true["steps"][-1]["rule"])
        for k in range(len(true["certificates"])):
            fewer = true["certificates"][:k] + true["certificates"][k + 1 :]
            assert not accepts(theirs, true | {"certificates": fewer})
        for _ in range(15):
            last = nudged(rng, {"step": true["steps"][-1]}, "step")["step"]
            changed = true | {"steps": [*true["steps"][:-1], last]}
            refused += not (passes := accepts(theirs, changed))
            assert passes == accepts(ours, changed), last
            assert not passes or ours(changed) == theirs(changed)
    assert refused > 500
    assert seen == {rule.rule for rule in RULES}


def step(order, hole, rule, **fields):
    return {"order": order, "hole": hole, "rule": rule, **fields}


LINKABLE = [
    step(8, 0, "half_of_switch"),
    step(8, 1, "remove_cell", pair=0),
    step(72, 9, "switch_half", pair=1, ingredient=9),
    step(7, 0, "half_of_switch"),
    step(63, 0, "switch_half", pair=3, ingredient=9),
]
FACTORS = step(84, 21, "linked_factors", a=4, b=3, c=7)


@pytest.mark.parametrize(
    ("steps", "verdict"),
    [
        ([step(270, 18, "wilson", points=[[4, 2], [2, 2]])], True),
        ([step(261, 9, "wilson", points=[[4, 3], [2, 1]])], False),  # One point cannot be linked.
        ([step(271, 19, "wilson", points=[[4, 2], [2, 2]])], "wrong order"),
        ([step(260, 8, "wilson", points=[[4, 3], [1, 1]])], "the same m"),
        ([step(396, 18, "wilson", points=[[4, 4], [2, 2]])], r"no TD\(5, 6\)"),
        ([step(378, 0, "product", pair=4, factor=6, factor_hole=0)], r"no TD\(4, 6\)"),
        ([step(504, 135, "product", pair=2, factor=7, factor_hole=1)], "both factors"),
        ([step(72, 0, "fill", pair=2, filling=None)], "does not fit"),
        ([step(72, 1, "remove_cell", pair=2)], "no cell"),
        ([step(20, 0, "mix", factor=2, factor_hole=0, mated=10)], "too few rows"),
        ([step(54, 0, "switching", switch=6, ingredient=9)], "no switch"),
        ([step(126, 0, "switch_split", split=14, ingredient=9)], "no split pair"),
        ([step(9, 0, "certificate")], "no MCOQLS"),
        ([step(45, 0, "three_factors", a=3, b=3, c=5)], True),
        ([step(36, 0, "three_factors", a=3, b=3, c=4)], "too small"),
        ([step(15, 0, "three_factors", a=3, b=1, c=5)], "too small"),
        ([step(90, 0, "three_factors", a=3, b=3, c=10)], r"no TD\(6, 10\)"),
        ([step(90, 30, "holey_factors", a=6, b=3, c=5, factor_hole=2)], True),
        ([step(45, 15, "holey_factors", a=3, b=3, c=5, factor_hole=1)], "too small"),
        ([FACTORS, step(294, 42, "wilson", points=[[4, 2], [5, 2]])], True),
        ([FACTORS, step(273, 21, "wilson", points=[[4, 3], [5, 1]])], "one point alone"),
        ([FACTORS, step(252, 63, "product", pair=5, factor=3, factor_hole=0)], "only linked"),
        ([step(261, 72, "linked_spike", points=[[2, 1]], plain=4, t=4)], True),
        ([step(261, 72, "spike", points=[[2, 1]], plain=4, t=4)], False),
        ([FACTORS, step(273, 84, "linked_spike", points=[[5, 1]], plain=4, t=4)], "not made as"),
        ([step(252, 63, "linked_spike", points=[[4, 1]], plain=4, t=4)], "can be linked"),
        ([step(126, 18, "switch_wilson", m=3, t=4, ones=2, twos=0, ingredient=9)], True),
        ([step(117, 9, "switch_wilson", m=3, t=4, ones=1, twos=0, ingredient=9)], "weights"),
        ([step(270, 18, "switch_wilson", m=7, t=4, ones=2, twos=0, ingredient=9)], "weights"),
        ([step(144, 36, "switch_wilson", m=3, t=4, ones=0, twos=2, ingredient=9)], "no TD"),
        ([step(333, 81, "spike", points=[[2, 2]], plain=4, t=5)], True),
        ([step(270, 81, "spike", points=[[2, 2]], plain=4, t=4)], r"no TD\(6, 4\)"),
        (
            [
                step(9, 0, "half_of_ingredient"),
                step(9, 1, "remove_cell", pair=5),
                step(72, 1, "fill", pair=2, filling=6),
            ],
            "does not fit",
        ),
        (
            [
                step(9, 0, "half_of_ingredient"),
                step(270, 18, "wilson", points=[[4, 2], [2, 2]]),
                step(270, 72, "remove_block", pair=6, filling=None),
            ],
            "last point",
        ),
    ],
)
def test_each_hypothesis_of_a_lemma_is_asked_for(steps, verdict):
    leaf = stored("ingredients/orthomorphisms-3x3.json")
    document = {"format": 1, "kind": "derivation", "certificates": [leaf]}
    data = command.parse(json.dumps(document | {"steps": LINKABLE + steps}))
    if isinstance(verdict, bool):
        assert derivations.check_steps(data)[-1].maximal is verdict
    else:
        with pytest.raises(Invalid, match=verdict):
            derivations.check_steps(data)


def test_a_half_pair_is_no_mcoqls():
    document = {"format": 1, "kind": "derivation", "order": 8, "certificates": []}
    with pytest.raises(Invalid, match="ends in no MCOQLS"):
        says(document | {"steps": LINKABLE[:1]})


@pytest.mark.slow
@pytest.mark.parametrize("check", [says, lambda document: kinds.check(document).words], ids="ab")
def test_a_bundle_must_hold_every_order(check, leaves_once, monkeypatch):
    true = whole()
    for module, name in (bundles, "check_steps"), (bundle, "read_steps"):  # Nor at the same steps.

        def once(data, *limit, seen=[], read=getattr(module, name)):  # noqa: B006, B008
            if not seen or data["steps"] != true["steps"][: len(data["steps"])]:
                seen.append(read(data, *limit))
            count = len(data["steps"])
            return seen[0][:count] if type(seen[0]) is list else (seen[0][0][:count], seen[0][1])

        monkeypatch.setattr(module, name, once)
    n0, m, start, steps = (true[name] for name in ("n0", "m", "start", "steps"))
    assert n0 == sources().planner.bound
    assert f"= {n0}" in check(true).replace("≥", ">=")
    position = min(k for k, one in enumerate(steps) if one["rule"] == "wilson")
    (first, count), *rest = steps[position]["points"]
    heavier = steps[position] | {"points": [[first, count + 1], *rest]}
    for changes, cause in [
        ({"n0": n0 - 1}, f"order {n0 - 1} is missing"),
        ({"below": [*true["below"], 26]}, "order 26 is missing"),
        ({"steps": steps[:-1]}, f"order {start + 36 * m - 1} is missing from the first round"),
        ({"start": n0}, "missing from the first round"),
        ({"m": 27}, "missing from the first round"),
        ({"steps": [*steps[:position], heavier, *steps[position + 1 :]]}, "wrong order|no TD"),
    ]:
        with pytest.raises((Invalid, HypothesisError), match=cause):
            check(true | changes)
