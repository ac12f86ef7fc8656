"""The contest's format: `n k`, then n * n times, then k visits."""

from __future__ import annotations

from portal3._errors import counted
from portal3._limits import MAX_ROOMS, MAX_VISITS
from portal3._travel import Rooms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from portal3._arrays import Array
    from portal3._engine.interface import Engine
    from portal3._formats.source import Source


def read_rooms(engine: Engine, source: Source) -> Rooms:
    """Read an input. The engine takes a clean one, and the careful reader any other."""
    rooms = read_clean(engine, source)
    if rooms is None:
        from portal3._formats.statement_careful import read_carefully

        rooms = read_carefully(source)
    times = rooms.times
    if odd := [room for room in range(len(times)) if times[room, room]]:
        source.warn(
            f"the diagonal is not 0 for {counted(len(odd), 'room')} (room {odd[0] + 1} to itself "
            f"takes {times[odd[0], odd[0]]}), and is taken as 0"
        )
        for room in odd:
            times[room, room] = 0
    return rooms


def read_clean(engine: Engine, source: Source) -> Rooms | None:
    """Return the rooms if the engine can take the input as it is."""
    header = bytes(source.data[:64]).split(maxsplit=2)
    if len(header) < 3 or not all(word.isdigit() and len(word) <= 15 for word in header[:2]):
        return None
    rooms, visits = int(header[0]), int(header[1])
    if not (1 <= rooms <= MAX_ROOMS and 1 <= visits <= MAX_VISITS):
        return None
    tables = engine.read_rooms(source.data, rooms, visits)
    return Rooms(*tables) if tables else None


def write_rooms(times: Array, visits: Array) -> Iterator[bytes]:
    """Yield an input piece by piece, from visits that number the rooms from 0."""
    yield f"{len(times)} {len(visits)}\n".encode()
    for row in times:
        yield " ".join(map(str, row.tolist())).encode() + b"\n"
    step = 1 << 16
    for start in range(0, len(visits), step):
        yield " ".join(map(str, (visits[start : start + step] + 1).tolist())).encode()
        yield b" " if start + step < len(visits) else b"\n"
