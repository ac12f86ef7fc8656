"""A network and the settings of its new link, checked as they are given.

Files and the library both come through here, and each says `where` a value came from.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Number
from typing import Any

from portal3._errors import InputError, quoted
from portal3._limits import MAX_AMOUNT, MIN_AMOUNT
from portal3._search.outcome import checked_top


def checked_amount(value: Any, what: str, *, signed: bool = False, closed: bool = False) -> float:
    """Return a finite float that is not negative, unless it may be `signed` or `closed` (inf)."""
    if type(value) is float and MIN_AMOUNT <= value <= MAX_AMOUNT:
        return value
    try:
        is_number = not isinstance(value, bool | complex) and isinstance(value, Number)
        number = float(value) if is_number else math.nan
    except (TypeError, ValueError):
        number = math.nan
    except OverflowError:
        number = 2 * MAX_AMOUNT
    if math.isnan(number):
        rule = "must be a number"
    elif number < 0 and not signed:
        rule = "cannot be negative"
    elif MIN_AMOUNT <= abs(number) <= MAX_AMOUNT or value == 0 or (closed and number == math.inf):
        return number + 0.0  # not -0.0
    else:
        rule = f"must be 0, or from {MIN_AMOUNT} to {MAX_AMOUNT} in size"
    raise InputError(f"{what} is {quoted(value)}, but {rule}")


@dataclass
class Settings:
    """What the new link is like. `degrees` is None when the user has not said."""

    top: int
    link_time: float
    speed: float | None
    max_length: float | None
    degrees: bool | None
    drop_unreachable: bool
    as_flags: bool = False  # whether messages name command-line flags or library arguments

    def __post_init__(self) -> None:
        self.top = checked_top(self.top)
        self.link_time = checked_amount(self.link_time, self.name("link_time"))
        if self.max_length is not None:
            self.max_length = checked_amount(self.max_length, self.name("max_length"), closed=True)
        if self.speed is not None:
            self.speed = checked_amount(self.speed, self.name("speed"))
            if self.speed == 0:
                raise InputError(f"{self.name('speed')} is 0, but must be more than 0")

    def name(self, setting: str) -> str:
        """Return a setting's name as the user would type it."""
        if self.as_flags:
            return "--" + setting.replace("_", "-")
        return {
            "nodes": "coordinates",
            "degrees": "degrees=True",
            "planar": "degrees=False",
            "drop_unreachable": "drop_unreachable=True",
        }.get(setting, setting)


class Network:
    """Links, demand and the places where a new link may go. Nodes are numbered as they appear."""

    def __init__(self) -> None:
        self.nodes: dict[Any, int] = {}
        self.links: list[tuple[int, int, float]] = []
        self.demand: list[tuple[int, int, float]] = []
        self.demand_name = "demand"
        self.centroids: set[int] = set()
        self.coordinates: dict[int, tuple[float, float]] = {}
        self.coordinates_name = "coordinates"
        self.named_as_degrees = False
        self.sites: set[int] | None = None
        self.candidates: list[tuple[int, int, float | None]] | None = None

    def add_node(self, node: Any, where: str) -> int:
        if node is None or not _is_id(node):
            raise InputError(f"{where}: {quoted(node)} cannot be a node's id")
        if node == "":
            raise InputError(f"{where}: a node's id is empty")
        return self.nodes.setdefault(node, len(self.nodes))

    def add_link(self, start: Any, end: Any, time: Any, where: str, two_way: bool = False) -> None:
        ends = self.add_node(start, where), self.add_node(end, where)
        time = checked_amount(time, f"{where}: the time", closed=True)
        if time < math.inf:
            self.links.append((*ends, time))
            if two_way:
                self.links.append((ends[1], ends[0], time))

    def add_trips(self, origin: Any, destination: Any, trips: Any, where: str) -> None:
        ends = self.find(origin, where), self.find(destination, where)
        if trips := checked_amount(trips, f"{where}: the demand"):
            self.demand.append((*ends, trips))

    def locate(self, node: Any, x: Any, y: Any, where: str) -> None:
        x, y = (checked_amount(value, f"{where}: a coordinate", signed=True) for value in (x, y))
        if self.coordinates.setdefault(self.add_node(node, where), (x, y)) != (x, y):
            raise InputError(f"{where}: node {quoted(node)} is given two different places")

    def find(self, node: Any, where: str) -> int:
        """Return the number of a node that must be known already."""
        try:
            return self.nodes[node]
        except (KeyError, TypeError):
            cause = f"unknown node {quoted(node)}, which no link mentions"
            raise InputError(f"{where}: {cause}") from None

    def find_site(self, node: Any, where: str) -> int:
        """Return the number of a node where a new link can end."""
        if (number := self.find(node, where)) in self.centroids:
            raise InputError(f"{where}: node {quoted(node)} is a centroid, where no link may end")
        return number

    def candidate(
        self, one: Any, other: Any, time: Any, where: str
    ) -> tuple[int, int, float | None]:
        """Return a checked pair, with its own crossing time if it has one."""
        ends = self.find_site(one, where), self.find_site(other, where)
        if ends[0] == ends[1]:
            raise InputError(f"{where}: both ends of the link are node {quoted(one)}")
        if time is not None:
            time = checked_amount(time, f"{where}: the crossing time", closed=True)
        return (*ends, time)


def _is_id(node: Any) -> bool:
    try:
        return node in {node} and bool(node == node)  # hashable, and not NaN
    except TypeError:
        return False
