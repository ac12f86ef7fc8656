"""Pictures. An SVG keeps its text, so the tests read that."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from cases import EXAMPLES

SAMPLE, TOWN = EXAMPLES / "sample-1.in", EXAMPLES / "town"


def texts(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_a_few_rooms_are_drawn_as_a_graph(cli):
    assert cli("explain", SAMPLE, "--plot", "out.svg").code == 0
    assert "Portal 1 - 2 saves 9 of 12 (75.0%)" in texts("out.svg")
    assert "Route, [visits]: [1] => [2] => 1 -> [3] -> 2 => [1]" in texts("out.svg")


def test_many_rooms_are_drawn_as_a_heat_map(engine, cli):
    cli("generate", "plane", "-n", 30, "-k", 99, "-o", "plane.in")
    i, j = cli("explain", "plane.in", "--json", "--plot", "out.svg").json["portal"]
    assert {"What each portal saves", "Ranking", f"portal {i} - {j}"} <= set(texts("out.svg"))


@pytest.mark.parametrize("rooms", [1, 2, 9])
def test_a_picture_where_nothing_saves(cli, write, rooms):
    path = write("still.in", f"{rooms} 2 " + "0 " * rooms**2 + "1 1")
    assert cli("explain", path, "--plot", "out.PNG").code == 0
    assert Path("out.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_network_with_nodes_is_drawn_as_a_map(cli):
    files = TOWN / "links.csv", TOWN / "demand.csv", "--nodes", TOWN / "nodes.csv"
    report = cli("network", *files, "--json", "--plot", "map.svg").json
    names = {*report["portal"], report["origins"][0]["origin"]}
    assert {"links today", *names} <= set(texts("map.svg"))


@pytest.mark.parametrize("flags", [[], ["--nodes", "nodes.csv"], ["--link-time", "99"]])
def test_ids_stay_text(cli, write, flags):
    dollars, markup = r"$\frac{$", '<b>&""\x1b[2J'
    write("nodes.csv", f'id,x,y\n{dollars},0,0\n"{markup}",1,1\n')
    table = write("table.csv", f'{dollars},"{markup}",2\n')
    outcome = cli("network", table, table, "--plot", "out.svg", *flags)
    assert (outcome.code, outcome.err) == (0, "")
    assert "\x1b" not in outcome.out
    title = r'New link $\frac{$ - <b>&"\x1b[2J saves 4 of 4 (100.0%)'
    assert (title in texts("out.svg")) == ("--link-time" not in flags)


def test_problems_with_the_picture_come_before_any_work(cli, monkeypatch):
    cli("explain", "absent.in", "--plot", "out.gif").refuses(".png or .svg")
    cli("explain", "absent.in", "--plot", "no/out.png").refuses("folder does not exist")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    cli("explain", "absent.in", "--plot", "out.png").refuses("pip install", ".[plot]")


def test_the_map_closes_in_on_a_small_part_of_a_large_network(cli, write):
    nodes = write("nodes.csv", "id,x,y\na,1000,1000\nb,1010,1010\nfar,90000,90000\n")
    links, demand = write("links.csv", "a,b,2\nb,far,9\n"), write("demand.csv", "a,b,1\n")
    assert cli("network", links, demand, "--nodes", nodes, "--plot", "map.svg").code == 0
    ticks = [float(text) for text in texts("map.svg") if text.replace(".", "").isdigit()]
    assert 1005 < max(ticks) < 1100


@pytest.mark.parametrize("plan", [["--build", 3], ["--budget", 3]])
def test_a_plan_is_numbered_and_its_saving_is_drawn(cli, plan):
    town = [EXAMPLES / "town" / f"{name}.csv" for name in ("links", "demand", "nodes")]
    cli("network", *town[:2], "--nodes", town[2], "--link-time", 2, *plan, "--plot", "a.svg")
    drawn = Path("a.svg").read_text("utf-8")
    assert "A plan of 3 new links" in drawn
    assert ("money spent" if "--budget" in plan else "number built") in drawn
    cli("explain", EXAMPLES / "sample-1.in", "--build", 2, "--plot", "b.svg")
    assert "A plan of 2 portals saves 12 of 12" in Path("b.svg").read_text("utf-8")
