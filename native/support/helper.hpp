// A thread that starts on another core than its caller's. Left to itself, Linux often queues a new
// thread behind its parent for several milliseconds, which is longer than most loops here run.
#pragma once

#include <pthread.h>
#include <sched.h>

#include <optional>

// Runs `work`, which must outlive the thread and not throw. Gives nothing if no thread can start.
template <class Work>
std::optional<pthread_t> start_helper(Work& work) {
    pthread_attr_t settings;
    if (pthread_attr_init(&settings)) return {};
#ifdef __GLIBC__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1) {
        CPU_CLR(sched_getcpu(), &cores);
        pthread_attr_setaffinity_np(&settings, sizeof cores, &cores);
    }
#endif
    const auto start = [](void* task) -> void* {
        (*static_cast<Work*>(task))();
        return nullptr;
    };
    pthread_t thread;
    const int failed = pthread_create(&thread, &settings, start, &work);
    pthread_attr_destroy(&settings);
    return failed ? std::nullopt : std::optional(thread);
}
