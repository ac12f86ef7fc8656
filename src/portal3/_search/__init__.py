"""Ranks new links exactly. It sees only a Travel, so rooms and networks share it."""

from __future__ import annotations

from portal3._search.steps import Search
from portal3._travel import Links

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine
    from portal3._search.groups import Crossing
    from portal3._search.podium import Ranked
    from portal3._travel import Travel

MAX_SITES_AT_ONCE = 2048  # two million links


def rank_links(engine: Engine, travel: Travel, links: Links, top: int) -> Ranked:
    """Return the `top` of these links that save anything: by saving, then by lowest pair."""
    search = Search(engine, travel, top)
    search.consider(links)
    return search.podium.ranked


def rank_all(engine: Engine, travel: Travel, top: int, crossing: Crossing | None = None) -> Ranked:
    """Rank the links between every two sites. With no `crossing`, they are portals in rooms."""
    if not travel.origins:
        return []
    search = Search(engine, travel, top)
    # Where most sites are origins too, a list of all pairs is no larger than the tables are.
    if crossing is None and travel.sites <= max(MAX_SITES_AT_ONCE, 3 * travel.origins // 2):
        search.consider(Links(*engine.all_pairs(travel.sites)), engine.coarse_bound(travel))
        return search.podium.ranked

    from portal3._search import groups  # imports NumPy

    crossing = crossing or groups.no_time
    for links in groups.batches(engine, travel, crossing, search.podium, MAX_SITES_AT_ONCE):
        search.consider(links)
    return search.podium.ranked
