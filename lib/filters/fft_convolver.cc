// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_convolver.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

//! The taps carry the transforms' normalisation.
pulse_slices slice_pulses(const channel_spec& spec,
                          const fft_layout& layout,
                          const fft_layout::group& group,
                          std::size_t lanes)
{
    pulse_slices slices;
    for (std::size_t start = 0; start <= layout.overlap; start += lanes) {
        for (const fft_layout::piece& piece : group.pieces) {
            const std::size_t from = std::max(start, piece.position);
            const std::size_t to = std::min(start + lanes, piece.position + piece.num_taps);
            if (from >= to) {
                continue;
            }
            const std::size_t first = slices.taps.size();
            slices.taps.resize(first + lanes);
            slices.paths.push_back(piece.path);
            const float* pulse = &spec.paths[piece.path].pulse[piece.first_tap];
            for (std::size_t tap = from; tap < to; ++tap) {
                slices.taps[first + tap - start] =
                    pulse[tap - piece.position] / static_cast<float>(layout.size);
            }
        }
        slices.ends.push_back(slices.paths.size());
    }
    return slices;
}

} // namespace

fft_convolver::fft_convolver(const channel_spec& spec,
                             const fft_layout& layout,
                             const kernels& simd)
    : d_spec(spec),
      d_layout(layout),
      d_simd(simd),
      d_plan{ layout.size,
              spec.num_inputs() * layout.groups.size(),
              simd.fft_twiddles(layout.size) },
      d_window(layout.size),
      d_taps(layout.size),
      d_spectra(2 * layout.size * d_plan.members),
      d_before(d_spectra.size() * spec.num_outputs()),
      d_after(d_before.size()),
      d_scratch(padded<float>(4 * layout.size))
{
    for (const fft_layout::group& group : layout.groups) {
        d_pulses.push_back(slice_pulses(spec, layout, group, simd.lanes));
    }
}

void fft_convolver::run_block(const delay_line& line,
                              sample_time time,
                              std::size_t count,
                              const knot_view& view,
                              ramp progress,
                              outputs out)
{
    load_responses(view);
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
            const sample_time first = time - as_time(group.delay + d_layout.overlap);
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

void fft_convolver::load_responses(const knot_view& view)
{
    const bool same_grid = view.grid == d_grid;
    if (same_grid && d_knot_index == view.index) {
        return;
    }
    if (same_grid && d_knot_index == view.index - 1) {
        d_before.swap(d_after);
    } else {
        transform_taps(view.knots, view.stride, d_before.data());
    }
    transform_taps(view.knots + 1, view.stride, d_after.data());
    d_grid = view.grid;
    d_knot_index = view.index;
}

void fft_convolver::transform_taps(const complex* knots, std::size_t stride, float* responses)
{
    const std::size_t path_stride = d_spec.gain_index(1, 0, 0) * stride;
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        float* set = responses + output * d_spectra.size();
        std::size_t member = 0;
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            const complex* gains = knots + d_spec.gain_index(0, output, input) * stride;
            for (const pulse_slices& pulses : d_pulses) {
                d_simd.sum_pulses(pulses, gains, path_stride, d_taps.data());
                d_simd.fft_forward(d_taps.data(), d_plan, d_scratch.data(), member++, set);
            }
        }
    }
}

} // namespace gr::fading::dsp
