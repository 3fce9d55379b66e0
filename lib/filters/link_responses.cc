// SPDX-License-Identifier: GPL-3.0-or-later
#include "link_responses.h"

#include <algorithm>
#include <functional>

namespace gr::fading::dsp {

link_responses::link_responses(const channel_spec& spec,
                               const fft_layout& layout,
                               const fft_plan& plan,
                               const kernels& simd)
    : d_spec(spec),
      d_plan(plan),
      d_simd(simd),
      d_layout(layout),
      d_members(spec.num_inputs() * layout.groups.size() * layout.sharing()),
      d_taps(spec, layout, simd),
      d_first(2 * plan.size * d_members * divide_up(spec.num_outputs(), layout.sharing())),
      d_second(d_first.size()),
      d_scratch(2 * plan.size)
{
    if (layout.fades_inputs) {
        d_later_taps.emplace(spec, layout, simd);
    }
}

bool link_responses::load(const knot_view& view)
{
    // Unlike ==, this is inlined, which shows between close knots.
    const bool same_grid =
        std::equal(d_grid.begin(), d_grid.end(), view.grid.begin(), std::equal_to());
    if (same_grid && d_knot_index == view.index) {
        return true;
    }
    std::size_t shift = 0;
    if (d_spec.moves()) {
        const auto fitting = d_taps.shift_for(view, d_shift);
        if (!fitting) {
            return false;
        }
        shift = *fitting;
    }
    const bool follows = same_grid && d_knot_index == view.index - 1 && shift == d_shift;
    d_shift = shift;
    if (d_later_taps) {
        transform_slopes(view);
    } else {
        if (follows) {
            d_first.swap(d_second);
        } else {
            transform(view, 0, d_first.data());
        }
        transform(view, 1, d_second.data());
    }
    d_grid = view.grid;
    d_knot_index = view.index;
    return true;
}

void link_responses::transform(const knot_view& view, std::size_t knot, float* sets)
{
    d_taps.select(view, knot, d_shift);
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        float* set = sets + output * 2 * d_plan.size * d_members;
        std::size_t member = 0;
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            for (std::size_t group = 0; group < d_layout.groups.size(); ++group) {
                const complex* taps = d_taps.taps(output, input, group);
                d_simd.fft_forward(d_plan, taps, d_scratch.data(), member++, d_members, set);
            }
        }
    }
}

void link_responses::transform_slopes(const knot_view& view)
{
    knot_responses& later_taps = d_later_taps.value();
    d_taps.select(view, 0, d_shift);
    later_taps.select(view, 1, d_shift);
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        float* set =
            &(output % 2 == 0 ? d_first : d_second)[output / 2 * 2 * d_plan.size * d_members];
        std::size_t member = 0;
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            for (std::size_t group = 0; group < d_layout.groups.size(); ++group) {
                complex* earlier = d_taps.taps(output, input, group);
                complex* later = later_taps.taps(output, input, group);
                d_simd.slope_taps(d_layout.overlap + 1, view.progress().step, earlier, later);
                d_simd.fft_forward(d_plan, earlier, d_scratch.data(), member++, d_members, set);
                d_simd.fft_forward(d_plan, later, d_scratch.data(), member++, d_members, set);
            }
        }
    }
}

} // namespace gr::fading::dsp
