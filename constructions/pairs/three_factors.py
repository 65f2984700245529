"""Theorem 1.1: two MOLS of order a, two of order b and four of order c give an MCOQLS(abc).

Lemma M lets the first two have a hole of size h ≥ 2, which gives one of size hbc. With h = 1 the
result is no pair, but linked points of Wilson's construction can take it: that is Lemma N.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..algebra.arithmetic import divisors
from ..algebra.groups import Indices
from ..designs.catalogue import find_design, require_design
from ..designs.design import Design, checked
from ..errors import HypothesisError
from .linking import Link, Linkable, golden
from .product import has_two_mols
from .rotations import turn
from .step import Piece, States, Step, Supply, whole
from .stock import Given, Stock
from .switching import PROOF

_LAST_SEED = 2000
"""Other rules reach every larger order, from smaller parts."""


@cache
def last_factors(g: int) -> tuple[int, ...]:
    """Return (b, c) with the product g, if there are two MOLS of order b and four of order c."""
    fits = (b for b in divisors(g)[1:-1] if has_two_mols(b) and find_design(6, g // b))
    return next(((b, g // b) for b in fits), ())


@dataclass(frozen=True, eq=False)
class ThreeFactors(Linkable):
    rule, lemma = "three_factors", "Theorem 1.1"
    proof = "proved in docs/mathematics/definitions.md"
    legend = "▼", "three classical factors"

    a: int
    b: int
    c: int

    def __post_init__(self) -> None:
        if min(self.a - self.h, self.b, self.c) < 2:
            raise HypothesisError("too small: each of the three factors needs two full rows")
        _ = self.designs

    @classmethod
    def seeds(cls, given: Given, limit: int) -> Iterator[Step]:
        last = min(limit, _LAST_SEED) if cls is ThreeFactors else 0
        # A later g wins, so that a is least and the phases are far apart.
        gs = filter(last_factors, range(2, last // 3 + 1))
        found = {a * g: g for g in gs for a in range(3, last // g + 1) if has_two_mols(a)}
        return (cls(n // g, *last_factors(g)) for n, g in found.items())

    @property
    def h(self) -> int:
        return 0

    @property
    def inner(self) -> tuple[int, ...]:
        return self.b, self.c

    @cached_property
    def shape(self) -> tuple[int, int]:
        return self.a * self.g, self.h * self.g

    @cached_property
    def designs(self) -> tuple[Design, ...]:
        shapes = (4, self.a, self.h), (4, self.b), (6, self.c)
        return tuple(require_design(*shape) for shape in shapes)

    def words(self, stock: Stock) -> str:
        return f"three classical factors, {self.a} * {self.b} * {self.c}"

    def pieces(self, supply: Supply, rows: Indices, columns: Indices) -> Iterator[Piece]:
        symbols = self._symbols(rows, columns)
        phases = np.exp(2j * np.pi * symbols / self.a)
        yield whole(self._states(rows, columns, symbols, self.a - self.h, self.h, phases))

    def linked(
        self, supply: Supply, parent: Step, link: Link, rows: Indices, columns: Indices
    ) -> States:
        blocks, places, own, shared, key = link
        symbols = np.take_along_axis(places, self._symbols(rows, columns)[..., None], 2)[..., 0]
        numbers = np.where(symbols < own, blocks[2:4] * own + shared + symbols, symbols - own)
        states = self._states(rows, columns, symbols, own, shared, golden(numbers))
        keys = np.full_like(rows, key)
        return turn(supply, parent, (keys, keys), states, [slice(own * self.g)])

    def _symbols(self, rows: Indices, columns: Indices) -> Indices:
        return checked(self.designs[0]).through(0, rows // self.g, 1, columns // self.g)[2:]

    def _states(
        self, rows: Indices, columns: Indices, symbols: Indices, v: int, h: int, phases: States
    ) -> States:
        """Return S and T, where the symbols of A and B lie in two summands of sizes v and h."""
        b, c, t = self.b, self.c, np.arange(self.b)
        pq = checked(self.designs[1]).through(0, rows // c % b, 1, columns // c % b)[2:, :, None]
        ef = checked(self.designs[2]).through(0, rows % c, 1, columns % c)[2:].reshape(2, 2, -1)
        symbol = symbols[..., None]
        start, size = np.where(symbol < v, 0, v), np.where(symbol < v, v, h)
        j = np.arange(v + h) - start
        first = np.exp(2j * np.pi * j * (symbol - start + pq[::-1] / b) / size)
        first *= ((j >= 0) & (j < size)) / np.sqrt(size)
        second = np.exp(2j * np.pi * pq * t / b) / np.sqrt(b)
        third = ef[:, t % 2].swapaxes(1, 2)[..., None] == np.arange(c)
        rest = second[..., None] * (third + (phases[::-1, :, None, None] - 1) / c)
        return np.asarray(first[..., None, None] * rest[:, :, None]).reshape(2, len(rows), -1)


@dataclass(frozen=True, eq=False)
class HoleyFactors(ThreeFactors):
    rule, lemma, proof, legend = "holey_factors", "Lemma M", PROOF, ("▼", "a hole in three factors")

    factor_hole: int

    def __post_init__(self) -> None:
        if self.factor_hole < 2:
            raise HypothesisError("too small: the hole of the first factor needs two rows")
        super().__post_init__()

    @property
    def h(self) -> int:
        return self.factor_hole


class LinkedFactors(ThreeFactors):
    rule, lemma, proof, link_lemma = "linked_factors", "Lemma N", PROOF, "Lemma N"
    is_pair, maximal, h = False, False, 1

    def __str__(self) -> str:
        return f"linked block of order {self.order} with a hole of size {self.hole}"
