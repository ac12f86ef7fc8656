"""What the reports on rooms and on networks share."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from portal3._solution import Option, Solution

Name = Callable[[Any], Any]  # how a room or a node is shown


def amount(value: float) -> str:
    """Write an integer in full, and a float to two decimals or else four figures."""
    if value == int(value) and (isinstance(value, int) or abs(value) < 1e16):
        return f"{int(value):,}"
    return f"{value:,.2f}" if 100 <= abs(value) < 1e16 else f"{value:.4g}"


def rough(value: float) -> str:
    """Write an amount with no decimals, where it is large enough not to need them."""
    return amount(round(value) if abs(value) >= 100 else value)


def percent(part: float, whole: float) -> str:
    share = 100 * part / whole if whole else 0
    return f"{share:.2g}%" if 0 < abs(share) < 0.1 else f"{share:.1f}%"


def pair(portal: tuple[Any, Any], name: Name, directed: bool = False) -> str:
    return f"{name(portal[0])} {'->' if directed else '-'} {name(portal[1])}"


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
    congestion = getattr(solution, "congestion", None)
    best = f"Best of the {congestion.tried:,} tried" if congestion else f"Best {noun}"
    rows = [(f"Total with no {noun}", amount(solution.baseline))]
    if solution.portal is None:
        rows.append((best, "none saves any time"))
    else:
        ends = pair(solution.portal, name, getattr(solution, "directed", False))
        saved = f"{amount(solution.saved)} ({percent(solution.saved, solution.baseline)})"
        rows += [
            (f"Chosen {noun}" if asked else best, ends),
            ("Total with it", amount(solution.total)),
            ("Saved", saved + (": it makes things worse" if solution.saved < 0 else "")),
        ]
        rows += [("Screened", amount(congestion.screened))] if congestion else []
    yield from table(rows, "<<")
    if solution.ranking:
        yield "\nRanking\n"
        ranks = [
            (
                str(rank),
                pair(option.portal, name, option.directed),
                amount(option.total),
                amount(option.saved),
                percent(option.saved, solution.baseline),
                amount(option.screened or 0),
            )
            for rank, option in enumerate(solution.ranking, 1)
        ]
        header, width = ("#", noun, "total", "saved", "share", "screened"), 6 if congestion else 5
        yield from table([row[:width] for row in (header, *ranks)], "><>>>>"[:width])


def fields(solution: Solution[Any, Any], name: Name) -> dict[str, Any]:
    """Return the keys that every JSON report has."""
    return {
        "baseline": solution.baseline,
        "total": solution.total,
        "saved": solution.saved,
        "portal": solution.portal and [*map(name, solution.portal)],
        "ranking": [option_fields(option, name) for option in solution.ranking],
    }


def option_fields(option: Option[Any, Any], name: Name) -> dict[str, Any]:
    """Return an option's keys, with `directed` and `screened` only where they apply."""
    said = {key: it for key, it in vars(option).items() if it is not None and it is not False}
    return said | {"portal": [*map(name, option.portal)]}
