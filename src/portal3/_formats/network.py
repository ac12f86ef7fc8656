"""Builds a Network from a planner's files, TNTP or CSV, GMNS included."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from portal3._errors import counted, quoted
from portal3._formats import columns
from portal3._formats.columns import Column
from portal3._formats.ids import Ids
from portal3._formats.sheet import Row, Sheet, read_csv
from portal3._formats.source import Source
from portal3._formats.text import decode
from portal3._formats.tntp import Tntp, is_node_list, is_tntp
from portal3._network.model import Network, checked_amount

_TRUE, _FALSE = {"true", "t", "yes", "y", "1", "1.0"}, {"false", "f", "no", "n", "0", "0.0"}
_MISSING = {"", "nan"}  # GMNS's two spellings


class NetworkFiles:
    """Reads the links at once, and the other files on request: nodes before demand.

    `chosen` names columns by role, `encoding` is for files that are not Unicode, `mark` is the
    decimal mark if the user gave it, and `undirected` makes every link two-way.
    """

    def __init__(
        self,
        links: Source,
        chosen: Mapping[str, str],
        encoding: str | None,
        mark: str | None,
        undirected: bool,
    ) -> None:
        self.network = Network()
        self._chosen, self._encoding, self._mark = chosen, encoding, mark
        self.ids, self._zone_ids = Ids(), Ids()
        self._zones: dict[str, list[tuple[str, bool]]] = {}  # nodes, and if each is a centroid

        text = self._text(links)
        self._tntp = Tntp(links, text) if is_tntp(text) else None
        wanted = columns.FROM, columns.TO, columns.TIME
        sheet = self._tntp.links(chosen) if self._tntp else self._csv(links, text, wanted)
        self.time_column = self._read_links(sheet, undirected)
        if self._tntp:
            first_thru = self._tntp.count("FIRST THRU NODE") or 0
            nodes = self.network.nodes
            self.network.centroids = {nodes[node] for node in nodes if int(node) < first_thru}

    def _text(self, source: Source) -> str:
        return decode(source, self._encoding, has_names=True)

    def _csv(self, source: Source, text: str, wanted: Sequence[Column]) -> Sheet:
        return read_csv(source, text, wanted, self._chosen, self.network.nodes)

    def _read_links(self, sheet: Sheet, undirected: bool) -> str:
        """Add the links, and return where their times came from."""
        start, end = sheet.position(columns.FROM), sheet.position(columns.TO)
        time, speed = sheet.optional(columns.TIME), None
        if time is None:
            time, speed = sheet.optional(columns.LENGTH), sheet.optional(columns.FREE_SPEED)
            if time is None or speed is None:
                time, speed = sheet.position(columns.COST), None
        sheet.learn_spelling([time, speed], self._mark)
        two_way = _two_way_rows(sheet)

        for row in sheet:
            line, cells = row
            where = sheet.source.place(line)
            amount = sheet.number(row, time, "the time" if speed is None else "the length")
            if speed is not None:
                pace = checked_amount(sheet.number(row, speed, "the speed"), f"{where}: the speed")
                length = checked_amount(amount, f"{where}: the length")
                amount = length / pace if pace else math.inf
            ends = self.ids.add(cells[start]), self.ids.add(cells[end])
            self.network.add_link(*ends, amount, where, undirected or line in two_way)
        return " / ".join(sheet.header[at] for at in (time, speed) if at is not None)

    def read_nodes(self, source: Source) -> None:
        """Add coordinates, and note which nodes stand for zones."""
        text = self._text(source)
        if is_node_list(text, self._tntp is not None):
            sheet = Tntp(source, text).nodes()
        else:
            sheet = self._csv(source, text, (columns.ID, columns.X, columns.Y, columns.ZONE))
        node = sheet.position(columns.ID)
        x, y = sheet.optional(columns.X), sheet.optional(columns.Y)
        zone, kind = sheet.optional(columns.ZONE), sheet.optional(columns.NODE_TYPE)
        if zone is None and (x is None or y is None):
            raise source.error("found no x and y columns; name them with --x-column and --y-column")
        sheet.learn_spelling([x, y], self._mark)
        self.network.coordinates_name = source.name
        self.network.named_as_degrees = y is not None and sheet.header[y].lower().startswith("lat")

        for row in sheet:
            line, cells = row
            name, where = self.ids.add(self.ids.find(cells[node])), source.place(line)
            self.network.add_node(name, where)
            if x is not None and y is not None and {cells[x].lower(), cells[y].lower()} - _MISSING:
                self.network.locate(
                    name, sheet.number(row, x, "x"), sheet.number(row, y, "y"), where
                )
            if zone is not None and cells[zone].lower() not in _MISSING:
                is_centroid = kind is not None and cells[kind].lower() == "centroid"
                members = self._zones.setdefault(self._zone_ids.add(cells[zone]), [])
                members.append((name, is_centroid))

    def read_demand(self, source: Source) -> None:
        """Add the trips, which run between zones if their columns are named so."""
        text = self._text(source)
        tntp = Tntp(source, text) if is_tntp(text) else None
        wanted = columns.ORIGIN, columns.DESTINATION, columns.DEMAND
        sheet = tntp.trips() if tntp else self._csv(source, text, wanted)
        origin, destination, count = map(sheet.position, wanted)
        sheet.learn_spelling([count], self._mark)
        zoned = any(word in sheet.header[origin].lower() for word in ("zone", "taz"))
        if zoned and not self._zones:
            source.warn("zone ids are taken as node ids, since no --nodes file has a zone_id")
        self.network.demand_name = source.name

        for row in sheet:
            line, cells = row
            trips = sheet.number(row, count, "the demand")
            if tntp and trips == 0:
                continue  # these files list every zone, linked or not
            start, end = (
                self._zone_node(source, row, at)
                if zoned and self._zones
                else self.ids.find(cells[at])
                for at in (origin, destination)
            )
            self.network.add_trips(start, end, trips, source.place(line))
        if tntp:
            tntp.check_total(sum(trips for _, _, trips in self.network.demand))

    def _zone_node(self, source: Source, row: Row, position: int) -> str:
        line, cells = row
        members = self._zones.get(self._zone_ids.find(cells[position]), [])
        nodes = {node for node, is_centroid in members if is_centroid} or {n for n, _ in members}
        if len(nodes) == 1:
            return nodes.pop()
        advice = "; give just one of them the node_type centroid" if nodes else ""
        cause = f"zone {quoted(cells[position])} has {counted(len(nodes), 'node')} in the node file"
        raise source.error(cause + advice, line)

    def read_sites(self, source: Source) -> None:
        """Limit where the new link may end."""
        sheet = self._csv(source, self._text(source), [columns.SITE])
        site = sheet.position(columns.SITE)
        self.network.sites = {
            self.network.find_site(self.ids.find(cells[site]), source.place(line))
            for line, cells in sheet
        }

    def read_candidates(self, source: Source) -> None:
        """Limit the new link to given pairs."""
        wanted = columns.ONE_END, columns.OTHER_END, columns.CROSSING
        sheet = self._csv(source, self._text(source), wanted)
        ends = sheet.position(columns.ONE_END), sheet.position(columns.OTHER_END)
        time = sheet.optional(columns.CROSSING)
        if time is None and len(sheet.header) > 2:
            source.warn('no column is named "time", so no candidate has a crossing time of its own')
        sheet.learn_spelling([time], self._mark)
        self.network.candidates = []
        for row in sheet:
            line, cells = row
            one, other = (self.ids.find(cells[at]) for at in ends)
            own = None if time is None or not cells[time] else sheet.number(row, time, "the time")
            self.network.candidates.append(
                self.network.candidate(one, other, own, source.place(line))
            )


def _two_way_rows(sheet: Sheet) -> set[int]:
    """Return the lines that GMNS marks as undirected: by `directed`, or else by `dir_flag` 0."""
    directed, flag = sheet.optional(columns.DIRECTED), sheet.optional(columns.DIRECTION_FLAG)
    stated, flagged = set(), set()
    for line, cells in sheet.rows:
        value = "" if directed is None else cells[directed].lower()
        if value in _FALSE:
            stated.add(line)
        elif value not in _TRUE | _MISSING:
            raise sheet.source.error(
                f"directed is {quoted(value)}, but must be true or false", line
            )
        elif value in _MISSING and flag is not None and cells[flag] in ("0", "0.0"):
            flagged.add(line)
    if flagged:
        links = counted(len(flagged), "link")
        sheet.source.warn(
            f"dir_flag 0 is taken as two-way for {links}; a directed column overrides it"
        )
    return stated | flagged
