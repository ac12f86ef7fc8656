// The tables and links of `_travel.py`, as the loops see them.
#pragma once

#include <type_traits>

#include "table.hpp"

// `Time` is uint32_t or uint64_t for rooms, and double for networks. An integer time leaves its
// top bit clear, so two add without wrapping; any sum of trips * time is at most the baseline,
// which is below 2^63.
template <class Time>
struct Travel {
    static constexpr bool whole = std::is_integral_v<Time>;
    using Trips = std::conditional_t<whole, uint32_t, double>;
    using Total = std::conditional_t<whole, uint64_t, double>;

    View<Trips> trips;     // origins x destinations
    View<Time> direct;     // origins x destinations
    View<Time> to_site;    // sites x origins
    View<Time> from_site;  // sites x destinations
    double noise;

    size_t origins() const { return direct.rows; }
    size_t destinations() const { return direct.columns; }
    size_t sites() const { return to_site.rows; }

    // A new way counts as quicker than one that takes `time` only if it takes less than this.
    Time to_beat(Time time) const {
        if constexpr (whole)
            return time;
        else
            return time * (1 - noise);
    }
};

struct Links {
    View<Index> first, second;
    View<double> crossings;  // one for each link, or one for all

    size_t size() const { return first.size(); }
    double crossing(size_t link) const { return crossings[crossings.size() == 1 ? 0 : link]; }
};
