// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "control/timeline.h"
#include "fader_bank.h"

namespace gr::fading::dsp {

//! Runs every bank of faders, and mixes and weights them into the paths' gain matrices at knots.
class path_mixer
{
public:
    path_mixer(const channel_spec& spec, std::size_t max_knots, const kernels& simd);

    //! Sets `count` knots from `time` on, for each gain; a gain's knots start `stride` apart.
    void evaluate(const knot_grid& grid,
                  sample_time time,
                  std::size_t count,
                  complex* knots,
                  std::size_t stride);

private:
    struct running_term {
        const term_spec* spec;
        std::size_t path;
        std::unique_ptr<fader_bank> bank;
    };

    clock_readings read_doppler_clock(const knot_grid& grid, sample_time time, std::size_t count);
    clock_readings read_sample_clock(const knot_grid& grid, sample_time time, std::size_t count);
    //! Fills d_weights, and returns whether any is not zero.
    bool weigh(const term_spec& term, const knot_grid& grid, sample_time time, std::size_t count);
    const complex* mix(const term_spec& term, std::size_t count);

    const kernels& d_simd;
    std::size_t d_gains_per_path;
    std::size_t d_num_gains;
    std::vector<running_term> d_terms;
    buffer<float> d_doppler_offsets;
    buffer<float> d_sample_offsets;
    buffer<float> d_weights;
    buffer<complex> d_faded;
    buffer<complex> d_mixed;
};

} // namespace gr::fading::dsp
