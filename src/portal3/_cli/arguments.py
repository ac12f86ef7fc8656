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
    "origin": "a trip's start",
    "destination": "a trip's end",
    "demand": "the number of trips",
    "id": "a node's id",
    "x": "a node's x or longitude",
    "y": "a node's y or latitude",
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
        description="Find, exactly, the one new two-way link that saves the most travel time.",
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
            "rank new links on a road network, from TNTP or CSV files",
            "example, in examples/town:\n"
            "  $ portal3 network links.csv demand.csv --nodes nodes.csv --speed 400 --plot map.png",
        )
    )
    return parser


def _flag(parser: argparse._ActionsContainer, name: str, summary: str) -> None:
    parser.add_argument(name, action="store_true", help=summary)


def _add_file(parser: _Parser) -> None:
    summary = "`n k`, n x n times, k visits (default: standard input)"
    parser.add_argument("file", metavar="FILE", nargs="?", default="-", help=summary)


def _add_report(parser: _Parser, end: type, ends: tuple[str, str]) -> None:
    add = parser.add_argument
    add("--top", type=int, default=5, metavar="N", help="how many to rank (default: 5)")
    add("--portal", type=end, nargs=2, metavar=ends, help="report on this pair, not on the best")
    _flag(parser, "--json", "print one JSON object")
    add("--plot", metavar="OUT", help="draw a picture, as OUT.png or OUT.svg")


def _add_explain(parser: _Parser) -> None:
    _add_file(parser)
    _add_report(parser, int, ("I", "J"))
    _flag(parser, "--route", "give the walk room by room")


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
    parser.add_argument("links", metavar="LINKS", help="the one-way links and their times")
    parser.add_argument(
        "demand", metavar="DEMAND", help="the trips between origins and destinations"
    )
    _add_report(parser, str, ("A", "B"))

    group = parser.add_argument_group("the new link")
    add = group.add_argument
    add("--link-time", type=float, default=0.0, metavar="T", help="time to cross (default: 0)")
    add("--nodes", metavar="FILE", help="the nodes' coordinates, and GMNS zones")
    add("--speed", type=float, metavar="V", help="add its straight-line length over V to the time")
    add("--max-length", type=float, metavar="D", help="leave out links longer than D")
    add("--sites", metavar="FILE", help="the only nodes where it may end")
    add("--candidates", metavar="FILE", help="the only pairs to rank, each with an optional time")
    add = group.add_mutually_exclusive_group().add_argument
    for name, value, summary in (
        ("--degrees", True, "coordinates are longitude and latitude; lengths are in km"),
        ("--planar", False, "coordinates are planar, even if they look like degrees"),
    ):
        add(name, dest="degrees", action="store_const", const=value, help=summary)

    group = parser.add_argument_group("reading the files")
    _flag(group, "--drop-unreachable", "leave out demand that has no path today")
    _flag(group, "--undirected", "every row of LINKS runs both ways")
    add = group.add_argument
    add("--encoding", metavar="NAME", help="for files that are not Unicode, such as cp1250")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, where 1,000 is ambiguous")
    for name, holds in _COLUMNS.items():
        add(f"--{name}-column", metavar="NAME", help=f"the column that holds {holds}")
