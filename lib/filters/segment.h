// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "delay_line.h"
#include "gains/gain_track.h"
#include <algorithm>

namespace gr::fading::dsp {

//! Consecutive outputs for a convolver to make, and all that it makes them from.
struct segment {
    const delay_line* line;
    sample_time time;
    std::size_t count;
    knot_view view; //!< at the first output
    ramp progress;  //!< of the gains, from the view's first knot to its second
    outputs out;
    //! If the inputs are unchecked, the time up to which they have been found sound. A convolver
    //! that checks them on its way moves it on, which saves reading them again.
    sample_time* sound_until = nullptr;

    //! Up to `most` of them, from number `first` on, with the same view.
    segment part(std::size_t first,
                 std::size_t most = std::numeric_limits<std::size_t>::max()) const
    {
        return { line,       time + as_time(first), std::min(count - first, most),
                 view,       progress.from(first),  out + first,
                 sound_until };
    }

    //! The same, for a segment that may cross knots, and whose progress is that of its view.
    segment across(std::size_t first,
                   std::size_t most = std::numeric_limits<std::size_t>::max()) const
    {
        segment rest = part(first, most);
        rest.view = view.later(first);
        rest.progress = rest.view.progress();
        return rest;
    }
};

} // namespace gr::fading::dsp
