// The passes over whole tables that turn rooms into a `Travel`. Each is O(cells).
// Twin: _engine/numpy/tables.py
#pragma once

#include "../support/job.hpp"
#include "../support/table.hpp"

inline Table<uint32_t> count_trips(const View<uint16_t>& visits, size_t rooms, Job& job) {
    constexpr size_t step = 1 << 20;
    Table<uint32_t> trips(rooms, rooms);
    job.expect(visits.size());
    for (size_t begin = 1; begin < visits.size(); begin += step, job.checkpoint(step))
        for (size_t leg = begin, end = std::min(begin + step, visits.size()); leg < end; ++leg)
            ++trips.row(visits[leg - 1])[visits[leg]];
    return trips;
}

// The rooms that some trip starts or ends in.
inline std::vector<Index> busy_rooms(const View<uint32_t>& trips) {
    std::vector<uint32_t> any(trips.rows);
    for (size_t from = 0; from < trips.rows; ++from) {
        const uint32_t* row = trips.row(from);
        uint32_t leaving = 0;
        for (size_t to = 0; to < trips.columns; ++to) {
            any[to] |= row[to];
            leaving |= row[to];
        }
        any[from] |= leaving;
    }
    std::vector<Index> busy;
    for (Index room = 0; room < any.size(); ++room)
        if (any[room]) busy.push_back(room);
    return busy;
}

// The chosen columns of a table, as the rows of a new one.
template <class Cell>
Table<Cell> columns_as_rows(const View<Cell>& table, const View<Index>& chosen, Job& job) {
    Table<Cell> result(chosen.size(), table.rows);
    job.run(chosen.size(), 64, [&](size_t begin, size_t end) {
        for (size_t top = 0; top < table.rows; top += 16)
            for (size_t column = begin; column < end; ++column)
                for (size_t row = top; row < std::min(top + 16, table.rows); ++row)
                    result.row(column)[row] = table.row(row)[chosen[column]];
    });
    return result;
}

// The sum of trips * times, as its high and low 64 bits.
template <class Time>
std::pair<uint64_t, uint64_t> total_time(const View<uint32_t>& trips, const View<Time>& times) {
    unsigned __int128 total = 0;
    for (size_t cell = 0; cell < trips.size(); ++cell)
        total += static_cast<unsigned __int128>(trips[cell]) * times[cell];
    return {uint64_t(total >> 64), uint64_t(total)};
}
