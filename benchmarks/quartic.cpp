// The solution that is too slow: every portal scored on its own, O(n^4). It is otherwise right,
// and vectorises well. Build: g++ -std=c++17 -O3 -march=native quartic.cpp

#include "contest.hpp"

int main() {
    const auto [n, shortest, trips] = read_and_shorten();
    int64_t best = INT64_MAX;
    for (size_t i = 0; i < n; ++i)
        for (size_t j = 0; j < i; ++j) {
            int64_t total = 0;
            for (size_t from = 0; from < n; ++from) {
                const int to_i = shortest[from * n + i], to_j = shortest[from * n + j];
                for (size_t to = 0; to < n; ++to) {
                    const int via =
                        std::min(to_i + shortest[j * n + to], to_j + shortest[i * n + to]);
                    total += int64_t(trips[from * n + to]) * std::min(shortest[from * n + to], via);
                }
            }
            best = std::min(best, total);
        }
    std::printf("%lld\n", static_cast<long long>(best));
}
