"""The report of `portal3 explain`. Rooms are numbered from 1 here, as in the input."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from portal3._errors import counted
from portal3._report import plan
from portal3._report.parts import amount, fields, summary, table
from portal3._rooms.analysis import Analysis
from portal3._solution import Leg, Solution

_LEGS_SHOWN = 5


def room_number(room: int) -> int:
    return room + 1


def walk(leg: Leg) -> str:
    """Write a leg's steps after its start: "->" on foot, "=>" by portal, the visit in brackets."""
    if len(leg.path) == 1:
        return f" [{leg.path[0] + 1}]"
    steps = [f" -> {room + 1}" for room in leg.path[1:-1]] + [f" -> [{leg.path[-1] + 1}]"]
    if leg.crossing is not None:
        steps[leg.crossing] = steps[leg.crossing].replace("-", "=")
    return "".join(steps)


def as_text(
    analysis: Analysis, solution: Solution[int, int], asked: bool, route: Iterable[Leg] | None
) -> Iterator[str]:
    yield f"{counted(analysis.size, 'room')}, {counted(len(analysis.rooms.visits), 'visit')}\n"
    yield from summary(solution, asked, "portal", room_number)
    if solution.portal and solution.saved:
        yield "\nLegs that gain most\n"
        rows = [
            (
                f"{leg.start + 1} -> {leg.end + 1}",
                *map(amount, (leg.count, leg.before, leg.after)),
                amount(leg.count * (leg.before - leg.after)),
            )
            for leg in analysis.best_legs(solution.portal, _LEGS_SHOWN)
        ]
        yield from table([("leg", "walked", "before", "after", "saved"), *rows], "<>>>>")
    if solution.plan:
        yield from plan.as_text(solution.plan, solution.baseline, "portal", room_number)
    if route is not None:
        yield "\nRoute ([ ] is a visit, => crosses the portal)\n"
        for leg in route:
            yield f"  [{leg.path[0] + 1}]{walk(leg)}  takes {leg.time:,}\n"


def as_json(solution: Solution[int, int], route: Iterable[Leg] | None) -> Iterator[str]:
    head = json.dumps(fields(solution, room_number) | plan.as_fields(solution.plan, room_number))
    if route is None:
        yield head + "\n"
        return
    # The route is written by hand, a leg at a time, so that it is never whole in memory.
    yield head[:-1] + ', "route": ['
    gap = "\n"
    for leg in route:
        path = [room + 1 for room in leg.path]
        crossing = "null" if leg.crossing is None else leg.crossing
        yield f'{gap}{{"path": {path}, "time": {leg.time}, "crossing": {crossing}}}'
        gap = ",\n"
    yield "\n]}\n"
