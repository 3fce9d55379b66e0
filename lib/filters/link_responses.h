// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "knot_responses.h"

namespace gr::fading::dsp {

/*!
 * The middle of overlap-save: a link's frequency responses at two knots, a set for each output.
 *
 * If the layout fades the inputs, an input takes the response at the first knot, and its weighted
 * copy the change up to the second. A later tap is met by a weight that is older by its delay, so
 * the first response makes that up. The even outputs then have one row of sets, and the odd
 * another.
 */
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

    //! Those of pair number `pair` and the later ones, with the spectra that they are to multiply.
    spectra_product times(const float* spectra, std::size_t pair) const
    {
        const std::size_t first = pair * 2 * d_plan.size * d_members;
        return { spectra, &d_first[first], &d_second[first], d_members };
    }

private:
    void transform(const knot_view& view, std::size_t knot, float* sets);
    void transform_slopes(const knot_view& view);

    const channel_spec& d_spec;
    const fft_plan& d_plan;
    const kernels& d_simd;
    const fft_layout& d_layout;
    std::size_t d_members;
    knot_responses d_taps;
    std::optional<knot_responses> d_later_taps; //!< if the layout fades the inputs
    std::size_t d_shift = 0;
    buffer<float> d_first;
    buffer<float> d_second;
    buffer<float> d_scratch;
    knot_grid::identity d_grid{};
    std::optional<sample_time> d_knot_index;
};

} // namespace gr::fading::dsp
