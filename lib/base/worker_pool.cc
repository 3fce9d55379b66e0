// SPDX-License-Identifier: GPL-3.0-or-later
#include "worker_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <tuple>
#include <unistd.h>
#include <vector>

namespace gr::fading::dsp {
namespace {

using clock = std::chrono::steady_clock;

constexpr std::chrono::microseconds longest_poll(1000);

/*!
 * A thread that sleeps takes tens of microseconds to wake, and may wake on a core that is in use.
 * So it first polls, for no longer than it has worked.
 */
template <typename Done>
void wait_until(std::unique_lock<std::mutex>& lock,
                std::condition_variable& changed,
                clock::time_point began,
                Done done)
{
    const clock::time_point now = clock::now();
    const clock::time_point end = now + std::min<clock::duration>(now - began, longest_poll);
    while (!done() && clock::now() < end) {
        std::this_thread::yield();
    }
    lock.lock();
    changed.wait(lock, done);
}

} // namespace

class worker_pool::crew
{
public:
    explicit crew(std::size_t num_helpers);
    crew(const crew&) = delete;
    crew& operator=(const crew&) = delete;
    ~crew() { stop(); }

    void run(std::size_t parts, const void* job, caller call);

private:
    void serve(std::size_t part);
    void stop();

    std::mutex d_mutex;
    std::condition_variable d_started;
    std::condition_variable d_finished;
    const void* d_job = nullptr;
    caller d_call = nullptr;
    // These change under the lock, but are also watched without it.
    std::atomic<std::size_t> d_parts = 0;
    std::atomic<std::size_t> d_unfinished = 0;
    std::atomic<std::uint64_t> d_round = 0;
    std::atomic<bool> d_stopping = false;
    std::vector<std::thread> d_threads;
};

worker_pool::worker_pool(std::size_t num_helpers)
    : d_num_helpers(num_helpers), d_process(getpid()), d_crew(std::make_unique<crew>(num_helpers))
{
}

worker_pool::~worker_pool() { abandon_inherited_crew(); }

void worker_pool::run(std::size_t parts, const void* job, caller call)
{
    if (parts == 1) {
        call(job, 0);
        return;
    }
    abandon_inherited_crew();
    if (!d_crew) {
        d_crew = std::make_unique<crew>(d_num_helpers);
    }
    d_crew->run(parts, job, call);
}

void worker_pool::abandon_inherited_crew()
{
    // A fork copies no threads. Even destroying what they wait on would block for ever.
    if (const pid_t process = getpid(); process != d_process) {
        std::ignore = d_crew.release();
        d_process = process;
    }
}

worker_pool::crew::crew(std::size_t num_helpers)
{
    try {
        for (std::size_t part = 1; part <= num_helpers; ++part) {
            d_threads.emplace_back([this, part] { serve(part); });
        }
    } catch (...) {
        stop();
        throw;
    }
}

void worker_pool::crew::stop()
{
    {
        const std::lock_guard lock(d_mutex);
        d_stopping = true;
    }
    d_started.notify_all();
    for (std::thread& thread : d_threads) {
        thread.join();
    }
}

void worker_pool::crew::run(std::size_t parts, const void* job, caller call)
{
    std::unique_lock lock(d_mutex);
    d_job = job;
    d_call = call;
    d_parts = parts;
    d_unfinished = parts - 1;
    ++d_round;
    lock.unlock();
    d_started.notify_all();
    const clock::time_point began = clock::now();
    call(job, 0);
    wait_until(lock, d_finished, began, [this] { return d_unfinished == 0; });
}

void worker_pool::crew::serve(std::size_t part)
{
    clock::time_point began = clock::now();
    for (std::uint64_t round = 0;;) {
        std::unique_lock lock(d_mutex, std::defer_lock);
        wait_until(lock, d_started, began, [&] {
            return d_stopping || (d_round != round && part < d_parts);
        });
        if (d_stopping) {
            return;
        }
        round = d_round;
        lock.unlock();
        began = clock::now();
        d_call(d_job, part);
        lock.lock();
        if (--d_unfinished == 0) {
            d_finished.notify_one();
        }
    }
}

} // namespace gr::fading::dsp
