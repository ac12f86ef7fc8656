"""Both directions of every link, grouped by their exit. Twin: native/support/exits.hpp."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from portal3._arrays import Array
from portal3._progress import report
from portal3._travel import Links


def by_exit(links: Links, stage: str) -> Iterator[tuple[int, Array, Array]]:
    """Yield each exit, with the positions of its links and their other ends."""
    exits = np.concatenate([links.first, links.second])
    entries = np.concatenate([links.second, links.first])
    order = np.argsort(exits, kind="stable")
    sites, starts = np.unique(exits[order], return_index=True)
    for done, ways in enumerate(np.split(order, starts)[1:]):
        report(stage, done / len(sites))
        yield int(sites[done]), ways % len(links), entries[ways]
