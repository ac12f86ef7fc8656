"""What the reports on rooms and on networks share."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from portal3._solution import Solution

Name = Callable[[Any], Any]  # how a room or a node is shown


def amount(value: float) -> str:
    """Write an integer in full, and a float to two decimals or else four figures."""
    if value == int(value) and (isinstance(value, int) or value < 1e16):
        return f"{int(value):,}"
    return f"{value:,.2f}" if 100 <= value < 1e16 else f"{value:.4g}"


def percent(part: float, whole: float) -> str:
    share = 100 * part / whole if whole else 0
    return f"{share:.2g}%" if 0 < share < 0.1 else f"{share:.1f}%"


def pair(portal: tuple[Any, Any], name: Name) -> str:
    return f"{name(portal[0])} - {name(portal[1])}"


def table(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    """Lay out indented columns. `align` holds "<" or ">" for each."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for cell, side, width in zip(row, align, widths, strict=True):
            padding = " " * (width - _width(cell))
            cells.append(cell + padding if side == "<" else padding + cell)
        yield "  " + "  ".join(cells).rstrip() + "\n"


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)


def summary(solution: Solution[Any, Any], asked: bool, noun: str, name: Name) -> Iterator[str]:
    """Yield the totals and the ranking. `asked` is whether the user chose the portal."""
    rows = [(f"Total with no {noun}", amount(solution.baseline))]
    if solution.portal is None:
        rows.append((f"Best {noun}", "none saves any time"))
    else:
        rows += [
            (f"{'Chosen' if asked else 'Best'} {noun}", pair(solution.portal, name)),
            ("Total with it", amount(solution.total)),
            ("Saved", f"{amount(solution.saved)} ({percent(solution.saved, solution.baseline)})"),
        ]
    yield from table(rows, "<<")
    if solution.ranking:
        yield "\nRanking\n"
        ranks = [
            (
                str(rank),
                pair(option.portal, name),
                amount(option.total),
                amount(option.saved),
                percent(option.saved, solution.baseline),
            )
            for rank, option in enumerate(solution.ranking, 1)
        ]
        yield from table([("#", noun, "total", "saved", "share"), *ranks], "><>>>")


def fields(solution: Solution[Any, Any], name: Name) -> dict[str, Any]:
    """Return the keys that every JSON report has."""
    return {
        "baseline": solution.baseline,
        "total": solution.total,
        "saved": solution.saved,
        "portal": solution.portal and [*map(name, solution.portal)],
        "ranking": [
            {"portal": [*map(name, option.portal)], "total": option.total, "saved": option.saved}
            for option in solution.ranking
        ],
    }
