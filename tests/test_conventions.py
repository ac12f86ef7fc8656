"""What planning tools mean by their columns. Every expected total is worked out by hand."""

import gzip
import io
import sys
import zipfile

import networkx
import numpy as np
import pandas as pd
import pytest
import writers
from hypothesis import given
from hypothesis import strategies as st

from portal3 import InputError, solve_network
from portal3._formats import read, workbook

THERE_AND_BACK = "origin,destination,trips\n1,2,1\n2,1,100\n"


@pytest.fixture
def solve(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(links, demand=THERE_AND_BACK, nodes=None, **settings):
        files = write("links.csv", links), write("demand.csv", demand)
        nodes = nodes and write("nodes.csv", nodes)
        return solve_network(*files, nodes=nodes, **settings)

    return run


def noted(result, *phrases):
    return any(all(phrase in note for phrase in phrases) for note in result.notes)


# A slow road runs each way, at 9. Each table adds one from 1 to 2 that takes 3 and, back, 5.
@pytest.mark.parametrize(
    ("header", "slow", "row", "total"),
    [
        ("a_node,b_node,direction,time", "0,9", "0,3", 303),
        ("a_node,b_node,direction,time", "0,9", "1,3", 903),
        ("From ID,To ID,Dir,Time", "0,9", "-1,3", 309),
        ("u,v,oneway,travel_time", "no,9", "yes,3", 903),
        ("u,v,oneway,travel_time", "False,9", "-1,3", 309),
        ("u,v,oneway,travel_time", ",9", "no,3", 303),
        ("A,B,AB_Time,BA_Time", "9,9", "3,5", 503),
        ("A,B,ABTime,BATime", "9,9", "3,", 903),
        ("A,B,TimeBA,TimeAB", "9,9", "5,3", 503),
        ("A,B,FT_Minutes,TF_Minutes", "9,9", "-1,5", 509),
        ("a_node,b_node,direction,travel_time_ab,travel_time_ba", "0,9,9", "-1,3,5", 509),
        ("a_node,b_node,direction,travel_time_ab,travel_time_ba", "0,9,9", "1,3,5", 903),
        ("source,target,cost,reverse_cost", "9,9", "-1,5", 509),
        ("source,target,cost,reverse_cost,cost_s,reverse_cost_s", "1,1,9,9", "1,-1,3,-3", 903),
        ("from,to,directed,peak_period_time,start_time", "0,9,1", "0,3,1", 303),
        ("source,target,cost,reverse_cost,cost_s", "1,1,9", "-1,1,-3", 309),
        ("from,to,Time (AB),Time (BA)", "9,9", "3,5", 503),
        ("from,to,time,time_ba", "9,9", "3,5", 503),
        ("from,to,directed,walk_time,time_period,u_time", "0,9,1,1", "0,3,1,1", 303),
        ("from_node_id,to_node_id,directed,length,free_speed,u_time", "0,9,1,1", "0,0,,1", 0),
    ],
)
def test_directions_and_times(solve, header, slow, row, total):
    result = solve(f"{header}\n1,2,{slow}\n1,2,{row}\n")
    assert (result.baseline, result.notes) == (total, ())


@pytest.mark.parametrize("name", ["am_ab", "am_ba", "am"])
def test_naming_one_of_a_pair_names_both(solve, name):
    assert solve("a,b,am_ab,am_ba,pm_ab,pm_ba\n1,2,3,5,1,1\n", time_column=name).baseline == 503


def test_rows_for_both_directions_are_not_doubled(solve):
    assert solve("u,v,oneway,travel_time\n1,2,False,3\n2,1,False,5\n").baseline == 503
    two_streets = "u,v,oneway,travel_time\n1,2,False,3\n2,1,False,5\n2,3,False,1\n"
    assert solve(two_streets).baseline == 303


def test_a_direction_that_is_a_compass_point_is_noted(solve):
    result = solve("from,to,direction,time\n1,2,NB,3\n2,1,SB,5\n")
    assert (result.baseline, noted(result, "nb", "--undirected")) == (503, True)


def test_cost_beside_a_length_and_a_speed_is_noted(solve):
    links = "from,to,cost,length,speed\n1,2,1,6,2\n2,1,1,10,2\n"
    assert noted(solve(links), "cost", "--length-column")
    assert solve(links, length_column="length", speed_column="speed").baseline == 503


LINKS = "from,to,time\n1,2,3\n2,1,5\n"


@pytest.mark.parametrize(
    ("demand", "column", "total", "note"),
    [
        ("o,d,trip_id,trip_length,count\n1,2,7,8,2\n", "count", 6, None),
        ("o,d,am_trips,trip_time\n1,2,2,9\n", "am_trips", 6, None),
        ("o,d,trips_per_day\n1,2,2\n", "trips_per_day", 6, None),
        ("o,d,avg_daily_trips,avg_trip_km\n1,2,2,7\n", "avg_daily_trips", 6, None),
        ("o,d,period,commuters\n1,2,7,2\n", "commuters", 6, "--demand-column"),
        ("o,d,distance,osmid,u_flow\n1,2,7,8,9\n1,2,7,8,9\n", None, 6, "one trip"),
        ("o,d,trips\n1,2,2\n2,1,\nTotal,,2\n", "trips", 6, "totals"),
        ("o,d,trips\n,,trips/day\n1,2,2\n", "trips", 6, "units"),
        ("id,o,d,n\n1,1,2,1\n2,2,1,2\n", "n", 13, "--demand-column"),
        (",o,d,persons\n0,1,2,1\n1,2,1,2\n", "persons", 13, "--demand-column"),
        (",1,2\n1,0,2\n2,1,0\n", "matrix", 11, None),
        ("O/D,1,2,Total\n1,,2,2\n2,1,,1\nTotal,1,2,3\n", "matrix", 11, "totals"),
    ],
)
def test_the_trips(solve, demand, column, total, note):
    result = solve(LINKS, demand)
    assert (result.demand_column, result.baseline) == (column, total)
    assert noted(result, note) if note else not result.notes


def test_a_header_in_a_refusal_cannot_steer_a_terminal(solve):
    with pytest.raises(InputError, match=r"\\x1bdirected is"):
        solve("from,to,time,\x1bdirected\n1,2,3,maybe\n")


def test_a_table_that_numpy_saved_has_whole_ids_and_codes(solve):
    rows = io.StringIO()
    np.savetxt(rows, [(1, 2, -1, 5), (1, 2, 1, 3)], delimiter=",")
    assert solve("a,b,direction,time\n" + rows.getvalue()).baseline == 503


def test_a_matrix_whose_ids_look_like_a_header(solve):
    assert solve("from,to,time\nA,B,3\nB,A,5\n", ",A,B\nA,0,1\nB,100,0\n").baseline == 503


def test_a_series_is_read_by_the_names_of_its_index():
    index = pd.MultiIndex.from_tuples([(2, 1)], names=["destination", "origin"])
    assert solve_network([(1, 2, 3), (2, 1, 5)], pd.Series([7], index)).baseline == 21


def test_two_columns_that_could_be_trips_are_refused(solve):
    with pytest.raises(InputError, match=r"cars, vans.*demand_column"):
        solve(LINKS, "o,d,cars,vans\n1,2,3,4\n")


def test_ids_that_could_be_zones_or_nodes(solve):
    nodes = "node_id,zone_id\n1,2\n2,1\n"
    assert solve(LINKS, nodes=nodes).baseline == 503
    assert noted(solve(LINKS, nodes=nodes), "as nodes", "--demand-ids")
    assert solve(LINKS, nodes=nodes, demand_ids="zones").baseline == 305
    assert solve(LINKS, "Origin 1\n2 , 1 ;\n", nodes=nodes).baseline == 5


def test_modes_with_their_groups(solve, write):
    links = 'from,to,time,allowed_uses\n1,2,1,"WALK, BIKE"\n1,2,2,bus\n1,2,3,motor\n1,2,4,\n'
    write("use_group.csv", 'use_group,uses\nmotor,"car, bus"\ncar,"sov, hov"\n')
    totals = {
        it: solve(links, "1,2,1\n", mode=it).baseline for it in ("bike", "bus", "hov", "motor")
    }
    assert totals == {"bike": 1, "bus": 2, "hov": 3, "motor": 3}
    assert noted(solve(links, "1,2,1\n"), "--mode")
    with pytest.raises(InputError, match="the modes are bike, bus, motor, walk"):
        solve(links, mode="boat")


def test_modes_as_letters(solve):
    links = "a_node,b_node,time,modes\n1,2,1,wb\n1,2,2,tc\n"
    assert [solve(links, "1,2,1\n", mode=it).baseline for it in ("b", "c", "car")] == [1, 2, 2]


def test_centroids_of_the_node_file(solve):
    links, nodes = "from,to,time\n1,3,1\n3,2,1\n1,2,7\n", "node_id,is_centroid\n1,0\n2,0\n3,1\n"
    assert solve(links, "1,2,1\n", nodes, centroids=True).baseline == 7
    unasked = solve(links, "1,2,1\n", nodes)
    assert (unasked.baseline, noted(unasked, "--centroids")) == (2, True)


def test_gaps_are_left_out_and_counted(solve):
    result = solve("from,to,time\n,,min\n1,2,\n1,2,3\n2.0,1.0,5\nTotal,,8\n")
    assert result.baseline == 503
    assert noted(result, "1 link with no time", "line 3")
    assert noted(result, "2 rows of totals")
    assert noted(result, '"2.0"', "one node")


def test_units_are_named_and_never_converted(solve, write):
    write("config.csv", "long_length,speed\nmile,mph\n")
    result = solve("from_node_id,to_node_id,directed,length,free_speed\n1,2,0,30,60\n")
    assert (result.baseline, noted(result, "config.csv", "in hours")) == (50.5, True)


def test_refusals_suggest_the_id_and_list_the_pairs(solve):
    with pytest.raises(InputError, match='nearest is "Main St"'):
        solve("from,to,time\nMain St,Quay,1\n", "Main Street,Quay,1\n")
    with pytest.raises(InputError, match='"2" to "1", "3" to "1"'):
        solve("from,to,time\n1,2,1\n2,3,1\n", "2,1,1\n3,1,1\n")


def test_notes_reach_standard_error_and_the_json(cli, write):
    outcome = cli("network", write("l", LINKS), write("d", "from,to\n1,2\n"), "--json")
    assert outcome.err == f"portal3: note: {outcome.json['notes'][0]}\n"
    assert outcome.json["demand_column"] is None


@st.composite
def tables(draw):
    node = st.sampled_from(draw(st.sampled_from([[1, 2, 3, 40], ["a", "Café", "x y", "b"]])))
    time = st.sampled_from([0, 1, 2.5, 0.125, 1500, 1e-7, None])
    header = draw(
        st.sampled_from(
            [
                ("a_node", "b_node", "direction", "time_ab", "time_ba"),
                ("u", "v", "oneway", "travel_time", "length"),
                ("from_node_id", "to_node_id", "lanes", "length", "free_speed"),
            ]
        )
    )
    rows = draw(st.lists(st.tuples(node, node, st.integers(-1, 1), time, time), max_size=8))
    rows.append((draw(node), draw(node), 0, 2, 4))
    known = st.sampled_from([end for row in rows for end in row[:2]])
    trips = draw(
        st.lists(st.tuples(known, known, st.sampled_from([1, 0.5])), min_size=1, max_size=6)
    )
    links = pd.DataFrame(rows, columns=header)[list(draw(st.permutations(header)))]
    return links, pd.DataFrame(trips, columns=["origin", "destination", "trips"])


@given(tables())
def test_a_csv_a_workbook_and_a_frame_agree(tmp_path, frames):
    def answer(*inputs):
        result = solve_network(*inputs, top=3, drop_unreachable=True)
        ranking = [(*map(str, it.portal), it.saved) for it in result.ranking]
        return result.baseline, ranking, result.dropped_trips, len(result.notes)

    for kind, save in (".csv", "to_csv"), (".csv.gz", "to_csv"), (".xlsx", "to_excel"):
        paths = [tmp_path / f"{name}{kind}" for name in ("links", "demand")]
        for frame, path in zip(frames, paths, strict=True):
            getattr(frame, save)(path, index=False)
        assert answer(*paths) == answer(*frames)


def test_frames_keep_their_ends_in_the_index_or_in_order():
    rows, demand = [(1, 2, 0, 3, 9), (2, 1, 0, 5, 9)], [(1, 2, 1), (2, 1, 100)]
    edges = pd.DataFrame(rows, columns=["u", "v", "key", "travel_time", "length"])
    edges = edges.set_index(["u", "v", "key"])
    assert solve_network(edges, demand).baseline == 503
    assert solve_network(edges, demand, weight="length").baseline == 909
    unnamed = pd.DataFrame([(1, 2, 3), (2, 1, 5)])
    assert solve_network(unnamed, pd.DataFrame(demand, columns=[*"pqr"])).baseline == 503
    assert solve_network(unnamed, pd.DataFrame([[0, 1], [100, 0]], [1, 2], [1, 2])).baseline == 503


def test_graphml_and_omx(solve):
    links = writers.graphml([(7, 9, 3)], networkx.Graph)
    demand = writers.omx({"car": [[0, 1], [2, 0]], "bus": [[0, 5], [0, 0]]}, [9, 7])
    assert solve(links, demand, demand_column="car").baseline == 9
    with pytest.raises(InputError, match="bus, car; choose one"):
        solve(links, demand)
    assert noted(solve(LINKS, writers.omx({"car": [[0, 1], [0, 0]]})), "1 to 2")


def test_a_missing_library_is_named_with_its_cure(solve, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(InputError, match=r'python-calamine.*pip install "\.\[excel\]"'):
        solve(writers.workbook([(1, 2, 3)]))


def test_files_that_unpack_past_the_limits_are_refused(solve, monkeypatch):
    far, book = io.BytesIO(), zipfile.ZipFile(io.BytesIO(writers.workbook([(1, 2, 3)])))
    with zipfile.ZipFile(far, "w") as copy:
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(b'r="C1"', b'r="XFD1000000"'))
    with pytest.raises(InputError, match="spans over"):
        solve(far.getvalue())
    for module in read, workbook:
        monkeypatch.setattr(module, "MAX_UNPACKED_BYTES", 1000)
    for packed in gzip.compress(LINKS.encode() * 100), writers.workbook([(1, 2, 3)]):
        with pytest.raises(InputError, match="unpacks to over 1,000 bytes"):
            solve(packed)
