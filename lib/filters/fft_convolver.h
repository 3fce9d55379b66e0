// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input_spectra.h"
#include "link_responses.h"
#include "output_sums.h"
#include "segment.h"

namespace gr::fading::dsp {

/*!
 * Overlap-save with gains that move every sample.
 *
 * Between two knots the gains run straight, so the output is a cross-fade of two fixed filters:
 * one forward transform for each input and two inverse ones for each output, however many paths
 * there are, or the other way round. A block may be short, so nothing waits for samples still to
 * come.
 */
class fft_convolver
{
public:
    fft_convolver(const channel_spec& spec,
                  const fft_layout& layout,
                  product_counts at_once,
                  const kernels& simd);
    fft_convolver(const fft_convolver&) = delete;
    fft_convolver& operator=(const fft_convolver&) = delete;
    ~fft_convolver() = default;

    const fft_layout& layout() const { return d_layout; }

    //! Makes the responses ready. Returns false if the paths are too far apart for the layout.
    bool load_responses(const knot_view& view) { return d_responses.load(view); }
    void forget_responses() { d_responses.forget(); }

    //! Outputs between the loaded knots.
    void run(const segment& whole);

private:
    void run_at_once(const segment& part);
    void add_loose_taps(const segment& part);

    const channel_spec& d_spec;
    const kernels& d_simd;
    const fft_layout& d_layout;
    product_counts d_at_once;
    fft_plan d_plan;
    input_spectra d_inputs;
    link_responses d_responses;
    output_sums d_outputs;
    buffer<complex> d_window; //!< for the loose taps, as is the next
    buffer<complex> d_filtered;
};

} // namespace gr::fading::dsp
