"""Reads the contest's format however it was saved, or says just what is wrong with it.

This runs only when the engine declines a file, and is the same code for both engines.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import groupby
from operator import itemgetter

import numpy as np

from portal3._arrays import Array, as_table, time_table
from portal3._errors import InputError, counted
from portal3._formats.numbers import AS_ASCII, BadNumber, Spelling, ambiguous
from portal3._formats.source import Source
from portal3._formats.text import decode
from portal3._limits import MAX_ROOMS, MAX_VISITS
from portal3._progress import report
from portal3._travel import Rooms

_LINE = re.compile("^.*$", re.MULTILINE)
_GAP = re.compile(r"[\s;]")
_STARTS_WITH_NUMBER = re.compile(r"""[\s,;"]*[-+.]?[0-9]""")
_STARTS_WITH_TWO = re.compile(r"""[\s,;"]*[-+]?[0-9][0-9.eE+]*[\s,;"]+[-+]?[0-9]""")
_WORD = re.compile(r"[A-Za-z]{2}|[^\W\x00-\x7f]|[0-9][-/][0-9]+[-/][0-9]")
_SEPARATED_WITHOUT_COMMA = re.compile(r""";|[0-9"]\s+[-+"0-9]|[0-9]\t""")
_CELL = re.compile(r'"[^"]*"|[^\s;]*[^\s;,]')
_CELL_BETWEEN_COMMAS = re.compile(r'"[^"]*"|[^\s,]+')
_QUOTED = re.compile('"[^"]*"')
_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},0[0-9]{2}(?![0-9])")


def read_carefully(source: Source) -> Rooms:
    """Return the rooms, or raise an InputError that names the cause and the line."""
    return _Reader(source).read()


def _is_title(line: str) -> bool:
    if _STARTS_WITH_TWO.match(line):
        return False
    return not _STARTS_WITH_NUMBER.match(line) or bool(_WORD.search(line))


def _pieces(line: str, gap: re.Pattern[str]) -> Iterator[str]:
    """Cut a long line at gaps, so that its cells are never all in memory at once."""
    start = 0
    while cut := gap.search(line, start + (1 << 18)):
        yield line[start : cut.start()]
        start = cut.start()
    yield line[start:]


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        text = decode(source)
        self._text = text if text.isascii() else text.translate(AS_ASCII)
        self._numbers = array("q")
        self._rooms = self._visits = 0
        self._last_title = 0

    def read(self) -> Rooms:
        numbers, line = self._numbers, 0
        for line, cells in self._cells():
            while cells and len(numbers) < 2:
                self._append([cells.pop(0)], line)
                if len(numbers) == 2:
                    self._check_header(line)
            self._append(cells, line)
            if len(numbers) > self._expected():
                break
        if len(numbers) < 2:
            found = "only one number" if numbers else "no numbers"
            raise self._source.error(f"found {found}, but the input starts with `n k`")
        if len(numbers) != self._expected():
            raise self._miscount(line)

        times, visits = np.split(np.asarray(numbers)[2:], [self._rooms**2])
        self._check_ranges(times, visits)
        visits -= 1
        return Rooms(time_table(times.reshape(self._rooms, -1)), as_table(visits, np.uint16))

    def _cells(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the cells below any titles, with their line. A long line comes in parts."""
        started = False
        split: Callable[[str], list[str]]
        for number, match in enumerate(_LINE.finditer(self._text), 1):
            line = match[0]
            if not started and _is_title(line):
                if re.search("[0-9]", line):
                    self._last_title = number
                continue
            started = True
            report("reading", match.start() / len(self._text))
            if "," in line and not _SEPARATED_WITHOUT_COMMA.search(line):
                if thousands := _THOUSANDS.search(_QUOTED.sub("", line)):
                    raise self._source.error(f"found {ambiguous(thousands[0], ',')}", number)
                split, gap = _CELL_BETWEEN_COMMAS.findall, re.compile(",")
            elif "," in line or ";" in line or '"' in line:
                split, gap = _CELL.findall, _GAP
            else:
                split, gap = str.split, _GAP
            for piece in _pieces(line, gap):
                cells = split(piece)
                if '"' in piece:
                    cells = [text for cell in cells if (text := cell.strip('"').strip())]
                if cells:
                    yield number, cells

    @cached_property
    def _spelling(self) -> Spelling:
        cells = (cell for _, cells in self._cells() for cell in set(cells))
        return Spelling(cells, semicolons=";" in self._text)

    def _append(self, cells: list[str], line: int) -> None:
        joined = "".join(cells)
        if joined.isascii() and joined.isdigit() and max(map(len, cells)) <= 18:
            self._numbers.extend(map(int, cells))
            return
        known: dict[str, int] = {}
        for cell in cells:
            if cell not in known:
                try:
                    known[cell] = self._spelling.whole(cell)
                except BadNumber as bad:
                    role = self._role(len(self._numbers))
                    raise self._source.error(f"{role} is {bad}", line) from None
            self._numbers.append(known[cell])

    def _check_header(self, line: int) -> None:
        self._rooms, self._visits = self._numbers[:2]
        for index, most in enumerate([MAX_ROOMS, MAX_VISITS]):
            if not 1 <= self._numbers[index] <= most:
                cause = f"is {self._numbers[index]}, but the limit is 1 to {most:,}"
                raise self._source.error(f"{self._role(index)} {cause}{self._title_hint()}", line)

    def _check_ranges(self, times: Array, visits: Array) -> None:
        if (negative := times < 0).any():
            index = 2 + int(negative.argmax())
            raise self._error_at(index, f"{self._numbers[index]}, but times cannot be negative")
        if (stray := (visits < 1) | (visits > self._rooms)).any():
            index = 2 + len(times) + int(stray.argmax())
            room = self._numbers[index]
            hint = "; the list may be numbered from 0" if room == 0 else ""
            raise self._error_at(index, f"room {room}, but the rooms are 1 to {self._rooms}{hint}")

    def _expected(self) -> int:
        return 2 + self._rooms**2 + self._visits

    def _role(self, index: int) -> str:
        if index < 2:
            return ("the number of rooms", "the number of visits")[index]
        if index >= self._expected():
            return "something after the last visit"
        start, end = divmod(index - 2, self._rooms)
        if start < self._rooms:
            return f"the time from room {start + 1} to room {end + 1}"
        return f"visit {index - 1 - self._rooms**2}"

    def _line_lengths(self) -> Iterator[tuple[int, int]]:
        for line, parts in groupby(self._cells(), itemgetter(0)):
            yield line, sum(len(cells) for _, cells in parts)

    def _line_of(self, index: int) -> int | None:
        for line, length in self._line_lengths():
            index -= length
            if index < 0:
                return line
        return None

    def _error_at(self, index: int, found: str) -> InputError:
        return self._source.error(f"{self._role(index)} is {found}", self._line_of(index))

    def _title_hint(self) -> str:
        return f" (line {self._last_title} was taken as a title)" if self._last_title else ""

    def _miscount(self, last_line: int) -> InputError:
        count = len(self._numbers)
        promise = f"{counted(self._rooms, 'room')} and {counted(self._visits, 'visit')}"
        if count > self._expected():
            cause = f"too many numbers: more follow the {promise} that the header gives"
        else:
            cause = (
                f"too few numbers: {promise} need {self._expected():,}, but the input ends "
                f"after {count:,}, before {self._role(count)}"
            )
        # Where the times are laid out in rows, the first uneven row is the likely cause.
        head = list(zip(range(self._rooms + 1), self._line_lengths(), strict=False))
        uneven = [(line, length) for _, (line, length) in head[1:] if length != self._rooms]
        if 0 < 2 * len(uneven) <= self._rooms and len(head) > self._rooms:
            cause += f"; line {uneven[0][0]} has {uneven[0][1]:,}, not {self._rooms:,}"
        return self._source.error(cause + self._title_hint(), last_line)
