// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "control/timeline.h"

namespace gr::fading::dsp {

//! A link or a receiver of a network, as far as commands and probes can tell: a channel.
class live_part
{
public:
    //! `now` is the network's own clock.
    live_part(std::shared_ptr<const channel_spec> spec, const sample_time& now)
        : d_spec(std::move(spec)), d_now(now), d_changes(*d_spec, timeline::room::as_needed)
    {
        d_changes.seek(now);
    }
    live_part(const live_part&) = delete;
    live_part& operator=(const live_part&) = delete;

    const std::shared_ptr<const channel_spec>& spec() const { return d_spec; }
    sample_time now() const { return d_now; }
    const timeline& changes() const { return d_changes; }

    sample_time apply(const command& live)
    {
        d_steady_until = 0;
        return d_changes.add(live, d_now);
    }

    void restore(const timeline::state& saved)
    {
        d_steady_until = 0;
        d_changes.restore(saved);
    }

    //! Takes in the scripts up to a time.
    void advance_to(sample_time time)
    {
        if (time >= d_steady_until) {
            d_changes.advance_to(time);
        }
    }

protected:
    ~live_part() = default;

    //! Goes on to a time. Returns whether any parameter has taken another formula since the last.
    bool reach(sample_time time)
    {
        if (time < d_steady_until) {
            return false;
        }
        d_changes.advance_to(time);
        d_steady_until = d_changes.next_break(time);
        return true;
    }

    sample_time steady_until() const { return d_steady_until; }

private:
    std::shared_ptr<const channel_spec> d_spec;
    const sample_time& d_now;
    timeline d_changes;
    sample_time d_steady_until = 0;
};

} // namespace gr::fading::dsp
