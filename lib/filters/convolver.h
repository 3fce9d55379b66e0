// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cost_model.h"
#include "direct_convolver.h"
#include "fft_convolver.h"
#include "path_convolver.h"
#include <list>

namespace gr::fading::dsp {

//! One profile's paths as a channel of their own, and its costs. All threads share it.
struct convolution_plan {
    convolution_plan(const channel_spec& whole, std::size_t profile, std::size_t sharers);

    channel_spec spec; //!< with pulses, but no terms
    cost_model costs;
    std::size_t first_path;
    std::size_t margin; //!< what resampling needs around every run between knots
};

//! The memory that one channel may take for responses is shared between `sharers` of them.
std::vector<convolution_plan> plan_convolutions(const channel_spec& spec, std::size_t sharers = 1);

//! An FFT window can start before the oldest tap, by its overlap and any room for paths to move in.
std::size_t history_beyond_memory(const std::vector<convolution_plan>& plans);

//! Applies the paths of one profile, by the cheapest kernel. Views are of the whole channel.
class convolver
{
public:
    convolver(const convolution_plan& plan, const kernels& simd);

    //! Fills the caches for a call of this length, but leaves no kernel favoured.
    void prepare(const knot_view& view, std::size_t call);

    //! Becomes as new, so that it can serve other gains.
    void forget();

    void choose_kernel(std::size_t call, std::size_t spacing);

    //! Outputs between two knots.
    void run(segment whole);

    //! Outputs across any knots, as far as the view's reach.
    void run_across_knots(segment whole);

private:
    knot_view own_part(knot_view view) const;
    void run_between_knots(const segment& own);
    void run_by_intervals(const segment& own);
    void run_by_paths(const segment& own);

    const convolution_plan& d_plan;
    direct_convolver d_direct;
    std::list<fft_convolver> d_ffts;
    std::optional<path_convolver> d_paths;
    bool d_by_paths = false;
    fft_convolver* d_fft = nullptr; //!< the one in use, if that kind is
    std::pair<std::size_t, std::size_t> d_chosen_for{};
};

} // namespace gr::fading::dsp
