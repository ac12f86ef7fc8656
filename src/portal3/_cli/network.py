"""`portal3 network`."""

from __future__ import annotations

import sys
from argparse import Namespace

from portal3._cli import console
from portal3._cli.picture import Picture
from portal3._errors import InputError
from portal3._formats.network import NetworkFiles
from portal3._formats.source import Source, open_source
from portal3._network.model import Settings
from portal3._network.study import study
from portal3._report import network as report


def run(options: Namespace) -> None:
    paths = [options.links, options.demand, options.nodes, options.sites, options.candidates]
    if paths.count("-") > 1:
        raise InputError("only one file can come from standard input")
    settings = Settings(
        top=options.top,
        link_time=options.link_time,
        speed=options.speed,
        max_length=options.max_length,
        degrees=options.degrees,
        drop_unreachable=options.drop_unreachable,
        as_flags=True,
    )
    picture = Picture(options.plot, paths) if options.plot is not None else None

    def opened(path: str) -> Source:
        return open_source(path, console.warn)

    columns = {
        name.removesuffix("_column"): value
        for name, value in vars(options).items()
        if name.endswith("_column") and value is not None
    }
    mark = {"point": ".", "comma": ","}.get(options.decimal)
    files = NetworkFiles(opened(options.links), columns, options.encoding, mark, options.undirected)
    network = files.network
    if options.nodes is not None:
        files.read_nodes(opened(options.nodes))
    files.read_demand(opened(options.demand))
    if options.sites is not None:
        files.read_sites(opened(options.sites))
    if options.candidates is not None:
        files.read_candidates(opened(options.candidates))
    portal = tuple(map(files.ids.find, options.portal)) if options.portal else None

    solution = study(network, settings, portal)
    if picture:
        from portal3._plot.network import draw_network

        picture.save(lambda: draw_network(network, solution, settings))
    console.clear_progress()
    if options.json:
        sys.stdout.writelines(report.as_json(solution, files.time_column))
    else:
        sys.stdout.writelines(report.as_text(network, solution, bool(portal), files.time_column))
