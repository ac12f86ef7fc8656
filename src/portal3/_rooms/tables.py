"""Reduces rooms to a Travel. This is on the start-up path of `portal3 solve`."""

from __future__ import annotations

from portal3._errors import InputError
from portal3._limits import MAX_TOTAL
from portal3._travel import Travel, index_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine
    from portal3._travel import Rooms, Table


def tabulate(engine: Engine, rooms: Rooms) -> tuple[Travel, int, Table]:
    """Return the tables, the total with no portal, and the rooms that have trips.

    `rooms.times` are replaced by the shortest times.
    """
    shortest, all_trips = rooms.times, engine.count_trips(rooms.visits, len(rooms.times))
    engine.shorten(shortest)
    baseline = engine.total_time(all_trips, shortest)
    if baseline > MAX_TOTAL:
        raise InputError(
            f"the total time with no portal is {baseline}, but it must fit 63 bits ({MAX_TOTAL})"
        )

    # Every room is a site, but only those with trips are origins and destinations.
    every, busy = index_list(range(len(shortest))), engine.busy_rooms(all_trips)

    def busy_rows(table: Table) -> Table:
        return table if len(busy) == len(every) else engine.take(table, busy)

    def busy_columns(table: Table) -> Table:
        if len(busy) == len(every):
            return table
        return engine.columns_as_rows(engine.columns_as_rows(table, busy), every)

    from_site = busy_columns(shortest)
    to_site = engine.columns_as_rows(busy_rows(shortest), every)
    trips = busy_rows(busy_columns(all_trips))
    return Travel(trips, busy_rows(from_site), to_site, from_site), baseline, busy
