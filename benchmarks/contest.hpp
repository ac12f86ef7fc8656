// What the C++ contest solutions share: buffered input, and shortest times.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <vector>

inline char buffer[1 << 16];
inline size_t buffered = 0, consumed = 0;

inline int next_byte() {
    if (consumed == buffered) {
        buffered = std::fread(buffer, 1, sizeof buffer, stdin);
        consumed = 0;
        if (buffered == 0) return EOF;
    }
    return buffer[consumed++];
}

inline int next_number() {
    int byte = next_byte(), number = 0;
    while (byte != EOF && byte < '0') byte = next_byte();
    for (; byte >= '0'; byte = next_byte()) number = number * 10 + (byte - '0');
    return number;
}

struct Input {
    size_t n;
    std::vector<int> shortest, trips;
};

inline Input read_and_shorten() {
    const size_t n = next_number();
    const int visits = next_number();
    std::vector<int> shortest(n * n), trips(n * n);
    for (int& time : shortest) time = next_number();
    for (int visit = 1, from = next_number() - 1; visit < visits; ++visit) {
        const int to = next_number() - 1;
        ++trips[from * n + to];
        from = to;
    }

    // Floyd-Warshall. Two times add up to at most 2e9, which fits an int.
    for (size_t via = 0; via < n; ++via)
        for (size_t from = 0; from < n; ++from) {
            if (from == via) continue;
            int* __restrict row = &shortest[from * n];
            const int* __restrict onward = &shortest[via * n];
            const int first = row[via];
            for (size_t to = 0; to < n; ++to) row[to] = std::min(row[to], first + onward[to]);
        }

    return {n, std::move(shortest), std::move(trips)};
}
