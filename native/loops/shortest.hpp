// Floyd-Warshall in place, a block of pivots at a time. O(n^3). Once the pivots' own rows are
// final, every other row needs one min-plus product with them, which runs in registers.
// Twin: _engine/numpy/shortest.py
#pragma once

#include "../support/job.hpp"
#include "../support/simd.hpp"
#include "../support/table.hpp"

// The textbook loop, on the square of rooms from `low` up to `high`.
template <class Time>
void close_square(const View<Time>& times, size_t low, size_t high) {
    for (size_t via = low; via < high; ++via)
        for (size_t from = low; from < high; ++from) {
            Time* row = times.row(from);
            const Time* onward = times.row(via);
            const Time first = row[via];
            for (size_t to = low; to < high; ++to)
                row[to] = lesser<Time>(row[to], first + onward[to]);
        }
}

constexpr size_t tile_rows = 4, tile_vectors = vector_bytes == 64 ? 4 : 2;

// Improves the rows from `begin` up to `end` by way of the pivots from `low` up to `high`.
// Doing a cell twice is harmless, so a tile at an edge overlaps its neighbour.
template <class Time>
void relax(const View<Time>& times, size_t begin, size_t end, size_t low, size_t high) {
    using Lanes = Vector<Time>;
    constexpr size_t width = tile_vectors * lanes<Time>;
    for (size_t left = 0; left < times.columns; left += width) {
        const size_t column = std::min(left, times.columns - width);
        for (size_t top = begin; top < end; top += tile_rows) {
            Time* rows[tile_rows];
            Lanes best[tile_rows][tile_vectors];
            for (size_t r = 0; r < tile_rows; ++r) {
                rows[r] = times.row(std::min(top + r, end - 1));
                for (size_t v = 0; v < tile_vectors; ++v)
                    best[r][v] = load<Lanes>(rows[r] + column + v * lanes<Time>);
            }
            for (size_t via = low; via < high; ++via)
                for (size_t v = 0; v < tile_vectors; ++v) {
                    const Lanes onward = load<Lanes>(times.row(via) + column + v * lanes<Time>);
                    for (size_t r = 0; r < tile_rows; ++r)
                        best[r][v] = lesser<Lanes>(best[r][v], onward + rows[r][via]);
                }
            for (size_t r = 0; r < tile_rows; ++r)
                for (size_t v = 0; v < tile_vectors; ++v)
                    store(rows[r] + column + v * lanes<Time>, best[r][v]);
        }
    }
}

template <class Time>
void shorten(const View<Time>& times, Job& job) {
    constexpr size_t block = 64;
    static_assert(block >= tile_vectors * lanes<Time>);
    const size_t rooms = times.rows;
    if (rooms <= block) return close_square(times, 0, rooms);
    job.expect(rooms);
    for (size_t low = 0; low < rooms; low += block) {
        const size_t high = std::min(low + block, rooms);
        close_square(times, low, high);
        relax(times, low, high, low, high);
        job.run(rooms, block / 2, [&](size_t begin, size_t end) {
            if (begin < low || begin >= high) relax(times, begin, end, low, high);
        });
        job.checkpoint(high - low);
    }
}
