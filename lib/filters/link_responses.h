// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "knot_responses.h"

namespace gr::fading::dsp {

//! The middle of overlap-save: a link's frequency responses at two knots, a set for each output.
class link_responses
{
public:
    link_responses(const channel_spec& spec,
                   const fft_layout& layout,
                   const fft_plan& plan,
                   const kernels& simd);

    //! Transforms them, unless they are at hand.
    //! Returns false if the paths have moved too far apart for the layout.
    bool load(const knot_view& view);

    void forget()
    {
        d_knot_index.reset();
        d_shift = 0;
    }

    //! The samples by which the inputs must be delayed, besides each group's own.
    std::size_t shift() const { return d_shift; }

    //! Those of `output` and the later ones, with the spectra that they are to multiply.
    spectra_product times(const float* spectra, std::size_t output) const
    {
        const std::size_t first = output * 2 * d_plan.size * d_members;
        return { spectra, &d_before[first], &d_after[first], d_members };
    }

private:
    void transform(const knot_view& view, std::size_t knot, float* sets);

    const channel_spec& d_spec;
    const fft_plan& d_plan;
    const kernels& d_simd;
    std::size_t d_groups;
    std::size_t d_members;
    knot_responses d_taps;
    std::size_t d_shift = 0;
    buffer<float> d_before;
    buffer<float> d_after;
    buffer<float> d_scratch;
    knot_grid::identity d_grid{};
    std::optional<sample_time> d_knot_index;
};

} // namespace gr::fading::dsp
