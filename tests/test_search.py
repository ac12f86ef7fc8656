"""Every path through the search gives the ranking that scoring all pairs gives."""

import cases
import numpy as np
import oracles
import pytest
from conftest import use_groups
from hypothesis import given
from hypothesis import strategies as st

import portal3
from portal3._families import FAMILIES, draw


def ranked(case, top):
    return [(it.portal, it.saved) for it in portal3.solve(*case, top=top).ranking]


def swept(case, top):
    table = portal3.savings(*case)
    first, second = np.triu_indices(len(table), 1)
    order = np.argsort(-table[first, second], kind="stable")[:top]
    return oracles.ranking({(first[at], second[at]): table[first[at], second[at]] for at in order})


@given(cases.rooms(most=8), st.integers(1, 6))
def test_each_path_equals_the_oracle(engine, path, case, top):
    assert ranked(case, top) == oracles.ranking(oracles.savings(*case))[:top]


@pytest.mark.parametrize("family", FAMILIES)
def test_groups_and_batches_agree_with_the_sweep(engine, monkeypatch, family):
    use_groups(monkeypatch, sites_at_once=24, size=4)
    case = draw(family, 61, 5000, 3)
    assert ranked(case, 7) == swept(case, 7)


@pytest.mark.parametrize("family", FAMILIES)
def test_pruned_search_agrees_with_the_sweep_at_full_size(native, family):
    case = draw(family, 500, 10**6, 2)
    expected = swept(case, 5)
    assert ranked(case, 5) == expected
    assert ranked(case, 1) == expected[:1]


@pytest.mark.parametrize("family", ["plane", "circle", "clusters"])
def test_every_width_and_thread_count_agrees(every_width, monkeypatch, family):
    case = draw(family, 130, 2 * 130 * 129 + 1, 4)  # whole tours, so that the circle ties exactly
    expected = swept(case, 9)
    for threads in "1", "5":
        monkeypatch.setenv("PORTAL3_THREADS", threads)
        assert ranked(case, 9) == expected


def test_when_every_pair_ties_the_lowest_win(engine):
    case = draw("equal", 60, 60 * 59 + 1, 1)
    assert ranked(case, 3) == [((0, room), 2 * 10**9) for room in (1, 2, 3)]
