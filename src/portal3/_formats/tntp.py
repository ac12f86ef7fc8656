"""The TNTP formats of Transportation Networks for Research: links, trips and nodes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from portal3._errors import quoted
from portal3._formats.layout import Row
from portal3._formats.numbers import is_number
from portal3._formats.source import Source
from portal3._formats.table import Table

_TAG = re.compile(r"\s*<([^<>]*)>(.*)")
_SIGN = re.compile(
    r"^[ \t]*(<(END OF METADATA|NUMBER OF \w+|FIRST THRU NODE)>|origin[ \t]+\d+\s+\d+\s*[:,]"
    r"|~.*\b(init|tail)\b.*\b(term|head)\b)",
    re.IGNORECASE | re.MULTILINE,
)
_ORIGIN = re.compile(r"\s*origin\s+([^\s;]+)(.*)", re.IGNORECASE)
_ENTRY = re.compile(r"(?<![^;])\s*([^\s:,;]+)\s*[:,]\s*([^\s;]*)\s*(?![^;])")
_NODE = re.compile("[0-9]{1,100}")
_TIME = re.compile("time|fft|(?<![a-z])tt|minutes|duration", re.IGNORECASE)
_LINK_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"


def is_tntp(text: str) -> bool:
    """Say whether the text is a TNTP file of links or of trips."""
    return bool(_SIGN.search(text, 0, 1 << 16))


def is_node_list(text: str) -> bool:
    """Say whether the text is a TNTP node file: numbers between spaces, and maybe a last `;`."""
    lines = text.rstrip().split("\n")
    fields = lines[-1].removesuffix(";").split()
    plain = len(fields) >= 3 and all(map(is_number, fields[:3])) and "," not in fields[0]
    # Tabs and no `;` are a CSV dialect, where a cell can be empty and a name can hold a space.
    tabbed = len({line.count("\t") for line in lines}) == 1 and lines[0].count("\t") >= 2
    return plain and (lines[-1].endswith(";") or not tabbed or "~" in text)


class Tntp:
    """A file split into its metadata, its comments and its rows."""

    def __init__(self, source: Source, text: str, mark: str | None) -> None:
        self._source = source
        self._mark = mark
        self._tags: dict[str, tuple[int, str]] = {}
        self._heading = ""  # the last comment above the rows
        self._lines: list[tuple[int, str]] = []
        for number, line in enumerate(text.split("\n"), 1):
            line, _, comment = line.partition("~")
            if "<" in line and (tag := _TAG.match(line)):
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

    def links(self) -> Table:
        """Return the links, whose columns are in the standard order unless a heading says not."""
        if not self._lines or _ORIGIN.match(self._lines[0][1]):
            raise self._source.error("this TNTP file holds no links; give LINKS, then DEMAND")
        self._check_count(len(self._lines))
        heading = self._heading.strip().rstrip(";").strip()
        names = [name.strip() for name in heading.split("\t" if "\t" in heading else None)]
        bodies = [line.rstrip().rstrip(";").strip() for _, line in self._lines]
        split = list(map(str.split, bodies))
        ((usual, _),) = Counter(map(len, split)).most_common(1)
        rows = [
            (number, self._fields(number, body, fields, usual, len(names)))
            for (number, _), body, fields in zip(self._lines, bodies, split, strict=True)
        ]
        for number, cells in rows:
            if len(cells) < 2 or not (_NODE.fullmatch(cells[0]) and _NODE.fullmatch(cells[1])):
                found = quoted(" ".join(cells))
                raise self._source.error(
                    f"a link starts with two node numbers, not {found}", number
                )
        standard = _LINK_COLUMNS.split()
        headed = len(names) == max(len(cells) for _, cells in rows)
        if headed and not _TIME.search(heading) and len(names) > 4:
            names[4] = standard[4]
        names = [*standard[:2], *(names if headed else standard)[2:]]
        return self._table(names, rows, first_thru=self.count("FIRST THRU NODE") or 0)

    def _table(self, header: Sequence[str], rows: list[Row], **facts: Any) -> Table:
        columns = list(zip_longest(*(cells for _, cells in rows), fillvalue=""))[: len(header)]
        columns += [("",) * len(rows)] * (len(header) - len(columns))
        return self._columns(header, columns, [line for line, _ in rows], facts)

    def _columns(
        self, header: Sequence[str], columns: Sequence[Any], lines: list[int], facts: dict[str, Any]
    ) -> Table:
        place = self._source.place
        return Table(
            self._source.name,
            header,
            columns,
            lambda row: place(lines[row]),
            kind="tntp",
            mark=self._mark,
            facts=facts,
        )

    def _check_count(self, found: int) -> None:
        promised = self.count("NUMBER OF LINKS")
        if promised is not None and promised != found:
            cause = f"<NUMBER OF LINKS> is {promised:,}, but the file holds {found:,}"
            if found < promised:
                raise self._source.error(
                    f"{cause}: it may be cut short", self._tags["NUMBER OF LINKS"][0]
                )
            self._source.warn(cause)

    def _fields(
        self, number: int, body: str, fields: list[str], usual: int, headed: int
    ) -> list[str]:
        """Split a link's row. Only tabs can show where a field is empty."""
        if len(fields) == usual == headed:
            return fields
        cells = [cell.strip() for cell in body.split("\t")]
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

    def trips(self) -> Table:
        """Return one row for each origin and destination."""
        origin = None
        origins: list[str] = []
        entries: list[tuple[str, str]] = []
        lines: list[int] = []
        for number, line in self._lines:
            if start := _ORIGIN.match(line):
                origin, line = start.groups()
            found, texts = _ENTRY.findall(line), list(filter(str.strip, line.split(";")))
            if len(found) != len(texts) or origin is None:
                text = next((text for text in texts if not _ENTRY.fullmatch(text)), line)
                expected = "`destination : trips;`" if origin else "`Origin N`"
                found_text = quoted(" ".join(text.split()))
                raise self._source.error(f"expected {expected}, but found {found_text}", number)
            entries += found
            origins += [origin] * len(found)
            lines += [number] * len(found)
        if not entries:
            raise self._source.error("this TNTP file holds no trips")
        _, total = self._tags.get("TOTAL OD FLOW", (0, ""))
        stated = re.fullmatch(r"[0-9]+\.?[0-9]*([eE]\+?[0-9]+)?", total)
        columns = [origins, *zip(*entries, strict=True)]
        facts = {"total": float(total)} if stated else {}
        return self._columns(["origin", "destination", "demand"], columns, lines, facts)

    def nodes(self) -> Table:
        """Return the nodes, under their header if one fits the rows, or else as id, x and y."""
        rows = [(number, line.replace(";", " ").split()) for number, line in self._lines]
        if not rows:
            raise self._source.error("this TNTP file holds no nodes")
        header = self._heading.replace(";", " ").split()
        while not is_number(rows[0][1][0]) and len(rows) > 1:
            header = rows.pop(0)[1]
        if len(header) != max(len(cells) for _, cells in rows) or len(header) < 3:
            header = ["node", "x", "y"]
        return self._table(header, rows)
