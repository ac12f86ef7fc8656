"""The command's arguments and help."""

from __future__ import annotations

import argparse
from importlib import import_module
from typing import Any, NoReturn

from portal3 import __version__, _engine
from portal3._cli.solve import solve
from portal3._errors import InputError, brief
from portal3._limits import STATEMENT_MAX_ROOMS, STATEMENT_MAX_VISITS

_SOLVE_EXAMPLE = """\
example: 3 rooms and 4 visits, the 3 x 3 times, then the visits
  $ echo 3 4  0 4 2  3 0 6  5 1 0  1 2 3 1 | portal3 solve
  3"""

_COLUMNS = {
    "from": "a link's start",
    "to": "a link's end",
    "time": "a link's time",
    "length": "a link's length, to be divided by its speed",
    "speed": "a link's speed",
    "origin": "a trip's start",
    "destination": "a trip's end",
    "demand": "the number of trips",
    "id": "a node's id",
    "x": "a node's x or longitude",
    "y": "a node's y or latitude",
}

_OUTPUTS = {
    "plot": ("OUT", "draw a picture, as OUT.png or OUT.svg"),
    "map": ("FILE", "write a map as one HTML page, which works offline"),
    "geojson": ("FILE", "write the new links as GeoJSON, for QGIS"),
    "export": ("DIR", "write the tables that `portal3 network` reads"),
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # With abbreviations, any new flag could break a command that works today.
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(**settings, allow_abbrev=False, formatter_class=layout)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{brief(message, 250)} (see `{self.prog} --help`)")


def dispatch(arguments: list[str]) -> None:
    """Parse the arguments and run their command."""
    parser = _parser()
    try:
        options = parser.parse_args(arguments)
    except SystemExit:  # help has been printed
        return
    if options.version:
        print(f"portal3 {__version__} ({_engine.load().NAME})")
    elif options.command is None:
        parser.print_help()
    elif options.command == "solve":
        solve(options.file)
    else:
        import_module(f"portal3._cli.{options.command}").run(options)


def _parser() -> _Parser:
    parser = _Parser(
        prog="portal3",
        description="Find, exactly, where new links save the most travel time.",
        epilog=_SOLVE_EXAMPLE,
    )
    _flag(parser, "--version", "show the version, the engine and the vector width")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def command(name: str, summary: str, example: str) -> _Parser:
        description = f"{summary[0].upper()}{summary[1:]}."
        return commands.add_parser(name, help=summary, description=description, epilog=example)

    _add_file(command("solve", "print the smallest total time", _SOLVE_EXAMPLE))
    _add_explain(
        command(
            "explain",
            "show which portal is best, why, and how close the others came",
            "example:\n  $ portal3 explain examples/sample-1.in --route --plot sample.png",
        )
    )
    _add_generate(
        command(
            "generate",
            "write a test input; the same arguments give the same bytes",
            "example:\n  $ portal3 generate plane --rooms 50 --visits 1000 --seed 7 -o plane.in",
        )
    )
    _add_network(
        command(
            "network",
            "rank new links on a road network, from your own tables",
            "example, in examples/town:\n"
            "  $ portal3 network links.csv demand.csv --nodes nodes.csv --speed 400 --plot map.png",
        )
    )
    _add_streets(
        command(
            "streets",
            "find the missing links on a street map",
            "example:\n  $ portal3 streets examples/riverside.osm --build 3 --map plan.html",
        )
    )
    return parser


def _flag(parser: argparse._ActionsContainer, name: str, summary: str) -> None:
    parser.add_argument(name, action="store_true", help=summary)


def _add_file(parser: _Parser) -> None:
    summary = "`n k`, n x n times, k visits (default: standard input)"
    parser.add_argument("file", metavar="FILE", nargs="?", default="-", help=summary)


def _add_question(
    parser: _Parser, end: type | None, ends: tuple[str, str]
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("to rank links, or to plan several")
    add = group.add_argument
    add("--top", type=int, default=5, metavar="N", help="how many to rank (default: 5)")
    if end:
        add("--portal", type=end, nargs=2, metavar=ends, help="report on this pair, not the best")
    add("--build", type=int, metavar="K", help="plan K links, each the best given those before it")
    return group


def _add_outputs(parser: _Parser, *files: str) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("to show or keep the result")
    _flag(group, "--json", "print one JSON object")
    for name in files:
        group.add_argument(f"--{name}", metavar=_OUTPUTS[name][0], help=_OUTPUTS[name][1])
    return group


def _add_explain(parser: _Parser) -> None:
    _add_file(parser)
    _add_question(parser, int, ("I", "J"))
    _flag(_add_outputs(parser, "plot"), "--route", "give the walk room by room")


def _add_generate(parser: _Parser) -> None:
    def seed(text: str) -> int | None:
        return None if text == "random" else int(text)

    add = parser.add_argument
    add("family", metavar="FAMILY", nargs="?", help="the kind of input; see --list")
    _flag(parser, "--list", "name each family and what it is for")
    usual = "(default: %(default)s)"
    add("-n", "--rooms", type=int, default=STATEMENT_MAX_ROOMS, metavar="N", help=usual)
    add("-k", "--visits", type=int, default=STATEMENT_MAX_VISITS, metavar="K", help=usual)
    add("--seed", type=seed, default=1, metavar="S", help=f"a number, or `random` {usual}")
    add("-o", "--output", default="-", metavar="FILE", help="(default: standard output)")


def _add_network(parser: _Parser) -> None:
    parser.usage = "%(prog)s LINKS DEMAND [options]"
    parser.add_argument("links", metavar="LINKS", help="the links and their times")
    parser.add_argument("demand", metavar="DEMAND", help="the trips: rows, or a square matrix")

    group = parser.add_argument_group("to say where a link may go, and how quick it is")
    add = group.add_argument
    add("--link-time", type=float, default=0.0, metavar="T", help="time to cross (default: 0)")
    add("--nodes", metavar="FILE", help="the nodes' coordinates, zones and centroids")
    add("--speed", type=float, metavar="V", help="add its straight-line length over V to the time")
    add("--max-length", type=float, metavar="D", help="leave out links longer than D")
    add("--sites", metavar="FILE", help="the only nodes where it may end")
    add("--candidates", metavar="FILE", help="the only pairs: from, to, and maybe time and price")
    add = group.add_mutually_exclusive_group().add_argument
    for name, value, summary in (
        ("--degrees", True, "coordinates are longitude and latitude; lengths are in km"),
        ("--planar", False, "coordinates are planar, even if they look like degrees"),
    ):
        add(name, dest="degrees", action="store_const", const=value, help=summary)

    add = _add_question(parser, str, ("A", "B")).add_argument
    add("--budget", type=float, metavar="B", help="find the set that saves most for a price of B")
    summary = "end the search for that set after S seconds (default: 60)"
    add("--time-limit", type=float, default=60.0, metavar="S", help=summary)

    group = parser.add_argument_group("to allow for congestion")
    _flag(group, "--congestion", "judge links at user equilibrium, with BPR times")
    add = group.add_argument
    add("--capacity", type=float, metavar="C", help="a new link's capacity, each way")
    summary = "how many screened links to try at equilibrium (default: 50)"
    add("--shortlist", type=int, default=50, metavar="N", help=summary)

    _add_outputs(parser, "plot", "map", "geojson")

    group = parser.add_argument_group("to say what the tables mean")
    add = group.add_argument
    add("--mode", metavar="NAME", help="keep only the links that allow this mode")
    _flag(group, "--centroids", "no path passes through a centroid of --nodes")
    _flag(group, "--undirected", "every row of LINKS runs both ways")
    _flag(group, "--drop-unreachable", "leave out demand that has no path today")
    add("--demand-ids", choices=["zones", "nodes"], help="what DEMAND's ids are, if in doubt")
    _add_spelling(group)

    add = parser.add_argument_group("to name a column that is not recognised").add_argument
    for name, holds in _COLUMNS.items():
        add(f"--{name}-column", metavar="NAME", help=holds)


def _add_spelling(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--encoding", metavar="NAME", help="for files that are not Unicode, such as cp1250")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, where 1,000 is ambiguous")


def _add_streets(parser: _Parser) -> None:
    parser.usage = "%(prog)s EXTRACT [options]"
    parser.add_argument("extract", metavar="EXTRACT", help="OpenStreetMap: .osm, .osm.gz, .osm.pbf")
    group = parser.add_argument_group("to say who travels (default: estimated from the buildings)")
    add = group.add_argument
    add("--mode", choices=["walk", "bike"], default="walk", help="(default: walk)")
    add("--places", metavar="FILE", help="lon, lat, population, and maybe jobs")
    summary = "origin_lon, origin_lat, destination_lon, destination_lat, trips"
    add("--demand", metavar="FILE", help=summary)
    _add_spelling(group)
    add = _add_question(parser, None, ("", "")).add_argument
    summary = "the longest new link, in metres (default: 200)"
    add("--max-length", type=float, default=200.0, metavar="D", help=summary)
    parser.set_defaults(build=1)
    _add_outputs(parser, "map", "geojson", "export")
