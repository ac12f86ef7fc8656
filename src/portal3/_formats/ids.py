"""Matches the ids of nodes and zones between files that different programs have saved."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache


class Ids:
    """Remembers how each id was first written. Ids that look the same are the same."""

    def __init__(self) -> None:
        self._written: dict[str, str] = {}

    def add(self, name: str) -> str:
        """Return the id as it was first written, which may be now."""
        return self._written.setdefault(_look(name), name)

    def find(self, name: str) -> str:
        """Return the id as it was first written, or as it is if it is unknown.

        A column of whole numbers that has gaps is often saved as floats, so where 7 itself is
        unknown it matches 7.0, and the other way round.
        """
        look = _look(name)
        if look not in self._written and (whole := re.fullmatch(r"([0-9]+)(\.0)?", look)):
            look = whole[1] if whole[2] else f"{look}.0"
        return self._written.get(look, name)


@lru_cache(maxsize=1 << 16)
def _look(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")
