"""Draw a certificate: its two permutations, and their spectra in one panel.

The spectrum of f: G → K is |Σ χ(x) ψ(f(x))| / n at the characters (χ, ψ). Two graphs factorize
G × K exactly when their spectra overlap only at the trivial character, and the picture shows this.
"""

import os
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from ...certificates.facts import Facts
from ...certificates.files import atomic_writer
from ...constructions.algebra.groups import Group, Indices
from ...constructions.errors import InputError
from ...constructions.orthomorphisms import Ingredient
from ..given import Name, find_certificate, require_kept

MAX_PLOT_ORDER = 1024
#: Leaving the date out makes a picture reproducible.
_METADATA = {"svg": {"Date": None}, "png": {}, "pdf": {"CreationDate": None}}
#: For each permutation, the colours of a small and of a large value.
_COLOURS = ("#7db9e8", "#08467d"), ("#fcd9a4", "#d95f02")


def spectrum(rows: Group, columns: Group, permutation: Indices) -> NDArray[np.float64]:
    """The spectrum, indexed by [χ, ψ]."""
    chi = rows.characters(rows.elements, rows.elements)
    psi = columns.characters(columns.elements, permutation)
    return np.asarray(np.abs(chi @ psi.T) / rows.order)


def _permutations(facts: Facts) -> tuple[str, Group, Group, dict[str, Indices]]:
    if isinstance(certificate := facts.data, Ingredient):
        group = certificate.group
        maps = {"θ": np.array(certificate.theta), "η": np.array(certificate.eta)}
        return f"Orthogonal orthomorphisms of {group}", group, group, maps
    factorization = facts.factorization
    if factorization is None:
        raise InputError(f"this certificate has no permutations to plot: it is {facts.words}")
    rows, columns = factorization.rows, factorization.columns
    title = f"MCOQLS({rows.order}) from two bijections {rows} → {columns}"
    return title, rows, columns, dict(zip("fg", factorization.permutations, strict=True))


def draw(facts: Facts) -> Figure:
    title, rows, columns, maps = _permutations(facts)
    order = rows.order
    if order > MAX_PLOT_ORDER:
        raise InputError(f"order {order} is past the limit of {MAX_PLOT_ORDER} for a plot")

    figure = Figure(figsize=(9, 4.7), layout="constrained")
    figure.suptitle(title)
    slots = figure.subplot_mosaic("fs;gs", width_ratios=(1, 2.3))
    panels, overlay = list(slots.values()), slots["s"]
    spectra = [spectrum(rows, columns, permutation).T for permutation in maps.values()]
    for slot, name, colours in zip("fg", maps, _COLOURS, strict=True):
        size = max(1.0, 110 / order) ** 2
        slots[slot].scatter(rows.elements, maps[name], s=size, c=colours[1], marker="s", lw=0)
        slots[slot].set(xlabel="x", ylabel=f"{name}(x)")
    _overlay(overlay, dict(zip(maps, spectra, strict=True)))
    # A margin keeps the frame off the first and last cells.
    limits = (-0.5 - order / 60, order - 0.5 + order / 60)
    for panel in panels:
        panel.set(xlim=limits, ylim=limits, aspect="equal")
        panel.set(xticks=[0, order - 1], yticks=[0, order - 1])
        panel.set_xlabel(panel.get_xlabel(), labelpad=-10)
        panel.set_ylabel(panel.get_ylabel(), labelpad=-10, rotation=0, ha="right")
    return figure


def _overlay(panel: Axes, spectra: dict[str, NDArray[np.float64]]) -> None:
    """Draw both spectra in one panel, and in black any place where neither is zero."""
    shown = {name: np.ma.masked_less(values, 1e-9) for name, values in spectra.items()}
    for index, (name, values) in enumerate(shown.items()):
        shades = LinearSegmentedColormap.from_list(name, _COLOURS[index])
        image = panel.imshow(values, cmap=shades, vmin=0, vmax=1, interpolation="none")
        bar = panel.inset_axes((1.06, 0.66 - 0.4 * index, 0.04, 0.27))
        panel.figure.colorbar(image, cax=bar, ticks=[0, 1])
        bar.set_title(f"spectrum of {name}", loc="left", size="medium")
    first, second = shown.values()
    panel.imshow(first * second, cmap=ListedColormap(["black"]), interpolation="none")
    keys = [Patch(fc="black", label="both non-zero"), Patch(fc="w", ec="grey", label="both zero")]
    panel.legend(
        handles=keys, loc="lower left", bbox_to_anchor=(1.03, 0), frameon=False, handlelength=1
    )
    panel.set(title="The two spectra meet only at (0, 0)", xlabel="χ", ylabel="ψ")


def plot(certificate: Name, out: str | os.PathLike[str]) -> None:
    """Check a certificate and draw it to an .svg, .png or .pdf file.

    `certificate` is a path, or the order of a stored certificate.
    """
    path = Path(out)
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise InputError(f"cannot tell the format of {path}: end its name in .svg, .png or .pdf")
    require_kept(path, [certificate])
    figure = draw(find_certificate(certificate))

    with rc_context({"svg.hashsalt": "mcoqls"}), atomic_writer(path) as stream:
        figure.savefig(stream, format=kind, dpi=200, metadata=_METADATA[kind])
