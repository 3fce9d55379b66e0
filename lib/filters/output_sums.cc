// SPDX-License-Identifier: GPL-3.0-or-later
#include "output_sums.h"

#include <algorithm>

namespace gr::fading::dsp {

output_sums::output_sums(product_counts most,
                         const fft_layout& layout,
                         const fft_plan& plan,
                         const kernels& simd)
    : d_layout(layout),
      d_plan(plan),
      d_simd(simd),
      d_pairs(4 * plan.size * most.blocks * most.outputs)
{
}

void output_sums::run(const spectra_product* links,
                      std::size_t num_links,
                      std::size_t num_outputs,
                      std::size_t count,
                      ramp progress,
                      outputs out)
{
    const std::size_t block = d_layout.block();
    if (num_links == 1 && num_outputs == 1 && count <= block) {
        d_simd.apply_responses(
            d_plan, *links, d_pairs.data(), { d_layout.overlap, count, progress }, out[0]);
        return;
    }
    for (std::size_t link = 0; link < num_links; ++link) {
        d_simd.multiply_spectra(d_plan,
                                links[link],
                                { divide_up(count, block), num_outputs },
                                link > 0,
                                d_pairs.data());
    }
    float* pair = d_pairs.data();
    for (std::size_t output = 0; output < num_outputs; ++output) {
        for (std::size_t done = 0; done < count; done += block, pair += 4 * d_plan.size) {
            const cross_fade fade{ d_layout.overlap,
                                   std::min(count - done, block),
                                   progress.from(done) };
            d_simd.fft_inverse(d_plan, pair, fade, out[output] + done);
        }
    }
}

} // namespace gr::fading::dsp
