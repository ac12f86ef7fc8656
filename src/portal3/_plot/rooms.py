"""The picture of `portal3 explain`: the graph for a few rooms, a heat map for many."""

from __future__ import annotations

import textwrap
from itertools import islice, pairwise, permutations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator

from portal3._arrays import Array
from portal3._plot.style import (
    BLUE,
    GREY,
    RANKS_SHOWN,
    VERMILION,
    draw_number,
    draw_plan,
    draw_ranking,
    draw_steps,
    titled_figure,
)
from portal3._report.parts import amount, pair
from portal3._report.rooms import room_number, walk
from portal3._rooms.analysis import Analysis
from portal3._solution import Plan, Solution

_FEW_ROOMS = 8
_LEGS_SHOWN = 10
_BEND = 0.12
_LABEL_ROOM = 220  # characters


def draw_rooms(analysis: Analysis, solution: Solution[int, int]) -> Figure:
    figure = titled_figure(solution, "Portal", room_number)
    if solution.plan and solution.plan.links:
        panels = figure.subplot_mosaic("MR;MO", width_ratios=[3, 2])
        _draw_planned(figure, panels["M"], analysis, solution.plan)
        draw_plan(panels["R"], solution.plan)
        draw_steps(panels["O"], solution.plan, room_number)
        return figure
    if analysis.size > _FEW_ROOMS:
        heat, ranking = figure.subplots(1, 2, width_ratios=[3, 2])
        _draw_heat_map(figure, heat, analysis.savings())
        _mark_ranking(figure, heat, solution)
        draw_ranking(ranking, solution, room_number)
        return figure

    views: list[tuple[tuple[int, int] | None, str]] = [
        (None, f"No portal: total {amount(solution.baseline)}")
    ]
    if portal := solution.portal:
        views.append(
            (portal, f"Portal {pair(portal, room_number)}: total {amount(solution.total)}")
        )
    for axes, (opened, title) in zip(
        figure.subplots(1, len(views), squeeze=False)[0], views, strict=True
    ):
        axes.set_title(title)
        _draw_graph(axes, analysis, opened)
    keys = (
        (BLUE, 2.5, "-", "on the route, with its time"),
        (GREY, 1, "-", "not used"),
        (VERMILION, 3, "--", "the portal (=>), time 0"),
    )
    handles = [
        Line2D([], [], color=c, lw=width, ls=dash, label=text) for c, width, dash, text in keys
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _draw_planned(figure: Figure, axes: Axes, analysis: Analysis, plan: Plan[int, int]) -> None:
    _draw_heat_map(figure, axes, analysis.savings())
    axes.set_title("What each portal saves alone, and the plan's order")
    for number, link in enumerate(plan.links, 1):
        draw_number(axes, number, link.portal[1] + 1, link.portal[0] + 1)


def _draw_graph(axes: Axes, analysis: Analysis, portal: tuple[int, int] | None) -> None:
    size, router = analysis.size, analysis.router(portal)
    used = {step for leg in analysis.distinct_legs() for step in pairwise(router.leg(*leg).path)}
    angles = 2 * np.pi * np.arange(size) / size + (-np.pi / 2 if size == 2 else 0)
    places = np.column_stack([np.sin(angles), np.cos(angles)])

    # Where every time would not fit, only those on the route are written.
    roomy = size * size * len(amount(int(np.max(analysis.rooms.times)))) <= _LABEL_ROOM

    for start, end in permutations(range(size), 2):
        if portal and {start, end} == set(portal):
            continue
        walked = (start, end) in used
        colour, layer = (BLUE, 3) if walked else (GREY, 1)
        here, there = places[start], places[end]
        axes.add_patch(
            FancyArrowPatch(
                here,
                there,
                connectionstyle=f"arc3,rad={_BEND}",
                arrowstyle="-|>",
                mutation_scale=16,
                shrinkA=16,
                shrinkB=16,
                color=colour,
                linewidth=2.5 if walked else 1,
                zorder=layer,
            )
        )
        if not (walked or roomy):
            continue
        # The label sits on the arc, near its start, away from the crowd in the middle.
        along, side = 0.36, np.array([there[1] - here[1], here[0] - there[0]])
        x, y = here + along * (there - here) + 2 * along * (1 - along) * _BEND * side
        time = analysis.rooms.times[start, end]
        axes.text(
            x,
            y,
            amount(time),
            ha="center",
            va="center",
            zorder=layer + 1,
            fontsize=11 if size <= 5 and time < 10**5 else 8,
            color=BLUE if walked else "dimgrey",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
        )
    if portal:
        axes.plot(*places[list(portal)].T, color=VERMILION, lw=3, ls="--", zorder=3)
    axes.scatter(places[:, 0], places[:, 1], s=800, c="white", edgecolors="black", zorder=5)
    for room, (x, y) in enumerate(places):
        axes.text(x, y, str(room + 1), ha="center", va="center", fontsize=13, zorder=6)

    visits = analysis.rooms.visits
    route = f"[{visits[0] + 1}]" + "".join(map(walk, islice(router.legs(), _LEGS_SHOWN)))
    more = (
        f" and {len(visits) - 1 - _LEGS_SHOWN:,} more legs" if len(visits) > _LEGS_SHOWN + 1 else ""
    )
    axes.set_xlabel(textwrap.fill(f"Route, [visits]: {route}{more}", 64, break_on_hyphens=False))
    axes.set(xticks=[], yticks=[], aspect="equal", frame_on=False, xlim=(-1.2, 1.2))
    axes.set_ylim(min(-0.4, places[:, 1].min() - 0.25), max(0.4, places[:, 1].max() + 0.2))


def _draw_heat_map(figure: Figure, axes: Axes, savings: Array) -> None:
    edge = len(savings) + 0.5
    extent = 0.5, edge, edge, 0.5
    image = axes.imshow(savings, cmap="cividis", extent=extent, vmin=0, vmax=max(1, savings.max()))
    figure.colorbar(image, ax=axes, label="time saved", shrink=0.85)
    axes.set(title="What each portal saves", xlabel="room", ylabel="room")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def _mark_ranking(figure: Figure, axes: Axes, solution: Solution[int, int]) -> None:
    others = [it.portal for it in solution.ranking[:RANKS_SHOWN] if it.portal != solution.portal]
    if others:
        rows, columns = np.add(others, 1).T
        axes.scatter(
            columns, rows, s=50, c=BLUE, edgecolors="white", label="also ranked", clip_on=False
        )
    if portal := solution.portal:
        axes.scatter(
            portal[1] + 1,
            portal[0] + 1,
            s=300,
            marker="*",
            c=VERMILION,
            edgecolors="white",
            label=f"portal {pair(portal, room_number)}",
            clip_on=False,
        )
        figure.legend(loc="outside lower left", ncols=2, frameon=False)
