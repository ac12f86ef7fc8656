"""What all pictures share: colours, safe labels, the title, bar charts and rendering."""

from __future__ import annotations

import io
import logging
import warnings
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from portal3._errors import counted, harmless
from portal3._report.parts import Name, amount, pair, percent
from portal3._solution import Plan, Solution

# From the Okabe-Ito palette, which stays distinct under colour blindness.
BLUE, VERMILION, ORANGE, GREY = "#0072B2", "#D55E00", "#E69F00", "#B8B8B8"
RANKS_SHOWN = 12
_FONTS = "DejaVu Sans", "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "WenQuanYi Zen Hei"


def render(draw: Callable[[], Figure], kind: str) -> bytes:
    """Return the picture as "png" or "svg", whatever the user's matplotlib settings are."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    settings = {
        "font.family": _fonts(),
        "text.parse_math": False,  # a `$` in an id is a dollar sign
        "svg.fonttype": "none",
        "svg.hashsalt": "portal3",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "figure.constrained_layout.use": True,
    }
    picture = io.BytesIO()
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        draw().savefig(picture, format=kind, dpi=130, metadata={"Date": None})
    return picture.getvalue()


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in _FONTS if name in installed]


@cache
def _drawable() -> set[int]:
    fonts = (font_manager.get_font(font_manager.findfont(name)) for name in _fonts())
    return {code for font in fonts for code in font.get_charmap()}


def label(node: Any) -> str:
    """Return a short, harmless label. A character that no font has is spelled out."""
    text = harmless(str(node))
    text = "".join(char if ord(char) in _drawable() else ascii(char)[1:-1] for char in text)
    return text if len(text) <= 26 else f"{text[:15]}…{text[-10:]}"


def titled_figure(solution: Solution[Any, Any], noun: str, name: Name) -> Figure:
    """Return an empty figure whose title states the result."""
    if (plan := solution.plan) and plan.links:
        proof = {None: "", True: ": the best set, proved", False: ": not proved"}[plan.proved]
        title = (
            f"A plan of {counted(len(plan.links), noun.lower())} saves {amount(plan.saved)} of "
            f"{amount(solution.baseline)} ({percent(plan.saved, solution.baseline)}){proof}"
        )
    elif solution.portal is None:
        title = f"No {noun.lower()} saves any time: the total stays {amount(solution.baseline)}"
    else:
        ends = pair(solution.portal, name, getattr(solution, "directed", False))
        title = (
            f"{noun} {ends} saves {amount(solution.saved)} "
            f"of {amount(solution.baseline)} ({percent(solution.saved, solution.baseline)})"
        )
    figure = Figure(figsize=(12, 6.5))
    figure.suptitle(title, fontsize=14, fontweight="bold")
    return figure


def draw_bars(
    axes: Axes, title: str, bars: Sequence[tuple[str, float]], colours: str | list[str]
) -> None:
    """Draw savings from the top down, each with its exact amount."""
    axes.set_title(title)
    axes.set_xlabel("time saved")
    drawn = axes.barh(range(len(bars)), [float(saved) for _, saved in bars], 0.6, color=colours)
    axes.bar_label(drawn, [amount(saved) for _, saved in bars], padding=3, fontsize=9)
    axes.set_yticks(range(len(bars)), [name for name, _ in bars])
    axes.set_ylim(max(len(bars), 3) - 0.5, -0.5)
    longest = max((saved for _, saved in bars), default=1) or 1
    axes.set_xlim(
        min([0, *(1.5 * saved for _, saved in bars)]),
        longest * (1.15 + 0.04 * len(amount(longest))),
    )
    axes.xaxis.set_major_locator(MaxNLocator(4))


def draw_ranking(axes: Axes, solution: Solution[Any, Any], name: Name) -> None:
    shown = solution.ranking[:RANKS_SHOWN]
    bars = [
        (f"#{rank}  {pair(it.portal, name, it.directed)}", it.saved)
        for rank, it in enumerate(shown, 1)
    ]
    colours = [VERMILION if option.portal == solution.portal else BLUE for option in shown]
    more = f" (first {len(shown)})" if len(solution.ranking) > len(shown) else ""
    draw_bars(axes, f"Ranking{more}", bars, colours or BLUE)


def draw_steps(axes: Axes, plan: Plan[Any, Any], name: Name) -> None:
    shown = list(enumerate(plan.links[:RANKS_SHOWN], 1))
    bars = [(f"{at}:  {pair(it.portal, name, it.directed)}", it.saved) for at, it in shown]
    more = f" (first {len(shown)})" if len(plan.links) > len(shown) else ""
    draw_bars(axes, f"What each adds{more}", bars, VERMILION)


def draw_plan(axes: Axes, plan: Plan[Any, Any]) -> None:
    """Draw the saving against the money spent, or the number built."""
    priced = plan.proved is not None
    spent = [*accumulate((link.price if priced else 1 for link in plan.links), initial=0)]
    saved = [*accumulate((float(link.saved) for link in plan.links), initial=0.0)]
    axes.plot(spent, saved, color=VERMILION, marker="." if len(spent) > RANKS_SHOWN + 1 else "")
    for number in range(1, len(spent) if len(spent) <= RANKS_SHOWN + 1 else 0):
        draw_number(axes, number, spent[number], saved[number])
    if plan.proved is False and plan.ceiling is not None:
        axes.axhline(plan.ceiling, color=BLUE, linestyle="--")
        axes.annotate(
            "ceiling", (0, plan.ceiling), (4, -12), textcoords="offset points", color=BLUE
        )
    axes.set(title="Saved so far", xlabel="money spent" if priced else "number built")
    axes.margins(0.08)
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=spent[-1] >= 2))
    axes.yaxis.set_major_formatter(lambda value, _: amount(value))


def draw_number(axes: Axes, number: int, x: float, y: float) -> None:
    disc = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": VERMILION}
    axes.annotate(str(number), (x, y), ha="center", va="center", fontsize=9, bbox=disc, zorder=7)
