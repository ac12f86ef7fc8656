// A first bound on every portal, in 16-bit integers that are always rounded the safe way.
// Both halves of the bound are sums of hinges, weight * max(0, knot - value), which take three
// instructions for a whole vector. It needs shortest times. See docs/algorithm.md.
// O(origins * sites * (destinations + sites)). Twin: _engine/numpy/coarse.py
#pragma once

#include <array>
#include <cmath>
#include <numeric>

#include "../support/job.hpp"
#include "../support/simd.hpp"
#include "../support/travel.hpp"

template <class Time>
class CoarseBound {
  public:
    CoarseBound(const Travel<Time>& travel, Job& job)
        : travel_(travel),
          job_(job),
          time_shift_(shift_to_fit(travel.direct)),
          trip_shift_(shift_to_fit(travel.trips)),
          trips_(shrunk(travel.trips, trip_shift_, true)),
          direct_(shrunk(travel.direct, time_shift_, true)),
          to_site_(shrunk(travel.to_site, time_shift_, false)),
          from_site_(shrunk(travel.from_site, time_shift_, false)),
          middles_(place_middles()),
          slope_scale_(scale_for_slopes()) {}

    // One for each two sites, in the order of `all_pairs`.
    Table<double> ceilings() {
        const size_t sites = travel_.sites();
        const double unit = std::ldexp(1 / slope_scale_, time_shift_ + trip_shift_);
        Table<double> sums(sites * (sites - 1) / 2);
        std::mutex adding;
        job_.expect(sites);
        job_.run(sites, 2 * at_once, [&](size_t begin, size_t end) {
            const Table<double> gains = sum_chords(begin, pieces(end - begin, at_once) * at_once);
            const std::lock_guard lock(adding);
            for (size_t exit = begin; exit < end; ++exit)
                for (size_t entry = 0; entry < sites; ++entry) {
                    const size_t low = std::min(entry, exit), high = std::max(entry, exit);
                    if (low < high)
                        sums[low * sites - low * (low + 3) / 2 + high - 1] +=
                            unit * gains.row(exit - begin)[entry];
                }
            job_.checkpoint(end - begin);
        });
        return sums;
    }

  private:
    using Small = uint16_t;
    using Lanes = Vector<Small>;
    static constexpr int bits = 13;
    static constexpr Small most = (1 << bits) - 1;
    static constexpr size_t block = 32 * lanes<Small>;  // 64 products fit in a 32-bit lane
    static constexpr size_t at_once = 8;

    // Both are exits x origins.
    struct Hinges {
        Table<Small> weights, knots;
    };

    template <class Cell>
    static int shift_to_fit(const View<Cell>& table) {
        int shift = 0;
        for (Cell cell = largest(table); cell >= most; cell >>= 1) ++shift;
        return shift;
    }

    // Pads the rows and the columns with zeros, to whole steps of `add_hinges`.
    template <class Cell>
    Table<Small> shrunk(const View<Cell>& table, int shift, bool round_up) const {
        Table<Small> small(pieces(table.rows, at_once) * at_once,
                           pieces(table.columns, lanes<Small>) * lanes<Small>);
        const Cell spill = round_up ? (Cell(1) << shift) - 1 : 0;
        for (size_t row = 0; row < table.rows; ++row, job_.checkpoint())
            for (size_t at = 0; at < table.columns; ++at)
                small.row(row)[at] =
                    Small(lesser<Cell>((table.row(row)[at] + spill) >> shift, most));
        return small;
    }

    // For each origin, half its mean time to a site, but no less than the time to its nearest.
    std::vector<Small> place_middles() const {
        std::vector<uint32_t> total(to_site_.columns);
        std::vector<Small> middles(to_site_.columns, most);
        for (size_t site = 0; site < travel_.sites(); ++site)
            for (size_t origin = 0; origin < total.size(); ++origin) {
                const Small time = to_site_.row(site)[origin];
                total[origin] += time;
                middles[origin] = lesser(middles[origin], time ? time : most);
            }
        for (size_t origin = 0; origin < total.size(); ++origin)
            middles[origin] = greater(middles[origin], Small(total[origin] / travel_.sites() / 2));
        return middles;
    }

    // No slope is steeper than its origin has trips. A power of two, so that scaling is exact.
    double scale_for_slopes() const {
        uint32_t steepest = 1;
        for (size_t row = 0; row < trips_.rows; ++row)
            steepest = greater(steepest, std::accumulate(trips_.row(row), trips_.row(row + 1), 0u));
        return std::ldexp(1.0, bits - 1 - std::ilogb(steepest));
    }

    // Adds the sum of weights * max(0, knots - level - values) for a few rows of values.
    [[gnu::noinline]] static void add_hinges(const Small* weights, const Small* knots, Small level,
                                             const Table<Small>& values, size_t first, double* sums,
                                             size_t stride) {
        for (size_t begin = 0; begin < values.columns; begin += block) {
            Vector<uint32_t> parts[at_once] = {};
            for (size_t at = begin; at < std::min(begin + block, values.columns);
                 at += lanes<Small>) {
                const Lanes weight = load<Lanes>(weights + at);
                const Lanes knot = excess(load<Lanes>(knots + at), Lanes{} + level);
                for (size_t row = 0; row < at_once; ++row)
                    parts[row] += multiply_pairs(
                        weight, excess(knot, load<Lanes>(values.row(first + row) + at)));
            }
            for (size_t row = 0; row < at_once; ++row) {
                const auto wide = Vector<uint64_t>(parts[row]);
                sums[row * stride] +=
                    double(int64_t(sum_lanes<uint64_t>((wide & UINT32_MAX) + (wide >> 32))));
            }
        }
    }

    // Returns f as exits x origins, at the middle level or else at 0.
    Table<double> evaluate(size_t begin, size_t count, bool middle) const {
        Table<double> f(count, to_site_.columns);
        for (size_t origin = 0; origin < travel_.origins(); ++origin)
            for (size_t exit = 0; exit < count; exit += at_once)
                add_hinges(trips_.row(origin), direct_.row(origin), middle ? middles_[origin] : 0,
                           from_site_, begin + exit, &f.row(exit)[origin], f.columns);
        job_.checkpoint();
        return f;
    }

    // Each of the two chords ends in a hinge, whose weight is the change of slope there.
    std::array<Hinges, 2> join(size_t begin, size_t count) const {
        const Table<double> top = evaluate(begin, count, false),
                            half = evaluate(begin, count, true);
        const auto table = [&] { return Table<Small>(count, top.columns); };
        Hinges inner{table(), table()}, outer{table(), table()};
        const auto slope = [&](double fall, int width) {
            return int(std::ceil(fall * slope_scale_ / greater(width, 1)));
        };
        const int rounding = time_shift_ ? 2 : 0;
        for (size_t exit = 0; exit < count; ++exit)
#pragma omp simd
            for (size_t origin = 0; origin < top.columns; ++origin) {
                const size_t at = exit * top.columns + origin;
                const int end = lesser<int>(to_site_.row(begin + exit)[origin] + rounding, most);
                const int middle = lesser<int>(middles_[origin], end);
                const int gentle = slope(half[at], end - middle);
                inner.weights[at] = Small(greater(slope(top[at] - half[at], middle) - gentle, 0));
                inner.knots[at] = Small(middle);
                outer.weights[at] = Small(gentle);
                outer.knots[at] = Small(end);
            }
        return {std::move(inner), std::move(outer)};
    }

    // Returns the bound on G as exits x entries.
    Table<double> sum_chords(size_t begin, size_t count) const {
        Table<double> gains(count, to_site_.rows);
        for (const auto& [weights, knots] : join(begin, count))
            for (size_t entry = 0; entry < to_site_.rows; entry += at_once)
                for (size_t exit = 0; exit < count; ++exit)
                    add_hinges(weights.row(exit), knots.row(exit), 0, to_site_, entry,
                               &gains.row(exit)[entry], 1);
        return gains;
    }

    const Travel<Time>& travel_;
    Job& job_;
    const int time_shift_, trip_shift_;
    const Table<Small> trips_, direct_, to_site_, from_site_;
    const std::vector<Small> middles_;
    const double slope_scale_;
};
