"""A table with a header, read from CSV in any of its dialects."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

from portal3._formats.columns import CROSSING, FLAGGED, Column
from portal3._formats.numbers import BadNumber, Spelling, is_number
from portal3._formats.source import Source
from portal3._progress import report

Row = tuple[int, list[str]]  # a line number and its cells

_SEPARATORS = ",;\t| "
_HEADER_WITHIN = 30  # rows; those above it are titles


class Sheet:
    """Rows of text under named columns. `chosen` holds the names given by flags, by role."""

    def __init__(
        self,
        source: Source,
        header: Row,
        rows: list[Row],
        chosen: Mapping[str, str],
        semicolons: bool = False,
    ) -> None:
        self.source = source
        self._header_line, self.header = header
        self.rows = rows
        self._chosen = chosen
        self._semicolons = semicolons
        self._spelling = Spelling((), semicolons)

    def __iter__(self) -> Iterator[Row]:
        for done, row in enumerate(self.rows):
            if done % 4096 == 0:
                report("reading", done / len(self.rows))
            yield row

    def optional(self, column: Column) -> int | None:
        """Return a column's position, if it is there."""
        where = self.source.place(self._header_line)
        return column.find(self.header, _name_given(column, self._chosen), where)

    def position(self, column: Column) -> int:
        """Return the position of a required column."""
        position = self.optional(column)
        assert position is not None
        return position

    def learn_spelling(self, positions: Sequence[int | None], mark: str | None) -> None:
        """Work out the decimal mark from these columns, unless the user gave the `mark`."""
        cells = {row[at] for at in positions if at is not None for _, row in self.rows}
        self._spelling = Spelling(cells, self._semicolons, mark)

    def number(self, row: Row, position: int, what: str) -> float:
        line, cells = row
        try:
            return self._spelling.real(cells[position])
        except BadNumber as bad:
            advice = ", or give --decimal" if "ambiguous:" in str(bad) else ""
            raise self.source.error(f"{what} is {bad}{advice}", line) from None


def read_csv(
    source: Source,
    text: str,
    wanted: Sequence[Column],
    chosen: Mapping[str, str],
    nodes: Collection[str],
) -> Sheet:
    """Find the separator and the header that name the most `wanted` columns, and read the rest.

    A table with no header must have just those columns, in that order. The ids of the `nodes`
    that are known so far tell such a table from one whose columns are called `a` and `b`.
    """
    csv.field_size_limit(2**31 - 1)  # a cell of geometry can be long
    sample = text[: 1 << 16]
    heads = {
        separator: list(islice(_rows(source, sample, separator, strict=False), _HEADER_WITHIN))
        for separator in _SEPARATORS
    }

    def merit(option: tuple[str, int]) -> tuple[int, bool, bool]:
        separator, index = option
        cells = heads[separator][index][1]
        named = sum(bool(column.matches(cells, _name_given(column, chosen))) for column in wanted)
        # A title may use the same words as a header, but the rows below it have another width.
        below = [len(row) for _, row in heads[separator][index + 1 : index + 2]]
        fits = all(min(2, len(wanted)) <= width <= len(cells) for width in below)
        ragged = separator == " " and not all(width == len(cells) > 1 for width in below)
        if ragged or (named < 3 and _is_data(cells, nodes)):
            named = 0
        return named, fits, len(cells) > 1 and separator != " "

    options = [(separator, index) for separator in heads for index in range(len(heads[separator]))]
    if not options:
        raise source.error("the input is empty")
    separator, index = max(options, key=merit)
    start, bare = heads[separator][index][0], None
    if merit((separator, index))[0] < min(2, len(wanted)) and (bare := _headerless(heads, wanted)):
        separator, start = bare, 1
    rows = list(_rows(source, text, separator, strict=True, start=start))
    if not rows:
        raise source.error("the table has no rows")
    header = (rows[0][0], [column.role for column in wanted[:3]]) if bare else rows.pop(0)
    return Sheet(source, header, _fitted(source, header[1], rows), chosen, separator == ";")


def _is_data(cells: list[str], nodes: Collection[str]) -> bool:
    if len(cells) == 3 and is_number(cells[2]):
        return not nodes or cells[0] in nodes
    return all(cell in nodes for cell in cells)


def _name_given(column: Column, chosen: Mapping[str, str]) -> str | None:
    return chosen.get(column.role) if column in FLAGGED else None


def _rows(source: Source, text: str, separator: str, strict: bool, start: int = 1) -> Iterator[Row]:
    """Yield the rows that hold anything, from line `start` on, without their empty last cells."""
    lines = (
        # Space after a closing quote is harmless, but a strict reader would refuse it.
        re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|$)', '"', line) if '"' in line else line
        for line in islice(io.StringIO(text), start - 1, None)
    )
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = start
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = start + reader.line_num
    except csv.Error:
        raise source.error("a quoted cell is not closed where the cell ends", line) from None


def _headerless(heads: Mapping[str, list[Row]], wanted: Sequence[Column]) -> str | None:
    """Return the separator by which the very first row reads as data, if there is one."""
    if len(wanted) == 1:
        return ";" if heads[";"] and heads[";"] != heads[","] == heads["|"] else ","
    for separator in ";\t|, ":
        cells = heads[separator][0][1] if heads[separator] else []
        if (len(cells) == 3 and is_number(cells[2])) or (len(cells) == 2 and CROSSING in wanted):
            return separator
    return None


def _fitted(source: Source, header: list[str], rows: list[Row]) -> list[Row]:
    """Pad short rows and refuse long ones. Drop repeated headers and comments."""
    fitted = []
    for line, cells in rows:
        if cells == header or (len(header) > 1 == len(cells) and cells[0].startswith("#")):
            continue
        if len(cells) > len(header):
            raise source.error(
                f"the row has {len(cells)} cells, but the table has {len(header)} columns; "
                "a cell that holds a comma (1,000 or 2,5) needs quotes",
                line,
            )
        fitted.append((line, cells + [""] * (len(header) - len(cells))))
    if not fitted:
        raise source.error("the table has a header but no rows")
    return fitted
