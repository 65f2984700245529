"""Which designs this program can make, and how. Finding one computes none of its blocks.

A derivation names a design by its shape alone, so another design of that shape would change the
states that it builds. The basic rules therefore come first, use only one another, and never
change. The further rules fill their gaps, and their choices may change when a matrix is added.
docs/mathematics/designs.md proves each rule.
"""

from collections.abc import Callable
from functools import cache, lru_cache, reduce
from math import factorial, gcd
from typing import TypeAlias

from ..algebra.arithmetic import factorize, is_prime_power
from ..errors import HypothesisError
from .design import Design, design_name
from .differences import DifferenceMatrix, shelves
from .linear import cyclic, over_field
from .recursive import direct, truncated, without_block

MAX_GROUPS = 64
"""The check of a design looks at every two groups. This keeps it to a few seconds."""

_MAX_BASIC_GROUPS = 6
_MAX_WILSON_GROUPS = 6
# With six groups or fewer, larger powers of 2 and 3 are products of these.
_MAX_FIELD = 32
_MAX_FACTOR = 32
_WILSON_BLOCKS = (3, 4, 7, 8, 11, 12)
# Only small orders need a second truncated group, and the search for one is quadratic.
_MAX_TWICE_TRUNCATED = 1000
# The planner asks for every hole, and makes the larger ones from its own pairs.
_MAX_WILSON_WITH_HOLE = 64

Finder: TypeAlias = Callable[[int, int], Design | None]


@lru_cache(maxsize=1 << 17)
def find_design(groups: int, order: int, hole: int = 0) -> Design | None:
    """Return a TD(groups, order) with such a hole, if one can be made; 4 ≤ groups ≤ MAX_GROUPS."""
    if order < 1 or not 4 <= groups <= MAX_GROUPS:
        return None
    if hole == 1 and order > 1 and (whole := find_design(groups, order)):
        return without_block(whole)
    if hole:
        return _with_hole(groups, order, hole)
    return (_basic(groups, order) if groups <= _MAX_BASIC_GROUPS else None) or _further(
        groups, order
    )


def require_design(groups: int, order: int, hole: int = 0) -> Design:
    if (design := find_design(groups, order, hole)) is None:
        raise HypothesisError(f"no design: this program has no {design_name(groups, order, hole)}")
    return design


@lru_cache(maxsize=1 << 16)
def most_groups(order: int) -> int:
    """Return the largest g for which a TD(g, order) can be made, or 3 if there is none.

    One can then be made with any number of groups from 4 to g.
    """
    groups = max(3, _macneish_groups(order))
    while find_design(groups + 1, order):
        groups += 1
    return groups


@cache
def holes_beside(size: int) -> tuple[int, ...]:
    """Return each h > 0 for which a TD(4, size + h) with a hole of size h can be made."""
    return tuple(h for h in range(1, size // 2 + 1) if find_design(4, size + h, h))


@lru_cache(maxsize=1 << 16)
def _basic(groups: int, order: int) -> Design | None:
    if gcd(order, factorial(groups - 2)) == 1:
        return cyclic(groups, order)
    if groups - 1 <= order <= _MAX_FIELD and is_prime_power(order):
        return over_field(groups, order)
    return (
        _product(groups, order, _basic)
        or (_wilson(groups, order, _basic) if groups < _MAX_BASIC_GROUPS else None)
        or _developed(groups, [m for m in _stored(order) if _is_basic(groups, m)], _basic)
    )


def _further(groups: int, order: int) -> Design | None:
    if groups <= _macneish_groups(order):
        return _macneish(groups, order)
    if groups > _MAX_WILSON_GROUPS:
        return None
    return (
        _developed(groups, _stored(order), find_design)
        or _product(groups, order, find_design)
        or _wilson(groups, order, find_design)
        or _twice_truncated(groups, order)
    )


def _small_powers(order: int, largest_prime: int) -> dict[int, int]:
    """Factorize the part of a possibly huge order that is made of small primes."""
    primes = factorize(gcd(order, factorial(largest_prime)))
    return {p: factorize(gcd(order, p ** order.bit_length()))[p] for p in primes}


def _macneish_groups(order: int) -> int:
    if order < 1:
        return 0
    return min([MAX_GROUPS, *(p**e + 1 for p, e in _small_powers(order, MAX_GROUPS).items())])


def _macneish(groups: int, order: int) -> Design:
    """Take fields, as small as may be, for the primes that the integers cannot divide by."""
    factors = []
    for p, e in _small_powers(order, groups - 2).items():
        least = next(k for k in range(1, e + 1) if p**k >= groups - 1)
        exponents = [least] * (e // least - 1) + [least + e % least]
        factors += [over_field(groups, p**k) for k in exponents]
        order //= p**e
    if order > 1 or not factors:
        factors.insert(0, cyclic(groups, order))
    return reduce(direct, factors)


def _product(groups: int, order: int, find: Finder) -> Design | None:
    for factor in range(3, min(_MAX_FACTOR, order // 3) + 1):
        inner = None if order % factor else find(groups, factor)
        if inner and (outer := find(groups, order // factor)):
            return direct(outer, inner)
    return None


def _wilson(groups: int, order: int, find: Finder, hole: int = 0) -> Design | None:
    for m in _WILSON_BLOCKS:
        # The range keeps 1 ≤ u ≤ t.
        for t in range((order - 1) // m, max(1, (order - 1) // (m + 1)), -1):
            plain, larger = find(groups, m), find(groups, m + 1)
            if not (plain and larger):
                break
            master = find(groups + 1, t)
            u = order - m * t
            if master and (corner := find_design(groups, u, hole) if hole else find(groups, u)):
                return truncated(master, [plain, larger], [corner])
    return None


def _twice_truncated(groups: int, order: int) -> Design | None:
    for m in _WILSON_BLOCKS if order <= _MAX_TWICE_TRUNCATED else ():
        for t in range((order - 2) // m, max(1, (order - 1) // (m + 2)), -1):
            if not (master := find_design(groups + 2, t)):
                continue
            pieces = [piece for k in range(3) if (piece := find_design(groups, m + k))]
            rest = order - m * t
            for u in range((rest + 1) // 2, min(t, rest - 1) + 1) if len(pieces) == 3 else ():
                if (first := find_design(groups, u)) and (second := find_design(groups, rest - u)):
                    return truncated(master, pieces, [first, second])
    return None


def _with_hole(groups: int, order: int, hole: int) -> Design | None:
    for matrix in _stored(order):
        if matrix.hole == hole and matrix.gives(groups):
            return matrix.design(groups)
    if hole > 1 and order <= _MAX_WILSON_WITH_HOLE:
        return _wilson(groups, order, find_design, hole)
    return None


def _developed(groups: int, matrices: list[DifferenceMatrix], find: Finder) -> Design | None:
    for matrix in matrices:
        if matrix.gives(groups):
            filling = find(groups, matrix.hole) if matrix.hole else None
            if filling or not matrix.hole:
                return matrix.design(groups, filling)
    return None


def _is_basic(groups: int, matrix: DifferenceMatrix) -> bool:
    return len(matrix.rows) == groups and matrix in shelves()["basic"]


def _stored(order: int) -> list[DifferenceMatrix]:
    return _by_order().get(order, [])


@cache
def _by_order() -> dict[int, list[DifferenceMatrix]]:
    found: dict[int, list[DifferenceMatrix]] = {}
    for matrix in shelves()["basic"] + shelves()["further"]:
        found.setdefault(matrix.shape[1], []).append(matrix)
    return found
