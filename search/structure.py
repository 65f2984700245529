"""What a solution looks like: its periods, cores and symmetries, and when two are equivalent.

Two solutions are equivalent if one becomes the other by isomorphisms of the rows and of the
columns, a translation of each factor, and exchanging the factors or the two sides.
"""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Any

import numpy as np

from ..certificates.encodings.problem import group_fields
from ..constructions.algebra.arithmetic import factorize
from ..constructions.algebra.groups import Group, Indices, Mask
from ..constructions.projections import Factorization

MAX_DESCRIBED_ORDER = 512

_MAX_WORK = 400_000_000
"""In table lookups, roughly: a few seconds."""
_WORK_PER_NODE = 20_000


class _GaveUp(Exception):
    """The backtracking passed its limit."""


def describe(factorization: Factorization) -> dict[str, Any]:
    """Return the structure as JSON data. A value that was too costly to compute is None."""
    sides = group_fields((factorization.rows.moduli, factorization.columns.moduli))
    if factorization.order > MAX_DESCRIBED_ORDER:
        return sides | dict.fromkeys(("periods", "cores", "symmetries", "fingerprint"))
    group, factors = factorization.group, (np.array(factorization.a), np.array(factorization.b))
    zero = np.zeros(1, dtype=np.int64)
    return sides | {
        "periods": {
            name: _invariant_factors(group, _periods(group, factor, zero), zero)
            for name, factor in zip("AB", factors, strict=True)
        },
        "cores": _cores(group, *factors),
        "symmetries": count_symmetries(factorization),
        "fingerprint": fingerprint(factorization),
    }


def _periods(group: Group, factor: Indices, kernel: Indices) -> Indices:
    """Return the subgroup of the translations that fix factor + kernel."""
    inside = np.zeros(group.order, dtype=bool)
    inside[group.add(factor[:, None], kernel)] = True
    shifts = factor[inside[group.add(factor[:, None], factor)].all(axis=1)]
    return np.unique(group.add(shifts[:, None], kernel))


def _invariant_factors(group: Group, upper: Indices, lower: Indices) -> list[int]:
    """Return the type of upper/lower, by counting the elements that each prime power kills."""
    moduli = []
    for p, e in factorize(len(upper) // len(lower)).items():
        killed = [int(np.isin(group.scale(p**k, upper), lower).sum()) for k in range(e + 2)]
        ranks = [factorize(killed[k + 1] // killed[k]).get(p, 0) for k in range(e + 1)]
        moduli += [p**k for k in range(1, e + 1) for _ in range(ranks[k - 1] - ranks[k])]
    return list(Group(tuple(moduli)).canonical().moduli)


def _cores(group: Group, a: Indices, b: Indices) -> list[dict[str, Any]]:
    """Divide out periods until none is left, beginning once with each factor."""
    found = []
    for order in (a, b), (b, a):
        kernel, size = np.zeros(1, dtype=np.int64), 0
        while len(kernel) > size:
            size = len(kernel)
            for factor in order:
                kernel = _periods(group, factor, kernel)
        core = {
            "group": _invariant_factors(group, group.elements, kernel),
            "sizes": [len(np.unique(group.add(f[:, None], kernel))) // size for f in (a, b)],
        }
        if size > 1 and core not in found:
            found.append(core)
    return found


def _difference_counts(factorization: Factorization, f: Indices) -> Indices:
    """Count, at [u, v], the pairs of points of the graph that differ by (u, v)."""
    rows, columns, n = factorization.rows, factorization.columns, factorization.order
    u = rows.elements[:, None]
    v = columns.subtract(f[rows.add(u, rows.elements)], f)
    return np.bincount((u * n + v).ravel(), minlength=n * n).reshape(n, n)


def fingerprint(factorization: Factorization) -> str:
    """Hash invariants. Different fingerprints prove inequivalence; equal ones prove nothing."""
    tables = [_difference_counts(factorization, f) for f in factorization.permutations]

    def profile(side: Group, first: Indices, second: Indices) -> list[Any]:
        lines = zip(side.element_orders.tolist(), first.tolist(), second.tolist(), strict=True)
        return sorted((k, sorted(Counter(zip(x, y, strict=True)).items())) for k, x, y in lines)

    views = [
        sorted([profile(factorization.rows, a, b), profile(factorization.columns, a.T, b.T)])
        for a, b in permutations(tables)
    ]
    return hashlib.sha256(repr(min(views)).encode()).hexdigest()[:12]


def count_symmetries(factorization: Factorization) -> int | None:
    """Count the automorphisms of G × K that keep or exchange the sides and fix {A, B}.

    A factor counts as fixed when it goes to a translate of itself.
    """
    try:
        return sum(1 for _ in _isomorphisms(factorization, factorization))
    except _GaveUp:
        return None


def are_equivalent(first: Factorization, second: Factorization) -> bool | None:
    """Decide equivalence exactly, or return None if that would take too long."""
    if first.order != second.order or fingerprint(first) != fingerprint(second):
        return False
    try:
        return next(_isomorphisms(first, second), None) is not None
    except _GaveUp:
        return None


def _isomorphisms(source: Factorization, target: Factorization) -> Iterator[bytes]:
    """Yield each equivalence once, as the images of the generators of G × K."""
    seen, left = set(), _MAX_WORK

    def spend(work: int) -> None:
        nonlocal left
        if (left := left - _WORK_PER_NODE - work) < 0:
            raise _GaveUp

    for transposed in False, True:
        sides = (target.columns, target.rows) if transposed else (target.rows, target.columns)
        if [side.canonical() for side in sides] != [
            side.canonical() for side in (source.rows, source.columns)
        ]:
            continue
        images = [np.argsort(f) if transposed else f for f in target.permutations]
        for f, g in permutations(images):
            for alpha, beta in _matchings(source, sides, f, g, spend):
                parts = alpha[source.rows.generators], beta[source.columns.generators]
                key = np.concatenate([*parts, [transposed]]).tobytes()
                if key not in seen:
                    seen.add(key)
                    yield key


def _matchings(
    source: Factorization,
    sides: tuple[Group, Group],
    f: Indices,
    g: Indices,
    spend: Callable[[int], None],
) -> Iterator[tuple[Indices, Indices]]:
    """Yield isomorphisms (α, β) that take the source's graphs to translates of those of f and g.

    Once the translate of f is chosen, α determines β = f′∘α∘f₀⁻¹. So build α one generator at a
    time, and drop it as soon as that partial β is not additive.
    """
    rows, columns = sides
    f0, g0 = source.permutations
    translates = columns.subtract(g[rows.add(rows.elements[:, None], rows.elements)], g[:, None])
    second = {row.tobytes() for row in translates}
    first = columns.subtract(f[rows.add(rows.elements[:, None], rows.elements)], f[:, None])

    def extend(moved: Indices, alpha: Indices, axis: int) -> Iterator[tuple[Indices, Indices]]:
        if axis < 0:
            beta = moved[alpha][np.argsort(f0)]
            if beta[g0][np.argsort(alpha)].tobytes() in second:
                yield alpha, beta
            return
        m = source.rows.moduli[axis]
        options = np.flatnonzero(rows.element_orders == m)
        multiples = np.stack([rows.scale(k, options) for k in range(m)], axis=1)
        alphas = rows.add(multiples[:, :, None], alpha).reshape(len(options), -1)
        alphas = alphas[(alphas[:, 1:] != 0).all(axis=1)]
        spend(alphas.size * alphas.shape[1] // 8)
        for longer in alphas[_additive(source.columns, columns, f0, moved[alphas])]:
            yield from extend(moved, longer, axis - 1)

    for moved in np.unique(first, axis=0):
        yield from extend(moved, np.zeros(1, dtype=np.int64), len(source.rows.moduli) - 1)


def _additive(source: Group, target: Group, points: Indices, values: Indices) -> Mask:
    """Say for each row of values whether sending the first points to them respects their sums."""
    points = points[: values.shape[1]]
    i, j = np.triu_indices(len(points))
    # A pair (x, 0) stands for x itself, so relations x + y = z are among those tested.
    sums = source.add(points[i], points[j])
    _, first, which = np.unique(sums, return_index=True, return_inverse=True)
    good = np.ones(len(values), dtype=bool)
    for part in np.array_split(np.flatnonzero(first[which] != np.arange(len(sums))), 8):
        rows, twin = values[good], first[which[part]]
        left = target.add(rows[:, i[part]], rows[:, j[part]])
        good[good] = (left == target.add(rows[:, i[twin]], rows[:, j[twin]])).all(axis=1)
    return good
