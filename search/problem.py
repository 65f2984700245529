"""What a search method is asked, what it may use, and what it answers."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, TypeVar

from ..certificates.encodings.problem import Problem as Problem
from ..constructions.errors import HypothesisError, InputError
from .checkpoint import Checkpoint

Outcome: TypeAlias = Literal["found", "none", "undecided"]
Solution: TypeAlias = tuple[tuple[int, ...], ...]
"""Indices: (A, B), (A, B, images of the generators under T), or (θ, η), by kind."""

DEFAULT_MEMORY = 2 << 30

Item = TypeVar("Item")
Value = TypeVar("Value")
Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


class OutOfTime(Exception):
    """The budget ended before the work did."""


class WorkerDied(Exception):
    """A worker crashed, was killed or outgrew the memory cap."""


def why_refused(error: HypothesisError | InputError) -> str:
    advice = "; is the temporary folder full?" * ("limit" not in str(error))
    return f"the solver's proof was refused: {error}{advice}"


@dataclass(frozen=True)
class Verdict:
    """A method's answer. The engine checks `solution` exactly before it reports `found`."""

    outcome: Outcome
    solution: Any = None
    """A `Solution`, or whatever else `Kind.document` takes. It must pickle."""
    reason: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)
    """JSON data that is saved with the result."""
    proofs: tuple[str | bytes, ...] | Mapping[str, bytes] | None = None
    """For `none`, on request: a proof for each of the problem's complete cases."""
    progress: float | None = 1.0
    """For `undecided`: how useful the attempt was, from 0 to 1; None if more time cannot help."""
    closest: Any = None
    """The certificate of the best near miss, as JSON data, for `Kind.closeness` to check."""
    leads: tuple[bytes, ...] = ()
    """Numerical hits that could not be made exact, each the content of an .npz file."""


@dataclass(frozen=True)
class Context:
    """The budget and the services of one attempt. By default all work is done in this process."""

    deadline: float = math.inf
    """On the clock of `time.monotonic`."""
    seed: int = 0
    jobs: int = 1
    memory: int = DEFAULT_MEMORY
    """The cap for each process, in bytes."""
    proof: bool = False
    """A `none` should come with proofs."""
    mapper: Mapper | None = None
    report: Callable[[str], None] = lambda text: None
    checkpoint: Checkpoint = field(default_factory=Checkpoint)

    @classmethod
    def inline(cls, seconds: float = math.inf, **services: Any) -> "Context":
        return cls(time.monotonic() + seconds, **services)

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def check_time(self) -> None:
        if self.remaining() <= 0:
            raise OutOfTime

    def map(self, function: Callable[[Item], Value], items: Iterable[Item]) -> Iterator[Value]:
        """Apply a module-level function in worker processes, and yield in any order.

        Raises OutOfTime or WorkerDied. The items are drawn lazily, and possibly from another
        thread. Closing the iterator stops the work that is left.
        """
        if self.mapper is not None:
            yield from self.mapper(function, items)
            return
        for item in items:
            self.check_time()
            yield function(item)
