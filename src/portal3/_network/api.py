"""The public function for networks."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.sparse import issparse

from portal3._errors import InputError, quoted
from portal3._network.model import Network, Settings
from portal3._network.study import study
from portal3._solution import NetworkSolution


def solve_network(
    links: Any,
    demand: Any,
    *,
    top: int = 1,
    portal: tuple[Hashable, Hashable] | None = None,
    link_time: float = 0.0,
    coordinates: Mapping[Any, Sequence[float]] | None = None,
    degrees: bool | None = None,
    speed: float | None = None,
    max_length: float | None = None,
    sites: Iterable[Hashable] | None = None,
    candidates: Iterable[Sequence[Any]] | None = None,
    centroids: Iterable[Hashable] = (),
    drop_unreachable: bool = False,
    weight: str = "weight",
    demand_weight: str = "weight",
) -> NetworkSolution:
    """Find the new two-way link that saves the most travel time on a network.

    `links` and `demand` are each rows of (start, end, amount), a mapping from (start, end) to the
    amount, a NetworkX graph with the amount under `weight` or `demand_weight`, or a SciPy sparse
    matrix, where a stored 0 is a link. Rows are one-way, and of parallel links the quickest counts.

    Crossing takes `link_time`, plus the straight-line length over `speed`; `max_length` leaves
    out longer links. Both need `coordinates`, a mapping from node to (x, y), which with `degrees`
    are longitude and latitude and give kilometres. `sites` limits where the link may end, and
    `candidates` to which pairs: (one, other) or (one, other, crossing time). No path passes
    through one of the `centroids`. `top` and `portal` are as for `solve`.

    Demand with no path raises InputError, as all bad input does, unless `drop_unreachable`.
    Costs one Dijkstra run for each origin and each destination, and O(sites * zones) memory.
    """
    settings = Settings(top, link_time, speed, max_length, degrees, drop_unreachable)
    network = Network()
    if _is_matrix(links) or _is_graph(links):
        for node in range(links.shape[0]) if _is_matrix(links) else links:
            network.add_node(node, "links")
    for where, (start, end, time) in _rows("links", links, weight):
        network.add_link(start, end, time, where)
    for where, (origin, destination, trips) in _rows("demand", demand, demand_weight):
        network.add_trips(origin, destination, trips, where)

    network.centroids = {
        network.find(node, where) for where, node in _items("centroids", centroids)
    }
    if coordinates is not None and not isinstance(coordinates, Mapping):
        raise InputError("coordinates must be a mapping from each node to its (x, y)")
    for node, place in (coordinates or {}).items():
        where = f"coordinates[{quoted(node)}]"
        x, y = _cells(where, place, "(x, y)", 2)
        network.locate(node, x, y, where)
    if sites is not None:
        network.sites = {network.find_site(node, where) for where, node in _items("sites", sites)}
    if candidates is not None:
        network.candidates = []
        for where, row in _items("candidates", candidates):
            one, other, time = (*_cells(where, row, "two nodes and maybe a time", 2, 3), None)[:3]
            network.candidates.append(network.candidate(one, other, time, where))
    pair = None if portal is None else _cells("portal", portal, "two nodes", 2)
    return study(network, settings, pair)


def _is_matrix(table: Any) -> bool:
    return issparse(table)


def _is_graph(table: Any) -> bool:
    return hasattr(table, "is_directed") and hasattr(table, "edges")


def _rows(name: str, table: Any, weight: str) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """Yield the (start, end, amount) of any kind of table, each with its place for messages."""
    if _is_matrix(table):
        if table.ndim != 2 or table.shape[0] != table.shape[1]:
            raise InputError(f"{name} has the shape {table.shape}, but must be square")
        if name == "links" and table.format in ("bsr", "dia"):
            raise InputError(f"links is a {table.format} matrix, which cannot tell 0 from no link")
        matrix = table.tocoo()
        for row in zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True):
            yield f"{name}[{row[0]}, {row[1]}]", row
    elif _is_graph(table):
        for start, end, amount in table.edges(data=weight):
            where = f"{name}, edge {quoted(start)} to {quoted(end)}"
            if amount is None:
                argument = "weight" if name == "links" else "demand_weight"
                raise InputError(f"{where} has no {quoted(weight)}; {argument}= names another key")
            yield where, (start, end, amount)
            if not table.is_directed() and start != end:
                yield where, (end, start, amount)
    elif isinstance(table, Mapping):
        for pair, amount in table.items():
            where = f"{name}[{quoted(pair)}]"
            yield where, (*_cells(where, pair, "keyed by (start, end)", 2), amount)
    else:
        rows = table.itertuples(index=False) if hasattr(table, "itertuples") else table
        for where, row in _items(name, rows):
            yield where, _cells(where, row, "(start, end, amount)", 3)


def _items(name: str, values: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, Iterable) or isinstance(values, str | bytes):
        raise InputError(f"{name} is {quoted(values)}, but must be a collection")
    return ((f"{name}[{index}]", value) for index, value in enumerate(values))


def _cells(where: str, row: Any, shape: str, *lengths: int) -> tuple[Any, ...]:
    if (
        not isinstance(row, Sequence | np.ndarray)
        or isinstance(row, str)
        or len(row) not in lengths
    ):
        raise InputError(f"{where} is {quoted(row)}, but must be {shape}")
    return tuple(row)
