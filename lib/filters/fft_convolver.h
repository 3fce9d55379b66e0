// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "delay_line.h"
#include "knot_responses.h"

namespace gr::fading::dsp {

/*!
 * Overlap-save with gains that move every sample.
 *
 * Between two knots the gains run straight, so the output is a cross-fade of two fixed filters:
 * one forward transform for each input and two inverse ones for each output, however many paths
 * there are. A block may be short, so nothing waits for samples still to come.
 */
class fft_convolver
{
public:
    fft_convolver(const channel_spec& spec, const fft_layout& layout, const kernels& simd);

    const fft_layout& layout() const { return d_layout; }

    //! Up to layout().block() outputs, whose gains are `progress` of the way between the loaded
    //! knots.
    void run_block(
        const delay_line& line, sample_time time, std::size_t count, ramp progress, outputs out);

    //! Transforms the responses at the two knots, unless they are at hand.
    //! Returns false if the paths have moved too far apart for the layout.
    bool load_responses(const knot_view& view);

private:
    void transform_taps(const knot_view& view, std::size_t knot, float* responses);
    void transform_inputs(const delay_line& line, sample_time time, std::size_t count);

    const channel_spec& d_spec;
    const fft_layout& d_layout;
    const kernels& d_simd;
    fft_plan d_plan; //!< a set of spectra has a member for each (input, group)
    knot_responses d_responses;
    std::size_t d_shift = 0; //!< of the loaded responses
    buffer<complex> d_window;
    buffer<float> d_spectra;
    buffer<float> d_before; //!< responses at the earlier knot: a set for each output
    buffer<float> d_after;
    buffer<float> d_scratch;
    knot_grid::identity d_grid{};
    std::optional<sample_time> d_knot_index;
};

} // namespace gr::fading::dsp
