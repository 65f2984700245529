"""The kind `pair`: any two orthogonal squares, by their states. `half` and `split` add a claim."""

from dataclasses import replace
from typing import Any

from ...constructions.algebra.groups import Group
from ...constructions.errors import HypothesisError, InputError
from ...constructions.exact_pairs import MAX_ORDER, ExactPair, Square, Term
from ...constructions.pairs.certified import Stated
from ...constructions.pairs.stock import Use
from ...constructions.split_pairs import SplitPair
from ..facts import Facts
from ..format import Document, brief, is_integers, written

DATA = ExactPair


def read(document: Document) -> Facts:
    return facts_of(ExactPair(*squares_of(document)))


def facts_of(pair: ExactPair) -> Facts:
    """Whatever a file calls the pair, it serves as all that its cardinalities make it."""
    n, counts = pair.order, pair.cardinality
    words = "an orthogonal pair of order {} with {} and {} states".format(n, *counts)
    facts = Facts(n, words, pair, {Use("pair", n): pair}, Stated(n))
    if n * n not in counts:
        return facts
    is_mcoqls = min(counts) == n * n
    facts = Facts.of_mcoqls(pair) if is_mcoqls else replace(facts, words=f"a half pair: {words}")
    return replace(facts, leaves=facts.leaves | {Use("checked half pair", n): as_half(pair)})


def as_half(pair: ExactPair) -> SplitPair:
    """Put a maximal square second. Raises HypothesisError if there is none."""
    if isinstance(pair, SplitPair) and pair.is_half:
        return pair
    n, squares = pair.order, (pair.first, pair.second)
    first, second = squares if pair.cardinality[1] == n * n else squares[::-1]
    return SplitPair(pair.group, pair.root, first, second, (tuple(range(n)),))


def squares_of(document: Document) -> tuple[Group, int, Square, Square]:
    order = document.order(1, MAX_ORDER)
    group = document.any_group("group") if "group" in document.fields else Group(())
    root = document.integer("root")
    first, second = (_square(document, name, group, order) for name in ("first", "second"))
    return group, root, first, second


def write(pair: ExactPair) -> dict[str, Any]:
    document, group, k = written("pair", order=pair.order, root=pair.root), pair.group, pair.blocks
    if group.order > 1:
        document["group"] = list(group.moduli)
    for name, square in ("first", pair.first), ("second", pair.second):
        if group.order > 1:
            characters = (group * group).coordinates(square.characters)
            document[f"{name}_characters"] = characters.tolist()
        states = [list(map(list, state)) for state in square.states]
        document[name] = [states[i * k : (i + 1) * k] for i in range(k)]
    return document


def _square(document: Document, name: str, group: Group, order: int) -> Square:
    rows = document[name]
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError(f'"{name}" must be a list of rows of states, not {brief(rows)}')
    states = tuple(_state(name, state) for row in rows for state in row)
    if any(len(row) != len(rows) for row in rows):
        raise HypothesisError(f'wrong size: each row of "{name}" must have {len(rows)} states')
    if (found := len(rows) * group.order) != order:
        raise HypothesisError(f'wrong order: "order" is {order}, but "{name}" has order {found}')
    if group.order == 1:
        return Square((0,) * order, states)
    characters = document.elements(group * group, f"{name}_characters")[0]
    if len(characters) != order:
        raise HypothesisError(f'wrong size: "{name}_characters" must have {order} elements')
    return Square(characters, states)


def _state(name: str, state: object) -> tuple[Term, ...]:
    if not isinstance(state, list) or not all(is_integers(t) and len(t) == 3 for t in state):
        raise InputError(
            f'"{name}" holds {brief(state)}, not a list of [coordinate, coefficient, exponent]'
        )
    return tuple((t, a, e) for t, a, e in state)
