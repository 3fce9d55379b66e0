// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_convolver.h"

#include <algorithm>

namespace gr::fading::dsp {

fft_convolver::fft_convolver(const channel_spec& spec,
                             const fft_layout& layout,
                             product_counts at_once,
                             const kernels& simd)
    : d_spec(spec),
      d_simd(simd),
      d_layout(layout),
      d_at_once(at_once),
      d_plan(simd.plan_fft(layout.size)),
      d_inputs(spec.num_inputs(), d_at_once.blocks, layout, d_plan, simd),
      d_responses(spec, layout, d_plan, simd),
      d_outputs(d_at_once, layout, d_plan, simd)
{
    if (!layout.loose.pieces.empty()) {
        d_window = d_filtered = padded<complex>(at_once.blocks * layout.size);
    }
}

void fft_convolver::run(const segment& whole)
{
    const std::size_t most = d_at_once.blocks * d_layout.block();
    // Between close knots, even the copying of a segment shows.
    if (whole.count <= most) {
        run_at_once(whole);
        return;
    }
    const std::size_t block = d_layout.block();
    const std::size_t batch =
        divide_up(divide_up(whole.count, block), divide_up(whole.count, most)) * block;
    for (std::size_t done = 0; done < whole.count; done += batch) {
        run_at_once(whole.part(d_layout.block_start(done, whole.count), batch));
    }
}

void fft_convolver::run_at_once(const segment& part)
{
    d_inputs.transform(part, d_responses.shift());
    const std::size_t most = d_at_once.outputs * d_layout.sharing();
    for (std::size_t output = 0, pair = 0; output < d_spec.num_outputs();
         output += most, pair += d_at_once.outputs) {
        d_outputs.run(d_responses.times(d_inputs.sets(), pair),
                      std::min(d_spec.num_outputs() - output, most),
                      part.count,
                      part.progress,
                      part.out.from(output));
    }
    add_loose_taps(part);
}

void fft_convolver::add_loose_taps(const segment& part)
{
    for (const fft_layout::piece& piece : d_layout.loose.pieces) {
        const std::size_t overlap = piece.num_taps - 1;
        const sample_time first =
            part.time - as_time(d_layout.loose.delay + piece.position + overlap);
        const float* taps = &d_spec.paths[piece.path].pulse[piece.first_tap];
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            const complex* samples =
                part.line->read(input, first, part.count + overlap, d_window.data());
            d_simd.filter(samples, part.count, taps, piece.num_taps, d_filtered.data());
            for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
                const std::size_t gain = d_spec.gain_index(piece.path, output, input);
                const complex before = part.view.before(gain);
                const complex change = part.view.after(gain) - before;
                d_simd.multiply_ramp(d_filtered.data(),
                                     part.count,
                                     before,
                                     change,
                                     part.progress,
                                     true,
                                     part.out[output]);
            }
        }
    }
}

} // namespace gr::fading::dsp
