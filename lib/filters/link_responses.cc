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
      d_groups(layout.groups.size()),
      d_members(spec.num_inputs() * d_groups),
      d_taps(spec, layout, simd),
      d_before(2 * plan.size * d_members * spec.num_outputs()),
      d_after(d_before.size()),
      d_scratch(2 * plan.size)
{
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
    if (same_grid && d_knot_index == view.index - 1 && shift == d_shift) {
        d_before.swap(d_after);
    } else {
        d_shift = shift;
        transform(view, 0, d_before.data());
    }
    transform(view, 1, d_after.data());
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
            for (std::size_t group = 0; group < d_groups; ++group) {
                const complex* taps = d_taps.taps(output, input, group);
                d_simd.fft_forward(d_plan, taps, d_scratch.data(), member++, d_members, set);
            }
        }
    }
}

} // namespace gr::fading::dsp
