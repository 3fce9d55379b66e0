// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_convolver.h"

#include <algorithm>

namespace gr::fading::dsp {

fft_convolver::fft_convolver(const channel_spec& spec,
                             const fft_layout& layout,
                             const kernels& simd)
    : d_spec(spec),
      d_layout(layout),
      d_simd(simd),
      d_plan{ layout.size,
              spec.num_inputs() * layout.groups.size(),
              simd.fft_twiddles(layout.size) },
      d_responses(spec, layout, simd),
      d_window(layout.size),
      d_spectra(2 * layout.size * d_plan.members),
      d_before(d_spectra.size() * spec.num_outputs()),
      d_after(d_before.size()),
      d_scratch(padded<float>(4 * layout.size))
{
}

void fft_convolver::run_block(
    const delay_line& line, sample_time time, std::size_t count, ramp progress, outputs out)
{
    transform_inputs(line, time, count);
    const cross_fade fade{ d_layout.overlap, count, progress };
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        const std::size_t first = output * d_spectra.size();
        d_simd.apply_responses(d_spectra.data(),
                               d_plan,
                               &d_before[first],
                               &d_after[first],
                               d_scratch.data(),
                               fade,
                               out[output]);
    }
}

void fft_convolver::transform_inputs(const delay_line& line, sample_time time, std::size_t count)
{
    const std::size_t size = d_layout.size;
    const std::size_t known = d_layout.overlap + count;
    std::fill(d_window.begin() + as_time(known), d_window.end(), complex{});
    std::size_t member = 0;
    for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
        for (const fft_layout::group& group : d_layout.groups) {
            const sample_time first = time - as_time(d_shift + group.delay + d_layout.overlap);
            const complex* window = d_window.data();
            if (known == size) {
                window = line.read(input, first, size, d_window.data());
            } else {
                line.copy(input, first, known, d_window.data());
            }
            d_simd.fft_forward(window, d_plan, d_scratch.data(), member++, d_spectra.data());
        }
    }
}

bool fft_convolver::load_responses(const knot_view& view)
{
    const bool same_grid = view.grid == d_grid;
    if (same_grid && d_knot_index == view.index) {
        return true;
    }
    const auto shift = d_responses.shift_for(view, d_shift);
    if (!shift) {
        return false;
    }
    if (same_grid && d_knot_index == view.index - 1 && shift == d_shift) {
        d_before.swap(d_after);
    } else {
        d_shift = *shift;
        transform_taps(view, 0, d_before.data());
    }
    transform_taps(view, 1, d_after.data());
    d_grid = view.grid;
    d_knot_index = view.index;
    return true;
}

void fft_convolver::transform_taps(const knot_view& view, std::size_t knot, float* responses)
{
    d_responses.select(view, knot, d_shift);
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        float* set = responses + output * d_spectra.size();
        std::size_t member = 0;
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            for (std::size_t group = 0; group < d_layout.groups.size(); ++group) {
                const complex* taps = d_responses.taps(output, input, group);
                d_simd.fft_forward(taps, d_plan, d_scratch.data(), member++, set);
            }
        }
    }
}

} // namespace gr::fading::dsp
