"""The usual names of a table's columns, and finding them in a header."""

from __future__ import annotations

import re
from dataclasses import dataclass

from portal3._errors import InputError, brief, quoted


def _words(name: str) -> str:
    """Reduce "Travel Time (min)" and "travelTime" alike to "travel time"."""
    name = re.sub(r"\(.*?\)|\[.*?\]", " ", name)
    return " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower()))


@dataclass(frozen=True, eq=False)
class Column:
    """Something that a table holds. Of its name patterns, the first that matches any is used."""

    role: str  # as in the flag --ROLE-column
    names: tuple[str, ...]
    required: bool = True

    def matches(self, header: list[str], chosen: str | None = None) -> list[int]:
        """Return the positions in the header that could be meant."""
        if chosen is not None:
            exact = [index for index, name in enumerate(header) if name == chosen.strip()]
            alike = [index for index, name in enumerate(header) if _words(name) == _words(chosen)]
            return exact or alike
        for pattern in self.names:
            found = [
                index
                for index, name in enumerate(header)
                if len(name) < 100 and re.fullmatch(pattern.replace(" ", " ?"), _words(name))
            ]
            if found:
                return found
        return []

    def find(self, header: list[str], chosen: str | None, where: str) -> int | None:
        """Return the one position that is meant, or None for an optional column that is absent."""
        found = self.matches(header, chosen)
        if len(found) == 1 or not (found or self.required or chosen):
            return found[0] if found else None
        flag = f"--{self.role}-column"
        names = brief(", ".join(filter(None, (header[i] for i in found) if found else header)), 120)
        if found:
            advice = f"choose one with {flag}" if self in FLAGGED else "rename all but one"
            raise InputError(
                f"{where}: several columns could be the {self.role} ({names}); {advice}"
            )
        if chosen:
            raise InputError(f"{where}: {flag} is {quoted(chosen)}, but the columns are {names}")
        advice = f"name it with {flag}" if self in FLAGGED else f'name one "{self.role}"'
        raise InputError(f'{where}: found no "{self.role}" column among {names}; {advice}')


_NODE = "( node| zone| taz| stop)?( id| no)?"
_START = f"(from|source|src|origin|orig|start|init|tail){_NODE}"
_END = f"(to|target|dst|destination|dest|end|term|head){_NODE}"
_SHORT_START = f"(a|u|i|o){_NODE}|(node|site) (a|1)"
_SHORT_END = f"(b|v|j|d){_NODE}|(node|site) (b|2)"
_TIME = (
    r"(.*\s)?(travel |free flow |link |crossing )?time(\s.*)?|(vdf )?ff(t|tt) [0-9]*|tt"
    "|(duration|minutes|mins?|seconds)( min| s)?"
)

FROM = Column("from", (_START, _SHORT_START))
TO = Column("to", (_END, _SHORT_END))
TIME = Column("time", (_TIME,), required=False)
# These stand in for a time, in this order, only where no column is named as one.
LENGTH = Column("length", ("length",), required=False)
FREE_SPEED = Column("free speed", ("free speed",), required=False)
COST = Column("time", ("cost|weight|impedance",))
DIRECTED = Column("direction", ("directed",), required=False)
DIRECTION_FLAG = Column("direction flag", ("dir flag",), required=False)

ORIGIN = Column("origin", FROM.names)
DESTINATION = Column("destination", TO.names)
DEMAND = Column(
    "demand", (r"(.*\s)?(demand|trips?|volume|flow)(\s.*)?", "count|passengers|weight|value|od")
)

ID = Column("id", ("(node|site|stop)( id| no)?", "id|n", "name"))
X = Column("x", ("x( coord| coordinate)?|easting|lon|lng|long|longitude",), required=False)
Y = Column("y", ("y( coord| coordinate)?|northing|lat|latitude",), required=False)
ZONE = Column("zone", ("(zone|taz)( id)?",), required=False)
NODE_TYPE = Column("node type", ("node type",), required=False)

SITE = Column("site", (*ID.names, "sites|nodes"))
ONE_END = Column("from", (_START, _SHORT_START, "first"))
OTHER_END = Column("to", (_END, _SHORT_END, "second"))
CROSSING = Column("crossing time", (_TIME + "|crossing",), required=False)

FLAGGED = (FROM, TO, TIME, COST, ORIGIN, DESTINATION, DEMAND, ID, X, Y)
