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
      d_members(num_inputs * layout.groups.size() * layout.sharing()),
      d_layout(layout),
      d_plan(plan),
      d_simd(simd),
      d_window(layout.size),
      d_weighted(layout.fades_inputs ? layout.size : 0),
      d_scratch(2 * layout.size),
      d_sets(2 * layout.size * d_members * most_blocks)
{
}

void input_spectra::transform(const segment& part, std::size_t shift)
{
    const sample_time time = part.time - as_time(shift + d_layout.overlap);
    // The windows of the first group have the newest samples.
    const sample_time newest = time - as_time(d_layout.groups.front().delay);
    bool sound = part.sound_until != nullptr && newest <= *part.sound_until;
    std::size_t member = 0;
    for (std::size_t input = 0; input < d_num_inputs; ++input) {
        for (const fft_layout::group& group : d_layout.groups) {
            float* set = d_sets.data();
            for (std::size_t done = 0; done < part.count; done += d_layout.block()) {
                const std::size_t start = d_layout.block_start(done, part.count);
                const complex* window =
                    part.line->read_padded(input,
                                           time - as_time(group.delay) + as_time(start),
                                           d_layout.overlap + part.count - start,
                                           d_window);
                if (sound) {
                    sound = d_simd.fft_forward_checked(
                        d_plan, window, d_scratch.data(), member, d_members, set);
                } else {
                    d_simd.fft_forward(d_plan, window, d_scratch.data(), member, d_members, set);
                }
                if (d_layout.fades_inputs) {
                    d_simd.fft_forward(d_plan,
                                       weigh(window, part.progress.from(start)),
                                       d_scratch.data(),
                                       member + 1,
                                       d_members,
                                       set);
                }
                set += 2 * d_layout.size * d_members;
            }
            member += d_layout.sharing();
        }
    }
    if (sound) {
        *part.sound_until =
            std::max(*part.sound_until, newest + as_time(d_layout.overlap + part.count));
    }
}

const complex* input_spectra::weigh(const complex* window, ramp progress)
{
    progress.first -= progress.step * static_cast<float>(d_layout.overlap);
    d_simd.multiply_ramp(window, d_layout.size, 0, 1, progress, false, d_weighted.data());
    return d_weighted.data();
}

} // namespace gr::fading::dsp
