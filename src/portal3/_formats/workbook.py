"""Excel workbooks, through python-calamine."""

from __future__ import annotations

import io
import re
import zipfile
from typing import Any

from portal3._errors import InputError, brief, quoted, require
from portal3._formats.layout import HEADER_WITHIN, Row, Wanted, find_header, tabulate
from portal3._formats.source import Source
from portal3._formats.table import Table
from portal3._limits import MAX_ROWS, MAX_UNPACKED_BYTES

_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)([0-9]{1,12})["']""")


def read_workbook(source: Source, wanted: Wanted, mark: str | None) -> Table:
    """Read the sheet that names the most wanted columns."""
    require("python_calamine", "excel", f"{source.name}: a workbook")
    from python_calamine import CalamineWorkbook

    try:
        if bytes(source.data[:2]) == b"PK":
            _check_size(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the library is no Exception
        cause = f"this is not a workbook that can be read ({brief(str(error), 80)})"
        raise source.error(f"{cause}: save it as CSV") from None

    sheets = {name: rows for name, grid in grids.items() if (rows := _rows(grid))}
    if not sheets:
        raise source.error("the workbook is empty")
    heads = {name: rows[:HEADER_WITHIN] for name, rows in sheets.items()}
    name, index, headed = find_header(heads, wanted)
    if len(sheets) > 1:
        source.warn(
            f"of {len(sheets)} sheets, {quoted(name)} was read; for another, save it on its own"
        )
    return tabulate(source, sheets[name][index:], headed, wanted, mark=mark)


def _rows(grid: list[list[Any]]) -> list[Row]:
    rows = [(line, list(map(_text, row))) for line, row in enumerate(grid, 1)]
    margin = min((row.index(next(filter(None, row))) for _, row in rows if any(row)), default=0)
    for _, row in rows:
        del row[:margin]
        while row and not row[-1]:
            row.pop()
    return [row for row in rows if row[1]]


def _text(cell: Any) -> str:
    """Write a cell as a CSV would hold it. A workbook stores every number as a float."""
    if not isinstance(cell, float):
        return str(cell).strip()
    if cell.is_integer() and abs(cell) < 2**63:
        return str(int(cell))
    text = repr(cell)
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text  # never 1.500 for 1500


def _check_size(source: Source) -> None:
    """The library holds the whole rectangle up to a sheet's last cell, so measure that first."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise source.error("this zip archive is not an .xlsx workbook: unpack it, or save CSV")
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise source.error(f"this unpacks to over {MAX_UNPACKED_BYTES:,} bytes, the limit")
        for part in parts:
            cells = _CELL.findall(archive.read(part))  # fails if the stated size is wrong
            last = max({letters.upper() for letters, _ in cells} or [b""], key=_column_number)
            if _column_number(last) * max((int(row) for _, row in cells), default=0) > MAX_ROWS:
                raise source.error(f"a sheet spans over {MAX_ROWS:,} cells, the limit")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(letters[:9][::-1]))
