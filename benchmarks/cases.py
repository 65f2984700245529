"""Estimate what it costs to refute an order by cases, for docs/patterns.md. It needs pynauty.

    python benchmarks/cases.py ORDER RULE... [--paths N] [--seed N] [--conflicts N] [--weights W...]

A case fixes both blocks of one crossing, up to the symmetries of the denser. The rules are:

- heaviest: no cell meets more cells of a line than one does in this crossing (Proposition 9.6);
- sparsest: instead, no block has fewer ones than the sparser of these two;
- coupled: the tensors are a basis, so Σ |G(y, x) H(z, x)|² = 1 over x, for any cells y and z. If
  y ≠ z, no term of a maximal pair is 1, so two terms are not zero.

The estimate is Knuth's, for a search that splits on a variable whenever the solver uses up its
conflicts. A path takes a random case, and then a random branch of those that stay open. It ends
when both close, and counts its time once for each path like it. The mean is unbiased, but a few
paths tend to miss the costly branches. Without --paths, every case is solved whole, as a control.
"""

import argparse
import random
import tempfile
import time
from itertools import combinations, product

import numba
import numpy as np
import pynauty
from joblib import Memory
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mcoqls.certificates.patterns.crossings import _columns_fit, _last_row_fits, crossings
from mcoqls.certificates.patterns.encoding import PatternFormula
from mcoqls.constructions.compiled import popcount


@numba.njit
def mates(rows, most):
    """Yield the admissible blocks that avoid this one and have at most so many ones."""
    size = len(rows)
    free = ~rows & ((1 << size) - 1)
    mate, ones, i = free.copy(), np.zeros(size + 1, np.int64), 0
    while i >= 0:
        ones[i + 1] = ones[i] + popcount(mate[i])
        fits = popcount(mate[i]) >= 2 and ones[i + 1] + 2 * (size - 1 - i) <= most
        if fits and _last_row_fits(mate[: i + 1]):
            if i + 1 < size:
                i += 1
                mate[i] = free[i]
                continue
            if _columns_fit(mate, 2):
                yield mate.copy()
        while i >= 0 and mate[i] == 0:
            i -= 1
        if i >= 0:
            mate[i] = (mate[i] - 1) & free[i]


def one_of_each_orbit(block, others):
    s = len(block)
    edges = {i: [2 * s, *(s + np.flatnonzero(block[i])).tolist()] for i in range(s)}
    edges[2 * s + 1] = list(range(s, 2 * s))
    graph = pynauty.Graph(2 * s + 2, False, edges, [set(range(2 * s)), {2 * s, 2 * s + 1}])

    def keys(tables):
        return np.packbits(tables, axis=2)[..., 0] @ (
            np.uint64(256) ** np.arange(s, dtype=np.uint64)
        )

    order = np.argsort(keys(others))
    images, known = [np.arange(len(others))], keys(others)[order]
    for g in map(np.array, pynauty.autgrp(graph)[0]):
        moved = others if g[0] < s else others.transpose(0, 2, 1)
        images.append(order[known.searchsorted(keys(moved[:, g[:s] % s][..., g[s:-2] % s]))])
    links = np.tile(images[0], len(images)), np.concatenate(images)
    orbits = connected_components(coo_array((np.ones(len(links[0])), links)))[1]
    return others[np.unique(orbits, return_index=True)[1]]


@Memory(f"{tempfile.gettempdir()}/mcoqls-cases", verbose=0).cache
def cases(order):
    found = []
    for rows in crossings(order):
        rows = np.array(sorted(rows, key=int.bit_count, reverse=True))
        tables = np.array([rows, *mates(rows, np.bitwise_count(rows).sum())])
        block, *others = tables[..., None] >> np.arange(order - 1) & 1 == 1
        if others:
            found += [(mate, block) for mate in one_of_each_orbit(block, np.array(others))]
    return np.array(found)


def blocks(formula):
    """Yield the variables of each block, starting with the two of the first crossing."""
    n = formula.order
    for row, column, square in product(range(n), range(n), range(2)):
        across, down = (
            np.delete(formula.lines[row], column),
            np.delete(formula.lines[n + column], row),
        )
        yield formula.meets[square][np.ix_(across, down)]


def weight(case):
    return max(case.sum(1).max(), case.sum(2).max())


def heaviest(formula, case):
    n, met = formula.order, formula.meets[:, :, formula.lines].reshape(-1, formula.order)
    for places in combinations(range(n - 1), weight(case) + 1):
        formula.add(-met[met != 0].reshape(-1, n - 1)[:, places])


def sparsest(formula, case):
    for block in blocks(formula):
        ones, least = block.ravel().tolist(), int(case[0].sum())
        count = CardEnc.atleast(ones, least, formula.size, encoding=EncType.kmtotalizer)
        formula.size, width = count.nv, max(map(len, count.clauses))
        formula.add([clause + [0] * (width - len(clause)) for clause in count.clauses])


def coupled(formula, _):
    n, (g, h) = formula.order, formula.meets
    y, z = np.nonzero(~np.eye(n * n, dtype=bool))
    terms = formula.variables((g[y] != 0) & (h[z] != 0))
    for factor in g[y], h[z]:
        formula.add(np.stack([-terms, factor], axis=2)[terms != 0])
    terms[np.arange(len(y)), y], terms[np.arange(len(y)), z] = h[z, y], g[y, z]
    # Two cells lie in two rows, or else in two columns.
    by_rows = formula.variables(np.ones((len(y), 1), bool))
    for otherwise, lines in (-by_rows, formula.lines[:n]), (by_rows, formula.lines[n:]):
        used = formula.variables(np.ones((len(y), n), bool))
        for k, line in enumerate(lines):
            formula.add(np.column_stack([-used[:, k], terms[:, line]]))
            formula.add(np.column_stack([otherwise, np.delete(used, k, axis=1)]))


RULES = {rule.__name__: rule for rule in (heaviest, sparsest, coupled)}


def cost(case, rules, conflicts, rng):
    """Return the solver's seconds for the case, as one path estimates them, and its branchings."""
    formula, seconds, forks = PatternFormula(len(case[0]) + 1, sort=False), 0.0, 0
    for block, variables in zip(case, blocks(formula), strict=False):
        formula.add(np.where(block, variables, -variables).reshape(-1, 1))
    for name in rules:
        RULES[name](formula, case)

    def is_open(*assumed):
        nonlocal seconds
        start = time.process_time()
        solver.conf_budget(conflicts)
        if answer := solver.solve_limited(assumed):
            raise SystemExit("a pattern survives")
        seconds += 2**forks * (time.process_time() - start)
        return answer is None

    with Solver("cadical195", formula.clauses()) as solver:
        for variable in np.concatenate(list(blocks(formula)), None).tolist() * is_open():
            if all(solver.propagate([literal])[0] for literal in (variable, -variable)):
                if not (left := [literal for literal in (variable, -variable) if is_open(literal)]):
                    return seconds, forks
                forks += len(left) - 1
                solver.add_clause([rng.choice(left)])
        if is_open():
            raise SystemExit("a path did not end")
    return seconds, forks


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("order", type=int, choices=[7, 8, 9])
    parser.add_argument("rules", nargs="+", choices=RULES)
    for name, default in ("--paths", 0), ("--seed", 0), ("--conflicts", 2000):
        parser.add_argument(name, type=int, default=default)
    parser.add_argument("--weights", type=int, nargs="+", default=range(7), help="only these cases")
    args = parser.parse_args()
    if {"heaviest", "sparsest"} <= set(args.rules):
        parser.error("no crossing need be both the heaviest and the sparsest")
    listed, hours = [case for case in cases(args.order) if weight(case) in args.weights], []
    print(f"{len(listed):,} cases", flush=True)
    if not listed:
        return
    for k in range(args.paths or len(listed)):
        rng = random.Random(f"{args.seed} {k}")
        case = rng.choice(listed) if args.paths else listed[k]
        seconds, forks = cost(case, args.rules, args.conflicts if args.paths else 2**30, rng)
        hours.append(seconds * len(listed) / 3600)
        ones = "{} and {} ones, weight {}".format(*case.sum((1, 2)), weight(case))
        so_far = f"mean {np.mean(hours):.2g}, median {np.median(hours):.2g} core-hours for all"
        print(f"{ones}: {forks} forks, {seconds:.3g} s; {so_far}", flush=True)


if __name__ == "__main__":
    main()
