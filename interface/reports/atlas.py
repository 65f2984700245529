"""The atlas: one offline page with the orders, their derivations and the searches."""

import shlex
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate

from ... import __version__
from ...constructions.pairs.step import MAX_ORDER
from ...search.kinds import kind_named
from ...search.running.results import Result, problem_of, standing
from ..given import Given
from ..orders import listing
from ..orders.aiming import hits_that_give
from ..orders.attempts import recorded
from ..orders.explaining import explain_order
from ..orders.sources import Sources, sources
from . import grid
from .legend import classified
from .templating import fill

MAX_ATLAS_ORDER = 20_000
_CURVE_POINTS = 500
_PAPERS_SMALLEST = 64


@dataclass(frozen=True)
class _Coverage:
    """For each order n of the table, how many of the orders 2 to n exist."""

    name: str
    counts: list[int]

    def count(self, order: int) -> int:
        return self.counts[order - 2]

    def share(self, order: int) -> float:
        return 100 * self.count(order) / (order - 1)

    def points(self, ceiling: int) -> str:
        """The curve of shares in a box of 100 by 100 whose top is `ceiling` per cent."""
        last = len(self.counts) + 1
        orders = [*range(2, last, 1 + last // _CURVE_POINTS), last]
        return " ".join(
            f"{100 * n / last:.2f},{100 - 100 * self.share(n) / ceiling:.2f}" for n in orders
        )


def _coverage(name: str, table: listing.Listing) -> _Coverage:
    return _Coverage(name, list(accumulate(int(row.status == "exists") for row in table.orders)))


def _search_row(attempts: list[Result]) -> dict[str, str]:
    last = standing(attempts)
    outcome: str = last.outcome
    if "closed" in last.details:
        outcome += f", {len(last.details['closed']):,} of {last.details['cases']:,} cases closed"
    return {
        "problem": kind_named(last.kind).describe(problem_of(last)).replace(":", " : "),
        "kind": last.kind,
        "outcome": last.outcome,
        "words": outcome,
        "method": last.method,
        "seconds": f"{sum(one.cpu_seconds for one in attempts):,.1f}",
    }


def _searches(table: listing.Listing) -> dict[int, list[dict[str, str]]]:
    status = {row.order: row.status for row in table.orders}
    rows = defaultdict(list)
    for problem, attempts in recorded(lambda one: one.order in status, lemmas=True).items():
        # That one construction fails is no evidence that an order is impossible.
        if status[problem.order] != "impossible" or problem.kind == "pattern":
            rows[problem.order].append(_search_row(attempts))
    return dict(sorted(rows.items()))


def _givers(table: listing.Listing, found: Sources) -> dict[int, list[int]]:
    """For each open order, the smaller ones with a recorded search whose hit would give it."""
    tried = {(problem.kind, problem.order) for problem in recorded(lambda _: True)}
    givers = {}
    for order in (row.order for row in table.orders if row.status == "open"):
        hits = {hit.order for hit in hits_that_give(order, found) if (hit.kind, hit.order) in tried}
        if others := sorted(hits - {order}):
            givers[order] = others
    return givers


def _headline(whole: listing.Listing) -> dict[str, object]:
    """Describe the smallest order, from a table that goes at least as far."""
    smallest = next(row.order for row in whole.orders if row.status == "exists")
    below = replace(whole, orders=whole.orders[: smallest - 2])
    left = [row.order for row in below.orders if row.status == "open"]
    return {
        "least": min(left, default=smallest),
        "most": smallest,
        "impossible": grid.bases(below),
        "open": grid.ranges(left),
        "all_open": sum(row.status == "open" for row in whole.orders),
    }


def atlas(table: listing.Listing) -> str:
    last, paper_only = table.orders[-1].order, table.paper_only
    extra: tuple[Given, ...] = table._extra  # type: ignore[attr-defined]
    curves = [_coverage("The paper", listing.list_orders(last, paper_only=True))]
    if not paper_only:
        curves.insert(0, _coverage("Here", table))
    highest = max(curve.share(row.order) for curve in curves for row in table.orders)
    # The headline, and the answer for an order past the grid, need every order up to n₀.
    whole = listing.list_orders(table.n0 or _PAPERS_SMALLEST, paper_only=paper_only, extra=extra)

    # Derivations share most of their lines, so the page holds each line once.
    lines: dict[str, int] = {}
    derivations, found = [], sources(extra)
    for row in table.orders:
        text = row.reason if paper_only else explain_order(row.order, found, wrap=False).text
        derivations.append([lines.setdefault(line, len(lines)) for line in text.splitlines()])
    command = "table --paper-only --format list --from N --up-to N" if paper_only else "explain N"
    return fill(
        "atlas.html",
        **_grid(table),
        version=__version__,
        headline=_headline(whole),
        curves=curves,
        ceiling=next(top for top in (10, 20, 50, 100) if top >= highest),
        marks=[order for order in (100, 1000, 10_000) if order < last] + [last],
        closest=[] if paper_only else listing.closest_pairs(table, found),
        searches={} if paper_only else _searches(table),
        data={
            "lines": list(lines),
            "derivations": derivations,
            "givers": {} if paper_only else _givers(table, found),
            "n0": table.n0,
            "beyond": {row.order: row.status for row in whole.orders[last - 1 :]},
            "command": f"mcoqls {command}",
            "options": "".join(f" --with {shlex.quote(str(one.path))}" for one in extra),
            "limit": str(listing.MAX_TABLE_ORDER if paper_only else MAX_ORDER),
        },
    )


def picture(table: listing.Listing) -> str:
    """Return the grid and its legend alone, as SVG."""
    return fill("atlas.svg", **_grid(table))


def _grid(table: listing.Listing) -> dict[str, object]:
    cells, legend = classified(table)
    return {
        "table": table,
        "last": table.orders[-1].order,
        "paper_only": table.paper_only,
        "columns": grid.COLUMNS,
        "cells": cells,
        "legend": legend,
    }
