"""`portal3 explain`."""

from itertools import pairwise

import cases
import oracles
import pytest
from cases import EXAMPLES
from hypothesis import given

SAMPLE = EXAMPLES / "sample-1.in"


def test_json_of_the_worked_sample(engine, cli):
    assert cli("explain", SAMPLE, "--json").json == {
        "baseline": 12,
        "total": 3,
        "saved": 9,
        "portal": [1, 2],
        "ranking": [
            {"portal": [1, 2], "total": 3, "saved": 9},
            {"portal": [1, 3], "total": 4, "saved": 8},
            {"portal": [2, 3], "total": 5, "saved": 7},
        ],
    }


@pytest.mark.parametrize(("i", "j", "total"), [(1, 2, 3), (1, 3, 4), (3, 2, 5), (2, 2, 12)])
def test_a_chosen_portal(engine, cli, i, j, total):
    report = cli("explain", SAMPLE, "--json", "--portal", i, j).json
    assert (report["portal"], report["total"]) == (sorted([i, j]), total)


def test_the_text_report(engine, cli):
    lines = cli("explain", SAMPLE, "--route", "--portal", 1, 3, "--top", 2).out.splitlines()
    assert [" ".join(line.split()) for line in lines if line] == [
        "3 rooms, 4 visits",
        "Total with no portal 12",
        "Chosen portal 1 - 3",
        "Total with it 4",
        "Saved 8 (66.7%)",
        "Ranking",
        "# portal total saved share",
        "1 1 - 2 3 9 75.0%",
        "2 1 - 3 4 8 66.7%",
        "Legs that gain most",
        "leg walked before after saved",
        "3 -> 1 1 4 0 4",
        "1 -> 2 1 3 1 2",
        "2 -> 3 1 5 3 2",
        "Route ([ ] is a visit, => crosses the portal)",
        "[1] => 3 -> [2] takes 1",
        "[2] -> 1 => [3] takes 3",
        "[3] => [1] takes 0",
    ]


def test_nothing_saves(engine, cli, write):
    path = write("still.in", "2 2 0 1 1 0 2 2")
    report = cli("explain", path, "--json", "--route").json
    assert (report["portal"], report["ranking"]) == (None, [])
    assert report["route"] == [{"path": [2], "time": 0, "crossing": None}]
    assert "none saves any time" in cli("explain", path).out


@given(cases.rooms())
def test_the_json_route_adds_up_to_the_oracles_total(engine, cli, write, case):
    report = cli("explain", write("case.in", cases.as_text(*case)), "--json", "--route").json
    times = oracles.opened(case[0], [room - 1 for room in report["portal"] or ()])
    steps = [step for leg in report["route"] for step in pairwise(leg["path"])]
    walked = sum(times[a - 1][b - 1] for a, b in steps)
    assert walked == report["total"] == oracles.best_total(*case)


def test_bad_options(cli):
    cli("explain", SAMPLE, "--portal", 0, 1).refuses("room 0", "1 to 3")
    cli("explain", SAMPLE, "--top", 0).refuses("top is 0")
