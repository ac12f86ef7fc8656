"""The plain tables that every input reduces to, and that the engines work on.

Tables are C-contiguous memoryviews, which both engines read without a copy and which need no
import. For the same reason these are ordinary classes and not dataclasses.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    Buffer: TypeAlias = memoryview[Any]

# The grades of the bound, roughest first: how many levels each takes, and in what arithmetic.
GRADES = ((2, "float32"), (4, "float32"), (4, "float64"))


class Travel:
    """Who travels, and how long it takes today. A site is a place where the new link may end.

    Rooms hold uint32 trips, and times that leave the top bit of a uint32 or uint64 clear.
    Networks hold finite float64 throughout. All times are shortest times.
    """

    def __init__(
        self, trips: Buffer, direct: Buffer, to_site: Buffer, from_site: Buffer, noise: float = 0.0
    ) -> None:
        self.trips = trips  # origins x destinations
        self.direct = direct  # origins x destinations
        self.to_site = to_site  # sites x origins
        self.from_site = from_site  # sites x destinations
        self.noise = noise  # a gain within this share of a trip's time is rounding, and no gain
        self.origins, self.destinations = direct.shape or ()
        self.sites = len(to_site)


class Links:
    """Possible new links, sorted by their two sites, with `first <= second`."""

    def __init__(self, first: Buffer, second: Buffer, crossing: Buffer | None = None) -> None:
        self.first = first  # uint32
        self.second = second  # uint32
        # float64: a time for each link, or one for all. Portals take none.
        self.crossing: Buffer = memoryview(bytes(8)).cast("d") if crossing is None else crossing

    def __len__(self) -> int:
        return len(self.first)

    def subset(self, chosen: Buffer, take: Callable[[Buffer, Buffer], Buffer]) -> Links:
        """Return the links at these rising positions, by way of an engine's `take`."""
        crossing = take(self.crossing, chosen) if len(self.crossing) > 1 else self.crossing
        return Links(take(self.first, chosen), take(self.second, chosen), crossing)


class Rooms:
    """A checked input of the contest problem, with rooms numbered from 0."""

    def __init__(self, times: Buffer, visits: Buffer) -> None:
        self.times = times  # rooms x rooms, typed as in Travel
        self.visits = visits  # uint16


def index_list(indices: range | list[int]) -> Buffer:
    """Return the numbers as a uint32 table."""
    table = memoryview(bytearray(4 * len(indices))).cast("I")
    for position, index in enumerate(indices):
        table[position] = index
    return table
