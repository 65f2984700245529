"""Homomorphisms between finite abelian groups, as tables of the images of all elements."""

from collections.abc import Iterator
from math import gcd, lcm

import numpy as np
from numpy.typing import ArrayLike

from .arithmetic import factorize, units
from .groups import Group, Indices


def homomorphism(source: Group, target: Group, images: ArrayLike) -> Indices:
    """Extend images of the standard generators, each one of `possible_images`, to a table."""
    return target.index(source.coordinates(source.elements) @ target.coordinates(images))


def possible_images(source: Group, target: Group) -> list[Indices]:
    """List, for each standard generator, the elements to which a homomorphism can send it."""
    return [np.flatnonzero(m % target.element_orders == 0) for m in source.moduli]


def random_homomorphism(source: Group, target: Group, rng: np.random.Generator) -> Indices:
    images = [rng.choice(options) for options in possible_images(source, target)]
    return homomorphism(source, target, images)


def is_permutation(table: Indices) -> bool:
    return bool(np.array_equal(np.sort(table), np.arange(len(table))))


def random_automorphism(group: Group, rng: np.random.Generator) -> Indices:
    """Draw an automorphism uniformly, by rejection."""
    while not is_permutation(table := random_homomorphism(group, group, rng)):
        pass
    return table


def endomorphisms_avoiding(group: Group, *forbidden: tuple[Indices, Indices]) -> Iterator[Indices]:
    """Yield every endomorphism T with T(x) ≠ y for all (x, y) in the given pairs of arrays."""
    banned = np.zeros((group.order, group.order), dtype=bool)
    for x, y in forbidden:
        banned[x, y] = True
    options = possible_images(group, group)

    def extend(table: Indices, axis: int) -> Iterator[Indices]:
        # The last generators span an initial run of the elements; `table` holds T on it.
        if axis < 0:
            yield table
            return
        multiples = np.stack([group.scale(k, options[axis]) for k in range(group.moduli[axis])], 1)
        tables = group.add(multiples[:, :, None], table).reshape(len(multiples), -1)
        for longer in tables[~banned[np.arange(tables.shape[1]), tables].any(axis=1)]:
            yield from extend(longer, axis - 1)

    if not banned[0, 0]:
        yield from extend(np.zeros(1, dtype=np.int64), len(group.moduli) - 1)


def automorphisms(group: Group) -> Iterator[Indices]:
    """Yield every automorphism. There can be very many: see `count_automorphisms`."""
    nonzero = group.elements[1:]
    return endomorphisms_avoiding(group, (nonzero, 0 * nonzero))


def count_automorphisms(group: Group) -> int:
    """Return |Aut|: the endomorphisms that are invertible on each homocyclic part modulo p."""
    count = 1
    for a in group.moduli:
        for b in group.moduli:
            count *= gcd(a, b)
    powers = [(p, e) for m in group.moduli for p, e in factorize(m).items()]
    for p, e in set(powers):
        for k in range(1, powers.count((p, e)) + 1):
            count = count // p**k * (p**k - 1)
    return count


def automorphism_generators(group: Group) -> list[Indices]:
    """Return generators of Aut: scalings of one coordinate, and shears between two."""
    identity = np.eye(len(group.moduli), dtype=np.int64)
    tables = []
    for i, m in enumerate(group.moduli):
        for j, other in enumerate(group.moduli):
            for entry in units(m)[1:] if i == j else [other // gcd(m, other)]:
                matrix = identity.copy()
                matrix[i, j] = entry
                tables.append(homomorphism(group, group, group.index(matrix)))
    return tables


def power(permutation: Indices, exponent: int) -> Indices:
    result = np.arange(len(permutation))
    while exponent:
        if exponent & 1:
            result = permutation[result]
        permutation, exponent = permutation[permutation], exponent >> 1
    return result


def cycle_lengths(permutation: Indices) -> Indices:
    """Return the length of the cycle through each point."""
    least = points = np.arange(len(permutation))
    for _ in range(len(points).bit_length()):
        least, permutation = np.minimum(least, least[permutation]), permutation[permutation]
    return np.bincount(least)[least]


def permutation_order(permutation: Indices) -> int:
    return lcm(*np.unique(cycle_lengths(permutation)).tolist())


def null_space(equations: Indices, q: int) -> Indices:
    """Return columns that generate the solutions modulo a prime power."""
    basis = np.eye(equations.shape[1], dtype=np.int64)
    for row in set(map(tuple, equations[equations.any(axis=1)].tolist())):
        if (values := row @ basis % q).any():
            pivot = np.gcd(values, q).argmin()
            divisor = int(np.gcd(values[pivot], q))
            factors = values // divisor * pow(int(values[pivot]) // divisor, -1, q)
            column = basis[:, pivot].copy()
            basis = (basis - np.outer(column, factors)) % q
            basis[:, pivot] = column * (q // divisor) % q
    return basis[:, basis.any(axis=0)]
