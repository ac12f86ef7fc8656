"""The plain tables that the engines' loops on sparse graphs work on."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from portal3._travel import Buffer


class Graph(NamedTuple):
    """The arcs that leave vertex v are `first[v]` up to `first[v + 1]`. They may be parallel."""

    first: Buffer
    head: Buffer
    time: Buffer


class Traffic(NamedTuple):
    """Arcs in the order of a Graph, and trips sorted by origin."""

    first: Buffer
    head: Buffer
    tail: Buffer
    delays: Buffer  # for each arc: free-flow time, capacity, b, power
    origin: Buffer
    destination: Buffer
    trips: Buffer
