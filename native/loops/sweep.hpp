// The exact saving of many links that share one crossing time. For one origin and one exit, each
// trip drops into the bin of the latest arrival that still helps it, and a running sum over the
// bins gives f at every entry. O(origins * exits * (destinations * log(sites) + sites)).
// Twin: _engine/numpy/sweep.py
#pragma once

#include "../support/exits.hpp"

template <class Time>
class Sweep {
    using Total = typename Travel<Time>::Total;

  public:
    Sweep(const Travel<Time>& travel, const Links& links, Job& job)
        : travel_(travel),
          job_(job),
          exits_(travel, links, job),
          levels_(travel.origins()),
          level_of_(travel.origins(), exits_.sites.size()) {
        const Time crossing = Time(links.crossing(0));
        job.run(travel.origins(), 16, [&](size_t begin, size_t end) {
            for (size_t origin = begin; origin < end; ++origin) sort_arrivals(origin, crossing);
        });
    }

    Table<Total> savings() {
        job_.expect(exits_.sites.size() * travel_.origins());
        return exits_.add_both_ways<Total>(job_, [&](std::vector<Exit<Total>>& exits) {
            Scratch scratch(travel_.destinations(), exits_.sites.size());
            for (size_t origin = 0; origin < travel_.origins(); ++origin) {
                for (Exit<Total>& exit : exits) add(origin, exit, scratch);
                job_.checkpoint(exits.size());
            }
        });
    }

  private:
    struct Bin {
        Total trips, gain;
    };

    struct Scratch {
        Scratch(size_t destinations, size_t sites)
            : helped(destinations),
              level(destinations),
              latest(destinations),
              bins(sites),
              f(sites) {}

        std::vector<Index> helped, level;
        std::vector<Time> latest;
        std::vector<Bin> bins;
        std::vector<Total> f;
    };

    // An origin's levels are the distinct times at which it can come out of a link, in order.
    void sort_arrivals(size_t origin, Time crossing) {
        std::vector<std::pair<Time, Index>> arrivals;
        for (Index site : exits_.sites)
            arrivals.emplace_back(travel_.to_site.row(site)[origin] + crossing, arrivals.size());
        std::sort(arrivals.begin(), arrivals.end());
        std::vector<Time>& levels = levels_[origin];
        for (const auto& [arrival, position] : arrivals) {
            if (levels.empty() || levels.back() != arrival) levels.push_back(arrival);
            level_of_.row(origin)[position] = Index(levels.size() - 1);
        }
    }

    void add(size_t origin, Exit<Total>& exit, Scratch& scratch) const {
        auto& [helped, level, latest, bins, f] = scratch;
        const std::vector<Time>& levels = levels_[origin];
        const auto* trips = travel_.trips.row(origin);
        const Time* direct = travel_.direct.row(origin);
        const Time* onward = travel_.from_site.row(exits_.sites[exit.position]);

        size_t count = 0;
        const Time earliest = levels[0];
        for (size_t to = 0; to < travel_.destinations(); ++to) {
            const Time limit = travel_.to_beat(direct[to]);
            const Time deadline = limit - std::min(limit, onward[to]);
            helped[count] = Index(to);
            latest[count] = deadline;
            count += (trips[to] > 0) & (earliest < deadline);
        }
        if (count == 0) return;

        // All the binary searches take each step together, so none waits on a branch or a load.
        std::fill_n(level.begin(), count, 0);
        for (size_t span = levels.size(); span > 1; span -= span / 2) {
            const Index half = Index(span / 2);
            for (size_t leg = 0; leg < count; ++leg)
                level[leg] += half & -Index(levels[level[leg] + half] < latest[leg]);
        }

        Index top = 0;
        for (size_t leg = 0; leg < count; ++leg) {
            const Index to = helped[leg], at = level[leg];
            bins[at].trips += trips[to];
            bins[at].gain += Total(trips[to]) * (direct[to] - onward[to] - levels[at]);
            top = std::max(top, at);
        }

        Bin above{};
        for (Index at = top + 1; at-- > 0; bins[at] = {}) {
            f[at] = above.gain += bins[at].gain;
            above.trips += bins[at].trips;
            if (at > 0) above.gain += above.trips * (levels[at] - levels[at - 1]);
        }
        const Index* level_of = level_of_.row(origin);
        for (size_t way = 0; way < exit.entries.size(); ++way)
            exit.gains[way] += f[level_of[exit.entries[way]]];
        std::fill_n(f.begin(), top + 1, 0);
    }

    const Travel<Time>& travel_;
    Job& job_;
    const Exits exits_;
    std::vector<std::vector<Time>> levels_;
    Table<Index> level_of_;  // origins x sites in use
};
