// The program to beat: Portal 3 as a single-threaded contest solution, O(n^3).
// It scores every portal with the sweep of docs/algorithm.md and trusts its input.
// Build: g++ -std=c++17 -O3 -march=native baseline.cpp

#include "contest.hpp"

struct Site {
    int time, room;
    bool operator<(const Site& other) const { return time < other.time; }
};

int main() {
    const auto [n, shortest, trips] = read_and_shorten();
    std::vector<int> is_origin(n), is_destination(n);
    for (size_t from = 0; from < n; ++from)
        for (size_t to = 0; to < n; ++to) {
            is_origin[from] |= trips[from * n + to];
            is_destination[to] |= trips[from * n + to];
        }

    std::vector<Site> exits(n * n);  // for each destination, the nearest exit first
    for (size_t to = 0; to < n; ++to) {
        if (!is_destination[to]) continue;
        for (size_t room = 0; room < n; ++room)
            exits[to * n + room] = {shortest[room * n + to], int(room)};
        std::sort(&exits[to * n], &exits[to * n] + n);
    }

    // A bin holds the trips that gain from every entry up to one level, and their slack.
    struct Bin {
        int64_t trips, slack;
    };
    std::vector<Bin> bins(n * n), running(n);
    std::vector<int64_t> gain(n * n), row_gain(n);
    std::vector<Site> entries(n);
    std::vector<int> levels;
    int64_t baseline = 0;
    for (size_t from = 0; from < n; ++from) {
        if (!is_origin[from]) continue;
        const int* direct = &shortest[from * n];
        for (size_t room = 0; room < n; ++room) entries[room] = {direct[room], int(room)};
        std::sort(entries.begin(), entries.end());
        levels.clear();  // equally distant entries share a row of bins
        for (const Site& entry : entries)
            if (levels.empty() || levels.back() != entry.time) levels.push_back(entry.time);

        int highest = -1;
        for (size_t to = 0; to < n; ++to) {
            const int64_t count = trips[from * n + to];
            const int time = direct[to];
            if (count == 0 || time == 0) continue;
            baseline += count * time;
            int level =
                int(std::lower_bound(levels.begin(), levels.end(), time) - levels.begin()) - 1;
            highest = std::max(highest, level);
            // The list holds the origin itself, at `time`, so the walk stops inside it.
            for (const Site* exit = &exits[to * n]; exit->time < time; ++exit) {
                const int slack = time - exit->time;
                while (levels[level] >= slack) --level;
                Bin& bin = bins[level * n + exit->room];
                bin.trips += count;
                bin.slack += count * slack;
            }
        }

        std::fill(running.begin(), running.end(), Bin{});
        size_t left = n;
        for (int level = highest; level >= 0; --level) {
            const uint32_t time = levels[level];
            Bin* __restrict row = &bins[level * n];
            for (size_t room = 0; room < n; ++room) {
                running[room].trips += row[room].trips;
                running[room].slack += row[room].slack;
                row[room] = {};
                row_gain[room] = running[room].slack - running[room].trips * time;
            }
            while (entries[left - 1].time > levels[level]) --left;
            for (; left > 0 && entries[left - 1].time == levels[level]; --left) {
                int64_t* __restrict total = &gain[entries[left - 1].room * n];
                for (size_t room = 0; room < n; ++room) total[room] += row_gain[room];
            }
        }
    }

    int64_t best = 0;
    for (size_t i = 0; i < n; ++i)
        for (size_t j = 0; j < i; ++j) best = std::max(best, gain[i * n + j] + gain[j * n + i]);
    std::printf("%lld\n", static_cast<long long>(baseline - best));
}
