"""Write a certificate as LaTeX for a paper, or as GAP code that checks it again."""

import json
import textwrap
from itertools import groupby, product
from typing import Any

from ...certificates.kinds import encode
from ...constructions.errors import InputError
from ..given import Name, find_certificate
from .templating import fill

#: How many characters of a table fit on a line of an article.
_TABLE_WIDTH = 54
_EXPORTED = "factorization", "endomorphism", "orthomorphisms", "tiling"


def _gap(document: dict[str, Any]) -> str:
    fields = (f"{key} := {json.dumps(value)}" for key, value in document.items())
    record = ",\n".join(
        textwrap.fill(f"  {field}", 96, subsequent_indent="    ") for field in fields
    )
    return fill("certificate.g", kind=document["kind"], record=record)


def _group(moduli: list[int]) -> str:
    runs = ((modulus, len(list(run))) for modulus, run in groupby(moduli))
    return r" \times ".join(
        rf"\mathbb{{Z}}_{{{modulus}}}" + (f"^{{{count}}}" if count > 1 else "")
        for modulus, count in runs
    )


def _latex(document: dict[str, Any]) -> str:
    groups = {key: document[key] for key in ("rows", "columns", "group") if key in document}
    digits = max(map(max, groups.values())) <= 10

    def word(element: list[int]) -> str:
        return "".join(map(str, element)) if digits else f"({','.join(map(str, element))})"

    def words(key: str) -> list[str]:
        return [word(element) for element in document.get(key, [])]

    lines: dict[str, list[str]] = {}
    if document["kind"] == "factorization":
        rank = len(document["rows"])
        lines["x"] = [word(point[:rank]) for point in sorted(document["A"])]
        for name, key in ("f(x)", "A"), ("g(x)", "B"):
            lines[name] = [word(point[rank:]) for point in sorted(document[key])]
    elif document["kind"] == "orthomorphisms":
        elements = product(*map(range, document["group"]))
        lines["x"] = [word(list(element)) for element in elements]
        lines |= {r"\theta(x)": words("theta"), r"\eta(x)": words("eta")}
    widest = max((len(entry) for line in lines.values() for entry in line), default=0)
    step = max(1, _TABLE_WIDTH // (widest + 2))
    blocks = [
        {name: line[start : start + step] for name, line in lines.items()}
        for start in range(0, len(lines.get("x", [])), step)
    ]
    return fill(
        "certificate.tex",
        kind=document["kind"],
        order=document.get("order"),
        groups={key: _group(moduli) for key, moduli in groups.items()},
        digits=digits,
        blocks=blocks,
        words=words,
    )


def export(certificate: Name, format: str = "latex") -> str:
    """Check a certificate and return it as "latex" or as "gap" code that checks it again.

    `certificate` is a path, or the order of a stored certificate.
    """
    writers = {"latex": _latex, "gap": _gap}
    if format not in writers:
        raise InputError(f"unknown format {format!r}: choose latex or gap")
    # Encoding afresh leaves only checked integers: no text of the file reaches TeX or GAP.
    facts = find_certificate(certificate)
    if facts.data is None or (document := encode(facts.data))["kind"] not in _EXPORTED:
        raise InputError(f"only the kinds {', '.join(_EXPORTED)} can be exported")
    return writers[format](document)
