// A `Travel` as the bound reads it: in floating point, scaled below 1, one origin in each lane,
// and with every direct time raised enough to cover the rounding of what is taken from it.
// Origins and destinations are reordered, so that those in one vector or block are alike.
#pragma once

#include <cmath>
#include <limits>

#include "job.hpp"
#include "nearby.hpp"
#include "simd.hpp"
#include "travel.hpp"

template <class Real, class Time>
class Scaled {
  public:
    using Lanes = Vector<Real>;
    static constexpr Real unit = std::numeric_limits<Real>::epsilon() / 2;
    static constexpr Real raised = 1 + 16 * unit;
    static constexpr Real tiny = 0x1p-50;

    static constexpr size_t block = 32;  // destinations

    struct Leg {
        Lanes trips, direct;
    };

    const double time_scale, trip_scale;
    Table<Leg> legs;       // vectors of origins x destinations; lanes past the last origin are 0
    Table<Lanes> longest;  // vectors of origins x blocks: the greatest direct time in each
    Table<Lanes> to_site;  // the given sites x vectors of origins

    Scaled(const Travel<Time>& travel, const std::vector<Index>& sites, Job& job)
        : time_scale(scale_below_one(travel.direct)),
          trip_scale(scale_below_one(travel.trips)),
          legs(pieces(travel.origins(), lanes<Real>), travel.destinations()),
          longest(legs.rows, pieces(legs.columns, block)),
          to_site(sites.size(), legs.rows),
          travel_(travel),
          origins_(order_of_columns(travel.to_site)),
          destinations_(order_of_columns(travel.from_site)) {
        job.run(legs.rows, 1, [&](size_t vector, size_t) {
            convert_legs(vector);
            for (size_t site = vector; site < sites.size(); site += legs.rows)
                convert(travel.to_site.row(sites[site]), origins_,
                        reinterpret_cast<Real*>(to_site.row(site)));
        });
    }

    // Every direct time scales to less than 1, so a longer time can be cut to 2.
    Real time(double unscaled) const { return Real(lesser(unscaled * time_scale, 2.0)); }

    void copy_onward(Index exit, Real* onward) const {
        convert(travel_.from_site.row(exit), destinations_, onward);
    }

  private:
    // A power of two, so that scaling by it is exact.
    template <class Cell>
    static double scale_below_one(const View<Cell>& table) {
        const Cell most = largest(table);
        return most > 0 ? std::ldexp(1.0, -std::ilogb(double(most)) - 1) : 1.0;
    }

    static std::vector<Index> order_of_columns(const View<Time>& by_site) {
        const auto time = [&](size_t column, size_t site) { return by_site.row(site)[column]; };
        return nearby_order(by_site.columns, by_site.rows, time);
    }

    void convert(const Time* times, const std::vector<Index>& order, Real* __restrict cells) const {
        for (size_t at = 0; at < order.size(); ++at) cells[at] = time(double(times[order[at]]));
    }

    // Converts along the origins' rows, then turns them so that origins run across lanes.
    void convert_legs(size_t vector) {
        const size_t first = vector * lanes<Real>, count = legs.columns;
        Table<Real> trips(lanes<Real>, count), direct(lanes<Real>, count);
        for (size_t lane = 0; lane < std::min(lanes<Real>, origins_.size() - first); ++lane) {
            const auto* counts = travel_.trips.row(origins_[first + lane]);
            const Time* times = travel_.direct.row(origins_[first + lane]);
            for (size_t to = 0; to < count; ++to) {
                const Real travelled = (counts[to] > 0) & (times[to] > 0);
                trips.row(lane)[to] = travelled * greater(Real(counts[to] * trip_scale), tiny);
                direct.row(lane)[to] = travelled * (time(double(times[to])) * raised + tiny);
            }
        }
        for (size_t at = 0; at < count; ++at) {
            Leg leg{};
            for (size_t lane = 0; lane < lanes<Real>; ++lane) {
                leg.trips[lane] = trips.row(lane)[destinations_[at]];
                leg.direct[lane] = direct.row(lane)[destinations_[at]];
            }
            legs.row(vector)[at] = leg;
            Lanes& most = longest.row(vector)[at / block];
            most = greater(most, leg.direct);
        }
    }

    const Travel<Time>& travel_;
    const std::vector<Index> origins_, destinations_;
};
