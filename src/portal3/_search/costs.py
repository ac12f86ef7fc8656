"""What each step of the search would cost. The estimates choose a step and never an answer.

The unit is the time to score one origin-destination cell for one link.
"""

from __future__ import annotations

from portal3._travel import GRADES, index_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine
    from portal3._travel import Links, Travel

_SAMPLE = 4


class Costs:
    """Estimates for one Travel."""

    def __init__(self, engine: Engine, travel: Travel) -> None:
        self._engine = engine
        self._travel = travel
        self._origins_helped = float(travel.origins)

    def sample(self, links: Links) -> None:
        """Learn how many origins these links help, which can be anything from two to all."""
        if len(links) > 16 * _SAMPLE:
            chosen = index_list(range(0, len(links), len(links) // _SAMPLE))
            _, summed = self._engine.score(self._travel, links.subset(chosen, self._engine.take))
            self._origins_helped = summed / len(chosen)

    def verify(self, links: int) -> float:
        travel = self._travel
        return links * (8 * travel.origins + self._origins_helped * travel.destinations)

    def bound(self, links: Links, grade: int) -> float:
        travel = self._travel
        work = (self._exits(links) + 24) * travel.destinations + 2 * len(links)
        levels, real = GRADES[grade]
        per_level = self._engine.BOUND_COST * (0.5 if real == "float64" else 0.25)
        return levels * per_level * travel.origins * work

    def sweep(self, links: Links) -> float:
        if len(links.crossing) > 1:
            return float("inf")
        travel, exits = self._travel, self._exits(links)
        return travel.origins * (exits * (30 * travel.destinations + 6 * exits) + 8 * len(links))

    def _exits(self, links: Links) -> int:
        return self._engine.count_sites(links, self._travel.sites)
