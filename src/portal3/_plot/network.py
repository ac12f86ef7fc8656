"""The picture of `portal3 network`: the ranking, who gains, and a map if there are coordinates."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from portal3._network.geometry import looks_like_degrees
from portal3._network.model import Network, Settings
from portal3._plot import style
from portal3._plot.style import BLUE, GREY, ORANGE, RANKS_SHOWN, VERMILION, label
from portal3._report.network import ORIGINS_SHOWN
from portal3._solution import NetworkSolution


def draw_network(network: Network, solution: NetworkSolution, settings: Settings) -> Figure:
    figure = style.titled_figure(solution, "New link", label)
    layout = "MR;MO" if network.coordinates else "RO"
    widths = [2, 1] if network.coordinates else None
    panels = figure.subplot_mosaic(layout, width_ratios=widths)
    style.draw_ranking(panels["R"], solution, label)
    origins = [(label(origin), saved) for origin, saved in solution.origins[:ORIGINS_SHOWN]]
    style.draw_bars(panels["O"], "Origins that gain most", origins, ORANGE)
    if network.coordinates:
        degrees = looks_like_degrees(network) if settings.degrees is None else settings.degrees
        _draw_map(figure, panels["M"], network, solution, degrees)
    return figure


def _draw_map(
    figure: Figure, axes: Axes, network: Network, solution: NetworkSolution, degrees: bool
) -> None:
    places = network.coordinates

    def place(node: Any) -> tuple[float, float]:
        return places.get(network.nodes[node], (math.nan, math.nan))  # NaN is not drawn

    roads = [(places[a], places[b]) for a, b, _ in network.links if a in places and b in places]
    width = 1.5 if len(roads) < 1000 else 0.4
    axes.add_collection(LineCollection(roads, colors=GREY, linewidths=width, label="links today"))
    axes.update_datalim(list(places.values()))

    winners = solution.origins[:ORIGINS_SHOWN]
    if winners:
        x, y = np.array([place(origin) for origin, _ in winners]).T
        sizes = [30 + 270 * saved / winners[0][1] for _, saved in winners]
        axes.scatter(
            x, y, sizes, ORANGE, edgecolors="black", zorder=3, label="origins that gain most"
        )
    others = [it.portal for it in solution.ranking[:RANKS_SHOWN] if it.portal != solution.portal]
    for index, ends in enumerate(others):
        x, y = np.array([*map(place, ends)]).T
        axes.plot(x, y, "o--", color=BLUE, ms=4, zorder=4, label=None if index else "also ranked")
    if solution.portal:
        x, y = np.array([*map(place, solution.portal)]).T
        axes.plot(x, y, "o-", color=VERMILION, lw=3.5, zorder=5, label="the new link")

    axes.set(xlabel="longitude" if degrees else "x", ylabel="latitude" if degrees else "y")
    latitude = min(85, abs(sum(y for _, y in places.values()) / len(places))) if degrees else 0
    axes.set_aspect(1 / math.cos(math.radians(latitude)), adjustable="datalim")
    axes.margins(0.08)
    axes.autoscale_view()
    axes.ticklabel_format(useOffset=False)
    figure.legend(loc="outside lower left", ncols=4, frameon=False)

    named = [*(solution.portal or ()), *(origin for origin, _ in winners)]
    named += [node for ends in others for node in ends]
    located = [node for node in dict.fromkeys(named) if network.nodes[node] in places]
    _write_names(figure, axes, [(label(node), place(node)) for node in located])


def _write_names(figure: Figure, axes: Axes, names: list[tuple[str, tuple[float, float]]]) -> None:
    """Put each name at the first free corner of its place, and leave it out if none is free."""
    figure.draw_without_rendering()
    taken: list[Bbox] = []
    for text, place in names:
        for right, up in (1, 1), (-1, 1), (1, -1), (-1, -1):
            note = axes.annotate(
                text,
                place,
                (6 * right, 6 * up),
                textcoords="offset points",
                fontsize=9,
                zorder=6,
                ha="left" if right > 0 else "right",
                va="bottom" if up > 0 else "top",
                path_effects=[withStroke(linewidth=3, foreground="white")],
                in_layout=False,
            )
            box = note.get_window_extent()
            if not box.count_overlaps(taken):
                taken.append(box)
                break
            note.remove()
