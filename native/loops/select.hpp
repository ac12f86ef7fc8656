// Listing and filtering links, so that the search needs no NumPy. Twin: _engine/numpy/select.py
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "../support/travel.hpp"

// Every two sites, in order.
inline std::pair<Table<Index>, Table<Index>> all_pairs(size_t sites) {
    Table<Index> first(sites * (sites - 1) / 2), second(first.size());
    size_t link = 0;
    for (Index site = 0; site < sites; ++site) {
        const size_t later = sites - site - 1;
        std::fill_n(first.begin() + link, later, site);
        std::iota(second.begin() + link, second.begin() + link + later, site + 1);
        link += later;
    }
    return {std::move(first), std::move(second)};
}

inline size_t count_sites(const Links& links, size_t sites) {
    std::vector<char> used(sites);
    for (const View<Index>& ends : {links.first, links.second})
        for (Index site : ends) used[site] = true;
    return std::count(used.begin(), used.end(), true);
}

// The positions of the `count` highest values, in rising order. Of equal values, the first win.
// O(values * log(count)).
template <class Value>
std::vector<Index> highest(const View<Value>& values, size_t count) {
    const auto better = [&](Index a, Index b) {
        return values[a] != values[b] ? values[a] > values[b] : a < b;
    };
    std::vector<Index> heap(std::min(count, values.size()));  // the worst is in front
    std::iota(heap.begin(), heap.end(), 0);
    std::make_heap(heap.begin(), heap.end(), better);
    for (Index position = Index(heap.size()); count && position < values.size(); ++position) {
        if (values[position] <= values[heap.front()]) continue;
        std::pop_heap(heap.begin(), heap.end(), better);
        heap.back() = position;
        std::push_heap(heap.begin(), heap.end(), better);
    }
    std::sort(heap.begin(), heap.end());
    return heap;
}

inline std::vector<Index> at_least(const View<double>& values, double cutoff) {
    std::vector<Index> positions;
    for (Index position = 0; position < values.size(); ++position)
        if (values[position] >= cutoff) positions.push_back(position);
    return positions;
}

template <class Cell>
Table<Cell> take(const View<Cell>& table, const View<Index>& rows) {
    Table<Cell> taken(rows.size(), table.columns);
    for (size_t row = 0; row < rows.size(); ++row)
        std::copy_n(table.row(rows[row]), table.columns, taken.row(row));
    return taken;
}
