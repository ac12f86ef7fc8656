"""The TNTP formats of Transportation Networks for Research: links, trips and nodes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from portal3._errors import quoted
from portal3._formats import columns
from portal3._formats.numbers import is_number
from portal3._formats.sheet import Row, Sheet
from portal3._formats.source import Source

_TAG = re.compile(r"\s*<([^<>]*)>(.*)")
_SIGN = re.compile(
    r"^[ \t]*(<(END OF METADATA|NUMBER OF \w+|FIRST THRU NODE)>|origin[ \t]+\d+\s+\d+\s*:"
    r"|~.*\b(init|tail)\b.*\b(term|head)\b)",
    re.IGNORECASE | re.MULTILINE,
)
_ORIGIN = re.compile(r"\s*origin\s+([^\s;]+)(.*)", re.IGNORECASE)
_ENTRY = re.compile(r"\s*([^\s:,]+)\s*[:,]\s*(\S*)\s*")
_LINK_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"


def is_tntp(text: str) -> bool:
    """Say whether the text is a TNTP file of links or of trips."""
    return bool(_SIGN.search(text, 0, 1 << 16))


def is_node_list(text: str, beside_tntp: bool) -> bool:
    """Say whether the text is a TNTP node file, which has no marks but its last `;`, if that."""
    last = text.rstrip().rpartition("\n")[2]
    fields = last.removesuffix(";").split()
    plain = len(fields) >= 3 and all(map(is_number, fields[:3])) and "," not in fields[0]
    return plain and (beside_tntp or last.endswith(";"))


class Tntp:
    """A file split into its metadata, its comments and its rows."""

    def __init__(self, source: Source, text: str) -> None:
        self._source = source
        self._tags: dict[str, tuple[int, str]] = {}
        self._heading = ""  # the last comment above the rows
        self._lines: list[tuple[int, str]] = []
        for number, line in enumerate(text.split("\n"), 1):
            line, _, comment = line.partition("~")
            if tag := _TAG.match(line):
                if not self._tags:
                    self._lines.clear()  # titles
                self._tags[" ".join(tag[1].upper().split())] = number, tag[2].strip().rstrip(";")
            elif line.replace(";", "").strip():
                self._lines.append((number, line))
            elif comment.strip() and not self._lines:
                self._heading = comment

    def count(self, tag: str) -> int | None:
        """Return a whole number from the metadata."""
        if tag not in self._tags:
            return None
        line, value = self._tags[tag]
        if not re.fullmatch("[0-9]{1,18}", value):
            raise self._source.error(
                f"<{tag}> is {quoted(value)}, but must be a whole number", line
            )
        return int(value)

    def links(self, chosen: Mapping[str, str]) -> Sheet:
        """Return the links, whose columns are in the standard order unless a heading says not."""
        if not self._lines or _ORIGIN.match(self._lines[0][1]):
            raise self._source.error("this TNTP file holds no links; give LINKS, then DEMAND")
        self._check_count(len(self._lines))
        heading = self._heading.strip().rstrip(";").strip()
        names = [name.strip() for name in heading.split("\t" if "\t" in heading else None)]
        bodies = [(number, line.rstrip().rstrip(";").strip()) for number, line in self._lines]
        ((usual, _),) = Counter(len(body.split()) for _, body in bodies).most_common(1)
        rows = [(number, self._fields(number, body, usual, len(names))) for number, body in bodies]

        width = max(len(cells) for _, cells in rows)
        times = columns.TIME.matches(names, chosen.get("time"))
        if len(names) != width or not times:
            names = _LINK_COLUMNS.split()
        names = ["init_node", "term_node", *names[2:]]
        for number, cells in rows:
            if not all(re.fullmatch("[0-9]{1,100}", node) for node in cells[:2]) or len(cells) < 2:
                found = quoted(" ".join(cells))
                raise self._source.error(
                    f"a link starts with two node numbers, not {found}", number
                )
            cells += [""] * (len(names) - len(cells))
        chosen = {**chosen, "from": names[0], "to": names[1]}
        return Sheet(self._source, (rows[0][0], names), rows, chosen)

    def _check_count(self, found: int) -> None:
        promised = self.count("NUMBER OF LINKS")
        if promised is not None and promised != found:
            cause = f"<NUMBER OF LINKS> is {promised:,}, but the file holds {found:,}"
            if found < promised:
                raise self._source.error(
                    f"{cause}: it may be cut short", self._tags["NUMBER OF LINKS"][0]
                )
            self._source.warn(cause)

    def _fields(self, number: int, body: str, usual: int, headed: int) -> list[str]:
        """Split a link's row. Only tabs can show where a field is empty."""
        fields, cells = body.split(), [cell.strip() for cell in body.split("\t")]
        tabbed = len([cell for cell in cells if cell]) == len(fields)
        standard = len(_LINK_COLUMNS.split())
        if tabbed and len(cells) in (headed, standard) and len(fields) != headed:
            return cells
        if len(fields) == usual:
            return fields
        if tabbed and (len(cells) <= usual or cells == fields):
            return cells
        cause = f"the row has {len(fields)} fields where the others have {usual}"
        raise self._source.error(f"{cause}, so the time may be empty or out of place", number)

    def trips(self) -> Sheet:
        """Return one row for each origin and destination."""
        rows = list(self._entries())
        if not rows:
            raise self._source.error("this TNTP file holds no trips")
        return Sheet(self._source, (rows[0][0], ["origin", "destination", "demand"]), rows, {})

    def _entries(self) -> Iterator[Row]:
        origin = None
        for number, line in self._lines:
            if start := _ORIGIN.match(line):
                origin, line = start.groups()
            for text in filter(str.strip, line.split(";")):
                entry = _ENTRY.fullmatch(text)
                if origin is None or not entry:
                    expected = "`destination : trips;`" if origin else "`Origin N`"
                    found = quoted(" ".join(text.split()))
                    raise self._source.error(f"expected {expected}, but found {found}", number)
                yield number, [origin, *entry.groups()]

    def check_total(self, trips: float) -> None:
        """Warn if the trips do not add up to what the metadata says."""
        _, stated = self._tags.get("TOTAL OD FLOW", (0, ""))
        if re.fullmatch(r"[0-9]+\.?[0-9]*([eE]\+?[0-9]+)?", stated) and (
            abs(float(stated) - trips) > 0.5 + trips / 1000
        ):
            self._source.warn(
                f"<TOTAL OD FLOW> is {quoted(stated)}, but the trips add up to {trips:g}"
            )

    def nodes(self) -> Sheet:
        """Return each node's id, x and y, in that order unless a header names them."""
        rows = [(number, line.replace(";", " ").split()) for number, line in self._lines]
        header = rows[0][0], ["node", "x", "y"]
        while not is_number(rows[0][1][0]) and len(rows) > 1:
            above = rows.pop(0)
            if all(len(column.matches(above[1][1:3])) == 1 for column in (columns.X, columns.Y)):
                header = above[0], ["node", *above[1][1:3]]
        return Sheet(self._source, header, [(n, [*cells, "", ""][:3]) for n, cells in rows], {})
