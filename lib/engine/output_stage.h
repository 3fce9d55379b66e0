// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "control/timeline.h"
#include "filters/delay_line.h"

namespace gr::fading::dsp {

//! What follows the fading: path loss, the frequency offset, any bypass, noise, and then gain.
class output_stage
{
public:
    output_stage(const channel_spec& spec, const kernels& simd);

    //! Works in place, on outputs with no break of the timeline among them. A bypass reads `line`.
    void run(const timeline& changes,
             const delay_line& line,
             sample_time time,
             std::size_t count,
             outputs out);

    //! Applies the path loss, frequency offset and output gain of one time to gains.
    static void
    scale_gains(const timeline& changes, sample_time time, std::size_t count, complex* gains);

    //! Its gain from a time up to the next break, if it then does nothing but scale.
    static std::optional<double> steady_level_db(const timeline& changes, sample_time time);

private:
    void modulate_tile(const stretch& loss,
                       const stretch& offset,
                       sample_time time,
                       std::size_t count,
                       outputs out);
    void bypass_tile(const stretch& share,
                     const stretch& loss,
                     const delay_line& line,
                     sample_time time,
                     std::size_t count,
                     outputs out);
    void scale(double level_db, std::size_t count, outputs out);
    void modulate(std::size_t count, outputs out);
    void add_ramped_noise(const stretch& noise, sample_time time, std::size_t count, outputs out);
    //! Multiplies d_factors by the amplitude of a level in dB; `sign` is -1 for a loss.
    void apply_level(const stretch& level, double sign, sample_time time, std::size_t count);

    const channel_spec& d_spec;
    const kernels& d_simd;
    std::vector<std::uint64_t> d_noise_keys; //!< one for each output
    buffer<float> d_phases;
    buffer<complex> d_factors;
    buffer<complex> d_samples;
};

} // namespace gr::fading::dsp
