"""Finds the table among rows of cells: titles above it, a header or none, or a square matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from portal3._formats.numbers import is_number
from portal3._formats.source import Source
from portal3._formats.table import Table

Row = tuple[int, list[Any]]  # a line number and its cells, without the empty last ones

HEADER_WITHIN = 30  # rows; those above it are titles


@dataclass(frozen=True)
class Wanted:
    """What the caller hopes to find. A table with no header has the `names`, in that order."""

    names: Sequence[str]
    recognised: Callable[[list[str]], int]  # how many of them a row names
    is_id: Callable[[str], bool] | None = None  # tells data from columns called `a` and `b`
    last_is_optional: bool = False
    further: Sequence[str] = ()  # what a program's rows may hold after the names
    matrix: bool = False  # whether origins down the side and destinations along the top will do


def find_header(heads: Mapping[str, list[Row]], wanted: Wanted) -> tuple[str, int, bool]:
    """Choose among readings of the first rows: one for each separator, or for each sheet.

    Returns the reading, the position of its first row, and whether that row is a header.
    """

    def merit(option: tuple[str, int]) -> tuple[int, bool, bool]:
        reading, index = option
        cells, below = heads[reading][index][1], [row for _, row in heads[reading][index + 1 :]]
        is_matrix = is_matrix_top(cells, wanted) and below and _is_id(below[0][0], wanted)
        if is_matrix and not any(_is_header(row, wanted) for _, row in heads[reading][:index]):
            return len(wanted.names), True, reading != " "
        named = wanted.recognised(cells)
        # A title may use the same words as a header, but the rows below it have another width.
        widths = [len(row) for row in below[:1]]
        fits = all(min(2, len(wanted.names)) <= width <= len(cells) for width in widths)
        ragged = reading == " " and not all(width == len(cells) > 1 for width in widths)
        if ragged or (named < 3 and _is_data(cells, wanted)):
            named = 0
        return named, fits, len(cells) > 1 and reading != " "

    options = [(reading, index) for reading in heads for index in range(len(heads[reading]))]
    best = max(options, key=merit)
    if merit(best)[0] < min(2, len(wanted.names)):
        for reading in sorted(heads, key=";\t|, ".find):
            if heads[reading] and _is_bare(heads[reading][0][1], wanted):
                return reading, 0, False
    return *best, True


def is_matrix_top(cells: Sequence[Any], wanted: Wanted) -> bool:
    """Say whether a row is a corner, and then mostly ids."""
    if not wanted.matrix or len(cells) < 3:
        return False
    ids = len({cell for cell in cells[1:] if _is_id(cell, wanted)})
    if ids < len(cells) - 1 and _is_header(cells, wanted):
        return False
    if _is_id(cells[0], wanted):  # R writes no corner
        return len(cells) > 3 and ids == len(cells) - 1 and cells[0] not in cells[1:]
    return ids >= 2 and 2 * ids >= len(cells) and not (len(cells) == 3 and is_number(cells[0]))


def tabulate(source: Source, rows: list[Row], headed: bool, wanted: Wanted, **more: Any) -> Table:
    """Pad short rows and refuse long ones. Drop repeated headers and comments."""
    top, header = rows[0] if headed else (rows[0][0], list(wanted.names))
    matrix = headed and is_matrix_top(header, wanted)
    if matrix and _is_id(header[0], wanted) and max(len(row) for _, row in rows) > len(header):
        header = ["", *header]
    width = len(header)
    rows = [
        row
        for row in rows[headed:]
        if row[1] != header and (len(row[1]) > 1 or width == 1 or row[1][0][:1] not in "#`")
    ]
    if not rows:
        raise source.error("the table has a header but no rows")
    lines, cells = zip(*rows, strict=True)
    if max(map(len, cells)) > width:
        line, row = next(row for row in rows if len(row[1]) > width)
        raise source.error(
            f"the row has {len(row)} cells, but the table has {width} columns; "
            "a cell that holds a comma (1,000 or 2,5) needs quotes",
            line,
        )
    columns = list(zip_longest(*cells, fillvalue=""))
    columns += [("",) * len(rows)] * (width - len(columns))
    names = [name.strip() for name in header]
    table = Table(
        source.name, names, columns, lambda row: source.place(lines[row]), source.place(top), **more
    )
    return unpivoted(table, names[1:]) if matrix else table


def unpivoted(table: Table, destinations: Sequence[Any]) -> Table:
    """Return one row for each cell of a matrix whose first column holds the origins."""
    origins, count = list(table.columns[0]), len(table)
    columns = [
        origins * len(destinations),
        [destination for destination in destinations for _ in origins],
        [cell for column in table.columns[1:] for cell in column],
    ]
    return Table(
        table.name,
        ["origin", "destination", "matrix"],
        columns,
        lambda row: table.place(row % count),
        kind="matrix",
        semicolons=table.semicolons,
        mark=table.mark,
    )


def _is_header(cells: Sequence[Any], wanted: Wanted) -> bool:
    return wanted.recognised(list(map(str, cells))) >= 2


def _is_id(cell: Any, wanted: Wanted) -> bool:
    return wanted.is_id is not None and wanted.is_id(cell)


def _is_data(cells: list[str], wanted: Wanted) -> bool:
    if len(cells) == 3 and is_number(cells[2]):
        return wanted.is_id is None or wanted.is_id(cells[0])
    return all(_is_id(cell, wanted) for cell in cells)


def _is_bare(cells: list[str], wanted: Wanted) -> bool:
    """Say whether a first row reads as data."""
    if len(wanted.names) == 1:
        return len(cells) == 1
    if len(cells) == len(wanted.names):
        return is_number(cells[-1])
    return wanted.last_is_optional and len(cells) == len(wanted.names) - 1
