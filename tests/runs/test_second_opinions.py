"""The controls of runs/second_opinions, and its record. See docs/exhaustive.md."""

import ast
import json
import shutil
import subprocess
import sys
from math import prod
from pathlib import Path

import pytest

from mcoqls.runs.second_opinions import brute, controls, programs
from mcoqls.runs.second_opinions.__main__ import heads, jobs
from mcoqls.runs.second_opinions.groups import group, has_full_rank, names
from mcoqls.search.running.results import shipped_results, to_json

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "runs" / "second_opinions"
LINES = [json.loads(line) for line in (FOLDER / "record.jsonl").read_text().splitlines()]
RECORD = {f"{line['program']} {line['kind']} {line['target']}": line for line in LINES}
JOBS = {str(job): job for job in jobs()}
needs_compiler = pytest.mark.skipif(not shutil.which(programs.COMPILER), reason="no C compiler")


def order(line):
    return prod(map(int, line["target"].split(":")[0].split("x")))


def is_quick(name):
    line = RECORD[name]
    if line["kind"] == "plant":
        return "wide" not in name or "6x2x2:6x2x2" in name
    if line["kind"] == "count" or name == "brute factorization 3x3:3x3":
        return order(line) < 9 or name in ("halves count 9:9", "tables count 6x2:6x2")
    return order(line) <= 14 or name in ("halves factorization 15:15", "brute tiling 4x4")


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[] if name.startswith("brute") else needs_compiler)
        for name in RECORD
        if is_quick(name)
    ],
)
def test_a_rerun_gives_the_recorded_counts(name):
    assert JOBS[name].run() == RECORD[name]["counts"]


def test_the_record_is_whole_and_from_this_code():
    assert list(RECORD) == list(JOBS)
    digests = {program: programs.digest(program) for program in {job.program for job in jobs()}}
    assert [name for name, line in RECORD.items() if line["code"] != digests[line["program"]]] == []


def test_only_the_controls_find_something():
    for line in LINES:
        if line["kind"] == "plant":
            assert line["counts"]["solutions"] > 0
        elif line["kind"] != "count":
            assert (line["outcome"], line["counts"]["solutions"]) == ("none", 0)


def test_every_computed_none_below_27_has_a_second_opinion():
    def spell(*groups):
        return frozenset("x".join(map(str, one)) for one in groups)

    nones = (line for line in LINES if line["outcome"] == "none")
    confirmed = {(line["kind"], frozenset(line["target"].split(":"))) for line in nones}
    computed = set()
    for campaign in "exhaustive", "ingredients", "tilings":
        for result in map(to_json, shipped_results(campaign)):
            by_lemma = "lemma" in (result["method"], result["details"].get("route"))
            if result["outcome"] == "none" and result["order"] < 27 and not by_lemma:
                groups = [result[key] for key in ("rows", "columns", "group") if key in result]
                computed.add((result["kind"], spell(*groups)))
    assert {kind for kind, _ in computed} == {"factorization", "orthomorphism", "tiling"}
    assert ("factorization", spell([12, 2], [6, 2, 2])) in computed
    assert computed <= confirmed


def test_the_counts_of_any_rank_agree():
    for line in LINES:
        if line["kind"] == "count" and order(line) <= 9:
            expected = RECORD[f"brute factorization {line['target']}"]["counts"]["any_rank"]
            assert line["counts"] == {"any_rank": expected}
    assert RECORD["tables count 6x2:6x2"]["counts"] == RECORD["halves count 6x2:6x2"]["counts"]


@needs_compiler
def test_one_run_for_each_head_misses_no_solution():
    count = controls.count_with_symmetries("halves", "2x2x3", "2x2x3", heads("2x2x3"))
    assert {"any_rank": count} == RECORD["tables count 6x2:6x2"]["counts"]


def test_every_case_at_order_24_has_its_plant():
    for pair in "12x2:12x2", "12x2:6x2x2", "6x2x2:6x2x2":
        for case in "tight", "antiperiodic", "wide":
            assert RECORD[f"tables plant {pair} {case} 044"]["counts"][f"{case}_factors"] == 1


@needs_compiler
def test_a_plant_that_is_no_solution_is_missed(monkeypatch):
    plant = controls.PLANTS["order 32"]
    monkeypatch.setitem(controls.PLANTS, "order 32", plant | {"B": plant["A"]})
    with pytest.raises(AssertionError, match="missed"):
        controls.find_plant("order 32")


@needs_compiler
@pytest.mark.parametrize(
    "arguments",
    [
        ("halves", "4", "5"),
        ("halves", "6x6", "6x6"),
        ("halves", "Z4", "4"),
        ("columns", "25", "5x5"),
        ("tables", "8x3", "8x3"),
        ("tables", "12x2", "12x2"),
    ],
)
def test_a_program_refuses_groups_that_its_proof_does_not_cover(arguments):
    with pytest.raises(subprocess.CalledProcessError) as error:
        programs.run(*arguments)
    assert error.value.returncode == 2


def test_the_groups_match_published_counts():
    assert [len(list(names(n))) for n in (16, 24, 25, 32, 36)] == [5, 3, 2, 7, 4]
    assert [len(group(name).automorphisms()) for name in names(8)] == [4, 8, 168]


def test_the_rank_test_tells_the_stored_pair_from_a_subgroup():
    cube = group("3x3x3")
    assert has_full_rank(cube, cube, tuple(controls.PLANTS["order 27"]["A"]))
    assert not has_full_rank(cube, cube, tuple(range(27)))


def test_the_brute_force_finds_an_ingredient_of_order_9():
    counts = brute.ingredients("3x3")
    assert counts["orthomorphisms"] == 249
    assert counts["solutions"] > 0


def test_the_brute_force_completes_the_papers_tile():
    stored = json.loads((ROOT / "certificates" / "store" / "endomorphism-64.json").read_text())
    g = group("4x4x2x2")
    a, b = ([g.vectors.index(tuple(point)) for point in stored[side]] for side in "AB")
    assert sorted(b) in map(sorted, brute.full_rank_complements(g, tuple(a)))


def test_the_brute_force_counts_the_tilings_of_a_cyclic_group():
    # In Z4, {0, 2} has two complements, and {0, 1} and {0, 3} have one each.
    found = [(a, b) for a in brute.tiles(4) for b in brute.complements(group("4"), a) if a != (0,)]
    assert sorted(found) == [((0, 1), (0, 2)), ((0, 2), (0, 1)), ((0, 2), (0, 3)), ((0, 3), (0, 2))]


def test_nothing_is_imported_from_the_project():
    for path in FOLDER.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.level == 1
            elif isinstance(node, ast.Import | ast.ImportFrom):
                modules = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                tops = {module.partition(".")[0] for module in modules}
                assert tops <= {"numpy", "pysat", *sys.stdlib_module_names}
