"""What an engine provides. This serves as the stub of the native modules too."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from portal3._travel import Links, Table, Travel


class Engine(Protocol):
    """The hot loops. Positions and site numbers are uint32 tables."""

    NAME: str
    BOUND_COST: int  # how dear `bound` is against `score`, with the native engine as 1

    def read_rooms(self, text: Table, rooms: int, visits: int, /) -> tuple[Table, Table] | None:
        """Return the times and the visits of a clean input whose header was checked.

        Clean means only ASCII digits and white space, the count of numbers that the header
        promises, none over 15 digits, and every visit a room. Anything else gives None.
        """

    def count_trips(self, visits: Table, rooms: int, /) -> Table:
        """Return how many legs go from each room to each."""

    def shorten(self, times: Table, /) -> None:
        """Replace each time by the shortest time, in place. The diagonal must be 0."""

    def busy_rooms(self, trips: Table, /) -> Table:
        """Return the rooms that some trip starts or ends in."""

    def columns_as_rows(self, table: Table, chosen: Table, /) -> Table:
        """Return the chosen columns of an integer table as the rows of a new one."""

    def total_time(self, trips: Table, times: Table, /) -> int:
        """Return the sum of trips * times, however large."""

    def shortlist(
        self, trips: Table, times: Table, top: int, limit: int, /
    ) -> tuple[Table, Table] | None:
        """Return sorted pairs of rooms that include the `top` portals, given the shortest times.

        Gives None where a first look cannot get them down to `limit`.
        """

    def all_pairs(self, sites: int, /) -> tuple[Table, Table]:
        """Return the lower and the higher of every two sites, in order."""

    def count_sites(self, links: Links, sites: int, /) -> int:
        """Return how many of the sites some link ends at."""

    def highest(self, values: Table, count: int, /) -> Table:
        """Return the positions of the highest values, rising. Of equal values, the first win."""

    def at_least(self, values: Table, cutoff: float, /) -> Table:
        """Return the positions of the float64 values that reach the cutoff, rising."""

    def take(self, table: Table, rows: Table, /) -> Table:
        """Return the given rows of a table, or items of a list."""

    def coarse_bound(self, travel: Travel, /) -> Table:
        """Return a float64 for each of `all_pairs` that is never below that portal's saving.

        The tables must be integers, and the times shortest times.
        """

    def bound(self, travel: Travel, links: Links, grade: int, /) -> Table:
        """Return a float64 for each link that is never below its saving.

        `grade` is a position in GRADES. The bound holds for any tables, shortest times or not.
        """

    def score(self, travel: Travel, links: Links, /) -> tuple[Table, int]:
        """Return each link's exact saving, and how many origins had to be summed in all."""

    def sweep(self, travel: Travel, links: Links, /) -> Table:
        """Return each link's exact saving. The links must share one crossing time."""
