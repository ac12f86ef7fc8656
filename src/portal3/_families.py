"""Named, seeded families of inputs, each aimed at one weakness of a solution."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from portal3._limits import STATEMENT_MAX_TIME as LONGEST

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Integers = NDArray[np.int64]


class Dice:
    """SplitMix64 over a counter. NumPy's own generators may change between its releases."""

    def __init__(self, seed: int) -> None:
        self._state = seed

    def roll(self, low: int, high: int, *shape: int) -> Integers:
        """Return an array of integers from `low` to `high`, both included."""
        step, count = 0x9E3779B97F4A7C15, int(np.prod(shape))
        bits = np.arange(1, count + 1, dtype=np.uint64)
        bits *= np.uint64(step)
        bits += np.uint64(self._state)
        self._state = (self._state + count * step) % 2**64
        for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
            bits ^= bits >> np.uint64(shift)
            bits *= np.uint64(factor)
        bits %= np.uint64(high - low + 1)
        return bits.view(np.int64).reshape(shape) + low

    def shuffle(self, count: int) -> Integers:
        """Return the numbers below `count` in random order."""
        return np.argsort(self.roll(0, 2**62, count), kind="stable")


def _between(low: int, high: int) -> Callable[[Dice, int], Integers]:
    return lambda dice, rooms: dice.roll(low, high, rooms, rooms)


def _steps_forward(rooms: int) -> Integers:
    room = np.arange(rooms, dtype=np.int64)
    return (room - room[:, None]) % rooms


def _plane(dice: Dice, rooms: int) -> Integers:
    x, y = dice.roll(0, LONGEST * 6 // 10, 2, rooms)
    # A square root is correctly rounded, so every machine gets the same times.
    distance = np.sqrt((x - x[:, None]) ** 2 + (y - y[:, None]) ** 2).astype(np.int64)
    return np.asarray(distance * dice.roll(10_000, 11_000, rooms, rooms) // 10_000)


def _ring(dice: Dice, rooms: int) -> Integers:
    return np.where(_steps_forward(rooms) == 1, dice.roll(1, LONGEST // rooms, rooms, 1), LONGEST)


def _circle(_: Dice, rooms: int) -> Integers:
    steps = _steps_forward(rooms)
    return np.minimum(steps, steps.T) * (LONGEST // rooms)


def _clusters(dice: Dice, rooms: int) -> Integers:
    group = np.arange(rooms) % 8
    noise = dice.roll(0, 999, rooms, rooms)
    return np.where(group == group[:, None], noise, LONGEST - noise)


def _detours(dice: Dice, rooms: int) -> Integers:
    steps = _steps_forward(rooms)
    return np.where(np.minimum(steps, steps.T) == 1, dice.roll(1, 100, rooms, rooms), LONGEST)


def _slope(dice: Dice, rooms: int) -> Integers:
    uphill = np.tri(rooms, dtype=bool)
    return np.where(uphill, dice.roll(500, 1000, rooms, rooms), dice.roll(1, 10, rooms, rooms))


def _anywhere(dice: Dice, rooms: int, visits: int) -> Integers:
    return dice.roll(0, rooms - 1, visits)


def _among_twelve(dice: Dice, rooms: int, visits: int) -> Integers:
    return _anywhere(dice, min(rooms, 12), visits)


def _onward(dice: Dice, rooms: int, visits: int) -> Integers:
    return np.cumsum(dice.roll(1, rooms - 1, visits)) % rooms


def _every_pair(_: Dice, rooms: int, visits: int) -> Integers:
    """Repeat a tour in which each two rooms are a leg once in each direction."""
    tour = np.column_stack(np.triu_indices(rooms, 1)).ravel()
    return np.resize(tour, visits)


def _shuttle(dice: Dice, rooms: int, visits: int) -> Integers:
    strays = dice.roll(0, 19, visits) == 19
    return np.where(strays, _anywhere(dice, rooms, visits), np.arange(visits) % 2)


@dataclass(frozen=True)
class Family:
    """A way to draw times and visits, and what it is for."""

    aim: str
    times: Callable[[Dice, int], Integers]
    visits: Callable[[Dice, int, int], Integers] = _anywhere


_uniform, _narrow = _between(0, LONGEST), _between(LONGEST // 2, LONGEST)

FAMILIES = {
    "uniform": Family("times anywhere from 0 to 10^9", _uniform),
    "narrow": Family("times from 5*10^8 up, so no detour helps", _narrow),
    "plane": Family("distances between points, each direction up to 10% longer", _plane),
    "ring": Family("a cheap one-way cycle, all else 10^9", _ring),
    "circle": Family("an evenly spaced circle, every pair in turn: ties", _circle, _every_pair),
    "equal": Family(
        "every time 10^9, every pair in turn: ties", _between(LONGEST, LONGEST), _every_pair
    ),
    "clusters": Family("8 groups, under 1000 within and near 10^9 between", _clusters),
    "few": Family("uniform times, visits among 12 rooms", _uniform, _among_twelve),
    "tiny": Family("times from 1 to 3: ties", _between(1, 3)),
    "near-ties": Family(
        "times within 1000 of 10^9, every pair in turn: catches floats",
        _between(LONGEST - 1000, LONGEST),
        _every_pair,
    ),
    "overflow": Family(
        "every leg near 10^9: catches 32-bit totals", _between(LONGEST - 1000, LONGEST), _onward
    ),
    "detours": Family("direct ways are slow: catches skipping shortest paths", _detours, _onward),
    "shuttle": Family("most legs between two rooms: catches a one-way portal", _narrow, _shuttle),
    "slope": Family("quick down and slow up: catches assuming symmetry", _slope, _onward),
    "dense": Family("every pair is a leg, on a plane: catches O(n^4)", _plane, _every_pair),
}


def draw(family: str, rooms: int, visits: int, seed: int) -> tuple[Integers, Integers]:
    """Return the times and the visits (rooms from 0) of one input, with its rooms shuffled."""
    dice, chosen = Dice(seed), FAMILIES[family]
    times = chosen.times(dice, rooms)
    np.fill_diagonal(times, 0)
    order = dice.shuffle(rooms)
    return times[np.ix_(order, order)], np.argsort(order)[chosen.visits(dice, rooms, visits)]
