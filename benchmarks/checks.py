"""Start-up time, and the cost and growth of the exact and the numerical check.

Run it as `python benchmarks/checks.py`; it takes a minute or two.
"""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

import mcoqls
from mcoqls.certificates.format import dumps
from mcoqls.certificates.kinds import check, encode, load
from mcoqls.certificates.store import STORE
from mcoqls.constructions.orthomorphisms import combine, near_linear

MCOQLS = ["-m", "mcoqls"]
# On Linux a child starts with its parent's peak memory, so a small process does the measuring.
STOPWATCH = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(status != 0)
"""


def measure(label, arguments, target="baseline", runs=5):
    """Print the median wall time, CPU time and peak memory of a whole Python process."""
    command = [sys.executable, "-c", STOPWATCH, *map(str, arguments)]
    samples = [map(float, subprocess.check_output(command).split()) for _ in range(runs)]
    wall, cpu, peak = map(statistics.median, zip(*samples, strict=True))
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"| {label} | {wall:.2f} | {cpu:.2f} | {megabytes:.0f} | {target} |", flush=True)


def squared(document):
    """The direct product of a factorization certificate with itself."""
    rank = len(document["rows"])

    def product(points):
        return [x[:rank] + y[:rank] + x[rank:] + y[rank:] for x in points for y in points]

    moduli = {key: document[key] * 2 for key in ("rows", "columns")}
    factors = {key: product(document[key]) for key in "AB"}
    return document | {"order": document["order"] ** 2} | moduli | factors


def commands(folder):
    large, pair = folder / "4096.json", folder / "128.npz"
    large.write_text(dumps(squared(encode(load(STORE / "endomorphism-64.json").factorization))))
    np.savez(pair, **dict(zip("PQ", mcoqls.build(128), strict=True)))
    stored = [path for path in sorted(STORE.rglob("*.json")) if "impossible" not in path.parts]
    print("| Command | Wall (s) | CPU (s) | Peak (MB) | Target |\n|---|--:|--:|--:|---|")
    measure("`mcoqls --help`", [*MCOQLS, "--help"], "0.3 s")
    measure("`python -c pass`", ["-c", "pass"])
    measure("`mcoqls verify`, the whole store", [*MCOQLS, "verify"], "2 s")
    measure(
        "the standalone checker on it",
        [STORE.with_name("standalone.py"), *stored],
        runs=1,
    )
    measure("`mcoqls verify`, order 4,096", [*MCOQLS, "verify", large], "2 s")
    measure("`mcoqls check`, order 128", [*MCOQLS, "check", pair], "5 s, 1,000 MB")
    measure("the same with `--exhaustive`", [*MCOQLS, "check", pair, "--exhaustive"], runs=1)


def exponent(costs):
    low, high = min(costs), max(costs)
    power = math.log(costs[high] / costs[low]) / math.log(high / low)
    return f"n^{power:.2f} from order {low} to {high}"


def exact_growth():
    print("\n| Exact check, order | CPU (ms) | ns / n² |\n|--:|--:|--:|")
    costs = {}
    for q in 19, 27, 37, 49, 61:
        document, samples = encode(combine(near_linear(q), near_linear(q))), []
        for _ in range(5):
            start = time.process_time()
            check(document)
            samples.append(time.process_time() - start)
        costs[q * q] = seconds = statistics.median(samples)
        print(f"| {q * q} | {seconds * 1e3:.1f} | {seconds * 1e9 / q**4:.1f} |")
    print(f"\nTime grows as {exponent(costs)} (target: at most n²).")


def numerical_growth(orders):
    print("\n| Numerical check, order | CPU (s) | Peak (MB) | Bytes / n³ | n² × n² matrix (MB) |")
    print("|--:|--:|--:|--:|--:|")
    mcoqls.check([[0]])  # The imports are not part of the peak.
    costs = {}
    for order in orders:
        pair = mcoqls.build(order)
        tracemalloc.start()
        start = time.process_time()
        report = mcoqls.check(*pair)
        seconds = time.process_time() - start
        costs[order] = peak = tracemalloc.get_traced_memory()[1] + sum(a.nbytes for a in pair)
        tracemalloc.stop()
        del pair
        if not (report.passed and report.maximal):
            sys.exit(f"order {order} failed: {report}")
        print(
            f"| {order} | {seconds:.2f} | {peak / 1e6:,.0f} | {peak / order**3:.0f} "
            f"| {16 * order**4 / 1e6:,.0f} |",
            flush=True,
        )
    print(f"\nMemory, with the two arrays, grows as {exponent(costs)} (target: at most n³).")


def reading(folder):
    """Time the whole command on texts of two sizes, to see that time grows with size."""
    print("\n| Reading, MB | Wall (s) | CPU (s) | Peak (MB) | Target |\n|---|--:|--:|--:|---|")
    for n in 88, 140:
        basis = np.linalg.qr(np.random.default_rng(0).normal(size=(n, n)))[0]
        square = basis[np.add.outer(range(n), range(n)) % n]
        rows = (",".join(map(repr, cell)) for cell in square.reshape(-1, n).tolist())
        for name, text in ("a.json", str(square.tolist())), ("a.csv", "\n".join(rows)):
            (folder / name).write_text(text)
            measure(f"{name}, {len(text) / 1e6:.0f}", [*MCOQLS, "check", folder / name], runs=1)


def main():
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, NumPy {np.__version__}\n")
    with tempfile.TemporaryDirectory() as folder:
        commands(Path(folder))
        reading(Path(folder))
    exact_growth()
    numerical_growth([27, 64, 128, 288])


if __name__ == "__main__":
    main()
