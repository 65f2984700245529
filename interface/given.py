"""The certificates that a caller gives: files, folders, documents and the results of searches."""

import json
import operator
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from ..certificates import kinds
from ..certificates.facts import Facts
from ..certificates.files import certificate_files, read_json
from ..certificates.format import Document
from ..certificates.store import stored
from ..constructions.errors import InputError, naming
from ..search.running.results import Result

_NO_FILE = Path("(document)")


@dataclass(frozen=True)
class Given:
    """A certificate that is not yet checked: a file, or else JSON data."""

    path: Path
    data: Mapping[str, Any] | None = None

    def document(self) -> Document:
        if self.data is None:
            data = read_json(self.path)
        else:
            try:  # As it would be after saving: tuples and NumPy's integers do no harm.
                data = json.loads(json.dumps(dict(self.data), default=operator.index))
            except (TypeError, ValueError, RecursionError) as error:
                raise InputError(f"the document is not JSON data: {error}") from None
        with naming(self.path):
            return Document(data, self.path.parent if self.data is None else None)

    def facts(self) -> Facts:
        document = self.document()
        with naming(self.path):
            return kinds.read(document)


Certificate: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Result | Given
Extra: TypeAlias = Certificate | Iterable[Certificate]
Name: TypeAlias = int | Certificate


def is_certificate(value: object) -> bool:
    return isinstance(value, str | os.PathLike | Mapping | Result | Given)


def one(certificate: Any) -> Given:
    if isinstance(certificate, Given):
        return certificate
    if isinstance(certificate, Mapping):
        return Given(_NO_FILE, certificate)
    if isinstance(certificate, str | os.PathLike):
        return Given(Path(certificate))
    if not isinstance(certificate, Result):
        raise InputError(f"{repr(certificate)[:40]} is no path, document or result of a search")
    if (given := _of_result(certificate)) is None:
        raise InputError(f"this search ended as {certificate.outcome}, with no certificate")
    return given


def listed(extra: Extra) -> list[Given]:
    """Take one certificate or folder, or several. Among several, a search may have found none."""
    if is_certificate(extra) or not isinstance(extra, Iterable):
        return [one(extra)]
    return [one(item) for item in extra if not isinstance(item, Result) or _of_result(item)]


def unfolded(given: Given) -> Iterator[Given]:
    """Yield the certificates of a folder, or the one that was given."""
    return map(Given, certificate_files([given.path])) if given.data is None else iter([given])


def find_certificate(name: Name) -> Facts:
    """Check a certificate, or take the stored one of an MCOQLS of this order."""
    if isinstance(name, str) and re.fullmatch("[0-9]{1,18}", name):
        name = int(name)
    if is_certificate(name):
        return one(name).facts()
    for _, facts in stored("."):
        if facts.order == name:
            return facts
    orders = ", ".join(map(str, sorted({facts.about for _, facts in stored(".")})))
    raise InputError(f"no stored certificate has order {name}: give a file, or one of {orders}")


def require_kept(out: str | os.PathLike[str], inputs: Iterable[object]) -> None:
    """Refuse to write over one of the files among the inputs, or in their folders."""
    paths = (x.path if isinstance(x, Given) else x for x in inputs)
    for path in certificate_files(Path(x) for x in paths if isinstance(x, str | os.PathLike)):
        if path.resolve() == Path(out).resolve():
            raise InputError(f"--out would overwrite the input {path}")


def _of_result(result: Result) -> Given | None:
    path = result.certificate or result.proof
    return Given(path or _NO_FILE, result.document) if path or result.document else None
