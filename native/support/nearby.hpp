// Puts things that lie close together next to each other, by halving them again and again along
// their widest spread. The order affects only speed. O(count * log(count)).
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "simd.hpp"
#include "table.hpp"

constexpr size_t nearby_axes = 16;

// Not a template, so that it is compiled once for all its callers.
inline std::vector<Index> order_by_halving(const Table<double>& places) {
    constexpr size_t axes = nearby_axes, leaf = 16;
    std::vector<Index> order(places.rows);
    std::iota(order.begin(), order.end(), 0);
    const auto split = [&](auto& recurse, Index* begin, Index* end) -> void {
        if (size_t(end - begin) <= leaf) return;
        double low[axes], spread[axes] = {};
        std::copy_n(places.row(*begin), axes, low);
        for (const Index* item = begin; item < end; ++item)
            for (size_t axis = 0; axis < axes; ++axis) {
                low[axis] = lesser(low[axis], places.row(*item)[axis]);
                spread[axis] = greater(spread[axis], places.row(*item)[axis]);
            }
        for (size_t axis = 0; axis < axes; ++axis) spread[axis] -= low[axis];
        const size_t widest = std::max_element(spread, spread + axes) - spread;
        Index* middle = begin + pieces(end - begin, 2 * leaf) * leaf;
        std::nth_element(begin, middle, end, [&](Index a, Index b) {
            return places.row(a)[widest] < places.row(b)[widest];
        });
        recurse(recurse, begin, middle);
        recurse(recurse, middle, end);
    };
    split(split, order.data(), order.data() + order.size());
    return order;
}

// An item's coordinates are `time(item, landmark)` for a few landmarks out of `landmark_count`.
template <class TimeTo>
std::vector<Index> nearby_order(size_t count, size_t landmark_count, TimeTo time) {
    Table<double> places(count, nearby_axes);
    for (size_t axis = 0; landmark_count && axis < nearby_axes; ++axis)
        for (size_t item = 0; item < count; ++item)
            places.row(item)[axis] = double(time(item, axis * landmark_count / nearby_axes));
    return order_by_halving(places);
}
