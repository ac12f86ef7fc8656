"""The contest's format, however it is saved or broken."""

import gzip
import re

import pytest
from cases import SAMPLE

# The answer is 1,000,000,003, and a misread of any kind changes it.
CLEAN = "3 7\n0 1000000000 1000000000\n1000000000 0 999999999\n4 1000000000 0\n1 2 3 1 2 1 1\n"
ANSWER = "1000000003\n"
TITLE = "示例2\n输入\n复制\n"


def spelled(spell):
    return re.sub(r"\d+", lambda number: spell(int(number[0])), CLEAN)


def spreadsheet(separator, text=CLEAN):
    rows = [line.split() for line in text.splitlines()]
    return "".join(separator.join(row + [""] * (7 - len(row))) + "\r\n" for row in rows)


ORDINARY = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    **{name: (TITLE + CLEAN).encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "gbk")},
    "utf-16-be mark": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 wide spaces": CLEAN.replace(" ", "\u3000").encode("utf-16-le"),
    "utf-16 ctrl-z": CLEAN.encode("utf-16") + b"\x1a",
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": ("Entrée\n" + CLEAN.replace(" ", "\xa0")).encode("cp1252"),
    "cp1252 spaces alone": CLEAN.replace(" ", "\xa0").encode("cp1252"),
    "cp1252 double spaces": CLEAN.replace(" ", "\xa0\xa0").encode("cp1252"),
    "gbk wide spaces": CLEAN.replace(" ", "\u3000").encode("gbk"),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n", "\n\n \n")},
    **{repr(gap): CLEAN.replace(" ", gap) for gap in ("\t", "\xa0", "\u3000", ", ", "，")},
    "no last newline": CLEAN.strip(),
    "ctrl-z": CLEAN + "\x1a",
    "one line": CLEAN.replace("\n", " "),
    "one number a line": CLEAN.replace(" ", "\n"),
    "wrapped visits": CLEAN.replace("3 1 2", "3\n1\n2"),
    "titles": TITLE + CLEAN,
    "numbered titles": "2026 contest, day 1\n1. Sample\n2026-12-21\n---\n" + CLEAN,
    **{f"spreadsheet {gap!r}": spreadsheet(gap) for gap in ",;\t"},
    "spreadsheet quotes": spreadsheet(",", spelled('"{}"'.format)),
    "spreadsheet title": spreadsheet(",", "Rooms\n\n" + CLEAN),
    "decimal commas": spreadsheet(";", spelled("{},0".format)),
    "decimal commas by tabs": spreadsheet("\t", spelled("{},000".format)),
    "point zero": spelled("{}.0".format),
    "three decimals": spelled("{}.000".format),
    "short exponent": CLEAN.replace("1000000000", "1E+09"),
    "savetxt": spelled("{:.18e}".format),
    "grouped": spelled("{:,}".format),
    "grouped in quotes": spreadsheet(",", spelled('"{:,}"'.format)),
    "signs and zeros": spelled("+{:022}".format),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_gives_the_clean_answer(engine, cli, write, form):
    outcome = cli("solve", write("lab.in", ORDINARY[form]))
    assert (outcome.code, outcome.out, outcome.err) == (0, ANSWER, "")


@pytest.mark.parametrize("time", ["9007199254740993", "9.007199254740993e15", "9007199254740993.0"])
def test_a_number_past_a_floats_precision_is_read_exactly(engine, cli, write, time):
    path = write("lab.in", f"2 2 0 {time} 1 0 1 2")
    assert cli("explain", path, "--json").json["baseline"] == 2**53 + 1


@pytest.mark.parametrize("gap", [" ", ","])
def test_a_very_long_line_loses_nothing(engine, cli, write, gap):
    text = "\ufeff2 300001 0 10 1 0 " + "1 2 " * 150_000 + "1"
    report = cli("explain", write("lab.in", text.replace(" ", gap)), "--json").json
    assert report["baseline"] == 150_000 * 11


@pytest.mark.parametrize("start", ["", "\ufeff"])
def test_a_diagonal_is_taken_as_zero_with_a_warning(engine, cli, write, start):
    outcome = cli("solve", write("lab.in", start + "2 4\n0 5\n5 7\n2 2 1 1\n"))
    assert (outcome.code, outcome.out) == (0, "0\n")
    assert "warning: lab.in: the diagonal is not 0 for 1 room (room 2" in outcome.err


def with_time(text):
    return SAMPLE.replace("3 0 6", f"3 0 {text}")


TIME = "lab.in, line 3: the time from room 2 to room 3 is"
BROKEN = {
    "empty": ("", "lab.in", "empty"),
    "blank": (" \r\n\n", "empty"),
    "only a mark": ("\ufeff", "empty"),
    "only words": (TITLE, "no numbers"),
    "half a header": ("3\n", "only one number"),
    "too few": (SAMPLE[:-3], "line 5", "too few", "before visit 4"),
    "short row": (with_time(""), "too few", "line 3 has 2, not 3"),
    "too many": (SAMPLE + "2\n", "line 6", "too many"),
    "long row": (with_time("6 6"), "too many", "line 3 has 4, not 3"),
    "words after": (SAMPLE + "输出\n3\n", "line 6", "after the last visit"),
    "room 0": (SAMPLE.replace("2 3 1", "2 0 1"), "line 5: visit 3 is room 0", "numbered from 0"),
    "room n + 1": (SAMPLE.replace("2 3 1", "2 4 1"), "visit 3 is room 4", "1 to 3"),
    "room 2^16 + 1": (SAMPLE.replace("2 3 1", "2 65537 1"), "room 65537"),
    "negative": (with_time("-6"), TIME, "negative"),
    "letter": (with_time("6O"), TIME, '"6O"', "not a number"),
    "letter in the header": (SAMPLE.replace("3 4", "3 4x"), "line 1", "visits", '"4x"'),
    "underscore": (with_time("1_0"), TIME, "not a number"),
    "superscript": (with_time("10⁹"), TIME, "not a number"),
    "nan": (with_time("nan"), TIME, "not a number"),
    "fraction": (with_time("6.5"), TIME, "fraction"),
    "slight fraction": (with_time("6." + "0" * 40 + "1"), TIME, "fraction"),
    "thousand": (with_time("1,000"), TIME, "ambiguous"),
    "thousand among commas": (
        SAMPLE.replace(" ", ",").replace("6", "1,000"),
        "line 3",
        "ambiguous",
    ),
    "thousand among semicolons": (with_time("1.000").replace(" ", ";"), TIME, "ambiguous"),
    "2^63": (with_time(2**63), TIME, "too large"),
    "2^64 + 6": (with_time(2**64 + 6), TIME, "too large"),
    "huge exponent": (with_time("1e999999999"), TIME, "too large"),
    "huger exponent": (with_time("1e" + "9" * 30), TIME, "too large"),
    "a million digits": (with_time("9" * 10**6), TIME, "too long"),
    "a million digits first": ("9" * 10**6 + " 2\n", "line 1", "too long"),
    "total past 63 bits": (f"2 3 0 {2**62} {2**62} 0 1 2 1", "63 bits"),
    "no rooms": ("0 2\n1 1\n", "number of rooms is 0"),
    "too many rooms": ("900000 2\n", "line 1", "900000", "10,000"),
    "too many visits": ("2 90000000000\n", "line 1", "100,000,000"),
    "escape": (with_time("\x1b[2J"), TIME, r"\x1b[2J"),
    "binary": (bytes(range(256)) * 9, "lab.in", "binary"),
    "zeros": (bytes(99), "binary"),
    "workbook": (b"PK\x03\x04\x14\x00", "save it as CSV"),
    "compressed": (gzip.compress(SAMPLE.encode()), "unpack"),
    "cut utf-16": (SAMPLE.encode("utf-16")[:-1], "UTF-16", "cut short"),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_file_is_refused_with_the_cause_and_place(engine, cli, write, fault):
    content, *phrases = BROKEN[fault]
    cli("solve", write("lab.in", content)).refuses(*phrases)


def test_a_missing_file_and_a_folder_are_refused(engine, cli):
    cli("solve", "absent.in").refuses("absent.in", "No such file")
    cli("solve", "é" * 3000).refuses("cannot be read")
    cli("solve", ".").refuses("folder")
