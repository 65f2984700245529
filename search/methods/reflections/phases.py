"""The phases with which a group can move the states of a square.

A generator s takes the state of the cell x to ζ^φ(s, x) times that of the cell sx. Around each
relation of the group, the phases must add up to the same number from every cell. That is linear.
"""

from collections.abc import Iterator
from math import lcm
from typing import TypeAlias

import numpy as np

from ....constructions.algebra.arithmetic import factorize
from ....constructions.algebra.groups import Indices, Mask
from ....constructions.algebra.morphisms import null_space
from .symmetries import Symmetry, cayley_graph

_Words: TypeAlias = tuple[list[int], list[int]]
"""A relation: two words in the generators that are equal in the group."""


class Phases:
    def __init__(self, symmetry: Symmetry) -> None:
        elements, table = cayley_graph(symmetry.generators)
        self.root = _exponent(elements)
        self._shape = symmetry.moves.shape
        forms, equations = _linear_forms(symmetry.moves, _relations(table.T))
        self._basis = np.hstack(
            [forms[:, :0]]
            + [
                forms @ null_space(equations, p**e) * (self.root // p**e) % self.root
                for p, e in factorize(self.root).items()
            ]
        )

    def draw(self, rng: np.random.Generator) -> Indices:
        """Return a random φ. Most use few solutions of the basis, which keeps the blocks small."""
        count = self._basis.shape[1]
        used = rng.random(count) < rng.choice([0.1, 0.3, 1])
        phases = self._basis @ (used * rng.integers(self.root, size=count)) % self.root
        return np.asarray(phases).reshape(self._shape)


def _exponent(elements: Indices) -> int:
    exponent, length, power = 1, 1, elements
    waiting = np.ones(elements.shape, dtype=bool)
    while waiting.any():
        if (back := waiting & (power == np.arange(elements.shape[1]))).any():
            exponent, waiting = lcm(exponent, length), waiting & ~back
        length, power = length + 1, np.take_along_axis(elements, power, axis=1)
    return exponent


def _forest(moves: Indices) -> tuple[Mask, dict[int, list[int]]]:
    """Mark the edges (generator, point) of a spanning forest; give the word to each point."""
    marked, images = np.zeros(moves.shape, dtype=bool), moves.T.tolist()
    words: dict[int, list[int]] = {}
    for base in range(len(images)):
        queue = [] if base in words else [base]
        words.setdefault(base, [])
        for point in queue:
            for s, image in enumerate(images[point]):
                if image not in words:
                    marked[s, point], words[image] = True, [*words[point], s]
                    queue.append(image)
    return marked.ravel(), words


def _loops(moves: Indices, relation: _Words) -> tuple[Indices, Indices]:
    """Return the edges that a relation runs through from each point, and their signs."""
    edges = []
    for word in relation:
        points = np.arange(moves.shape[1])
        for s in word:
            edges.append(s * len(points) + points)
            points = moves[s, points]
    return np.column_stack(edges), np.repeat([1, -1], list(map(len, relation)))


def _forced(
    loops: list[tuple[Indices, Indices]], known: Mask
) -> Iterator[tuple[int, Indices, Indices]]:
    """Mark each edge that is the last unknown one of a loop. Yield relations, starts and places."""
    count = -1
    while count < (count := int(known.sum())):
        for number, (edges, _) in enumerate(loops):
            unknown = ~known[edges]
            if len(points := np.flatnonzero(unknown.sum(axis=1) == 1)):
                places = unknown[points].argmax(axis=1)
                yield number, points, places
                known[edges[points, places]] = True


def _relations(graph: Indices) -> list[_Words]:
    """Find defining relations by Cannon's method: add one for each edge that is not yet forced."""
    (known, words), relations, loops = _forest(graph), [], []
    while not known.all():
        element, s = divmod(int(known.reshape(graph.shape).T.argmin()), len(graph))
        relations.append(([*words[element], s], words[graph[s, element]]))
        loops.append(_loops(graph, relations[-1]))
        list(_forced(loops, known))
    return relations


def _linear_forms(moves: Indices, relations: list[_Words]) -> tuple[Indices, Indices]:
    """Write each φ(s, x) in a few unknowns, first the sum around each relation. Give the equations.

    A change of gauge makes φ zero on a forest.
    """
    known, loops = _forest(moves)[0], [_loops(moves, one) for one in relations]
    forms = np.zeros((moves.size, len(loops)), dtype=np.int64)

    def defect(number: int, points: Indices | slice) -> Indices:
        edges, signs = loops[number]
        return np.asarray(signs @ forms[edges[points]] - (np.arange(forms.shape[1]) == number))

    while True:
        for number, points, places in _forced(loops, known):
            edges, signs = loops[number]
            forms[edges[points, places]] = -signs[places, None] * defect(number, points)
        if known.all():
            return forms, np.vstack([defect(one, slice(None)) for one in range(len(loops))])
        forms = np.column_stack([forms, np.arange(len(known)) == known.argmin()])
        known[known.argmin()] = True
