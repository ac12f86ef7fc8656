// Opens new arcs in a table of shortest times, in place. O(arcs * cells) at most.
// Twin: _engine/numpy/arcs.py
#pragma once

#include "../support/table.hpp"

// The arcs' ends number the first rows and the first columns alike.
inline void open_arcs(View<double> table, View<Index> tails, View<Index> heads,
                      View<double> crossings) {
    for (size_t arc = 0; arc < tails.size(); ++arc) {
        const double* onward = table.row(heads[arc]);
        for (size_t from = 0; from < table.rows; ++from) {
            double* row = table.row(from);
            const double arrival = row[tails[arc]] + crossings[arc];
            if (!(arrival < row[heads[arc]])) continue;  // then nothing beyond is quicker either
#pragma omp simd
            for (size_t to = 0; to < table.columns; ++to)
                row[to] = lesser(row[to], arrival + onward[to]);
        }
    }
}
