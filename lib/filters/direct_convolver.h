// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "moving_pulses.h"
#include "segment.h"

namespace gr::fading::dsp {

//! Filters each path with its own pulse, and then applies its gains. Cost follows the taps.
class direct_convolver
{
public:
    direct_convolver(const channel_spec& spec, const kernels& simd);

    //! Outputs between two knots.
    void run(const segment& whole);

    //! Outputs across many knots, of paths that do not move.
    void run_across_knots(const segment& whole);

    //! Knots closer than this are cheaper with run_across_knots.
    static constexpr std::size_t min_sparse_spacing = 128;

private:
    void run_moving(const segment& tile);

    template <typename Apply>
    void for_each_gain(const segment& tile, Apply apply);

    const channel_spec& d_spec;
    const kernels& d_simd;
    moving_pulses d_pulses;
    std::vector<float> d_taps;
    buffer<complex> d_window;
    buffer<complex> d_filtered;
    buffer<complex> d_gains;
};

} // namespace gr::fading::dsp
