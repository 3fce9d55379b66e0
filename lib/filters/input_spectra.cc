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
    std::size_t member = 0;
    for (std::size_t input = 0; input < d_num_inputs; ++input) {
        for (const fft_layout::group& group : d_layout.groups) {
            const sample_time first = time - as_time(group.delay + d_layout.overlap);
            float* set = d_sets.data();
            for (std::size_t done = 0; done < count; done += d_layout.block()) {
                const complex* window = line.read_padded(
                    input, first + as_time(done), d_layout.overlap + count - done, d_window);
                d_simd.fft_forward(d_plan, window, d_scratch.data(), member, d_members, set);
                set += 2 * d_layout.size * d_members;
            }
            ++member;
        }
    }
}

} // namespace gr::fading::dsp
