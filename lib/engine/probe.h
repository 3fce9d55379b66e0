// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "control/timeline.h"

namespace gr::fading::dsp {

//! Evenly spaced times.
struct time_series {
    sample_time start = 0;
    std::size_t count = 0;
    sample_time step = 1;
};

/*!
 * Reads the true channel at any times, from a copy of a stream's changes and with faders of its
 * own, so that the stream neither moves nor waits. Times that are no longer remembered are refused
 * with std::invalid_argument.
 */
class probe
{
public:
    probe(std::shared_ptr<const channel_spec> spec, const timeline::state& changes);

    //! Writes (time, path, rx, tx) of the forward link, with path loss and frequency offset.
    void path_gains(time_series times, complex* gains) &&;

    //! Writes (time, path) in seconds, with the live delay; NaN while a path is absent.
    void path_delays(time_series times, double* delays_s) &&;

    //! Writes one parameter's values.
    void values(parameter which, time_series times, double* values) &&;

private:
    //! Takes in the scripts up to one of the times, and returns it.
    sample_time reach(time_series times, std::size_t index);

    std::shared_ptr<const channel_spec> d_spec;
    timeline d_changes;
};

} // namespace gr::fading::dsp
