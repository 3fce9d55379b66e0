// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_convolver.h"

#include <algorithm>

namespace gr::fading::dsp {

fft_convolver::fft_convolver(const channel_spec& spec,
                             const fft_layout& layout,
                             product_counts at_once,
                             const kernels& simd)
    : d_num_outputs(spec.num_outputs()),
      d_layout(layout),
      d_at_once(at_once),
      d_plan(simd.plan_fft(layout.size)),
      d_inputs(spec.num_inputs(), d_at_once.blocks, layout, d_plan, simd),
      d_responses(spec, layout, d_plan, simd),
      d_outputs(d_at_once, layout, d_plan, simd)
{
}

void fft_convolver::run(const segment& whole)
{
    const std::size_t most = d_at_once.blocks * d_layout.block();
    for (std::size_t done = 0; done < whole.count; done += most) {
        const segment part = whole.part(done, most);
        d_inputs.transform(*part.line, part.time - as_time(d_responses.shift()), part.count);
        for (std::size_t output = 0; output < d_num_outputs; output += d_at_once.outputs) {
            const spectra_product link = d_responses.times(d_inputs.sets(), output);
            const std::size_t outputs = std::min(d_num_outputs - output, d_at_once.outputs);
            d_outputs.run(&link, 1, outputs, part.count, part.progress, part.out.from(output));
        }
    }
}

} // namespace gr::fading::dsp
