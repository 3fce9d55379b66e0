// SPDX-License-Identifier: GPL-3.0-or-later
#include "input_spectra.h"

#include <algorithm>

namespace gr::fading::dsp {

input_spectra::input_spectra(std::size_t num_inputs,
                             std::size_t most_blocks,
                             const fft_layout& layout,
                             const fft_plan& plan,
                             const kernels& simd)
    : d_num_inputs(num_inputs),
      d_members(num_inputs * layout.groups.size()),
      d_layout(layout),
      d_plan(plan),
      d_simd(simd),
      d_window(layout.size),
      d_scratch(2 * layout.size),
      d_sets(2 * layout.size * d_members * most_blocks)
{
}

void input_spectra::transform(const delay_line& line, sample_time time, std::size_t count)
{
    const std::size_t size = d_layout.size;
    for (std::size_t member = 0; member < d_members; ++member) {
        const std::size_t input = member / d_layout.groups.size();
        const std::size_t age = d_layout.groups[member % d_layout.groups.size()].delay;
        float* set = d_sets.data();
        for (std::size_t done = 0; done < count; done += d_layout.block()) {
            const sample_time first = time + as_time(done) - as_time(age + d_layout.overlap);
            const complex* window =
                line.read_padded(input, first, d_layout.overlap + count - done, d_window);
            d_simd.fft_forward(d_plan, window, d_scratch.data(), member, d_members, set);
            set += 2 * size * d_members;
        }
    }
}

} // namespace gr::fading::dsp
