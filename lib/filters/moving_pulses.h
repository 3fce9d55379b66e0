// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernels.h"
#include "spec/spec.h"
#include <algorithm>

namespace gr::fading::dsp {

//! The pulse for any delay, which lies between two rows of the spec's pulse_filters.
class moving_pulses
{
public:
    explicit moving_pulses(const channel_spec& spec)
        : d_num_taps(spec.moving_taps()),
          d_stride(round_up(d_num_taps, 16)),
          d_steps(static_cast<double>(spec.pulse_filters.size()) - 1),
          d_rows(spec.pulse_filters.size() * d_stride)
    {
        for (std::size_t row = 0; row < spec.pulse_filters.size(); ++row) {
            std::copy_n(spec.pulse_filters[row].data(), d_num_taps, &d_rows[row * d_stride]);
        }
    }

    struct pulse {
        std::size_t first_tap;
        blended_taps taps;
    };

    //! For a delay of zero samples or more.
    pulse at(double delay) const
    {
        const auto whole = static_cast<std::int64_t>(delay);
        const double position = (delay - static_cast<double>(whole)) * d_steps;
        const auto row = static_cast<std::int64_t>(position);
        const float* lower = d_rows.data() + row * as_time(d_stride);
        const auto blend = static_cast<float>(position - static_cast<double>(row));
        return { static_cast<std::size_t>(whole), { lower, lower + d_stride, blend, d_num_taps } };
    }

private:
    std::size_t d_num_taps;
    std::size_t d_stride;
    double d_steps;
    buffer<float> d_rows;
};

} // namespace gr::fading::dsp
