"""What all pictures share: colours, safe labels, the title, bar charts and rendering."""

from __future__ import annotations

import io
import logging
import warnings
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from portal3._errors import harmless
from portal3._report.parts import Name, amount, pair, percent
from portal3._solution import Solution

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
    if solution.portal is None:
        title = f"No {noun.lower()} saves any time: the total stays {amount(solution.baseline)}"
    else:
        title = (
            f"{noun} {pair(solution.portal, name)} saves {amount(solution.saved)} "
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
    longest = max((saved for _, saved in bars), default=1)
    axes.set_xlim(0, longest * (1.15 + 0.04 * len(amount(longest))))
    axes.xaxis.set_major_locator(MaxNLocator(4))


def draw_ranking(axes: Axes, solution: Solution[Any, Any], name: Name) -> None:
    shown = solution.ranking[:RANKS_SHOWN]
    bars = [(f"#{rank}  {pair(it.portal, name)}", it.saved) for rank, it in enumerate(shown, 1)]
    colours = [VERMILION if option.portal == solution.portal else BLUE for option in shown]
    more = f" (first {len(shown)})" if len(solution.ranking) > len(shown) else ""
    draw_bars(axes, f"Ranking{more}", bars, colours or BLUE)
