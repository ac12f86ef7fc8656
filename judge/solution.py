"""Portal 3, exactly. Standard library only, Python 3.6 syntax. Submit it as PyPy 3.

With d the shortest times, a trip from s to t that enters the portal at i and leaves it at j gains
max(0, d[s][t] - d[j][t] - d[s][i]). Call d[s][t] - d[j][t] its slack. No trip gains in both
directions, so a portal saves the sum of its two directions.

Fix s and j, and sort the values of d[s][i] into levels. A trip gains at every level below its
slack, so it goes into the bin of the highest such level, and running sums from the top give the
gain of every i at once. O(n^3) steps, each with a search that is nearly always one look-up.

The hot loops use `while`, which PyPy runs in about half the time of `for ... in range`, and
`x >> 63`, which is -1 if x is negative and else 0, in place of a branch that is hard to predict.
"""

import sys
from bisect import bisect_left

BUCKET_BITS = 13
REMEMBERED = 1 << 13


def read_input():
    numbers = (int(word) for line in sys.stdin.buffer for word in line.split())
    n, k = next(numbers), next(numbers)
    times = [[next(numbers) for _ in range(n)] for _ in range(n)]
    trips = [[0] * n for _ in range(n)]
    here = next(numbers) - 1
    for _ in range(k - 1):
        there = next(numbers) - 1
        trips[here][there] += 1
        here = there
    return times, trips


def relax(row, first, onward):
    room = len(row)
    while room > 0:
        room -= 1
        if first + onward[room] < row[room]:
            row[room] = first + onward[room]


class Origin:
    """The trips from one room, and the levels at which it reaches the others."""

    def __init__(self, direct, counts):
        self.direct, self.counts = direct, counts
        self.entries = sorted(range(len(direct)), key=direct.__getitem__)
        longest = direct[self.entries[-1]]
        self.levels = [direct[room] for room in self.entries] + [longest, longest]
        # For each bucket of slacks, the highest level that is below all of them.
        self.shift = max(0, longest.bit_length() - BUCKET_BITS)
        starts = range(0, (longest >> self.shift) + 1)
        self.guess = [max(0, bisect_left(self.levels, b << self.shift) - 1) for b in starts]
        # Where levels crowd into one bucket, the same few slacks are searched for many times.
        self.asked, self.answer = [0] * REMEMBERED, [0] * REMEMBERED
        self.slacks, self.weights = [0] * len(direct), [0] * len(direct)
        self.bin_count, self.bin_slack = [0] * len(direct), [0] * len(direct)

    def list_helped(self, onward):
        """Note the trips that have slack by way of an exit, and return how many there are."""
        direct, counts, slacks, weights = self.direct, self.counts, self.slacks, self.weights
        helped, end = 0, len(direct)
        while end > 0:
            end -= 1
            slacks[helped] = slack = direct[end] - onward[end]
            weights[helped] = counts[end]
            helped -= -slack >> 63
        return helped

    def fill_bins(self, helped):
        levels, guess, shift = self.levels, self.guess, self.shift
        asked, answer = self.asked, self.answer
        slacks, weights = self.slacks, self.weights
        bin_count, bin_slack = self.bin_count, self.bin_slack
        while helped > 0:
            helped -= 1
            slack, weight = slacks[helped], weights[helped]
            level = guess[slack >> shift]
            level -= (levels[level + 1] - slack) >> 63
            if levels[level + 1] < slack:
                slot = slack & (REMEMBERED - 1)
                if asked[slot] != slack:
                    asked[slot], answer[slot] = slack, bisect_left(levels, slack) - 1
                level = answer[slot]
            bin_count[level] += weight
            bin_slack[level] += weight * slack

    def empty_bins(self, exit, gains):
        """Add each entry's gain. Only entries that are nearer than the exit have any."""
        levels, entries = self.levels, self.entries
        bin_count, bin_slack = self.bin_count, self.bin_slack
        count = slack = 0
        level = bisect_left(levels, self.direct[exit])
        while level > 0:
            level -= 1
            count += bin_count[level]
            slack += bin_slack[level]
            bin_count[level] = bin_slack[level] = 0
            gains[entries[level]] += slack - count * levels[level]


def solve(times, trips):
    n = len(times)
    for via in range(n):  # Floyd-Warshall
        for row in times:
            relax(row, row[via], times[via])

    baseline = 0
    gain = [[0] * n for _ in range(n)]  # by exit, then by entry
    for direct, counts in zip(times, trips):
        if any(counts):
            baseline += sum(count * time for count, time in zip(counts, direct))
            origin = Origin(direct, counts)
            for exit in range(n):
                origin.fill_bins(origin.list_helped(times[exit]))
                origin.empty_bins(exit, gain[exit])
    return baseline - max(gain[i][j] + gain[j][i] for i in range(n) for j in range(i + 1))


if __name__ == "__main__":
    print(solve(*read_input()))
