// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cost_model.h"
#include "direct_convolver.h"
#include "fft_convolver.h"

namespace gr::fading::dsp {

//! One profile's paths as a channel of their own, and its costs. All threads share it.
struct convolution_plan {
    convolution_plan(const channel_spec& whole, std::size_t profile);

    channel_spec spec; //!< with pulses, but no terms
    cost_model costs;
    std::size_t first_path;
    std::size_t margin; //!< what resampling needs around every run between knots
};

std::vector<convolution_plan> plan_convolutions(const channel_spec& spec);

//! Applies the paths of one profile, by the cheapest kernel. Views are of the whole channel.
class convolver
{
public:
    convolver(const convolution_plan& plan, const kernels& simd);

    //! Fills the caches for a call of this length, but leaves no kernel favoured.
    void prepare(const knot_view& view, std::size_t call);

    void choose_kernel(std::size_t call, std::size_t spacing);

    //! Outputs whose gains are `progress` of the way from one knot to the next.
    void run(const delay_line& line,
             sample_time time,
             std::size_t count,
             const knot_view& view,
             ramp progress,
             outputs out);

    //! Outputs across any knots, as far as view.reach.
    void run_across_knots(
        const delay_line& line, sample_time time, std::size_t count, knot_view view, outputs out);

private:
    knot_view own_part(knot_view view) const;

    const convolution_plan& d_plan;
    direct_convolver d_direct;
    std::vector<fft_convolver> d_ffts;
    fft_convolver* d_fft = nullptr; //!< the one in use, or none for the direct kernel
    std::pair<std::size_t, std::size_t> d_chosen_for{};
};

} // namespace gr::fading::dsp
