"""Reads a clean input, a megabyte at a time. Twin: native/loops/read.hpp."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import Array, as_table, time_table
from portal3._progress import report

if TYPE_CHECKING:
    from portal3._travel import Buffer

_CHUNK_BYTES = 1 << 20
_NOT_DIGIT = re.compile(rb"\D")
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789\t\n\r", b"000000000   ")


def _chunks(text: Buffer) -> Iterator[bytes]:
    begin = 0
    while begin < len(text):
        report("reading", begin / len(text))
        gap = _NOT_DIGIT.search(text, begin + _CHUNK_BYTES)
        end = gap.start() if gap else len(text)
        yield bytes(text[begin:end])
        begin = end


def read_rooms(text: Buffer, rooms: int, visits: int) -> tuple[Buffer, Buffer] | None:
    first_visit, count = 2 + rooms * rooms, 0
    heads: list[Array] = []
    tails: list[Array] = []
    for chunk in _chunks(text):
        outline = chunk.translate(_DIGITS_AS_ZEROS)
        if outline.translate(None, b"0 ") or b"0" * 16 in outline:
            return None
        if b"0" not in outline:
            continue  # NumPy would read white space alone as one number
        numbers = np.fromstring(chunk, np.int64, sep=" ")
        head, tail = np.split(numbers, [max(0, first_visit - count)])
        if np.any((tail < 1) | (tail > rooms)):
            return None
        heads.append(head.copy())
        tails.append((tail - 1).astype(np.uint16))
        count += len(numbers)
    if count != first_visit + visits:
        return None
    times = np.concatenate(heads)[2:].reshape(rooms, rooms)
    return time_table(times), as_table(np.concatenate(tails))
