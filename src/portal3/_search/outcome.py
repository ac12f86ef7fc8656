"""Turns what the search found into a Solution, and works out who gains from one link."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from portal3._arrays import Array, to_beat
from portal3._errors import InputError, quoted
from portal3._search.podium import tidy
from portal3._solution import Option, Solution

if TYPE_CHECKING:
    from portal3._search.podium import Ranked
    from portal3._travel import Travel


def checked_top(top: object) -> int:
    """Return the length asked of a ranking."""
    if isinstance(top, bool) or not isinstance(top, int | np.integer) or top < 1:
        raise InputError(f"top is {quoted(top)}, but must be a whole number from 1 up")
    return min(int(top), 2**40)  # more links than any input has


def solution(
    baseline: Any, ranked: Ranked, asked: tuple[Any, int, int] | None, names: Sequence[Any]
) -> Solution[Any, Any]:
    """Report on the link that was `asked` about, or else on the best. `names` are the sites'."""

    def option(saved: Any, first: int, second: int) -> Option[Any, Any]:
        total = tidy(baseline - min(saved, baseline), baseline)
        return Option((names[first], names[second]), total, tidy(saved))

    ranking = tuple(option(*entry) for entry in ranked)
    if asked is None and not ranking:
        return Solution(tidy(baseline), tidy(baseline), 0 * baseline, None, ())
    chosen = option(*asked) if asked else ranking[0]
    return Solution(chosen.total, tidy(baseline), chosen.saved, chosen.portal, ranking)


def gain_per_trip(travel: Travel, first: int, second: int, crossing: float = 0) -> Array:
    """Return what one trip gains from a link, as a table of origins x destinations."""
    direct = np.asarray(travel.direct)
    to_site, from_site = np.asarray(travel.to_site), np.asarray(travel.from_site)
    via = (to_site[first] + crossing)[:, None] + from_site[second]
    np.minimum(via, (to_site[second] + crossing)[:, None] + from_site[first], out=via)
    return np.where(via < to_beat(travel, direct), direct - via, 0)
