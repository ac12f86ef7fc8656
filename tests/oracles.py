"""Slow and plain answers, which share no code or idea with the product."""

import math
from itertools import combinations, pairwise, product

import networkx


def opened(times, portal):
    times = [list(row) for row in times]
    if portal:
        i, j = portal
        times[i][j] = times[j][i] = 0
    return times


def shortest(times):
    times = opened(times, None)
    for via, start, end in product(range(len(times)), repeat=3):
        times[start][end] = min(times[start][end], times[start][via] + times[via][end])
    return times


def total(times, visits, portal=None):
    """The statement word for word: zero two entries, and find every shortest time again."""
    quickest = shortest(opened(times, portal))
    return sum(quickest[start][end] for start, end in pairwise(visits))


def savings(times, visits):
    baseline = total(times, visits)
    pairs = combinations(range(len(times)), 2)
    return {pair: baseline - total(times, visits, pair) for pair in pairs}


def ranking(saved):
    return sorted(((pair, s) for pair, s in saved.items() if s > 0), key=lambda e: (-e[1], e[0]))


def best_total(times, visits):
    return total(times, visits) - max(savings(times, visits).values(), default=0)


def trip_times(links, demand, centroids=(), new_link=None):
    """Adds the link to the graph, and runs NetworkX's Dijkstra for each trip."""
    if new_link:
        a, b, time = new_link
        links = [*links, (a, b, time), (b, a, time)]
    times = []
    for origin, destination, _ in demand:
        graph = networkx.MultiDiGraph()
        graph.add_node(origin)
        graph.add_weighted_edges_from(
            link for link in links if link[0] == origin or link[0] not in centroids
        )
        reached = networkx.single_source_dijkstra_path_length(graph, origin)
        times.append(reached.get(destination, math.inf))
    return times


def network_total(links, demand, centroids=(), new_link=None):
    times = trip_times(links, demand, centroids, new_link)
    return sum(row[2] * time for row, time in zip(demand, times, strict=True))
