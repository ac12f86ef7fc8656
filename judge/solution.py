"""Portal 3, exactly, in O(n^3 + k). Standard library only, Python 3.6 syntax. Submit as PyPy 3.

A trip from s to t that enters the portal at i and leaves it at j gains
max(0, d[s][t] - d[s][i] - d[j][t]), where d holds the shortest times. No trip gains in both
directions, so the portal saves gain[i][j] + gain[j][i].

Fix s, and call the distinct values of d[s][i] its levels. A trip and an exit j leave a slack of
d[s][t] - d[j][t], and gain from every level below that. So each such pair goes into the bin of
the highest level that it gains from, and running sums from the top give the gain at every level.
"""

import sys
from bisect import bisect_left


def read_input():
    numbers = sys.stdin.buffer.read().split()
    n, k = int(numbers[0]), int(numbers[1])
    times = [[int(x) for x in numbers[2 + i * n : 2 + (i + 1) * n]] for i in range(n)]
    trips = [[0] * n for _ in range(n)]
    here = int(numbers[2 + n * n]) - 1
    for position in range(3 + n * n, 2 + n * n + k):
        there = int(numbers[position]) - 1
        trips[here][there] += 1
        here = there
    return times, trips


def shorten(times):
    """Floyd-Warshall, in place."""
    n = len(times)
    for via in range(n):
        onward = times[via]
        for row in times:
            first = row[via]
            for room in range(n):
                if first + onward[room] < row[room]:
                    row[room] = first + onward[room]


def bin_trips(bins, levels, count, direct, exits, onward):
    """Bin one leg under each exit that helps it. As `onward` rises, the level only falls."""
    n = len(exits)
    level = bisect_left(levels, direct) - 1
    for position in range(bisect_left(onward, direct)):
        slack = direct - onward[position]
        while levels[level] >= slack:
            level -= 1
        cell = 2 * (level * n + exits[position])
        bins[cell] += count
        bins[cell + 1] += count * slack


def empty_bins(bins, level, time, running, gains):
    """Move one level's bins into the running sums, and set each exit's gain at that level."""
    start = level * len(running)
    for room in range(len(gains)):
        cell = 2 * room
        count = running[cell] + bins[start + cell]
        slack = running[cell + 1] + bins[start + cell + 1]
        running[cell], running[cell + 1] = count, slack
        bins[start + cell] = bins[start + cell + 1] = 0
        gains[room] = slack - count * time


def add_to(totals, gains):
    for room in range(len(totals)):
        totals[room] += gains[room]


def solve(times, trips):
    n = len(times)
    shorten(times)
    exits = [sorted(range(n), key=lambda room: times[room][end]) for end in range(n)]
    onward = [[times[room][end] for room in exits[end]] for end in range(n)]
    bins = [0] * (2 * n * n)  # a count of trips and their slack, for each level and exit
    gain = [[0] * n for _ in range(n)]
    baseline = 0

    for direct, counts in zip(times, trips):
        if not any(counts):
            continue
        entries = {}
        for room, time in enumerate(direct):
            entries.setdefault(time, []).append(room)
        levels = sorted(entries)
        for end, count in enumerate(counts):
            if count:
                baseline += count * direct[end]
                bin_trips(bins, levels, count, direct[end], exits[end], onward[end])

        running, gains = [0] * (2 * n), [0] * n
        for level in reversed(range(len(levels))):
            empty_bins(bins, level, levels[level], running, gains)
            for entry in entries[levels[level]]:
                add_to(gain[entry], gains)

    return baseline - max(gain[i][j] + gain[j][i] for i in range(n) for j in range(i + 1))


if __name__ == "__main__":
    print(solve(*read_input()))
