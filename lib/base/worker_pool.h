// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <sys/types.h>
#include <memory>

namespace gr::fading::dsp {

/*!
 * Threads that sleep until the caller shares out a job. Running one does not allocate, except the
 * first in a forked process, which starts threads of its own.
 */
class worker_pool
{
public:
    explicit worker_pool(std::size_t num_helpers);
    worker_pool(const worker_pool&) = delete;
    worker_pool& operator=(const worker_pool&) = delete;
    ~worker_pool();

    //! Calls job(0) on this thread and job(1) to job(parts - 1) on the helpers, and waits for all.
    template <typename Job>
    void run(std::size_t parts, const Job& job)
    {
        run(parts, &job, [](const void* erased, std::size_t part) {
            (*static_cast<const Job*>(erased))(part);
        });
    }

private:
    using caller = void (*)(const void*, std::size_t);

    class crew;

    void run(std::size_t parts, const void* job, caller call);
    void abandon_inherited_crew();

    std::size_t d_num_helpers;
    pid_t d_process;
    std::unique_ptr<crew> d_crew;
};

} // namespace gr::fading::dsp
