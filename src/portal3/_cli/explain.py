"""`portal3 explain`."""

from __future__ import annotations

import sys
from argparse import Namespace

from portal3 import _engine
from portal3._cli import console
from portal3._cli.output import write_all
from portal3._cli.picture import Picture
from portal3._errors import InputError, quoted
from portal3._formats.source import open_source
from portal3._formats.statement import read_rooms
from portal3._limits import MAX_BUILD, MAX_PLOT_ROOMS
from portal3._report import rooms as report
from portal3._rooms.analysis import Analysis
from portal3._search.outcome import checked_count


def run(options: Namespace) -> None:
    top = checked_count(options.top, "top")
    build = None if options.build is None else checked_count(options.build, "build", MAX_BUILD)
    picture = Picture(options.plot, [options.file]) if options.plot is not None else None
    rooms = read_rooms(_engine.load(), open_source(options.file, console.warn))
    size, portal = len(rooms.times), None
    if options.portal:
        for room in options.portal:
            if not 1 <= room <= size:
                raise InputError(
                    f"--portal names room {quoted(room)}, but the rooms are 1 to {size}"
                )
        portal = min(options.portal) - 1, max(options.portal) - 1
    if picture and size > MAX_PLOT_ROOMS:
        raise InputError(f"--plot draws up to {MAX_PLOT_ROOMS:,} rooms, but there are {size:,}")

    analysis = Analysis(rooms)
    solution = analysis.solution(top, portal, build)
    if picture:
        from portal3._plot.rooms import draw_rooms

        write_all([picture.drawn(lambda: draw_rooms(analysis, solution))])
    route = analysis.router(solution.portal).legs() if options.route else None
    console.clear_progress()
    if options.json:
        sys.stdout.writelines(report.as_json(solution, route))
    else:
        sys.stdout.writelines(report.as_text(analysis, solution, portal is not None, route))
