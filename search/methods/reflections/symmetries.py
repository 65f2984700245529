"""The groups that a search for a pair may impose, as permutations of the rows and the columns.

Row i is the point i, and column j the point n + j. Users count the points from 1, as GAP does.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement
from math import prod
from typing import TypeAlias

import numpy as np

from ....constructions.algebra.groups import Group, Indices, groups_of_order
from ....constructions.errors import InputError
from ...spelling import normalized, parse_group

MAX_ORDER = 48
MAX_GROUP = 20_000
MAX_GENERATORS = 16
MAX_ORBITS = 3000
"""On ordered pairs of cells. The work of a round grows with its square."""
MAX_SPELLING = 4000

Permutation: TypeAlias = tuple[int, ...]

_CYCLE = r"\((?:\d{1,9}(?:,\d{1,9})*)?\)"
_SPORADIC = {
    "M16": "(1,2,3,4,5,6,7,8),(2,6)(4,8)",
    "SD16": "(1,2,3,4,5,6,7,8),(2,4)(3,7)(6,8)",
    "F20": "(1,2,3,4,5),(2,3,5,4)",
    "F21": "(1,2,3,4,5,6,7),(2,3,5)(4,7,6)",
    "SL23": "(3,4,5)(6,8,7),(1,4,7)(2,8,5)",
}
_NAME = re.compile(rf"([adqs]_?\d{{1,9}}|{'|'.join(_SPORADIC).lower()})(?:\^([1-9]))?", re.ASCII)


@dataclass(frozen=True)
class Symmetry:
    order: int
    name: str
    """The one spelling under which results are kept."""
    generators: tuple[Permutation, ...]
    translations: tuple[Group, Group] | None = None
    """The abelian groups that are the rows and the columns, if that is the whole action."""
    twisted: bool = False
    """Only phases that no change of gauge removes are wanted."""

    @cached_property
    def moves(self) -> Indices:
        """The generators as permutations of the cells. One may exchange rows with columns."""
        n, images = self.order, np.array(self.generators)
        i, j = images[:, :n, None], images[:, None, n:]
        return np.asarray(np.minimum(i, j) * n + np.maximum(i, j) - n).reshape(-1, n * n)


def cayley_graph(generators: Sequence[Permutation]) -> tuple[Indices, Indices]:
    """Return the elements, breadth first, and the index of each one followed by each generator."""
    elements, table = [bytes(range(len(generators[0])))], []
    index, maps = {elements[0]: 0}, [bytes(one).ljust(256) for one in generators]
    for element in elements:
        for image in map(element.translate, maps):
            if image not in index:
                index[image] = len(elements)
                elements.append(image)
            table.append(index[image])
        if len(elements) > MAX_GROUP:
            raise InputError(f"the group is past the limit of {MAX_GROUP:,} elements")
    return np.array(list(map(list, elements))), np.array(table).reshape(len(elements), -1)


@lru_cache(maxsize=512)
def parse(spelling: str) -> Symmetry:
    """Read ROWS[:COLUMNS] or permutations; then @ORDER and ~, if they are there."""
    if len(spelling) > MAX_SPELLING:
        raise InputError(f"a group is longer than the limit of {MAX_SPELLING} characters")
    body, at, size = spelling.strip().removesuffix("~").partition("@")
    if at and not re.fullmatch(r"\s*\d{1,9}\s*", size, re.ASCII):
        raise InputError(f"an order must follow the @, not {size[:20]!r}")
    order, translations = at and _checked(int(size)), None
    if re.search(r"\(\s*[-\d)]", body):
        n, name, generators = _permutations(body, order or None)
    elif len(sides := [_side(part) for part in body.split(":")]) > 2:
        raise InputError(f"{spelling!r} names more groups than one for rows and one for columns")
    else:
        (name, rows, g), (other, columns, k) = sides[0], sides[-1]
        n = order or len(rows)
        if not at and len(columns) != n:
            raise InputError(f"the groups in {spelling!r} differ in order: add @ and the order")
        if max(len(rows), len(columns)) > n:
            raise InputError(f"a group in {spelling!r} has more elements than there are rows")
        generators = [_copies(one, 0, n) for one in rows.T] + [_copies(o, n, n) for o in columns.T]
        name += f":{other}" * (other != name)
        if len(rows) == len(columns) == n:
            translations = (g, k) if g and k else None
        else:
            name += f"@{n}"
    twisted = spelling.strip().endswith("~")
    symmetry = Symmetry(n, name + "~" * twisted, tuple(generators), translations, twisted)
    _require_size(symmetry)
    return symmetry


def sensible(order: int) -> list[Symmetry]:
    """List what an order stands for.

    These are all pairs of abelian groups of that order; each named group of that order, beside
    itself and beside an abelian one; and the groups of a half or a third of it.
    """
    abelian, others = _names(order)
    names = [f"{g}:{k}" for g, k in combinations_with_replacement(abelian, 2)]
    names += others + [f"{g}:{abelian[-1]}" for g in others]
    for copies in 2, 3:
        if order % copies == 0 and copies < order and (order * copies) ** 2 <= MAX_ORBITS:
            names += [f"{g}@{order}" for part in _names(order // copies) for g in part]
    return list(map(parse, names))


def _names(order: int) -> tuple[list[str], list[str]]:
    """Name the abelian groups of an order, and others. D6 is left out, as D3xZ2, and so on."""
    sizes = {"A4": 12, "S4": 24} | {name: len(_side(name)[1]) for name in _SPORADIC}
    sizes |= {f"D{m}": 2 * m for m in range(3, order) if m % 4 != 2}
    sizes |= {f"Q{m}": m for m in range(8, order + 1, 4)}
    return list(map(str, groups_of_order(order))), [
        f"{name}x{rest}".removesuffix("xZ1")
        for name, size in sizes.items()
        if order % size == 0
        for rest in groups_of_order(order // size)
    ]


def _checked(order: int) -> int:
    if not 2 <= order <= MAX_ORDER:
        raise InputError(f"a symmetry needs an order from 2 to the limit of {MAX_ORDER}")
    return order


def _require_size(symmetry: Symmetry) -> None:
    """Count the orbits on pairs of cells by Burnside's lemma."""
    n, elements = symmetry.order, cayley_graph(symmetry.generators)[0]
    fixed = elements == np.arange(2 * n)
    exchanged = np.take_along_axis(elements, elements[:, :n], axis=1) == np.arange(n)
    cells = np.where(
        elements[:, 0] < n, fixed[:, :n].sum(1) * fixed[:, n:].sum(1), exchanged.sum(1)
    )
    if (orbits := (cells**2).sum() // len(elements)) > MAX_ORBITS:
        raise InputError(
            f"the group is too small for order {n}: it has {orbits:,} orbits on pairs of cells, "
            f"and the limit is {MAX_ORBITS:,}"
        )


def _copies(generator: Indices, start: int, n: int) -> Permutation:
    """Act on as many copies of a group as fit among n points. The other points stay."""
    points, m = np.arange(2 * n), len(generator)
    moved = np.arange(n // m * m)
    points[start + moved] = start + moved // m * m + generator[moved % m]
    return tuple(points.tolist())


def _side(spelling: str) -> tuple[str, Indices, Group | None]:
    """Read a product of named groups. Return its name, its Cayley graph, and itself if abelian."""
    names, rest = [], []
    for part in normalized(spelling).split("x"):
        if match := _NAME.fullmatch(part):
            names += [match[1].upper().replace("_", "")] * int(match[2] or 1)
        else:
            rest.append(part)
    try:
        abelian = parse_group("x".join(rest or "1"), lambda order: _checked(max(order, 2)))
    except InputError as error:
        if "cannot read" not in str(error):
            raise
        raise InputError(
            f"cannot read {spelling!r} as an order or a group; try 16, 8x2, A4, D5 or Q8xZ2"
        ) from None
    tables = [cayley_graph(_named(name))[1] for name in sorted(names)]
    tables += [np.roll(np.arange(m), -1)[:, None] for m in abelian.moduli]
    _checked(prod(map(len, tables)))
    grid = np.arange(prod(map(len, tables))).reshape(list(map(len, tables)))
    table = [grid.take(one, axis).ravel() for axis, some in enumerate(tables) for one in some.T]
    name = "x".join([*sorted(names), str(abelian)]).removesuffix("xZ1")
    return name, np.column_stack(table), None if names else abelian


def _named(name: str) -> list[Permutation]:
    """Dm is dihedral, of order 2m; Qm is dicyclic, of order m; Am and Sm act on m points."""
    if name in _SPORADIC:
        return _cycles(_SPORADIC[name], 8)
    letter, m = name[0], _checked(int(name[1:]))
    if m < 3 or (letter == "Q" and m % 4):
        raise InputError(f"there is no group {name}: Q needs a multiple of 4, the others 3 or more")
    h = m // 2
    rules: dict[str, list[Callable[[int], int]]] = {
        "D": [lambda x: (x + 1) % m, lambda x: -x % m],
        "S": [lambda x: (x + 1) % m, lambda x: 1 - x if x < 2 else x],
        "A": [
            lambda x: (x + 1) % 3 if x < 3 else x,
            lambda x: (x + 1) % m if m % 2 else x and x % (m - 1) + 1,
        ],
        "Q": [
            lambda x: x // h * h + (x + 1) % h,
            lambda x: h + -x % h if x < h else (h // 2 - x) % h,
        ],
    }
    return [tuple(map(rule, range(m))) for rule in rules[letter]]


def _permutations(spelling: str, order: int | None) -> tuple[int, str, list[Permutation]]:
    """Read a list of permutations. With no order given, the largest point is the last column."""
    text = "".join(re.sub(r"(?<=\d)\s+(?=\d)", ",", spelling.replace("\\\n", "")).split())
    if match := re.fullmatch(r"Group\(\[(.*)\]\)|Group\((.*)\)|\[(.*)\]", text):
        text = match[match.lastindex or 0]
    if not re.fullmatch(rf"{_CYCLE}(,?{_CYCLE})*", text, re.ASCII):
        raise InputError(f"cannot read {spelling[:60]!r} as permutations, like (1,2)(3,4), (1,3)")
    n = order or (max(map(int, re.findall(r"\d+", text)), default=0) + 1) // 2
    generators = _cycles(text, 2 * _checked(max(n, 2)))
    _checked(n)  # Only now, so that (1,2,2) is refused as no permutation.
    if len(generators) > MAX_GENERATORS:
        raise InputError(f"the group has more generators than the limit of {MAX_GENERATORS}")
    for number, images in enumerate(generators, start=1):
        if len({image < n for image in images[:n]}) > 1:
            raise InputError(
                f"generator {number} mixes the rows, 1 to {n}, with the columns, {n + 1} to {2 * n}"
            )
    return n, f"{text}@{n}", generators


def _cycles(text: str, degree: int) -> list[Permutation]:
    generators = []
    for number, word in enumerate(text.split("),("), start=1):
        images: dict[int, int] = {}
        for cycle in word.split(")("):
            points = list(map(int, re.findall(r"\d+", cycle)))
            for point, image in zip(points, points[1:] + points[:1], strict=True):
                if point in images or not 1 <= point <= degree:
                    fault = "stands twice" if point in images else f"is not from 1 to {degree}"
                    raise InputError(f"generator {number} is no permutation: {point} {fault}")
                images[point] = image
        generators.append(tuple(images.get(point + 1, point + 1) - 1 for point in range(degree)))
    return generators
