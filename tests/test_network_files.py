"""`portal3 network`, and its files however they are saved or broken."""

import unicodedata

import pytest

LINKS = "from,to,time\nMain St,007,4.5\n007,Café,6\nCafé,123456789012,1\nCafé,Main St,20\n"
DEMAND = "origin,destination,trips\nMain St,Café,10\n007,123456789012,2.5\n"
# 10 trips of 10.5 and 2.5 of 7. The best link saves all of the first and none of the second.
EXPECTED = {"baseline": 122.5, "portal": ["Café", "Main St"], "saved": 105}


@pytest.fixture
def network(cli, write):
    def run(links=LINKS, demand=DEMAND, *flags, **files):
        extra = [part for flag, text in files.items() for part in (f"--{flag}", write(flag, text))]
        return cli("network", write("links", links), write("demand", demand), *flags, *extra)

    return run


def headline(outcome):
    return {key: outcome.json[key] for key in EXPECTED}


def each_cell(change, separator=","):
    return lambda text: "".join(
        separator.join(map(change, line.split(","))) + "\n" for line in text.splitlines()
    )


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


SAVED = {
    "clean": str,
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    **{
        repr(end): lambda text, end=end: text.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n")
    },
    "blank rows": lambda text: "\n" + text.replace("\n", "\n,,\n\n"),
    "no last newline": str.strip,
    "ctrl-z": lambda text: text + "\x1a",
    "titles": lambda text: 'Trips from and to town, 2026\n"Draft"\n\n# note\n' + text,
    "sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "tabs": each_cell(str, "\t"),
    "semicolons": each_cell(str, ";"),
    "decimal commas": each_cell(lambda cell: cell.replace(".", ","), ";"),
    "quoted": each_cell('"{}"'.format),
    "quoted decimal commas": each_cell(lambda cell: '"' + cell.replace(".", ",") + '"'),
    "padded": each_cell(" {}\xa0".format),
    "padded quotes": each_cell(' "{}" '.format),
    "empty last cells": each_line("{},,".format),
    "empty first cells": each_line(",{}".format),
    "extra columns": each_line('"a, b",{},note'.format),
    "other order": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "header case": lambda text: text.replace(
        "from,to,time", "FROM Node, To_Node ,Travel Time (min)"
    ),
    "source and target": lambda text: text.replace("from,to,time", "source,target,weight"),
    "no header": lambda text: text.partition("\n")[2],
    "repeated header": lambda text: text + text.partition("\n")[0],
    "exponents": lambda text: text.replace("4.5", "4.5E+00").replace(",10\n", ",1e1\n"),
}


@pytest.mark.parametrize("form", SAVED)
def test_an_ordinary_table_gives_the_clean_result(engine, network, form):
    save = SAVED[form]
    assert headline(network(save(LINKS), DEMAND, "--json")) == EXPECTED
    assert headline(network(LINKS, save(DEMAND), "--json")) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding", "flags"),
    [
        ("北京站", "gbk", []),
        ("东", "gbk", []),
        ("Größe", "cp1252", []),
        ("Estação", "cp1252", []),
        ("Łódź", "cp1250", ["--encoding", "cp1250"]),
    ],
)
def test_names_survive_a_code_page(network, name, encoding, flags):
    links, demand = (text.replace("Café", name) for text in (LINKS, DEMAND))
    assert name in network(links.encode(encoding), demand, "--json", *flags).json["portal"]


def test_an_accent_matches_however_it_is_composed(network):
    assert headline(network(LINKS, unicodedata.normalize("NFD", DEMAND), "--json")) == EXPECTED


def test_whole_ids_match_when_one_file_has_them_as_floats(network):
    links = "from,to,time\n1,2,5\n2,2.0,1\n"
    assert network(links, "1.0,2,1\n", "--json").json["baseline"] == 5
    assert network(links, "1,2.0,1\n", "--json").json["baseline"] == 6
    nodes, demand = "node_id,zone_id\n1.0,7.0\n2,8.0\n", "o_zone_id,d_zone_id,volume\n7,8,3\n"
    assert network(links, demand, "--json", nodes=nodes).json["baseline"] == 15


def test_ids_come_back_as_given(network):
    report = network(LINKS, DEMAND, "--json", "--portal", "123456789012", "007").json
    assert report["portal"] == ["007", "123456789012"]
    assert report["origins"] == [{"origin": "007", "saved": 17.5}]


def test_the_text_report_says_who_gains_and_which_column(network):
    text = " ".join(network().out.split())
    assert "times from time" in text
    assert "Best new link Café - Main St" in text
    assert "80.0% of trips" in text
    assert "Main St 105 100.0%" in text


@pytest.mark.parametrize("ids", [("a", "b", "n"), ("n", "u", "v"), ("start", "end", "id")])
def test_with_no_header_nodes_may_be_named_like_columns(network, ids):
    one, two, three = ids
    links, demand = f"{one},{two},3\n{two},{three},4\n", f"{one},{two},1\n{two},{three},10\n"
    files = {"sites": "\n".join(ids), "candidates": f"{one},{two}\n{two},{three}\n"}
    ranking = network(links, demand, "--json", **files).json["ranking"]
    assert [link["saved"] for link in ranking] == [40, 3]


def test_flags_name_the_columns(network):
    links = LINKS.replace("from,to,time", "von,nach,Dauer")
    demand = DEMAND.replace("origin,destination,trips", "p,q,r")
    names = {"from": "von", "to": "nach", "time": "dauer", "origin": "p", "destination": "q"}
    flags = [f"--{role}-column={name}" for role, name in (names | {"demand": "r"}).items()]
    assert headline(network(links, demand, "--json", *flags)) == EXPECTED


def test_the_decimal_mark_is_shown_by_the_file_or_given_by_a_flag(network):
    links, demand = "from;to;time\na;b;1,500\n", "a,b,1\n"
    network(links, demand).refuses("links, line 2", "ambiguous", "--decimal")
    assert network(links + "b;a;2,5\n", demand, "--json").json["baseline"] == 1.5
    assert network(links + "b;a;2.5\n", demand, "--json").json["baseline"] == 1500
    assert network(links, demand, "--json", "--decimal", "point").json["baseline"] == 1500


def test_unreachable_demand_is_refused_or_dropped(network):
    demand = DEMAND + "123456789012,007,4\n"
    network(LINKS, demand).refuses("1 origin-destination pair", '"123456789012" to "007"', "--drop")
    assert "Left out: 4 unreachable" in network(LINKS, demand, "--drop-unreachable").out
    assert network(LINKS, demand, "--undirected", "--json").json["baseline"] == 122.5 + 28


@pytest.mark.parametrize("sites", ["007\nMain St\n", "name,node id\nx,007\ny,Main St\n"])
def test_sites(network, sites):
    assert network(LINKS, DEMAND, "--json", sites=sites).json["portal"] == ["007", "Main St"]


@pytest.mark.parametrize("header", ["", "from,to,time\n"])
def test_candidates_take_their_own_time_or_the_usual_one(network, header):
    pairs = header + "Main St,Café,10\n007,Main St\n"
    ranking = network(LINKS, DEMAND, "--json", "--link-time", 1, candidates=pairs).json["ranking"]
    assert [link["saved"] for link in ranking] == [35, 5]


GMNS_LINKS = "link_id,from_node_id,to_node_id,directed,length,free_speed\n1,n1,n2,FALSE,30,60\n"
GMNS_NODES = "node_id,zone_id,x_coord,y_coord\nn1,A,13.4,52.5\nn2,B,13.4,52.6\n"
GMNS_DEMAND = "o_zone_id,d_zone_id,volume\nB,A,8\n"


def test_gmns(network):
    report = network(GMNS_LINKS, GMNS_DEMAND, "--json", nodes=GMNS_NODES).json
    assert (report["baseline"], report["time_column"]) == (4, "length / free_speed")
    one_way = GMNS_LINKS.replace("FALSE", "true")
    network(one_way, GMNS_DEMAND, nodes=GMNS_NODES).refuses("no path")
    network(GMNS_LINKS, GMNS_DEMAND, nodes=GMNS_NODES + "n3,A,0,0\n").refuses('"A" has 2 nodes')
    network(GMNS_LINKS, GMNS_DEMAND + "C,A,1\n", nodes=GMNS_NODES).refuses("line 3", '"C"')


def test_degrees_are_not_silently_taken_as_planar(network):
    def run(*flags):
        return network(GMNS_LINKS, GMNS_DEMAND, "--json", "--speed", 100, *flags, nodes=GMNS_NODES)

    run().refuses("nodes: the coordinates look like degrees", "--degrees", "--planar")
    assert run("--degrees").json["total"] == pytest.approx(8 * 11.1195 / 100, rel=1e-5)
    assert run("--planar").json["total"] == pytest.approx(8 * 0.1 / 100)


TNTP_ROWS = [
    (1, 3, 0),
    (3, 4, 5),
    (4, 900000000001, 7),
    (900000000001, 2, "1e-8"),
    (3, 1, 0),
    (1, 2, "inf"),
]
TNTP_TRIPS = (
    "<NUMBER OF ZONES> 2\n<END OF METADATA>\n~ note\nOrigin 1\n 1 : 9.0; 2 :\t10;\n\nOrigin 2\n"
)


def tntp(rows=TNTP_ROWS, gap="\t", end="\t;", count=None):
    head = (
        f"<FIRST THRU NODE> 3\n<NUMBER OF LINKS> {count or len(rows)}\n<END OF METADATA>\n~ note\n"
    )
    cells = ((a, b, 900, 1, time, 0.15, 4, 0, 0, 1) for a, b, time in rows)
    return head + "".join(gap + gap.join(map(str, row)) + end + "\n" for row in cells)


@pytest.mark.parametrize("gap", ["\t", " ", " \t ", "\t\t"])
@pytest.mark.parametrize("end", ["\t;", ";", "", "; ~ note"])
def test_tntp_in_the_wild(engine, network, gap, end):
    report = network(tntp(gap=gap, end=end), TNTP_TRIPS, "--json").json
    assert (report["baseline"], report["portal"]) == (120.0000001, ["3", "900000000001"])


def test_no_path_passes_through_a_centroid(network):
    rows = [(3, 1, 0), (1, 4, 0), (3, 4, 5)]
    assert network(tntp(rows), "3,4,1\n", "--json").json["baseline"] == 5


@pytest.mark.parametrize("header", ["", "Node\tX\tY\t;\n", "NodeID Xcoord Ycoord\n"])
def test_tntp_node_files(network, header):
    nodes = header + "3 \t0 \t \t0 \t;\n4 9 9;\n900000000001\t30\t40\n"
    report = network(tntp(), TNTP_TRIPS, "--json", "--speed", 25, nodes=nodes).json
    assert report["saved"] == 100


def with_time(text):
    return LINKS.replace(",6\n", f",{text}\n")


BROKEN = {
    "empty": ("", DEMAND, "links", "empty"),
    "a separator alone": (",", DEMAND, "links"),
    "header alone": ("from,to,time\n", DEMAND, "no rows"),
    "binary": (bytes(range(256)), DEMAND, "binary"),
    "a stray zero byte": (LINKS.replace("Main", "Ma\0in", 1), DEMAND, "binary"),
    "unknown name": (LINKS, DEMAND + "Площадь Ленина,007,1\n", '"Площадь Ленина"'),
    "negative": (with_time("-6"), DEMAND, "links, line 3", "negative"),
    "empty time": (with_time(""), DEMAND, "links, line 3", "empty"),
    "nan": (with_time("NaN"), DEMAND, "links, line 3", "NaN"),
    "word": (with_time("6 min"), DEMAND, "line 3", "not a number"),
    "overflow": (with_time("1e999"), DEMAND, "line 3", "too large"),
    "underflow": (with_time("1e-999"), DEMAND, "line 3", "too small"),
    "a million digits": (with_time("9" * 10**6), DEMAND, "line 3", "too long"),
    "bare decimal comma": (with_time("6,5"), DEMAND, "line 3", "needs quotes"),
    "open quote": (with_time('"6'), DEMAND, "line 3", "quoted"),
    "empty id": (LINKS + ",007,1\n", DEMAND, "line 6", "empty"),
    "two times": (LINKS.replace("time", "am_time,pm_time"), DEMAND, "am_time, pm_time", "--time-"),
    "no time": (LINKS.replace("time", "km"), DEMAND, "line 1", "km", "--time-column"),
    "no names": (LINKS.replace("from,to,time", "p,q,r"), DEMAND, "p, q, r", "--from-column"),
    "unknown node": (LINKS, DEMAND + "7,007,1\n", "demand, line 4", 'unknown node "7"'),
    "negative demand": (LINKS, DEMAND + "007,Café,-1\n", "demand, line 4", "negative"),
    "swapped": (DEMAND, LINKS, "time"),
    "tntp swapped": (TNTP_TRIPS, tntp(), "no links"),
    "tntp gap": (tntp([*TNTP_ROWS, (3, 4, "")], " "), TNTP_TRIPS, "line 11", "empty"),
    "tntp cut short": (tntp(count=10**12), TNTP_TRIPS, "line 2", "cut short"),
    "tntp word": (tntp([("a", 4, 1)]), TNTP_TRIPS, "line 5", "node numbers"),
    "tntp entry": (tntp(), TNTP_TRIPS + "1 5;\n", "line 8", "destination : trips"),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_file_is_refused_with_the_cause_and_place(engine, network, fault):
    links, demand, *phrases = BROKEN[fault]
    network(links, demand).refuses(*phrases)
