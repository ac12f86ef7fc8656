"""The frozen values that the library returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Place = TypeVar("Place")  # a room's number or a node's id
Time = TypeVar("Time", int, float)


@dataclass(frozen=True)
class Option(Generic[Place, Time]):
    """One new link, the total travel time with it, and the time that it saves."""

    portal: tuple[Place, Place]
    total: Time
    saved: Time


@dataclass(frozen=True)
class Solution(Generic[Place, Time]):
    """The best new link, or the one asked about, and how the best ones rank.

    `baseline` is the total with no new link, and `total` the total with `portal`, which is None
    where nothing saves. `ranking` holds only links that save: by saving, then by lowest pair.
    """

    total: Time
    baseline: Time
    saved: Time
    portal: tuple[Place, Place] | None
    ranking: tuple[Option[Place, Time], ...]


@dataclass(frozen=True)
class NetworkSolution(Solution[Any, float]):
    """A Solution that also says who gains from `portal`.

    `trips` counts the demand that was included, and `dropped_trips` what had no path.
    `origins` pairs each origin that gains with the time it saves, the most first.
    """

    trips: float
    quicker_trips: float
    dropped_trips: float
    origins: tuple[tuple[Any, float], ...]


@dataclass(frozen=True)
class Leg:
    """The walk from one visit to the next.

    `path` holds every room, both visits included. If the leg uses the portal, it does so from
    `path[crossing]` to `path[crossing + 1]`; otherwise `crossing` is None.
    """

    path: tuple[int, ...]
    time: int
    crossing: int | None
