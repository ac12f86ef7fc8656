"""`portal3 generate`, and the wrong solutions that its families are aimed at."""

from itertools import combinations, pairwise

import oracles
import pytest

from portal3._families import FAMILIES, Dice, draw


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("rooms", "visits"), [(2, 2), (13, 400)])
def test_output_is_valid_and_repeatable(cli, family, rooms, visits):
    arguments = "generate", family, "--rooms", rooms, "--visits", visits, "--seed", 5
    text = cli(*arguments).out
    header, *times, walk = ([*map(int, line.split(" "))] for line in text.splitlines())
    assert header == [rooms, visits]
    assert [len(row) for row in times] == [rooms] * rooms
    assert all(0 <= time <= 10**9 for row in times for time in row)
    assert not any(times[room][room] for room in range(rooms))
    assert len(walk) == visits
    assert set(walk) <= set(range(1, rooms + 1))
    assert cli(*arguments).out == text


def test_the_dice_give_the_published_splitmix64_sequence():
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    dice = Dice(1234567)
    rolled = [*dice.roll(0, 10**18 - 1, 2), *dice.roll(0, 10**18 - 1, 1)]
    assert rolled == [number % 10**18 for number in published]


def test_a_random_seed_is_told_so_that_the_case_can_be_made_again(cli):
    first = cli("generate", "plane", "-n", 5, "-k", 9, "--seed", "random")
    seed = int(first.err.split()[-1])
    assert cli("generate", "plane", "-n", 5, "-k", 9, "--seed", seed).out == first.out
    assert cli("generate", "plane", "-n", 5, "-k", 9, "--seed", seed + 1).out != first.out


def test_every_pair_in_turn_has_each_leg_once():
    _, visits = draw("dense", 6, 31, 1)
    assert len({leg for leg in pairwise(visits) if leg[0] != leg[1]}) == 30


def in_32_bits(times, visits):
    return oracles.best_total(times, visits) % 2**32


def without_shortest_paths(times, visits):
    return min(
        sum(
            min(times[s][t], times[s][i] + times[j][t], times[s][j] + times[i][t])
            for s, t in pairwise(visits)
        )
        for i, j in combinations(range(len(times)), 2)
    )


def with_a_one_way_portal(times, visits):
    d, rooms = oracles.shortest(times), range(len(times))
    return min(
        sum(min(d[s][t], d[s][i] + d[j][t]) for s, t in pairwise(visits))
        for i in rooms
        for j in rooms
    )


def assuming_symmetry(times, visits):
    rooms = range(len(times))
    return oracles.best_total([[times[min(i, j)][max(i, j)] for j in rooms] for i in rooms], visits)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("family", "wrong"),
    [
        ("overflow", in_32_bits),
        ("detours", without_shortest_paths),
        ("shuttle", with_a_one_way_portal),
        ("slope", assuming_symmetry),
    ],
)
def test_each_wrong_solution_is_caught(family, wrong, seed):
    easy = [[0, 1, 1], [1, 0, 1], [1, 1, 0]], [0, 1, 2]
    assert wrong(*easy) == oracles.best_total(*easy)
    times, visits = (array.tolist() for array in draw(family, 8, 50, seed))
    assert wrong(times, visits) != oracles.best_total(times, visits)


def test_bad_options(cli):
    cli("generate").refuses("uniform")
    cli("generate", "cube").refuses('"cube"', "uniform")
    cli("generate", "plane", "--rooms", 1).refuses("--rooms is 1")
    cli("generate", "plane", "--visits", 10**9).refuses("--visits")
    cli("generate", "plane", "--seed", -1).refuses("--seed")
