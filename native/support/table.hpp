// Row-major tables: `View` borrows its cells and `Table` owns them. A list is one column.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "simd.hpp"

using std::size_t;
using Index = uint32_t;  // a site, or a position in a list of links

constexpr size_t pieces(size_t count, size_t piece) { return (count + piece - 1) / piece; }

struct Free {
    void operator()(void* memory) const { std::free(memory); }
};
using Memory = std::unique_ptr<void, Free>;

// Zeroed memory, aligned for any vector. Large blocks ask for huge pages: the first touch of
// many small pages costs more than the loops that fill them.
inline Memory allocate(size_t bytes) {
    constexpr size_t huge_page = 2 << 20;
    const bool large = bytes >= huge_page / 4;
    const size_t reserved = large ? pieces(bytes, huge_page) * huge_page : bytes + !bytes;
    void* memory;
    if (posix_memalign(&memory, large ? huge_page : 64, reserved)) throw std::bad_alloc();
#ifdef __linux__
    if (large) madvise(memory, reserved, MADV_HUGEPAGE);
    // Filling a gigabyte would hold up Ctrl-C. Linux zeroes dropped pages as they are touched.
    if (bytes > 32 * huge_page && madvise(memory, reserved, MADV_DONTNEED) == 0)
        return Memory(memory);
#endif
    return Memory(std::memset(memory, 0, bytes));
}

template <class Cell>
struct View {
    Cell* cells = nullptr;
    size_t rows = 0, columns = 1;

    size_t size() const { return rows * columns; }
    Cell* row(size_t index) const { return cells + index * columns; }
    Cell& operator[](size_t index) const { return cells[index]; }
    Cell* begin() const { return cells; }
    Cell* end() const { return cells + size(); }
};

// Of cells that are not negative; 0 if there are none.
template <class Cell>
Cell largest(const View<Cell>& table) {
    Cell most = 0;
    for (Cell cell : table) most = greater(most, cell);
    return most;
}

template <class Cell>
struct Table : View<Cell> {
    Memory memory;

    explicit Table(size_t row_count = 0, size_t column_count = 1)
        : View<Cell>{nullptr, row_count, column_count},
          memory(allocate(this->size() * sizeof(Cell))) {
        this->cells = static_cast<Cell*>(memory.get());
    }
};
