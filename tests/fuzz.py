"""Mutates input files, and checks that each reader either agrees with the others or refuses.

python tests/fuzz.py [cases] [seed]
"""

import gzip
import random
import sys
import tempfile
from functools import partial
from pathlib import Path

import cases
import maps
import writers

from portal3 import InputError, _engine, solve_network, solve_streets
from portal3._engine import numpy as numpy_engine
from portal3._formats.source import Source
from portal3._formats.statement import read_clean
from portal3._formats.statement_careful import read_carefully

KERNELS = [__import__(f"portal3._engine._{width}", fromlist=["_"]) for width in _engine.widths()]
PLAIN = [b" ", b"\n", b"\t", b"\r\n", b"0", b"1", b"7", b"0" * 7, b"0" * 14, b" " * 61]
CHUNK = b" " * 32_700  # moves what follows to the edge of one of the native reader's chunks
ODD = [
    *(bytes([byte]) for byte in b'\0\x0b\x0c\x1a\x1b\x1c\x80\xa0\xff!"#+,-./:;<>E^e|~'),
    *(word.encode() for word in ["\ufeff", "\u3000", "示例", "²", "٣", "１", "\u2028", "\x85"]),
    *b"inf nan 1e400 1,000 1.000 2147483648 65537 9223372036854775808 Origin time zone_id".split(),
    b"9" * 5000,
    b"<END OF METADATA>",
]
PIECES = [[*PLAIN, CHUNK], PLAIN + ODD]
NETWORKS = [
    [
        b'from,to,time,directed\n1,2,1.5,0\n2,"3",2,false\n3,4,7,1\n',
        b"id;x;y;zone_id\n1;0;0;7\n2;1,5;2;8\n3;4;1;\n4;9;9;9\n",
        b"o_zone_id\td_zone_id\tvolume\n7\t9\t10\n8\t7\t2\n",
        b"1\n2\n4\n",
        b"1,4,1\n2,4\n",
    ],
    [
        b"<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n~\ta\tb\tc\td\ttime\t;\n"
        b"\t1\t2\t9\t1\t0\t;\n\t2\t3\t9\t1\t4\t;\n3 4 9 1 5;\n",
        b"Node X Y ;\n2 0 0 ;\n3 1 1 ;\n4 2 0 ;\n",
        b"<TOTAL OD FLOW> 5\n<END OF METADATA>\nOrigin 1\n3 : 2.0; 4 : 3;\n",
        b"node\n2\n3\n4\n",
        b"from;to\n2;4\n",
    ],
    [
        b"a_node,b_node,direction,modes,distance,speed_ab,speed_ba,capacity_ab,capacity_ba\n"
        b",,,,m,kph,kph,,\n1,2,0,cw,30,5,6,9,9\n3,2,-1,c,20,,4,,9\n3,4,1,w,9,3,,5,\nTotal,,,,59\n",
        b"node_id,is_centroid,x,y\n1,1,0,0\n2,0,1,2\n3,0,4,1\n4,0,9,9\n",
        b",1,3,4\n1,0,2,5\n3,1,,4\n",
        b"2\n3\n4\n",
        b"from,to,time,price,directed,capacity\n2,4,1,3,true,5\n2,3,,0,false,\n",
    ],
]
NETWORKS += [
    [links, *NETWORKS[0][1:]]
    for links in (
        writers.graphml([(1, 2, 1.5), (2, 3, 2), (3, 4, 7)]),
        writers.workbook([("from", "to", "time"), (1, 2, 1.5), (2, 3, 2), (3, 4, 7)]),
    )
]
NETWORKS += [[*NETWORKS[2][:2], writers.omx({"car": [[0, 2], [1, 0]]}, [1, 4]), *NETWORKS[2][3:]]]
HOUSES = [maps.box(0, y, 9, y + 9, building="yes") for y in (-20, 110)]
STREET_FILES = [
    maps.osm(*maps.HAIRPIN, *HOUSES, maps.box(20, 30, 90, 60, natural="water")).encode(),
    b"lon,lat,population,jobs\n30,0,5,\n30.0,0.0009,2,7\n",
    b"origin_lon,origin_lat,destination_lon,destination_lat,trips\n30,0,30.001,0.0009,4\n",
]
QUESTIONS = [{}, {"top": 3}, {"build": 2}, {"budget": 3}, {"mode": "c"}, {"congestion": True}]


def mutated(dice, data, pieces):
    for _ in range(dice.choice([0, 1, 1, 2, 5])):
        at, length = dice.randrange(len(data) + 1), dice.choice([0, 0, 0, 1, 3, 30])
        piece = dice.choice([b"", data[dice.randrange(at + 1) : at], *pieces])
        data = data[:at] + piece + data[at + length :]
    if dice.random() < 0.05:
        data = data.decode("latin-1").encode(dice.choice(["utf-16", "utf-16-be"]))
    return data


def source(data):
    return Source("fuzz", memoryview(data), lambda _: None)


def values(rooms):
    return rooms and (rooms.times.tolist(), rooms.visits.tolist())


def attempt(read, *arguments):
    """Returns what was read, or None for a proper refusal. Any other exception is a finding."""
    try:
        return read(*arguments)
    except InputError as error:
        message = str(error).replace("\xa0", " ").replace("\u3000", " ")
    assert len(message.encode()) < 390, message
    assert message.isprintable(), message
    return None


def statement(dice):
    size, digits = dice.randint(1, 9), dice.randint(1, 19)
    times = [
        [dice.randrange(10 ** dice.randint(1, digits)) for _ in range(size)] for _ in range(size)
    ]
    visits = [dice.randrange(size) for _ in range(dice.randint(1, 90))]
    data = mutated(dice, cases.as_text(times, visits).encode(), dice.choice(PIECES))
    careful = values(attempt(read_carefully, source(data)))
    twin = values(read_clean(numpy_engine, source(data)))
    assert twin in (None, careful), data
    for kernel in KERNELS:
        assert values(read_clean(kernel, source(data))) == twin, (kernel.NAME, data)
    return careful is not None


def network(dice):
    files = list(dice.choice(NETWORKS))
    victim = dice.randrange(len(files))
    files[victim] = mutated(dice, files[victim], PLAIN + ODD)

    if dice.random() < 0.1:
        files[victim] = mutated(dice, gzip.compress(files[victim], mtime=0), PLAIN)
    settings = dice.choice(QUESTIONS) | {"speed": 5, "degrees": False, "drop_unreachable": True}

    def rank(links, nodes, demand, sites, candidates):
        return solve_network(
            links, demand, nodes=nodes, sites=sites, candidates=candidates, **settings
        )

    try:
        result = attempt(rank, *map(source, files))
    except Exception as error:
        raise AssertionError(files[victim]) from error
    assert result is None or 0 <= result.total <= result.baseline < float("inf"), files[victim]
    return result is not None


def streets(dice):
    files = list(STREET_FILES)
    victim = dice.choice([0, 0, 1, 2])
    files[victim] = mutated(dice, files[victim], PLAIN + ODD)
    given = dice.choice([{}, {"places": source(files[1])}, {"demand": source(files[2])}])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "fuzz.osm")).write_bytes(files[0])
        try:
            result = attempt(partial(solve_streets, path, build=2, **given))
        except Exception as error:
            raise AssertionError(files[victim]) from error
    assert result is None or 0 <= result.plan.total <= result.baseline, files[victim]
    return result is not None


def run(target, count, seed):
    """Returns how many of the mutated inputs were accepted."""
    return sum(target(random.Random(f"{seed}-{case}")) for case in range(count))


if __name__ == "__main__":
    count, seed = map(int, [*sys.argv[1:], *["200000", "1"][len(sys.argv) - 1 :]])
    for target in statement, network, streets:
        print(f"{target.__name__}: {count} cases, {run(target, count, seed)} accepted, no findings")
