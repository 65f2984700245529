"""Check certificates and proofs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..certificates import kinds
from ..certificates.facts import Facts
from ..certificates.store import STORE
from ..constructions.errors import HypothesisError, InputError
from ..search.running.display import Displayed, html_table
from .given import Extra, Given, listed, unfolded


@dataclass(frozen=True, repr=False)
class Verification(Displayed):
    """The verdict on one file."""

    file: Path
    valid: bool
    order: int | None
    """The MCOQLS order that the file proves."""
    reason: str | None
    """The failed condition with a witness, or why the file is unusable."""
    kind: str | None = None
    malformed: bool = False
    """The file could not be read as a certificate, so no condition was tested."""
    numeric_error: float | None = None
    """The largest error in the arrays, if they were built and checked."""
    numeric_skipped: str | None = None
    """Why the arrays were not checked, though that was asked for."""
    refutes: str | None = None
    """The search problem that a valid refutation shows to have no solution."""
    checker: str | None = None
    """What accepted the file's proofs, if it has any."""
    excludes: int | None = None
    """The order at which the file proves that no MCOQLS exists."""
    half: bool = False
    """The file is about the zeros of pairs of which only one square need be maximal."""
    cardinality: tuple[int, int] | None = None
    """The numbers of states in the two squares, if the file holds a pair."""
    about: int | None = None
    """The order that a valid file is about, whatever it proves there."""
    words: str | None = None
    """What a valid file is."""

    def __bool__(self) -> bool:
        return self.valid

    def _verdict(self) -> str:
        if self.valid:
            return f"valid, {self.words}"
        return f"{'unreadable' if self.malformed else 'INVALID'}, {self.reason}"

    def _headline(self) -> str:
        return f"{self.file.name}: {self._verdict()}"


class Verifications(list[Verification]):
    """A list that is false if any file failed, where a plain one would pass in an `if`."""

    def __bool__(self) -> bool:
        return len(self) > 0 and all(self)

    def _total(self) -> str:
        """Scripts look for the words "valid" and "INVALID", so this has neither."""
        passed, unreadable = sum(map(bool, self)), sum(one.malformed for one in self)
        return f"{passed} passed, {len(self) - passed - unreadable} failed, {unreadable} unreadable"

    def __repr__(self) -> str:
        return super().__repr__() if len(self) <= 3 else f"<{len(self)} files: {self._total()}>"

    def _repr_html_(self) -> str:
        failures_first = sorted(self, key=bool)
        return html_table(self._total(), [(one.file, one._verdict()) for one in failures_first])


def verify(*paths: Extra, numeric: bool = False) -> list[Verification]:
    """Check files, folders, documents or hits exactly; with none, the shipped store.

    `numeric` also builds each pair and checks its arrays against the definitions.
    """
    return Verifications(verifications(paths, numeric))


def verifications(paths: tuple[Extra, ...], numeric: bool) -> Iterator[Verification]:
    for place in (given for extra in paths or [STORE] for given in listed(extra)):
        if not (files := list(unfolded(place))):
            reason = f"{place.path} holds no certificate"
            yield Verification(place.path, False, None, reason, malformed=True)
        for given in files:
            yield _verify(given, numeric)


def _verify(given: Given, numeric: bool) -> Verification:
    kind = None
    try:
        kind = (document := given.document()).kind
        facts = kinds.read(document)
        names = "refutes", "checker", "excludes", "half", "cardinality", "about", "words"
        proved = {name: getattr(facts, name) for name in names}
        result = Verification(given.path, True, facts.order, None, kind, **proved)
        return _with_arrays(result, facts) if numeric and facts.pair else result
    except (InputError, HypothesisError) as error:
        return Verification(
            given.path, False, None, str(error), kind, isinstance(error, InputError)
        )


def _with_arrays(result: Verification, facts: Facts) -> Verification:
    from ..constructions.pairs.step import Supply
    from ..constructions.pairs.stock import Stock
    from .judging import check
    from .orders.building import Pair

    assert facts.pair is not None
    try:
        report = check(*Pair(facts.pair, Supply(Stock(facts.leaves))).arrays())
    except InputError as limit:
        return replace(result, numeric_skipped=str(limit))
    if report.passed and report.cardinality == facts.cardinality:
        return replace(result, numeric_error=report.error)
    raise HypothesisError(
        f"the exact check passed but the numerical one failed: error {report.error:.1e}, "
        f"cardinalities {list(report.cardinality)}"
    )
