"""The report of `portal3 network`."""

from __future__ import annotations

import json
from collections.abc import Iterator

from portal3._errors import counted, harmless
from portal3._network.model import Network
from portal3._report.parts import amount, fields, percent, summary, table
from portal3._solution import NetworkSolution

ORIGINS_SHOWN = 5


def as_text(
    network: Network, solution: NetworkSolution, asked: bool, time_column: str
) -> Iterator[str]:
    yield (
        f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'one-way link')}, "
        f"{amount(solution.trips)} trips; times from {harmless(time_column)}\n"
    )
    if dropped := solution.dropped_trips:
        share = percent(dropped, dropped + solution.trips)
        yield f"Left out: {amount(dropped)} unreachable trips ({share} of the demand)\n"
    yield from summary(solution, asked, "new link", harmless)
    if solution.origins:
        quicker = solution.quicker_trips
        share = percent(quicker, solution.trips)
        yield f"\nWho gains: {share} of trips ({amount(quicker)}) get quicker\n"
        rows = [
            (harmless(origin), amount(saved), percent(saved, solution.saved))
            for origin, saved in solution.origins[:ORIGINS_SHOWN]
        ]
        yield from table([("origin", "saved", "of the saving"), *rows], "<>>")


def as_json(solution: NetworkSolution, time_column: str) -> Iterator[str]:
    report = fields(solution, str) | {
        "time_column": time_column,
        "trips": solution.trips,
        "quicker_trips": solution.quicker_trips,
        "dropped_trips": solution.dropped_trips,
        "origins": [{"origin": origin, "saved": saved} for origin, saved in solution.origins],
    }
    yield json.dumps(report) + "\n"
