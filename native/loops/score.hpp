// The exact saving of each link, one link at a time. O(links * origins * destinations) at most.
// An origin gains only by reaching one end sooner through the other, so it is summed in one
// direction or not at all. Twin: _engine/numpy/score.py
#pragma once

#include "../support/job.hpp"
#include "../support/simd.hpp"
#include "../support/travel.hpp"

// What one origin's trips gain by coming out at `exit` at time `arrival`.
template <class Time>
auto origin_gain(const Travel<Time>& travel, size_t origin, Index exit, Time arrival) {
    using Total = typename Travel<Time>::Total;
    const auto* trips = travel.trips.row(origin);
    const Time* direct = travel.direct.row(origin);
    const Time* onward = travel.from_site.row(exit);
    const size_t destinations = travel.destinations();
    Total gain = 0;
    size_t to = 0;
    if constexpr (std::is_same_v<Time, uint32_t>) {
        using Narrow = Vector<uint32_t>;
        using Wide = Vector<uint64_t>;
        Wide gains{};
        for (; to + lanes<Time> <= destinations; to += lanes<Time>) {
            const Narrow today = load<Narrow>(direct + to),
                         via = arrival + load<Narrow>(onward + to);
            const Wide saved = Wide(today - lesser(today, via)), count = load<Wide>(trips + to);
            gains += multiply_low(saved, count) + multiply_low(saved >> 32, count >> 32);
        }
        gain = sum_lanes<uint64_t>(gains);
    }
#pragma omp simd reduction(+ : gain)
    for (size_t rest = to; rest < destinations; ++rest) {
        const Time via = arrival + onward[rest], saved = direct[rest] - via;
        gain += Total(trips[rest]) * (via < travel.to_beat(direct[rest]) ? saved : 0);
    }
    return gain;
}

// Returns the savings, and how many origins had to be summed in all.
template <class Time>
auto score(const Travel<Time>& travel, const Links& links, Job& job) {
    constexpr size_t block = 32;  // origins whose rows stay in the cache while the links pass by
    Table<typename Travel<Time>::Total> savings(links.size());
    std::atomic<size_t> summed{0};
    job.expect(links.size() * travel.origins());
    job.run(links.size(), std::clamp<size_t>(links.size() / 8, 4, 32),
            [&](size_t begin, size_t end) {
                for (size_t low = 0; low < travel.origins(); low += block) {
                    const size_t high = std::min(low + block, travel.origins());
                    size_t count = 0;
                    for (size_t link = begin; link < end; ++link) {
                        const Index ends[2] = {links.first[link], links.second[link]};
                        const Time* times[2] = {travel.to_site.row(ends[0]),
                                                travel.to_site.row(ends[1])};
                        const Time crossing = Time(links.crossing(link));
                        for (size_t origin = low; origin < high; ++origin) {
                            const bool far = times[0][origin] < times[1][origin];
                            const Time arrival = times[!far][origin] + crossing;
                            if (arrival >= times[far][origin]) continue;
                            savings[link] += origin_gain(travel, origin, ends[far], arrival);
                            ++count;
                        }
                    }
                    summed += count;
                    job.checkpoint((end - begin) * (high - low));
                }
            });
    return std::pair(std::move(savings), summed.load());
}
