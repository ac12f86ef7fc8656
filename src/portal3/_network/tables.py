"""Reduces a network to a Travel, by Dijkstra from each origin and back from each destination."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from portal3._arrays import Array, as_table
from portal3._errors import InputError, counted, quoted
from portal3._limits import MAX_SITES, MAX_TABLE_CELLS, MAX_ZONES
from portal3._network.model import Network, Settings
from portal3._progress import report
from portal3._travel import Travel

# Adding up the same path in another order moves its time by far less than this share.
NOISE = 2.0**-44


def tabulate(network: Network, settings: Settings, sites: list[int]) -> tuple[Travel, Array, float]:
    """Return the tables, the node of each origin, and how many trips were dropped."""
    starts, ends, counts = _columns(network.demand)
    origins, origin_of = np.unique(starts, return_inverse=True)
    destinations, destination_of = np.unique(ends, return_inverse=True)
    _check_size(len(origins), len(destinations), len(sites))
    trips = np.zeros((len(origins), len(destinations)))
    np.add.at(trips, (origin_of, destination_of), counts)

    graph, leaving = _graph(network)
    direct, to_site = np.empty_like(trips), np.empty((len(sites), len(origins)))
    for part, times in _shortest(graph, leaving[origins], "paths from origins"):
        direct[part], to_site[:, part] = times[:, destinations], times[:, sites].T
    direct[(origins[:, None] == destinations) | (trips == 0)] = 0

    stranded = np.isinf(direct)
    dropped = float(trips[stranded].sum())
    if dropped and not settings.drop_unreachable:
        row, column = np.argwhere(stranded)[0]
        ids = list(network.nodes)
        raise InputError(
            f"{network.demand_name}: no path today for "
            f"{counted(int(stranded.sum()), 'origin-destination pair')} ({dropped:g} trips), such "
            f"as {quoted(ids[origins[row]])} to {quoted(ids[destinations[column]])}; "
            f"{settings.name('drop_unreachable')} leaves them out"
        )
    trips[stranded] = direct[stranded] = 0

    from_site = np.empty((len(sites), len(destinations)))
    for part, times in _shortest(graph.T.tocsr(), destinations, "paths to destinations"):
        from_site[:, part] = times[:, sites].T
    # A site as far away as the longest trip is of no use, so that time can stand in for inf.
    for table in to_site, from_site:
        np.minimum(table, direct.max(initial=0), out=table)
    travel = Travel(
        as_table(trips), as_table(direct), as_table(to_site), as_table(from_site), NOISE
    )
    return travel, origins, dropped


def _columns(rows: list[tuple[int, int, float]]) -> tuple[Array, Array, Array]:
    table = np.array(rows, [("start", np.int32), ("end", np.int32), ("amount", float)])
    return table["start"], table["end"], table["amount"]


def _check_size(origins: int, destinations: int, sites: int) -> None:
    for count, what, most in (
        (origins, "origins", MAX_ZONES),
        (destinations, "destinations", MAX_ZONES),
        (sites, "sites for the new link", MAX_SITES),
        (sites * (origins + destinations), "times between a site and a zone", MAX_TABLE_CELLS),
    ):
        if count > most:
            raise InputError(f"the network has {count:,} {what}, but the limit is {most:,}")


def _graph(network: Network) -> tuple[Any, Array]:
    """Return the graph, and the vertex that each node is left from.

    A centroid is left from a second vertex that nothing leads to, so no path passes through it.
    """
    nodes, centroids = len(network.nodes), sorted(network.centroids)
    size = nodes + len(centroids)
    leaving = np.arange(nodes, dtype=np.int32)
    leaving[centroids] = np.arange(nodes, size)
    starts, ends, times = _columns(network.links)

    # SciPy would add parallel links together, so keep only the quickest. A stored 0 is a link.
    order = np.argsort(times, kind="stable")
    _, first = np.unique((starts.astype(np.int64) * size + ends)[order], return_index=True)
    kept = order[first]
    return csr_array((times[kept], (leaving[starts[kept]], ends[kept])), (size, size)), leaving


def _shortest(graph: Any, sources: Array, stage: str) -> Iterator[tuple[slice, Array]]:
    """Yield times from a few sources at once: few enough to keep memory low and Ctrl-C quick."""
    step = max(1, 2_000_000 // (graph.shape[0] + graph.nnz + 1))
    for start in range(0, len(sources), step):
        report(stage, start / len(sources))
        part = slice(start, start + step)
        yield part, dijkstra(graph, indices=sources[part])
