// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine.h"

#include "base/interrupt.h"
#include <pthread.h>
#include <set>
#include <stdexcept>

namespace gr::fading::dsp {

//! Every engine. A fork waits for their calls to end, so the child finds each whole and unlocked.
class engine::census
{
public:
    //! It is never destroyed, since a thread may outlive the program's static objects.
    static census& all()
    {
        static auto* const only = new census;
        return *only;
    }

    void add(engine* member)
    {
        const std::lock_guard held(d_mutex);
        d_members.insert(member);
    }

    void remove(engine* member)
    {
        const std::lock_guard held(d_mutex);
        d_members.erase(member);
    }

private:
    census() { pthread_atfork(lock_all, unlock_all, unlock_all); }

    static void lock_all()
    {
        all().d_mutex.lock();
        for (engine* member : all().d_members) {
            member->d_turnstile.lock();
            member->d_mutex.lock();
        }
    }

    static void unlock_all()
    {
        for (engine* member : all().d_members) {
            member->d_mutex.unlock();
            member->d_turnstile.unlock();
        }
        all().d_mutex.unlock();
    }

    std::mutex d_mutex;
    std::set<engine*> d_members;
};

engine::engine(std::shared_ptr<const channel_spec> spec)
    : d_stream(std::make_unique<stream>(std::move(spec)))
{
    census::all().add(this);
}

engine::~engine() { census::all().remove(this); }

engine::access engine::lock()
{
    // A mutex alone is unfair: a busy stream would take it back before a waiting setter woke.
    // The setter holds the turnstile while it waits, so the stream has to queue behind it.
    const std::lock_guard turn(d_turnstile);
    std::unique_lock held(d_mutex);
    return { std::move(held), d_stream.get() };
}

void engine::skip(sample_time samples)
{
    while (samples != 0) {
        samples -= lock()->skip(samples, timeline::changes_per_slice);
        if (samples != 0) {
            check_interrupt();
        }
    }
}

void engine::restart(std::shared_ptr<const channel_spec> spec, bool keep_time)
{
    auto fresh = std::make_unique<stream>(std::move(spec));
    const access running = lock();
    const channel_spec& before = *running->spec();
    const channel_spec& after = *fresh->spec();
    if (before.num_inputs() != after.num_inputs() || before.num_outputs() != after.num_outputs() ||
        before.interpolation != after.interpolation || before.num_gains() != after.num_gains()) {
        throw std::invalid_argument("a running channel cannot change its ports or paths");
    }
    if (keep_time) {
        fresh->skip(running->now() - fresh->now());
    }
    d_stream.swap(fresh);
}

probe engine::make_probe()
{
    const access running = lock();
    return { running->spec(), running->changes().save() };
}

} // namespace gr::fading::dsp
