// Both directions of every link, grouped by the site where they come out. The bound and the
// sweep do their costly step once for each exit, and share it among that exit's entries.
// Twin: _engine/numpy/exits.py
#pragma once

#include "job.hpp"
#include "nearby.hpp"
#include "travel.hpp"

template <class Gain>
struct Exit {
    Index position;  // in `Exits::sites`, as the entries are too
    View<Index> links;
    std::vector<Index> entries;  // each link's other end
    std::vector<Gain> gains;     // G(entry, exit), for the caller to add up
};

class Exits {
  public:
    std::vector<Index> sites;  // those that some link ends at, neighbours together

    template <class Time>
    Exits(const Travel<Time>& travel, const Links& links, Job& job)
        : links_(links),
          position_(travel.sites()),
          start_(travel.sites() + 1),
          grouped_(2 * links.size()) {
        for (const View<Index>& ends : {links.first, links.second})
            for (Index site : ends) ++start_[site + 1];
        const auto time = [&](size_t site, size_t origin) {
            return travel.to_site.row(site)[origin];
        };
        for (Index site : nearby_order(travel.sites(), travel.origins(), time)) {
            position_[site] = Index(sites.size());
            if (start_[site + 1]) sites.push_back(site);
        }
        std::partial_sum(start_.begin(), start_.end(), start_.begin());
        std::vector<size_t> next = start_;
        // In this order each exit's entries rise, so that neighbouring exits read the same rows.
        for (const View<Index>& ends : {links.second, links.first})
            for (Index link = 0; link < ends.size(); ++link) {
                grouped_[next[ends[link]]++] = link;
                if (link % 65536 == 0) job.checkpoint();
            }
    }

    // Has `fill` work out the gains for a few exits at a time, so that they share what is in the
    // cache. Returns G(i, j) + G(j, i) for each link; two terms add the same in either order.
    template <class Gain, class Fill>
    Table<Gain> add_both_ways(Job& job, Fill fill) const {
        Table<Gain> sums(links_.size());
        std::mutex adding;
        job.run(sites.size(), 16, [&](size_t begin, size_t end) {
            std::vector<Exit<Gain>> exits;
            for (size_t index = begin; index < end; ++index)
                exits.push_back(at<Gain>(sites[index]));
            fill(exits);
            const std::lock_guard lock(adding);
            for (const Exit<Gain>& exit : exits)
                for (size_t way = 0; way < exit.gains.size(); ++way)
                    sums[exit.links[way]] += exit.gains[way];
        });
        return sums;
    }

  private:
    template <class Gain>
    Exit<Gain> at(Index site) const {
        const size_t count = start_[site + 1] - start_[site];
        Exit<Gain> exit{position_[site],
                        {&grouped_[start_[site]], count},
                        std::vector<Index>(count),
                        std::vector<Gain>(count)};
        for (size_t way = 0; way < count; ++way) {
            const Index link = exit.links[way];
            exit.entries[way] = position_[links_.first[link] + links_.second[link] - site];
        }
        return exit;
    }

    const Links& links_;
    std::vector<Index> position_;
    std::vector<size_t> start_;
    Table<Index> grouped_;
};
