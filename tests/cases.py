"""Inputs that several test files share."""

import sys
from pathlib import Path

from hypothesis import strategies as st

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "portal3"]
SAMPLE_TIMES = [[0, 4, 2], [3, 0, 6], [5, 1, 0]]
SAMPLE_VISITS = [0, 1, 2, 0]
SAMPLE = "3 4\n0 4 2\n3 0 6\n5 1 0\n1 2 3 1\n"

_TIMES = [
    st.integers(0, 2),  # zero times, zero cycles and ties
    st.integers(1, 30),
    st.integers(0, 10**9),
    st.integers(0, 50) | st.integers(10**9 - 50, 10**9),
    st.integers(2**31 - 3, 2**31 - 1),  # the most that the narrow type holds
    st.integers(2**31 - 2, 2**32 + 2),
    st.integers(1, 9) | st.integers(2**57, 2**57 + 9),
]


@st.composite
def rooms(draw, most=7):
    size, time = draw(st.integers(2, most)), draw(st.sampled_from(_TIMES))
    times = [[0 if i == j else draw(time) for j in range(size)] for i in range(size)]
    return times, draw(st.lists(st.integers(0, size - 1), min_size=2, max_size=30))


def as_text(times, visits):
    rows = [[len(times), len(visits)], *times, [room + 1 for room in visits]]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
