// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "probe.h"
#include "stream.h"
#include <mutex>

namespace gr::fading::dsp {

//! A running channel that any thread may use. Blocks and the numpy Channel each hold one.
class engine
{
public:
    //! Exclusive use of the stream, for as long as this lives.
    class access
    {
    public:
        stream* operator->() const { return d_stream; }

    private:
        friend class engine;
        access(std::unique_lock<std::mutex> lock, stream* running)
            : d_lock(std::move(lock)), d_stream(running)
        {
        }

        std::unique_lock<std::mutex> d_lock;
        stream* d_stream;
    };

    explicit engine(std::shared_ptr<const channel_spec> spec);
    engine(const engine&) = delete;
    engine& operator=(const engine&) = delete;
    ~engine();

    access lock();

    //! Lets time pass. Across many scripted changes it can be interrupted, and then stops part way.
    void skip(sample_time samples);

    //! Starts again from another spec with the same ports. If that fails, nothing has changed.
    void restart(std::shared_ptr<const channel_spec> spec, bool keep_time = false);

    probe make_probe();

private:
    class census;

    std::mutex d_turnstile;
    std::mutex d_mutex;
    std::unique_ptr<stream> d_stream;
};

} // namespace gr::fading::dsp
