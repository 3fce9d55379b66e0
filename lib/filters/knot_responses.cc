// SPDX-License-Identifier: GPL-3.0-or-later
#include "knot_responses.h"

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

knot_responses::knot_responses(const channel_spec& spec,
                               const fft_layout& layout,
                               const kernels& simd)
    : d_spec(spec), d_layout(layout), d_simd(simd), d_pulses(spec), d_taps(layout.size)
{
    if (spec.moves()) {
        d_placed.reserve(spec.paths.size());
        d_window = padded<complex>(layout.groups.size() * (layout.overlap + 1));
        return;
    }
    for (const fft_layout::group& group : layout.groups) {
        d_slices.push_back(slice_pulses(spec, layout, group, simd.lanes));
    }
}

std::optional<std::size_t> knot_responses::shift_for(const knot_view& view,
                                                     std::size_t present) const
{
    if (!d_spec.moves()) {
        return 0;
    }
    double least = std::numeric_limits<double>::infinity();
    double most = 0;
    for (std::size_t path = 0; path < d_spec.paths.size(); ++path) {
        for (const std::size_t knot : { 0, 1 }) {
            // An absent path's NaN loses both comparisons.
            least = std::min(least, view.delay(path, knot));
            most = std::max(most, view.delay(path, knot));
        }
    }
    const auto room = static_cast<double>(d_spec.moving_window() - d_spec.moving_taps() + 1);
    for (const double shift : { static_cast<double>(present), std::floor(least) }) {
        if (shift <= least && most < shift + room) {
            return static_cast<std::size_t>(shift);
        }
    }
    return std::nullopt;
}

void knot_responses::select(const knot_view& view, std::size_t knot, std::size_t shift)
{
    d_gains = view.knots + knot;
    d_stride = view.stride;
    d_placed.clear();
    for (std::size_t path = 0; d_spec.moves() && path < d_spec.paths.size(); ++path) {
        if (const double delay = view.delay(path, knot); !std::isnan(delay)) {
            d_placed.push_back({ path, d_pulses.at(delay - static_cast<double>(shift)) });
        }
    }
}

complex* knot_responses::taps(std::size_t output, std::size_t input, std::size_t group)
{
    const complex* gains = d_gains + d_spec.gain_index(0, output, input) * d_stride;
    const std::size_t path_stride = d_spec.gain_index(1, 0, 0) * d_stride;
    if (!d_spec.moves()) {
        d_simd.sum_pulses(d_slices[group], gains, path_stride, d_taps.data());
        return d_taps.data();
    }
    if (group == 0) {
        const float scale = 1 / static_cast<float>(d_layout.size);
        std::fill(d_window.begin(), d_window.end(), complex{});
        for (const auto& [path, pulse] : d_placed) {
            d_simd.add_pulse(
                pulse.taps, gains[path * path_stride] * scale, &d_window[pulse.first_tap]);
        }
    }
    std::copy_n(&d_window[d_layout.groups[group].delay], d_layout.overlap + 1, d_taps.data());
    return d_taps.data();
}

} // namespace gr::fading::dsp
