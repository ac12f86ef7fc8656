"""Reads numbers as people and spreadsheets spell them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation

from portal3._errors import quoted
from portal3._limits import MAX_TOTAL

# Full-width forms and the typeset minus become ASCII, and zero-width characters go.
AS_ASCII = {
    **{code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)},
    **dict.fromkeys([0x200B, 0x200E, 0x200F, 0x2060], ""),
    0x2212: "-",
}

_LONGEST = 400
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_SIMPLE = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?"
)
_OTHER_MARK = {".": ",", ",": "."}


class BadNumber(Exception):
    """Says what a cell holds and why that will not do, to follow the words "the time is"."""


class Spelling:
    """How one file writes its numbers.

    `1,000` is a thousand or is one. It is read only if the file's other `cells` show which mark
    is the decimal one. `1.000` is the same in a file that is split at `semicolons`, since those
    come from places that write decimal commas; elsewhere its point is taken as decimal.
    """

    def __init__(self, cells: Iterable[str], semicolons: bool, mark: str | None = None) -> None:
        self._shown = {mark} if mark else {_mark_shown(cell) for cell in cells} - {None}
        self._marks = self._shown or (set() if semicolons else {"."})
        self.point_is_decimal = self._marks == {"."}

    def whole(self, cell: str) -> int:
        """Return the exact value of a cell that holds a whole number within 63 bits."""
        try:
            value = Decimal(self._plain(cell))
        except InvalidOperation:
            raise BadNumber(f"{quoted(cell)}, whose exponent is too large") from None
        if value.copy_abs() > MAX_TOTAL:
            raise BadNumber(f"{quoted(cell)}, which is too large: the most is {MAX_TOTAL}")
        if value != value.to_integral_value():
            raise BadNumber(f"{quoted(cell)}, a fraction, but it must be a whole number")
        return int(value)

    def real(self, cell: str) -> float:
        """Return the nearest float to a cell. Only the word "inf" gives infinity."""
        if self.point_is_decimal and _SIMPLE.fullmatch(cell):
            return float(cell)
        if cell.lower().removeprefix("+") in ("inf", "infinity", "∞"):
            return float("inf")
        plain = self._plain(cell)
        value = float(plain)
        if abs(value) == float("inf") or (value == 0 and re.match("[^eE]*[1-9]", plain)):
            raise BadNumber(f"{quoted(cell)}, which is too large or too small to hold")
        return value

    def _plain(self, cell: str) -> str:
        """Return the cell with no grouping, and with a point as its decimal mark."""
        if not cell:
            raise BadNumber("empty, but must be a number")
        if len(cell) > _LONGEST:
            raise BadNumber(f"{len(cell):,} characters long, which is too long for a number")
        text = cell if cell.isascii() else cell.translate(AS_ASCII)
        if either := _EITHER.fullmatch(text):
            mark = either[1]
            if self._shown == {_OTHER_MARK[mark]}:
                return text.replace(mark, "")
            if self._marks != {mark}:
                raise ambiguous(text, mark)
        if _PLAIN.fullmatch(text):
            return text.replace(",", ".")
        if grouped := _GROUPED.fullmatch(text):
            return text.replace(grouped[1], "").replace(",", ".")
        raise BadNumber(f"{quoted(cell)}, which is not a number")


def ambiguous(text: str, mark: str) -> BadNumber:
    """Return the complaint about a number such as `1,000`."""
    name = "comma" if mark == "," else "point"
    return BadNumber(
        f"{quoted(text)}, which is ambiguous: the {name} may be a thousands separator or a "
        f"decimal mark. Write it without thousands separators"
    )


def is_number(cell: str) -> bool:
    """Say whether a cell is spelled as a number in some way."""
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _mark_shown(cell: str) -> str | None:
    """Return the decimal mark that a cell proves its file to use, if it proves any."""
    if ("." not in cell and "," not in cell) or _EITHER.fullmatch(cell):
        return None
    if _PLAIN.fullmatch(cell):
        return "." if "." in cell else ","
    grouped = _GROUPED.fullmatch(cell)
    return (grouped[2] or _OTHER_MARK.get(grouped[1])) if grouped else None
