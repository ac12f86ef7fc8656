"""Ranks the new links of a checked network, and works out who gains."""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np

from portal3 import _engine
from portal3._arrays import Array
from portal3._network.geometry import CrossingTimes
from portal3._network.model import Network, Settings
from portal3._network.tables import tabulate
from portal3._search import outcome, rank_all, rank_links
from portal3._search.groups import links_between
from portal3._search.podium import tidy
from portal3._solution import NetworkSolution


def study(network: Network, settings: Settings, portal: tuple[Any, ...] | None) -> NetworkSolution:
    """Report on the link between the two nodes of `portal`, or else on the best one."""
    engine, ids = _engine.load(), list(network.nodes)
    asked_ends = [network.find_site(node, settings.name("portal")) for node in portal or ()]
    allowed = _allowed_sites(network)
    sites = sorted(allowed.union(asked_ends), key=lambda node: _order(ids[node]))
    site_of = {node: site for site, node in enumerate(sites)}
    usual = CrossingTimes(network, settings, sites)
    own_times = _candidate_times(network, site_of, usual)
    travel, origins, dropped = tabulate(network, settings, sites)

    barred = np.array([node not in allowed for node in sites], bool)

    def crossing(first: Array, second: Array) -> Array:
        times = usual(first, second)
        return np.where(barred[first] | barred[second], np.inf, times) if barred.any() else times

    if network.candidates is None:
        ranked = rank_all(engine, travel, settings.top, crossing)
    else:
        first, second = np.array(list(own_times), int).reshape(-1, 2).T
        times = np.where(np.isinf(crossing(first, second)), np.inf, list(own_times.values()))
        ranked = rank_links(engine, travel, links_between(first, second, times), settings.top)

    trips = np.asarray(travel.trips)
    gains, asked = np.zeros_like(trips), None
    if pair := (sorted(site_of[node] for node in asked_ends) or (ranked and ranked[0][1:])):
        one, other = pair
        time = own_times.get((one, other), float(usual.time(np.array(one), np.array(other))))
        gains = trips * outcome.gain_per_trip(travel, one, other, time)
        asked = (float(gains.sum()), one, other) if portal else None

    baseline = float((trips * np.asarray(travel.direct)).sum())
    by_origin = zip(origins.tolist(), gains.sum(axis=1).tolist(), strict=True)
    winners = [(ids[origin], tidy(saved)) for origin, saved in by_origin if saved > 0]
    return NetworkSolution(
        **vars(outcome.solution(baseline, ranked, asked, [ids[node] for node in sites])),
        trips=tidy(float(trips.sum())),
        quicker_trips=tidy(float(trips[gains > 0].sum())),
        dropped_trips=tidy(dropped),
        origins=tuple(sorted(winners, key=lambda winner: (-winner[1], _order(winner[0])))),
    )


def _order(node: Any) -> tuple[Any, ...]:
    """The order of ids, for pairs and ties: numbers by value, then the rest as text."""
    if isinstance(node, Real):
        return 0, node, ""
    if isinstance(node, str) and node.isdecimal() and len(node) < 100:
        return 0, int(node), node
    if isinstance(node, tuple):
        return 2, *map(_order, node)
    return 1, str(node)


def _allowed_sites(network: Network) -> set[int]:
    """Return where a ranked link may end. A node with no open link could never help."""
    sites = {node for link in network.links for node in link[:2]} - network.centroids
    if network.sites is not None:
        sites &= network.sites
    if network.candidates is not None:
        sites &= {node for candidate in network.candidates for node in candidate[:2]}
    return sites


def _candidate_times(
    network: Network, site_of: dict[int, int], usual: CrossingTimes
) -> dict[tuple[int, int], float]:
    """Return the candidates' crossing times, sorted by pair. Of repeats, the quickest counts."""
    times: dict[tuple[int, int], float] = {}
    for one, other, time in network.candidates or ():
        if one in site_of and other in site_of:
            first, second = sorted((site_of[one], site_of[other]))
            if time is None:
                time = float(usual.time(np.array(first), np.array(second)))
            times[first, second] = min(time, times.get((first, second), time))
    return dict(sorted(times.items()))
