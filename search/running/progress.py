"""How far a campaign has come, kept in its folder for the next run and for `status`."""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ...certificates.files import read_json, write_text
from ...constructions.errors import InputError

_FILE = ".progress.json"


@dataclass
class Progress:
    campaign: str | None = None
    targets: int | None = None
    done: int | None = None
    current: str | None = None
    begun: dict[str, int] = field(default_factory=dict)
    """The targets that any run has begun, numbered in that order. A kill leaves no other trace."""

    @classmethod
    def of(cls, folder: Path) -> "Progress":
        """No result rests on it, so one that is missing or damaged counts as empty."""
        with suppress(InputError):
            match read_json(folder / _FILE):
                case {
                    "campaign": str(campaign),
                    "targets": int(targets),
                    "done": int(done),
                    "current": str() | None as current,
                    "begun": dict(begun),
                } if all(type(number) is int for number in begun.values()):
                    return cls(campaign, targets, done, current, begun)
        return cls()

    def save(self, folder: Path) -> None:
        write_text(folder / _FILE, json.dumps(asdict(self)))


@contextmanager
def running(folder: Path) -> Iterator[None]:
    """Hold a lock of this run's own, which dies with its process."""
    from filelock import FileLock

    path = folder / f".run-{secrets.token_hex(4)}.lock"
    try:
        with FileLock(path):
            yield
    finally:
        path.unlink(missing_ok=True)


def is_running(folder: Path) -> bool:
    from filelock import FileLock

    for path in folder.glob(".run-*.lock"):
        try:
            with FileLock(path, timeout=0):
                pass
        except OSError:  # It is held; or we may not write here, and so cannot tell.
            return True
    return False
