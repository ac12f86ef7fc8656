// An upper bound on each link's saving. For one origin and one exit, the gain f(y) is convex in
// the time y at which the traveller comes out, so its chords between a few levels lie above it.
// O(levels * origins * (exits * destinations + links)). Each vector lane is one origin.
// docs/algorithm.md proves that the margins cover all rounding. Twin: _engine/numpy/bound.py
#pragma once

#include "../support/exits.hpp"
#include "../support/scaled.hpp"

template <class Real, int levels, class Time>
class Bound {
  public:
    Bound(const Travel<Time>& travel, const Links& links, Job& job)
        : links_(links),
          job_(job),
          exits_(travel, links, job),
          scaled_(travel, exits_.sites, job),
          vectors_(scaled_.legs.rows) {}

    Table<double> ceilings() {
        job_.expect(exits_.sites.size() * vectors_);
        Table<double> sums = exits_.add_both_ways<double>(job_, [&](auto& exits) { fill(exits); });
        const size_t additions = block + pieces(scaled_.legs.columns, block) + vectors_ + 16;
        const double margin = 1 + 1.01 * additions * double(Tables::unit);
        const double factor = margin / scaled_.time_scale / scaled_.trip_scale;
        for (double& sum : sums) sum *= factor;
        return sums;
    }

  private:
    using Lanes = Vector<Real>;
    using Tables = Scaled<Real, Time>;
    static constexpr size_t block = Tables::block;
    // As many as the registers hold are done at once, so that they share each load.
    static constexpr size_t exits_at_once = (vector_bytes == 64 ? 8 : 4) / levels;
    static constexpr size_t entries_at_once = 8;

    // The lowest, second lowest and highest of some arrival times.
    struct Spread {
        Lanes lowest = Lanes{} + 4, second = lowest, highest{};
    };

    // f at each level. The last level is where f reaches 0.
    struct Curve {
        Lanes y[levels + 1], f[levels + 1];
    };

    struct Chords {
        Lanes intercept[levels], slope[levels];
    };

    void fill(std::vector<Exit<double>>& exits) const {
        const size_t count = exits.size();
        Table<Real> onward(pieces(count, exits_at_once) * exits_at_once, scaled_.legs.columns);
        Table<Real> nearest(onward.rows, scaled_.longest.columns);  // the least of each block
        std::fill(nearest.begin(), nearest.end(), 2);
        std::vector<std::vector<Spread>> spreads;
        size_t most_entries = 0;
        for (size_t exit = 0; exit < count; ++exit) {
            scaled_.copy_onward(exits_.sites[exits[exit].position], onward.row(exit));
            for (size_t to = 0; to < onward.columns; ++to)
                nearest.row(exit)[to / block] =
                    lesser(nearest.row(exit)[to / block], onward.row(exit)[to]);
            spreads.push_back(spread(exits[exit]));
            most_entries = std::max(most_entries, exits[exit].entries.size());
        }

        Table<Chords> chords(count, vectors_);
        for (size_t vector = 0; vector < vectors_; ++vector, job_.checkpoint(count))
            for (size_t first = 0; first < count; first += exits_at_once) {
                const size_t end = std::min(first + exits_at_once, count);
                Curve curves[exits_at_once] = {};
                for (size_t exit = first; exit < end; ++exit)
                    place_levels(spreads[exit][vector],
                                 scaled_.to_site.row(exits[exit].position)[vector],
                                 curves[exit - first]);
                evaluate(vector, onward.row(first), nearest.row(first), curves);
                for (size_t exit = first; exit < end; ++exit)
                    chords.row(exit)[vector] = join(curves[exit - first]);
            }

        for (size_t way = 0; way < most_entries; way += entries_at_once)
            for (size_t exit = 0; exit < count; ++exit)
                if (way < exits[exit].entries.size())
                    sum_chords(chords.row(exit), way, exits[exit]);
    }

    Real crossing(const Exit<double>& exit, size_t way) const {
        return scaled_.time(links_.crossing(exit.links[way]));
    }

    std::vector<Spread> spread(const Exit<double>& exit) const {
        std::vector<Spread> spreads(vectors_);
        for (size_t way = 0; way < exit.entries.size(); ++way) {
            const Lanes* times = scaled_.to_site.row(exit.entries[way]);
            const Real crossing_time = crossing(exit, way);
            for (size_t vector = 0; vector < vectors_; ++vector) {
                const Lanes y = times[vector] + crossing_time;
                auto& [lowest, second, highest] = spreads[vector];
                second = lesser(second, greater(lowest, y));
                lowest = lesser(lowest, y);
                highest = greater(highest, y);
            }
        }
        return spreads;
    }

    // Spans the arrivals. Nobody gains by coming out later than they can reach the exit `today`.
    static void place_levels(const Spread& arrivals, Lanes today, Curve& curve) {
        Lanes y = curve.y[0] = arrivals.lowest;
        for (int level = 1; level < levels; ++level) {
            const Real left = Real(levels - level);
            const Lanes step = lesser((today - y) / (left + 1), (arrivals.highest - y) / left);
            y = greater(y + greater(step, Lanes{}), lesser(arrivals.second, arrivals.highest));
            curve.y[level] = y;
        }
    }

    // Sums f for a few exits, a block of destinations at a time. That keeps the rounding margin
    // small, and lets a block be skipped when even its best case gains nothing.
    [[gnu::noinline]] void evaluate(size_t vector, const Real* onward, const Real* nearest,
                                    Curve* curves) const {
        const auto* legs = scaled_.legs.row(vector);
        const size_t destinations = scaled_.legs.columns;
        Lanes horizon[exits_at_once];
        for (size_t exit = 0; exit < exits_at_once; ++exit) horizon[exit] = curves[exit].y[0];
        for (size_t begin = 0; begin < destinations; begin += block) {
            const Lanes longest = scaled_.longest.row(vector)[begin / block];
            Lanes most{};
            for (size_t exit = 0; exit < exits_at_once; ++exit) {
                const Lanes slack =
                    longest - nearest[exit * scaled_.longest.columns + begin / block];
                most = greater(most, slack - curves[exit].y[0]);
            }
            if (!any(Vector<Byte>(most))) continue;

            const size_t end = std::min(begin + block, destinations);
            Lanes part[exits_at_once][levels] = {};
            for (size_t to = begin; to < end; ++to)
                for (size_t exit = 0; exit < exits_at_once; ++exit) {
                    const Lanes slack = legs[to].direct - onward[exit * destinations + to];
                    horizon[exit] = greater(horizon[exit], slack);
                    for (int level = 0; level < levels; ++level)
                        part[exit][level] +=
                            legs[to].trips * greater(slack - curves[exit].y[level], Lanes{});
                }
            for (size_t exit = 0; exit < exits_at_once; ++exit)
                for (int level = 0; level < levels; ++level)
                    curves[exit].f[level] += part[exit][level];
        }
        for (size_t exit = 0; exit < exits_at_once; ++exit) curves[exit].y[levels] = horizon[exit];
    }

    static Chords join(Curve& curve) {
        auto& [y, f] = curve;
        Chords chords;
        for (int level = levels - 1; level >= 0; --level) {
            y[level] = lesser(y[level], y[levels]);
            const Lanes width = greater(y[level + 1] - y[level], Lanes{} + Tables::tiny);
            chords.slope[level] = (f[level] - f[level + 1]) / width;
            chords.intercept[level] = (f[level] + chords.slope[level] * y[level]) * Tables::raised;
        }
        return chords;
    }

    // Bounds a few entries, from `first` on, by the highest chord at each origin's arrival.
    [[gnu::noinline]] void sum_chords(const Chords* chords, size_t first,
                                      Exit<double>& exit) const {
        const Lanes* times[entries_at_once];
        Real crossings[entries_at_once];
        Lanes sums[entries_at_once] = {};
        for (size_t entry = 0; entry < entries_at_once; ++entry) {
            const size_t way = std::min(first + entry, exit.entries.size() - 1);
            times[entry] = scaled_.to_site.row(exit.entries[way]);
            crossings[entry] = crossing(exit, way);
        }
        for (size_t vector = 0; vector < vectors_; ++vector)
            for (size_t entry = 0; entry < entries_at_once; ++entry) {
                const Lanes y = times[entry][vector] + crossings[entry];
                Lanes height{};
                for (int level = 0; level < levels; ++level)
                    height = greater(
                        height, chords[vector].intercept[level] - chords[vector].slope[level] * y);
                sums[entry] += height;
            }
        for (size_t entry = 0; entry < entries_at_once; ++entry)
            if (first + entry < exit.gains.size())
                exit.gains[first + entry] = sum_lanes<Real>(sums[entry]);
    }

    const Links& links_;
    Job& job_;
    const Exits exits_;
    const Tables scaled_;
    const size_t vectors_;
};
