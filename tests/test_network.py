"""The library for networks."""

import math
from itertools import combinations

import networkx
import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from portal3 import InputError, Solution, solve_network

LINE = [("a", "b", 4), ("b", "c", 6), ("c", "b", 6), ("b", "a", 4)]
TRIPS = [("a", "c", 10), ("b", "a", 1)]


@st.composite
def towns(draw):
    """Small networks with centroids, and with one-way, zero-time, parallel and missing links."""
    node = st.integers(0, draw(st.integers(1, 7)))
    time = st.sampled_from([0, 1e-8, 0.1, 0.2, 0.3, 1, 2, 3.5, 10])
    links = draw(st.lists(st.tuples(node, node, time), min_size=3, max_size=20))
    nodes = sorted({end for link in links for end in link[:2]})
    known = st.sampled_from(nodes)
    demand = draw(
        st.lists(st.tuples(known, known, st.sampled_from([0, 0.5, 1, 7])), min_size=4, max_size=12)
    )
    places = {n: draw(st.tuples(st.integers(0, 4), st.integers(0, 4))) for n in nodes}
    return links, demand, draw(st.sets(known, max_size=2)), places


def assert_ranked(result, links, demand, centroids, crossings, top):
    today = oracles.trip_times(links, demand, centroids)
    kept = [row for row, time in zip(demand, today, strict=True) if time < math.inf]
    baseline = oracles.network_total(links, kept, centroids)
    saved = {
        pair: baseline - oracles.network_total(links, kept, centroids, (*pair, time))
        for pair, time in crossings.items()
    }
    best = sorted((amount for amount in saved.values() if amount > 1e-11), reverse=True)[:top]
    close = {"abs": 1e-11 * max(baseline, 1)}
    assert result.baseline == pytest.approx(baseline, **close)
    assert [it.saved for it in result.ranking] == pytest.approx(best, **close)
    assert [saved[it.portal] for it in result.ranking] == pytest.approx(best, **close)
    assert len({it.portal for it in result.ranking}) == len(best)
    assert result.dropped_trips == sum(row[2] for row in demand) - sum(row[2] for row in kept)
    if result.portal:
        link = (*result.portal, crossings[result.portal])
        before, after = (oracles.trip_times(links, kept, centroids, new) for new in (None, link))
        quicker = [row for row, a, b in zip(kept, before, after, strict=True) if b < a - 1e-12]
        assert result.quicker_trips == sum(row[2] for row in quicker)
        assert {origin for origin, _ in result.origins} == {row[0] for row in quicker if row[2]}
        assert sum(amount for _, amount in result.origins) == pytest.approx(result.saved)


@given(
    towns(),
    st.sampled_from([0, 0.1, 1]),
    st.sampled_from([None, 4]),
    st.sampled_from([None, 3]),
    st.integers(1, 5),
)
def test_each_path_equals_the_oracle(engine, path, town, link_time, speed, max_length, top):
    links, demand, centroids, places = town
    lengths = {
        (a, b): math.dist(places[a], places[b])
        for a, b in combinations(sorted(places.keys() - centroids), 2)
    }
    crossings = {
        pair: link_time + length / (speed or math.inf)
        for pair, length in lengths.items()
        if length <= (max_length or math.inf)
    }
    result = solve_network(
        links,
        demand,
        top=top,
        centroids=centroids,
        coordinates=places,
        link_time=link_time,
        speed=speed,
        max_length=max_length,
        drop_unreachable=True,
    )
    assert_ranked(result, links, demand, centroids, crossings, top)


@given(towns(), st.data())
def test_sites_and_candidates_equal_the_oracle(every_width, town, data):
    links, demand, centroids, places = town
    sites = [node for node in places if node not in centroids and data.draw(st.integers(0, 5))]
    own = st.sampled_from([None, 0, 0.5])
    given_times = {pair: data.draw(own) for pair in combinations(sorted(sites), 2)}
    options = {"top": 4, "centroids": centroids, "link_time": 0.25, "drop_unreachable": True}

    result = solve_network(links, demand, sites=sites, **options)
    assert_ranked(result, links, demand, centroids, dict.fromkeys(given_times, 0.25), 4)
    rows = [(b, a, time) for (a, b), time in given_times.items()]
    crossings = {pair: 0.25 if time is None else time for pair, time in given_times.items()}
    result = solve_network(links, demand, candidates=rows, **options)
    assert_ranked(result, links, demand, centroids, crossings, 4)


def test_zero_tiny_and_parallel_links_survive_every_kind_of_input(engine):
    rows = [(0, 1, 0.0), (1, 2, 1e-12), (2, 3, 5e-12), (2, 3, 2e-12)]
    starts, ends, times = zip(*rows, strict=True)
    multi = networkx.MultiDiGraph()
    multi.add_weighted_edges_from(rows)
    matrix = sparse.coo_array((times, (starts, ends)), (4, 4))
    single = sparse.csr_matrix(([0, 1e-12, 2e-12], ([0, 1, 2], [1, 2, 3])), (4, 4))
    demands = [(0, 3, 2)], {(0, 3): 2}, sparse.coo_array(([1, 1], ([0, 0], [3, 3])), (4, 4))
    for links in rows, iter(rows), np.array(rows), multi, networkx.DiGraph(multi), matrix, single:
        assert solve_network(links, demands[0]).baseline == 6e-12
    for demand in demands:
        assert solve_network(rows, demand).baseline == 6e-12


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.MultiGraph])
def test_an_undirected_graph_runs_both_ways(kind):
    graph = kind()
    graph.add_weighted_edges_from(LINE[:2], weight="minutes")
    result = solve_network(graph, TRIPS, weight="minutes")
    assert isinstance(result, Solution)
    assert (result.baseline, result.portal, result.total) == (104, ("a", "c"), 4)


def test_a_chosen_link_need_not_be_among_the_sites():
    result = solve_network(LINE, TRIPS, portal=("c", "a"), sites=["a", "b"], link_time=1)
    assert (result.portal, result.saved, result.quicker_trips) == (("a", "c"), 90, 10)
    assert [(it.portal, it.saved) for it in result.ranking] == [(("a", "b"), 33)]


def test_rounding_is_no_saving(engine):
    result = solve_network([(1, 2, 0.1), (2, 3, 0.2)], [(1, 3, 1)], link_time=0.3)
    assert (result.portal, result.ranking, result.total) == (None, (), 0.3)


def test_ties_go_to_the_lowest_pair_despite_rounding(engine):
    links = [("9", "10", 0.3), ("11", "12", 0.1), ("12", "13", 0.2)]
    assert solve_network(links, [("9", "10", 1), ("11", "13", 1)]).portal == ("9", "10")


def test_no_demand_saves_nothing(engine):
    assert solve_network(LINE, [("a", "c", 0), ("b", "b", 3)]).portal is None
    assert solve_network([], []).total == 0


def test_degrees_give_great_circle_kilometres():
    # The equator to a pole is a quarter of a circle of the Earth's mean radius.
    places = {"a": (30, 0), "b": (-100, 90)}
    result = solve_network(
        [("a", "b", 20_000)], [("a", "b", 1)], coordinates=places, degrees=True, speed=1
    )
    assert result.total == pytest.approx(10_007.557, abs=0.001)


def test_a_link_of_exactly_the_greatest_length_is_kept():
    places = {"a": (0.1, 0), "b": (0.4, 0), "c": (9, 0)}
    assert solve_network(LINE, TRIPS, coordinates=places, max_length=0.3).portal == ("a", "b")


PARIS = {"a": (2.35, 48.85), "b": (2.29, 48.86), "c": (2.31, 48.9)}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"links": [("a", "b")]}, r"links\[0\] is .* must be \(start, end, amount\)"),
        ({"links": [("a", "b", -1)]}, r"links\[0\]: the time is -1, but cannot be negative"),
        ({"links": [("a", "b", math.nan)]}, "nan, but must be a number"),
        ({"links": [("a", "b", "4")]}, "must be a number"),
        ({"links": [("a", "b", 10**400)]}, "in size"),
        ({"links": [("a", [], 1)]}, "a node's id"),
        ({"links": [("a", math.nan, 1)]}, "a node's id"),
        ({"links": "links.csv"}, "must be a collection"),
        ({"links": networkx.path_graph(3)}, 'no "weight"'),
        ({"links": sparse.coo_array((2, 3))}, "square"),
        ({"links": sparse.eye(3)}, "cannot tell 0 from no link"),
        ({"links": LINE[:2]}, '1 origin-destination pair .* "b" to "a"; drop_unreachable=True'),
        ({"demand": [("a", "z", 1)]}, r'demand\[0\]: unknown node "z"'),
        ({"demand": [("a", "b", math.inf)]}, "the demand is inf"),
        ({"link_time": -1}, "link_time"),
        ({"speed": 0}, "speed is 0"),
        ({"speed": 1}, "give coordinates"),
        ({"speed": 1, "coordinates": {"a": (0, 0)}}, '"b" has no coordinates'),
        ({"max_length": 1, "coordinates": PARIS}, "look like degrees"),
        ({"speed": 1, "coordinates": PARIS | {"c": (0, 99)}, "degrees": True}, "not a longitude"),
        ({"centroids": ["a"], "portal": ("a", "b")}, "centroid"),
        ({"candidates": [("a", "a")]}, "both ends"),
        ({"links": [(n, n + 1, 1) for n in range(100_000)], "demand": []}, "limit is 100,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arguments_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        solve_network(**{"links": LINE, "demand": TRIPS} | change)
