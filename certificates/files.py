"""The one place where text files are read and any file is written."""

import json
import os
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ..constructions.errors import InputError

MAX_FILE_BYTES = 16 << 20
MAX_NESTING = 64
RECORD = "results.jsonl"
"""A finished campaign's results, in its folder."""
MAX_RECORD_BYTES = 256 << 20
RESULT_SUFFIX = ".result.json"
"""Marks a campaign's record of a search, which lies beside its certificates but is not one."""

# An unclosed string runs to the end of the text, so that no part of it is scanned twice.
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read_text(path: Path, max_bytes: int = MAX_FILE_BYTES) -> str:
    """Read UTF-8, UTF-16 or UTF-32 text, with any line ends."""
    try:
        with path.open("rb") as stream:
            data = stream.read(max_bytes + 1) if path.stat().st_size <= max_bytes else None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValueError:
        raise InputError(f"cannot read {str(path)!r}: no file can have that name") from None
    if data is None or len(data) > max_bytes:
        raise InputError(f"{path} is larger than the limit of {max_bytes >> 20} MiB")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 or UTF-16; save it as UTF-8") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def require_shallow(text: str, path: Path, max_nesting: int = MAX_NESTING) -> None:
    """Refuse deeply nested brackets before a recursive parser meets them."""
    depth = 0
    for bracket in _STRING.sub("", text).encode().translate(None, _NOT_BRACKETS):
        depth += 1 if bracket in b"[{" else -1
        if depth > max_nesting:
            raise InputError(f"{path} is nested deeper than the limit of {max_nesting} levels")


def read_json(path: Path, max_bytes: int = MAX_FILE_BYTES, max_nesting: int = MAX_NESTING) -> Any:
    return parse_json(read_text(path, max_bytes), path, max_nesting)


def parse_json(text: str, path: Path, max_nesting: int = MAX_NESTING, line: int = 1) -> Any:
    """Parse JSON that starts on this line of a file. A repeated key is ambiguous, so refused."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{path}: the key {key[:40]!r} stands twice")
            found[key] = value
        return found

    require_shallow(text, path, max_nesting)
    try:
        return json.loads(text, object_pairs_hook=unique)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        line += error.lineno - 1
        raise InputError(f"{path}, line {line}: not valid JSON: {error.msg}") from None
    except ValueError:
        raise InputError(f"{path} holds a number with too many digits") from None


def in_store(name: str) -> Path | None:
    """Return the shipped certificate that a record means by "store:NAME", if it is so spelt."""
    match = re.fullmatch(r"store:((?:[\w-]+/)*[\w-]+\.json)", name)
    return Path(__file__).parent / "store" / match[1] if match else None


def certificate_files(paths: Iterable[Path]) -> Iterator[Path]:
    """Yield the given files, and for each folder the certificates at any depth in it."""
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        for found in sorted(path.rglob("*.[jJ][sS][oO][nN]")):
            if not (found.name.startswith(".") or found.name.endswith(RESULT_SUFFIX)):
                yield found
        # A record may name a certificate of the store, in place of a copy.
        texts = (read_text(record, MAX_RECORD_BYTES) for record in path.rglob(RECORD))
        names = {name for text in texts for name in re.findall(r'"certificate":\s*"([^"]*)"', text)}
        yield from sorted(filter(None, map(in_store, names)))


def fold_keys(table: dict[str, Any]) -> dict[str, Any]:
    """Return the table with its keys in lower case, which must keep them apart."""
    folded: dict[str, Any] = {}
    for key, value in table.items():
        if (name := key.strip().lower()) in folded:
            raise InputError(f"the key {name[:40]!r} stands twice, in different letter cases")
        folded[name] = value
    return folded


@contextmanager
def atomic_writer(path: Path) -> Iterator[IO[bytes]]:
    """Give a binary stream whose content replaces `path` whole, or not at all."""
    draft = path.parent / f".{path.name[:64]}.{secrets.token_hex(4)}.tmp"
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is not a regular file")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def write_text(path: Path, text: str) -> None:
    with atomic_writer(path) as stream:
        stream.write(text.encode())
