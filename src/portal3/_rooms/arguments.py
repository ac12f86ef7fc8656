"""Checks the library's arguments for rooms, and copies them into tables."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Number
from typing import Any

import numpy as np

from portal3._arrays import Array, as_table, time_table
from portal3._errors import InputError, counted, quoted
from portal3._limits import MAX_ROOMS, MAX_TOTAL, MAX_VISITS
from portal3._travel import Rooms


def checked_rooms(times: Any, visits: Any) -> Rooms:
    """Return copies of the times, with a diagonal of 0, and of the visits."""
    rooms = _length("times", times, MAX_ROOMS)
    if hasattr(times, "__array__"):
        times = np.asanyarray(times)
    for index, row in enumerate(times):
        if (length := _length(f"times[{index}]", row, MAX_ROOMS)) != rooms:
            raise InputError(
                f"times must be square, but has {counted(rooms, 'row')}, "
                f"and times[{index}] has {counted(length, 'item')}"
            )
    matrix = _whole_numbers("times", times, 2, MAX_TOTAL, "times are from 0 to 2**63 - 1")
    matrix = np.where(np.eye(rooms, dtype=bool), 0, matrix)
    _length("visits", visits, MAX_VISITS)
    return Rooms(time_table(matrix), as_table(_room_list("visits", visits, rooms), np.uint16))


def checked_portal(portal: Any, rooms: int) -> tuple[int, int]:
    """Return the portal's rooms, the lower first."""
    if _length("portal", portal, 2) != 2:
        raise InputError(f"portal is {quoted(portal)}, but must be two rooms")
    first, second = sorted(_room_list("portal", portal, rooms).tolist())
    return first, second


def _room_list(name: str, values: Any, rooms: int) -> Array:
    rule = f"the rooms are 0 to {rooms - 1}"
    return _whole_numbers(name, values, 1, rooms - 1, rule).astype(np.uint16)


def _length(name: str, values: Any, most: int) -> int:
    try:
        if isinstance(values, str | bytes | dict | set | frozenset):
            raise TypeError
        length = len(values)
    except (TypeError, OverflowError):
        raise InputError(f"{name} is {quoted(values)}, but must be a list or an array") from None
    if not 1 <= length <= most:
        raise InputError(f"{name} has {counted(length, 'item')}, but must have 1 to {most:,}")
    return length


def _whole_numbers(name: str, values: Any, dimensions: int, most: int, rule: str) -> Array:
    """Return an integer array of the values, each of which must be from 0 to `most`."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked items, but every item must be a whole number")
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "iu" and not hasattr(values, "__array__"):
            array = np.array(values, object)  # a common float type could round large integers
    except ValueError:
        raise InputError(f"{name} is ragged: it must hold only whole numbers") from None
    if array.ndim != dimensions:
        raise InputError(f"{name} has {counted(array.ndim, 'dimension')}, not {dimensions}")

    def refuse(wrong: Array, why: str) -> None:
        if wrong.any():
            place = np.unravel_index(wrong.argmax(), array.shape)
            indices = "".join(f"[{index}]" for index in place)
            raise InputError(f"{name}{indices} is {quoted(array.item(place))}, but {why}")

    def each(test: Callable[[Any], bool]) -> Array:
        return np.fromiter(map(test, array.flat), bool, array.size)

    if array.dtype.kind == "f":
        refuse(~np.isfinite(array) | (array != np.floor(array)), "must be a whole number")
        refuse((array < 0) | (array.astype(np.longdouble) >= float(most + 1)), rule)
    elif array.dtype.kind in "iu":
        if int(array.min()) < 0 or int(array.max()) > most:
            refuse((array < 0) | (array.astype(np.uint64) > np.uint64(most)), rule)
        return array
    else:
        refuse(~each(_is_whole), "must be a whole number")
        refuse(~each(lambda item: 0 <= int(item) <= most), rule)
    return array.astype(np.int64)


def _is_whole(item: Any) -> bool:
    if not isinstance(item, Number) or isinstance(item, bool | np.timedelta64 | np.complexfloating):
        return False
    number: Any = item
    try:
        return bool(number == int(number))
    except (TypeError, ValueError, ArithmeticError):
        return False
