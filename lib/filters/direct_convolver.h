// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "delay_line.h"
#include "gains/gain_track.h"
#include "moving_pulses.h"

namespace gr::fading::dsp {

//! Filters each path with its own pulse, and then applies its gains. Cost follows the taps.
class direct_convolver
{
public:
    direct_convolver(const channel_spec& spec, const kernels& simd);

    //! Outputs whose gains are `progress` of the way from one knot to the next.
    void run(const delay_line& line,
             sample_time time,
             std::size_t count,
             const knot_view& view,
             ramp progress,
             outputs out);

    //! Outputs across many knots, as far as view.reach, of paths that do not move.
    void run_across_knots(const delay_line& line,
                          sample_time time,
                          std::size_t count,
                          const knot_view& view,
                          outputs out);

    //! Knots closer than this are cheaper with run_across_knots.
    static constexpr std::size_t min_sparse_spacing = 128;

private:
    void run_moving(const delay_line& line,
                    sample_time time,
                    std::size_t count,
                    const knot_view& view,
                    ramp progress,
                    outputs out);

    template <typename Apply>
    void for_each_gain(const delay_line& line, sample_time time, std::size_t count, Apply apply);

    const channel_spec& d_spec;
    const kernels& d_simd;
    moving_pulses d_pulses;
    std::vector<float> d_taps;
    buffer<complex> d_window;
    buffer<complex> d_filtered;
    buffer<complex> d_gains;
};

} // namespace gr::fading::dsp
