// SPDX-License-Identifier: GPL-3.0-or-later
#include "link_responses.h"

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
    const bool same_grid = view.grid == d_grid;
    if (same_grid && d_knot_index == view.index) {
        return true;
    }
    const auto shift = d_taps.shift_for(view, d_shift);
    if (!shift) {
        return false;
    }
    if (same_grid && d_knot_index == view.index - 1 && shift == d_shift) {
        d_before.swap(d_after);
    } else {
        d_shift = *shift;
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
        for (std::size_t member = 0; member < d_members; ++member) {
            const complex* taps = d_taps.taps(output, member / d_groups, member % d_groups);
            d_simd.fft_forward(d_plan, taps, d_scratch.data(), member, d_members, set);
        }
    }
}

} // namespace gr::fading::dsp
