// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/interrupt.h"
#include "control/timeline.h"
#include <memory>
#include <mutex>

namespace gr::fading::dsp {

//! A lock that is taken in turn. A fork waits for its holder, so the child finds it free.
class fair_lock
{
public:
    fair_lock();
    fair_lock(const fair_lock&) = delete;
    fair_lock& operator=(const fair_lock&) = delete;
    ~fair_lock();

    std::unique_lock<std::mutex> take();

private:
    class census;

    std::mutex d_turnstile;
    std::mutex d_mutex;
};

//! Exclusive use of something, for as long as this lives.
template <typename T>
class locked
{
public:
    locked(std::unique_lock<std::mutex> lock, T* held) : d_lock(std::move(lock)), d_held(held) {}

    T* operator->() const { return d_held; }

    //! Hands the lock on, for something that it also covers.
    template <typename Part>
    locked<Part> narrowed(Part& part) &&
    {
        return { std::move(d_lock), &part };
    }

private:
    std::unique_lock<std::mutex> d_lock;
    T* d_held;
};

//! A stream that any thread may use.
template <typename Stream>
class guarded
{
public:
    using access = locked<Stream>;

    explicit guarded(std::unique_ptr<Stream> running) : d_stream(std::move(running)) {}

    access lock()
    {
        auto held = d_lock.take();
        return { std::move(held), d_stream.get() };
    }

    //! Lets time pass. Across many scripted changes it can be interrupted, and then stops part way.
    void skip(sample_time samples)
    {
        while (samples != 0) {
            samples -= lock()->skip(samples, timeline::changes_per_slice);
            if (samples != 0) {
                check_interrupt();
            }
        }
    }

protected:
    //! Needs the lock.
    void swap(std::unique_ptr<Stream>& other) { d_stream.swap(other); }

private:
    std::unique_ptr<Stream> d_stream;
    fair_lock d_lock;
};

} // namespace gr::fading::dsp
