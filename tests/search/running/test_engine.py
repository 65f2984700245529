"""The engine around the methods: outcomes, budgets, workers and interrupts."""

import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest

import mcoqls
from mcoqls.constructions.algebra.groups import Group
from mcoqls.search.problem import OutOfTime, Problem, Verdict, WorkerDied
from mcoqls.search.running.engine import search_target
from mcoqls.search.running.isolation import Reply
from mcoqls.search.running.options import Options
from mcoqls.search.running.workers import Task, Workers, open_workers

WORKER = "mcoqls.search.running.worker"


def search(run, out, *arguments):
    status, text, _ = run("search", *arguments, "--json", "--out", out)
    assert status == 0
    return [json.loads(line) for line in text.splitlines()]


def test_a_hit_is_checked_and_saved(run, tmp_path):
    rows = search(run, tmp_path, "20", "--kind", "orthomorphism")
    assert [(row["group"], row["outcome"]) for row in rows] == [([20], "none"), ([10, 2], "found")]
    assert mcoqls.verify(rows[1]["certificate"])[0].valid
    assert list(map(str, tmp_path.iterdir())) == [rows[1]["certificate"]]


@pytest.mark.slow
def test_auto_finds_order_32(run, tmp_path):
    (hit,) = search(run, tmp_path, "8x2x2:4x4x2", "--jobs", 1)
    assert mcoqls.verify(hit["certificate"], numeric=True)[0].order == 32


@pytest.mark.slow
def test_none_is_said_of_the_construction_only(run, tmp_path):
    out = run("search", "7-8", "--out", tmp_path)[1]
    assert out.count("none") == out.count("no pair from Construction 3.1") == 7


@pytest.mark.slow
def test_plain_decides_order_9(run, tmp_path):
    rows = search(run, tmp_path, "9", "--method", "plain")
    assert [(row["outcome"], row["method"]) for row in rows] == [("none", "plain")] * 3


def test_any_rank_drops_the_prime_lemma_and_writes_no_certificate(run, tmp_path):
    (row,) = search(run, tmp_path, "7", "--any-rank")
    assert (row["outcome"], row["certificate"], row["rows"]) == ("found", None, [7])
    assert not list(tmp_path.iterdir())


def test_a_timeout_is_undecided(run, tmp_path):
    rows = search(run, tmp_path, "16", "--method", "plain", "--time", 0.5)
    assert [row["outcome"] for row in rows] == ["undecided"] * 15
    assert not [one for one in psutil.Process().children() if WORKER in one.cmdline()]


class Scripted(Workers):
    """Workers that give one reply to every task."""

    reply = None

    def run(self, tasks, deadline):
        for task in tasks:
            yield task.key, self.reply


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (Reply("done", Verdict("found", ((0, 6, 12, 18, 24), (0, 7, 14, 16, 23)))), "refused"),
        (Reply("died", "a worker died with status -9"), "died"),
    ],
)
def test_a_false_answer_or_a_death_is_undecided(monkeypatch, reply, reason):
    monkeypatch.setattr(Scripted, "reply", reply)
    problem = Problem("factorization", (Group((5,)),) * 2)
    (result,) = search_target([problem], Options(method="plain"), Scripted(1, 0), None, print)
    assert (result.outcome, result.document) == ("undecided", None)
    assert reason in result.reason


@pytest.mark.slow
def test_an_interrupt_while_a_hit_is_saved_keeps_it(run, tmp_path, monkeypatch):
    def interrupt_once(descriptor):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt_once)
    status, out, _ = run("search", 11, "--kind", "orthomorphism", "--json", "--out", tmp_path)
    assert status == 130
    assert mcoqls.verify(json.loads(out)["certificate"])[0].valid


def test_find_takes_numpy_integers_but_no_list():
    (result,) = mcoqls.find(np.int64(7), seed=np.int64(1), jobs=np.int64(1))
    assert (result.outcome, type(result.seed)) == ("none", int)
    with pytest.raises(mcoqls.InputError, match="separate arguments"):
        mcoqls.find([7, 11])


@pytest.mark.slow
def test_a_dead_worker_costs_one_task():
    calls = [(abs, -1), (os._exit, 3), (int, "x"), (time.sleep, 60), (abs, -2)]
    tasks = [Task(key, *call, 0.5 if key == 3 else 60) for key, call in enumerate(calls)]
    with open_workers(2, 1 << 30, None) as workers:
        replies = dict(workers.run(tasks, time.monotonic() + 120))
    assert [replies[key].status for key in range(5)] == ["done", "died", "died", "late", "done"]
    assert (replies[0].value, replies[4].value) == (1, 2)


def test_a_map_that_is_cut_short_never_ends_normally():
    with open_workers(1, 1 << 30, None) as workers:
        with pytest.raises(OutOfTime):
            list(workers.mapper(time.monotonic() + 0.5, print)(time.sleep, [0, 60, 0]))
        with pytest.raises(WorkerDied):
            list(workers.mapper(time.monotonic() + 60, print)(os._exit, [0]))


def test_the_memory_cap_ends_a_worker():
    (result,) = mcoqls.find("4x4", method="plain", memory=0.005, jobs=1)
    assert result.outcome == "undecided"
    assert "memory cap" in result.reason


# A job that a script starts in the background inherits an ignored SIGINT, and so do its children.
INTERRUPTIBLE = """
import signal, sys
from mcoqls.interface.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(main())
"""


@pytest.fixture
def in_the_background():
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupt_leaves_no_worker(tmp_path, number, in_the_background):
    command = [sys.executable, "-c", INTERRUPTIBLE, "search", "4x4", "--method", "plain", "--json"]
    with psutil.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        try:
            while not (workers := busy_children(process)):
                assert process.poll() is None
                time.sleep(0.05)
            process.send_signal(number)
            out = process.communicate(timeout=60)[0]
        finally:
            if process.poll() is None:
                process.kill()
    if number != signal.SIGKILL:
        assert (process.returncode, json.loads(out)["outcome"]) == (130, "undecided")
    for _ in range(600):
        if has_ended(workers[0]):
            break
        time.sleep(0.05)
    assert has_ended(workers[0])


def busy_children(process):
    return [child for child in process.children(recursive=True) if child.cpu_times().user > 0.4]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
