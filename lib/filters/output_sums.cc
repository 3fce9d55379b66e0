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
      d_pairs(4 * plan.size * most.blocks * most.outputs),
      d_blocks(most.blocks)
{
}

void output_sums::run(const spectra_product& product,
                      std::size_t num_outputs,
                      std::size_t count,
                      ramp progress,
                      outputs out)
{
    const auto block_at = [&](std::size_t done, std::size_t output) {
        const std::size_t start = d_layout.block_start(done, count);
        const std::size_t length = std::min(count, d_layout.block());
        return faded_block{ { d_layout.overlap, length, progress.from(start) },
                            out[output] + start };
    };
    std::size_t blocks = 0;
    for (std::size_t done = 0; done < count; done += d_layout.block()) {
        d_blocks[blocks++] = block_at(done, 0);
    }
    float* pair = d_pairs.data();
    if (num_outputs == 1 && !d_layout.fades_inputs &&
        (blocks == 1 || d_simd.fuses_sums_of(product.members))) {
        d_simd.apply_responses(d_plan, product, pair, d_blocks.data(), blocks);
        return;
    }
    d_simd.multiply_spectra(
        d_plan, product, { blocks, divide_up(num_outputs, d_layout.sharing()) }, pair);
    for (std::size_t output = 0; output < num_outputs; output += d_layout.sharing()) {
        for (std::size_t done = 0; done < count;
             done += d_layout.block(), pair += 4 * d_plan.size) {
            const faded_block own = block_at(done, output);
            if (d_layout.fades_inputs) {
                complex* next = output + 1 < num_outputs ? block_at(done, output + 1).out : nullptr;
                d_simd.fft_inverse_apart(d_plan, pair, own.fade, own.out, next);
            } else {
                d_simd.fft_inverse(d_plan, pair, own.fade, own.out);
            }
        }
    }
}

} // namespace gr::fading::dsp
