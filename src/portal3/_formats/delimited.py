"""CSV in any of its dialects."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from portal3._formats.layout import HEADER_WITHIN, Row, Wanted, find_header, tabulate
from portal3._formats.source import Source
from portal3._formats.table import Table
from portal3._progress import report

_SEPARATORS = ",;\t| "
_GUARD = "\ufeff"  # decoded text has none, so it can keep a quoted cell's edges from being trimmed


def read_csv(source: Source, text: str, wanted: Wanted, mark: str | None) -> Table:
    """Find the separator and the header that name the most wanted columns, and read the rest."""
    csv.field_size_limit(2**31 - 1)  # a cell of geometry can be long
    sample = text[: 1 << 18]
    heads = {
        separator: list(islice(_rows(source, sample, separator, strict=False), HEADER_WITHIN))
        for separator in _SEPARATORS
    }
    if not any(heads.values()):
        raise source.error("the input is empty")
    separator, index, headed = find_header(heads, wanted)
    if len(wanted.names) == 1 and not headed:  # a list, whose rows may be padded
        separator = ";" if heads[";"] and heads[";"] != heads[","] == heads["|"] else ","
    start = heads[separator][index][0] if headed else 1
    rows = list(_rows(source, text, separator, strict=True, start=start))
    if not rows:
        raise source.error("the table has no rows")
    return tabulate(source, rows, headed, wanted, semicolons=separator == ";", mark=mark)


def _rows(source: Source, text: str, separator: str, strict: bool, start: int = 1) -> Iterator[Row]:
    """Yield the rows that hold anything, from line `start` on."""
    text = text.split("\n", start - 1)[-1]
    if has_quotes := '"' in text:
        # Space around the quotes is harmless, but a strict reader would refuse it.
        gap = re.escape(separator)
        cell = rf'(?<![^{gap}\n])[ \xa0]*"([^"]*(?:""[^"]*)*)"[ \xa0]*(?![^{gap}\n])'
        text = re.sub(cell, lambda it: f'"{_GUARD}{it[1]}{_GUARD}"' if it[1] else "", text)
    lines = io.StringIO(text)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = start
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if has_quotes:
                cells = [cell.replace(_GUARD, "") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = start + reader.line_num
            if line % 32768 == 0:
                report("reading", lines.tell() / len(text))
    except csv.Error:
        raise source.error("a quoted cell is not closed where the cell ends", line) from None
