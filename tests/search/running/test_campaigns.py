"""Campaigns: resuming, kills, full disks, two runs at once, and a cluster."""

import errno
import json
import os
import random
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

import mcoqls
from mcoqls.interface.searching import evidence
from mcoqls.search.running.campaign import read_campaign
from mcoqls.search.running.results import Folder, standing, to_json

COMPLETE = """
[[search]]
targets = ["3-13"]
kind = "orthomorphism"
method = "plain"
all = true

[[search]]
targets = ["4-8"]
method = "plain"
any_rank = true
all = true
"""


@pytest.fixture
def campaign(tmp_path):
    def write(text=COMPLETE):
        (tmp_path / "campaign.toml").write_text(text)
        return tmp_path / "campaign.toml"

    return write


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("through")
    (folder / "campaign.toml").write_text(COMPLETE)
    found = outcomes(mcoqls.run(folder / "campaign.toml", out=folder, jobs=1))
    assert set(found.values()) == {"found", "none"}
    return found


def outcomes(results):
    return {(result.kind, result.groups): result.outcome for result in results}


def saved(out):
    return {json.dumps(to_json(one)) for attempts in Folder(out).histories() for one in attempts}


@contextmanager
def start(path, out, *options):
    command = [sys.executable, "-m", "mcoqls", "run", path, "--out", out, "--json", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()  # Or a failed test would wait for it.


def test_a_second_run_skips_what_is_decided_and_retries_the_rest(run, campaign, tmp_path):
    path = campaign(
        '[[search]]\ntargets = ["7"]\n[[search]]\ntargets = "4x4"\nmethod = "plain"\ntime = 0.2'
    )
    for _ in range(2):
        rows = map(json.loads, run("run", path, "--out", tmp_path, "--json")[1].splitlines())
        assert [row["outcome"] for row in rows] == ["none", "undecided"]
    _, decided, *open_case = map(json.loads, (tmp_path / "results.jsonl").read_text().splitlines())
    assert (decided["order"], [attempt["order"] for attempt in open_case]) == (7, [16, 16])
    assert len({attempt["seed"] for attempt in open_case}) == 2
    assert (open_case[1]["budget"], open_case[1]["method"]) == (0.2, "plain")
    assert "python-sat" in open_case[1]["versions"]


@pytest.mark.slow
def test_a_hit_whose_certificate_is_damaged_is_searched_again(campaign, tmp_path):
    path = campaign('[[search]]\ntargets = ["11"]\nkind = "orthomorphism"')
    (first,) = mcoqls.run(path, out=tmp_path / "out")
    first.certificate.write_text("{}")
    (second,) = mcoqls.run(path, out=tmp_path / "out")
    assert mcoqls.verify(second.certificate)[0].valid


@pytest.mark.slow
def test_kills_lose_nothing(campaign, tmp_path, expected):
    path, out, rng = campaign(), tmp_path / "out", random.Random(0)
    for lines in 3, 14:
        before = saved(out)
        with start(path, out) as process:
            for _ in range(lines):
                process.stdout.readline()
            time.sleep(rng.uniform(0, 0.03))
            process.kill()
        assert len(Folder(out).histories()) >= lines
        assert before <= saved(out)
    before = saved(out)
    assert outcomes(mcoqls.run(path, out=out)) == expected
    assert before <= saved(out)
    assert all(result.valid for result in mcoqls.verify(out))


@pytest.mark.slow
def test_two_runs_share_a_folder(campaign, tmp_path, expected):
    path, out = campaign(), tmp_path / "out"
    with start(path, out, "--jobs", "1") as first, start(path, out, "--jobs", "1") as second:
        for process in first, second:
            assert len(process.communicate()[0].splitlines()) == len(expected)
    assert not (out / "results").exists()
    assert outcomes(list(map(standing, Folder(out).histories()))) == expected
    assert all(result.valid for result in mcoqls.verify(out))


@pytest.mark.slow
def test_a_full_disk_is_named_and_keeps_what_was_saved(run, campaign, tmp_path, monkeypatch):
    path, out, writes = campaign('[[search]]\ntargets = ["2-7"]'), tmp_path / "out", iter(range(7))

    def fsync(descriptor):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        status, _, err = run("run", path, "--out", out)
    assert status == 2 and "No space left" in err.splitlines()[-1]
    assert len(Folder(out).histories()) == len(list((out / "results").iterdir())) == 3
    assert {result.outcome for result in mcoqls.run(path, out=out)} == {"none"}


@pytest.mark.slow
def test_a_cluster_survives_the_death_of_a_worker(campaign, tmp_path, expected):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        victim, survivor = map(psutil.Process, client.run(os.getpid).values())
        options = "--scheduler", cluster.scheduler_address
        with start(campaign(), tmp_path / "out", *options) as process:
            while not victim.children():  # Until it has taken a task.
                assert process.poll() is None
                time.sleep(0.01)
            victim.kill()
            process.communicate(timeout=200)
        assert process.returncode == 0
        assert survivor.children()
    assert outcomes(list(map(standing, Folder(tmp_path / "out").histories()))) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_line_ends_and_letter_case_do_not_matter(campaign, tmp_path, encoding):
    other = tmp_path / "other.toml"
    other.write_bytes(COMPLETE.upper().replace("\n", "\r\n\r\n").encode(encoding))
    assert read_campaign(other) == read_campaign(campaign())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "at least one [[search]]"),
        ("[[search]\n", "line 1"),
        ("[[serach]]\ntargets = [7]", "nearest is 'search'"),
        ("[[search]]\ntime = 5", '"targets" is missing'),
        ("[[search]]\ntargets = []", "no target"),
        ('[[search]]\ntargets = [7]\ntime = "long"', "positive number"),
        ("[[search]]\ntargets = [7]\n[[search]]\ntargets = [8]\nmehtod = 1", "nearest is 'method'"),
        ("[[search]]\ntargets = " + "[" * 5000, "nested deeper"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_anywhere_stops_the_campaign_at_once(refusal, campaign, tmp_path, text, cause):
    assert cause in refusal("run", campaign(text), "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parents[3].glob("runs/*.toml")), ids=lambda path: path.stem
)
def test_the_shipped_campaigns_have_checked_results(path):
    assert read_campaign(path)
    histories = Folder(path.with_suffix("")).histories()
    assert histories
    for attempts in histories:
        assert evidence(None).weighed(attempts).outcome == standing(attempts).outcome


@pytest.mark.slow
@pytest.mark.parametrize(
    "record",
    sorted(Path(__file__).parents[3].glob("runs/*/results.jsonl")),
    ids=lambda p: p.parent.name,
)
def test_no_shipped_none_needs_redo(record):
    for attempts in Folder(record.parent).histories():
        if standing(attempts).outcome == "none":
            result = evidence(None).weighed(attempts)
            assert (result.outcome, result.other_code) == ("none", False), result
