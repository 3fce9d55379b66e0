// SPDX-License-Identifier: GPL-3.0-or-later
#include "guarded.h"

#include <pthread.h>
#include <set>

namespace gr::fading::dsp {

//! Every lock.
class fair_lock::census
{
public:
    //! It is never destroyed, since a thread may outlive the program's static objects.
    static census& all()
    {
        static auto* const only = new census;
        return *only;
    }

    void add(fair_lock* member)
    {
        const std::lock_guard held(d_mutex);
        d_members.insert(member);
    }

    void remove(fair_lock* member)
    {
        const std::lock_guard held(d_mutex);
        d_members.erase(member);
    }

private:
    census() { pthread_atfork(lock_all, unlock_all, unlock_all); }

    static void lock_all()
    {
        all().d_mutex.lock();
        for (fair_lock* member : all().d_members) {
            member->d_turnstile.lock();
            member->d_mutex.lock();
        }
    }

    static void unlock_all()
    {
        for (fair_lock* member : all().d_members) {
            member->d_mutex.unlock();
            member->d_turnstile.unlock();
        }
        all().d_mutex.unlock();
    }

    std::mutex d_mutex;
    std::set<fair_lock*> d_members;
};

fair_lock::fair_lock() { census::all().add(this); }

fair_lock::~fair_lock() { census::all().remove(this); }

std::unique_lock<std::mutex> fair_lock::take()
{
    // A mutex alone is unfair: a busy stream would take it back before a waiting setter woke.
    // The setter holds the turnstile while it waits, so the stream has to queue behind it.
    const std::lock_guard turn(d_turnstile);
    return std::unique_lock(d_mutex);
}

} // namespace gr::fading::dsp
