"""The passes over whole tables that turn rooms into a Travel. Twin: native/loops/tables.hpp."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import as_table
from portal3._progress import report

if TYPE_CHECKING:
    from portal3._travel import Buffer


def count_trips(visits: Buffer, rooms: int) -> Buffer:
    trips, step = np.zeros(rooms * rooms, np.uint32), 1 << 20
    for start in range(0, len(visits), step):
        report("counting trips", start / len(visits))
        part = np.asarray(visits[start : start + step + 1], np.intp)
        np.add.at(trips, part[:-1] * rooms + part[1:], np.uint32(1))
    return as_table(trips.reshape(rooms, rooms))


def busy_rooms(trips: Buffer) -> Buffer:
    return as_table(np.flatnonzero(np.any(trips, axis=0) | np.any(trips, axis=1)), np.uint32)


def columns_as_rows(table: Buffer, chosen: Buffer) -> Buffer:
    return as_table(np.asarray(table).T[np.asarray(chosen)])


def total_time(trips: Buffer, times: Buffer) -> int:
    total = 0
    for counts, row in zip(np.asarray(trips), np.asarray(times), strict=True):
        # There are under 2^32 trips, so each half of the times sums within 64 bits.
        high, low = np.divmod(row.astype(np.uint64), np.uint64(2**32))
        total += (int(counts @ high) << 32) + int(counts @ low)
    return total
