// A `Travel` as the bound reads it: in floating point, scaled below 1, one origin in each lane,
// and with every direct time raised enough to cover the rounding of what is taken from it.
#pragma once

#include <cmath>
#include <limits>

#include "job.hpp"
#include "simd.hpp"
#include "travel.hpp"

template <class Real, class Time>
class Scaled {
  public:
    using Lanes = Vector<Real>;
    static constexpr Real unit = std::numeric_limits<Real>::epsilon() / 2;
    static constexpr Real raised = 1 + 16 * unit;
    static constexpr Real tiny = 0x1p-50;

    struct Leg {
        Lanes trips, direct;
    };

    const double time_scale, trip_scale;
    Table<Leg> legs;       // vectors of origins x destinations; lanes past the last origin are 0
    Table<Lanes> to_site;  // the given sites x vectors of origins

    Scaled(const Travel<Time>& travel, const std::vector<Index>& sites, Job& job)
        : time_scale(scale_below_one(travel.direct)),
          trip_scale(scale_below_one(travel.trips)),
          legs(pieces(travel.origins(), lanes<Real>), travel.destinations()),
          to_site(sites.size(), legs.rows),
          travel_(travel) {
        job.run(legs.rows, 1, [&](size_t vector, size_t) {
            convert_legs(vector);
            for (size_t site = vector; site < sites.size(); site += legs.rows)
                convert(travel.to_site, sites[site], reinterpret_cast<Real*>(to_site.row(site)));
        });
    }

    // Every direct time scales to less than 1, so a longer time can be cut to 2.
    Real time(double unscaled) const { return Real(lesser(unscaled * time_scale, 2.0)); }

    void copy_onward(Index exit, Real* onward) const { convert(travel_.from_site, exit, onward); }

  private:
    // A power of two, so that scaling by it is exact.
    template <class Cell>
    static double scale_below_one(const View<Cell>& table) {
        Cell largest = 0;
        for (Cell cell : table) largest = greater(largest, cell);
        return largest > 0 ? std::ldexp(1.0, -std::ilogb(double(largest)) - 1) : 1.0;
    }

    void convert(const View<Time>& table, size_t row, Real* __restrict cells) const {
        const Time* times = table.row(row);
        for (size_t column = 0; column < table.columns; ++column)
            cells[column] = time(double(times[column]));
    }

    // Converts a square at a time along its rows, then turns it so that origins run across lanes.
    void convert_legs(size_t vector) {
        constexpr size_t side = 64;
        const size_t first = vector * lanes<Real>;
        for (size_t begin = 0; begin < legs.columns; begin += side) {
            const size_t count = std::min(side, legs.columns - begin);
            Real trips[lanes<Real>][side] = {}, direct[lanes<Real>][side] = {};
            for (size_t lane = 0; lane < std::min(lanes<Real>, travel_.origins() - first); ++lane) {
                const auto* counts = travel_.trips.row(first + lane) + begin;
                const Time* times = travel_.direct.row(first + lane) + begin;
                for (size_t to = 0; to < count; ++to) {
                    const Real travelled = (counts[to] > 0) & (times[to] > 0);
                    trips[lane][to] = travelled * greater(Real(counts[to] * trip_scale), tiny);
                    direct[lane][to] = travelled * (time(double(times[to])) * raised + tiny);
                }
            }
            Leg* turned = legs.row(vector) + begin;
            for (size_t to = 0; to < count; ++to)
                for (size_t lane = 0; lane < lanes<Real>; ++lane) {
                    turned[to].trips[lane] = trips[lane][to];
                    turned[to].direct[lane] = direct[lane][to];
                }
        }
    }

    const Travel<Time>& travel_;
};
