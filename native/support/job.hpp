// One call's work, spread over threads, with progress and cancellation.
// Threads live for one `run` only, so there is no pool to share between callers or lose in a fork.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "helpers.hpp"
#include "table.hpp"

struct Cancelled {};

class Job {
  public:
    // `poll` is told the share done, on the calling thread only, and returns false to cancel.
    Job(size_t threads, std::function<bool(double)> poll)
        : threads_(threads), poll_(std::move(poll)) {}

    // Sets the amount of work that the calls to `checkpoint` will add up to.
    void expect(size_t work) { expected_ = work; }

    // Loops call this every few milliseconds at most. It throws once the job is cancelled.
    void checkpoint(size_t work = 0) {
        if (work) done_ += work;
        if (std::this_thread::get_id() == caller_) poll_if_due();
        if (cancelled_) throw Cancelled{};
    }

    // Calls `task(begin, end)` on consecutive ranges of `step` items that cover `count`.
    void run(size_t count, size_t step, const std::function<void(size_t, size_t)>& task) {
        std::atomic<size_t> next{0};
        const auto work = [&] {
            try {
                for (size_t begin; (begin = next.fetch_add(step)) < count; checkpoint())
                    task(begin, std::min(begin + step, count));
            } catch (const Cancelled&) {
            } catch (...) {
                if (!cancelled_.exchange(true)) failure_ = std::current_exception();
            }
        };
        Helpers helpers(std::clamp<size_t>(pieces(count, step), 1, threads_) - 1, work);
        work();
        while (!helpers.finish(interval)) poll_if_due();
        if (failure_) std::rethrow_exception(failure_);
        if (cancelled_) throw Cancelled{};
    }

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds interval{50};

    void poll_if_due() {
        if (cancelled_ || Clock::now() < next_poll_) return;
        if (!poll_(std::min(1.0, double(done_) / double(expected_)))) cancelled_ = true;
        next_poll_ = Clock::now() + interval;
    }

    const size_t threads_;
    const std::function<bool(double)> poll_;
    const std::thread::id caller_ = std::this_thread::get_id();
    Clock::time_point next_poll_ = Clock::now() + interval;
    size_t expected_ = 1;
    std::atomic<size_t> done_{0};
    std::atomic<bool> cancelled_{false};
    std::exception_ptr failure_;  // the first, which an outer `run` passes on too
};
