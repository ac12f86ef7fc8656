"""What each step of the search would cost. The estimates choose a step and never an answer.

The unit is the time to score one origin-destination cell for one link.
"""

from __future__ import annotations

from portal3._travel import GRADES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine
    from portal3._travel import Links, Travel


class Costs:
    """Estimates for one Travel, which learn from the links scored so far."""

    def __init__(self, engine: Engine, travel: Travel) -> None:
        self._engine = engine
        self._travel = travel
        self._scored = 1
        self._summed = travel.origins

    def note_scored(self, links: int, origins_summed: int) -> None:
        """Learn how many origins a link helps, which can be anything from 2 to all."""
        self._scored += links
        self._summed += origins_summed

    def verify(self, links: int) -> float:
        travel = self._travel
        return links * (8 * travel.origins + self._summed / self._scored * travel.destinations)

    def bound(self, links: Links, grade: int) -> float:
        travel = self._travel
        work = (self._exits(links) + 24) * travel.destinations + 2 * len(links)
        levels, real = GRADES[grade]
        return levels * (0.5 if real == "float64" else 0.25) * travel.origins * work

    def sweep(self, links: Links) -> float:
        if len(links.crossing) > 1:
            return float("inf")
        travel, exits = self._travel, self._exits(links)
        return travel.origins * (exits * (30 * travel.destinations + 6 * exits) + 8 * len(links))

    def _exits(self, links: Links) -> int:
        return self._engine.count_sites(links, self._travel.sites)
