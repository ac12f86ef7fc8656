"""The library for rooms."""

import dataclasses
import doctest
import pickle
from fractions import Fraction
from itertools import pairwise

import cases
import numpy as np
import oracles
import pytest
from cases import SAMPLE_TIMES, SAMPLE_VISITS
from hypothesis import given
from hypothesis import strategies as st

import portal3
from portal3._families import draw


@given(cases.rooms(), st.integers(1, 25))
def test_solution_equals_the_oracle(every_width, case, top):
    baseline, saved = oracles.total(*case), oracles.savings(*case)
    expected = oracles.ranking(saved)[:top]
    result = portal3.solve(*case, top=top)
    assert [(it.portal, it.saved) for it in result.ranking] == expected
    assert [it.total for it in result.ranking] == [baseline - s for _, s in expected]
    assert (result.portal, result.saved) == (expected[0] if expected else (None, 0))
    assert (result.baseline, result.total) == (baseline, baseline - result.saved)


@given(cases.rooms())
def test_savings_table_equals_the_oracle(every_width, case):
    expected = np.zeros((len(case[0]),) * 2, np.int64)
    for (i, j), saved in oracles.savings(*case).items():
        expected[i, j] = expected[j, i] = saved
    assert portal3.savings(*case).tolist() == expected.tolist()


@given(cases.rooms(), st.data())
def test_any_portal_gives_a_walkable_route_that_adds_up(engine, case, data):
    times, visits = case
    room = st.integers(0, len(times) - 1)
    portal = data.draw(st.none() | st.tuples(room, room))
    legs, walked = list(portal3.route(*case, portal)), oracles.opened(times, portal)
    assert [(leg.path[0], leg.path[-1]) for leg in legs] == list(pairwise(visits))
    for leg in legs:
        steps = list(pairwise(leg.path))
        assert leg.time == sum(walked[a][b] for a, b in steps)
        crossings = [at for at, step in enumerate(steps) if set(step) == set(portal or ())]
        assert crossings == ([] if leg.crossing is None else [leg.crossing])
    assert sum(leg.time for leg in legs) == oracles.total(*case, portal)
    if portal:
        assert portal3.solve(*case, portal=portal).total == oracles.total(*case, portal)


def test_totals_near_ten_to_the_fifteen_are_exact(every_width):
    a, b, c = 10**9, 10**9 - 1, 10**9 - 3
    times = [[0, a, a], [a, 0, b], [c, a, 0]]
    result = portal3.solve(times, np.arange(10**6) % 3)
    assert (result.baseline, result.total) == (333_333 * (a + b + c), 333_333 * (b + c))


def test_totals_up_to_63_bits_are_exact_and_more_is_refused(engine):
    most = 2**63 - 1
    times = [[0, 2**62, most], [most, 0, 2**62 - 1], [most, most, 0]]
    result = portal3.solve(times, [0, 1, 2], top=3)
    assert (result.baseline, result.total) == (most, 2**62 - 1)
    with pytest.raises(portal3.InputError, match="63 bits"):
        portal3.solve(times, [0, 1, 2, 0] * 5)


@pytest.mark.parametrize("kind", ["i1", "u1", ">i2", "i4", "u8", ">u8", "f2", "f8", "O"])
def test_any_array_type_and_layout_is_read_and_left_alone(engine, kind):
    wide = np.zeros((3, 6), kind, order="F")
    wide[:, ::2] = SAMPLE_TIMES
    wide[1, 2] = 9  # on the diagonal
    times, visits = wide[:, ::2], np.array(SAMPLE_VISITS[::-1], kind)[::-1]
    before = wide.copy()
    assert portal3.solve(times, visits).total == 3
    assert (wide == before).all()
    assert visits.tolist() == SAMPLE_VISITS


def test_an_array_already_in_the_engines_type_is_not_changed(engine):
    times = np.array(SAMPLE_TIMES, np.uint32)
    portal3.solve(times, SAMPLE_VISITS)
    assert times.tolist() == SAMPLE_TIMES


def test_large_integers_beside_floats_are_not_rounded(engine):
    assert portal3.solve([[0.0, 2**60 + 1], [1, 0]], [0, 1]).baseline == 2**60 + 1


def test_one_room_and_one_visit_save_nothing(engine):
    assert portal3.solve([[0]], [0, 0]) == portal3.solve(SAMPLE_TIMES, [1])
    assert portal3.savings([[0]], [0]).tolist() == [[0]]


def test_the_result_is_a_plain_frozen_value():
    result = portal3.solve(*draw("plane", 9, 30, 1))
    assert {type(result.total), *map(type, result.portal)} == {int}
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.total = 0


@pytest.mark.parametrize(
    ("times", "visits", "message"),
    [
        ([[0, 1], [1]], [0, 1], r"square.*times\[1\] has 1 item"),
        ([[0, 1, 2], [1, 0, 2]], [0, 1], "square"),
        ([[0, [1]], [1, 0]], [0, 1], "ragged"),
        ([], [0], "times has 0 items"),
        (5, [0], "must be a list"),
        ([0, 1], [0], r"times\[0\] is 0, but must be a list"),
        (np.zeros((2, 2, 2), int), [0], "3 dimensions"),
        ([[0, float("nan")], [1, 0]], [0, 1], r"times\[0\]\[1\] is nan"),
        (np.array([[0, 1], [np.inf, 0]]), [0, 1], r"times\[1\]\[0\] is inf"),
        (np.array([[0, 1.5], [1, 0]]), [0, 1], "1.5, but must be a whole number"),
        ([[0, Fraction(1, 2)], [1, 0]], [0, 1], "whole number"),
        ([[0, "1"], [1, 0]], [0, 1], r'times\[0\]\[1\] is "1"'),
        ([[0, None], [1, 0]], [0, 1], "None"),
        (np.ones((2, 2), bool), [0, 1], "whole number"),
        (np.ma.masked_equal([[0, 1], [2, 0]], 1), [0, 1], "masked"),
        ([[0, -1], [1, 0]], [0, 1], "-1, but times are from 0"),
        ([[0, 2**63], [1, 0]], [0, 1], "times are from 0"),
        (np.array([[0, 2.0**63], [1, 0]]), [0, 1], "times are from 0"),
        ([[0, 10**5000], [1, 0]], [0, 1], "bits"),
        (np.broadcast_to(0, (10_001, 10_001)), [0], "10,000"),
        (SAMPLE_TIMES, [0, 3], r"visits\[1\] is 3, but the rooms are 0 to 2"),
        (SAMPLE_TIMES, [-1, 0], r"visits\[0\] is -1"),
        (SAMPLE_TIMES, [0, 65536], r"visits\[1\] is 65536"),
        (SAMPLE_TIMES, [0, 0.5], "whole number"),
        (SAMPLE_TIMES, [], "visits has 0 items"),
        (SAMPLE_TIMES, range(10**8 + 1), "100,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arguments_are_refused(times, visits, message):
    with pytest.raises(ValueError, match=message) as caught:
        portal3.solve(times, visits)
    assert caught.type is portal3.InputError


@pytest.mark.parametrize("option", [{"top": 0}, {"top": 1.5}, {"portal": (0, 3)}, {"portal": [1]}])
def test_bad_options_are_refused(option):
    with pytest.raises(portal3.InputError, match=next(iter(option))):
        portal3.solve(SAMPLE_TIMES, SAMPLE_VISITS, **option)


def test_the_packages_own_example():
    assert doctest.testmod(portal3) == (0, 3)
