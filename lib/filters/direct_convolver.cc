// SPDX-License-Identifier: GPL-3.0-or-later
#include "direct_convolver.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

// Short enough that a filtered path is still in the first cache when its gains are applied.
constexpr std::size_t tile_samples = 1024;

std::size_t longest_pulse(const channel_spec& spec)
{
    std::size_t longest = spec.moving_taps();
    for (const path_spec& path : spec.paths) {
        longest = std::max(longest, path.pulse.size());
    }
    return longest;
}

} // namespace

direct_convolver::direct_convolver(const channel_spec& spec, const kernels& simd)
    : d_spec(spec),
      d_simd(simd),
      d_pulses(spec),
      d_taps(spec.moving_taps()),
      d_window(padded<complex>(tile_samples + longest_pulse(spec))),
      d_filtered(padded<complex>(tile_samples)),
      d_gains(padded<complex>(tile_samples + 2 * min_sparse_spacing))
{
}

//! Calls apply(filtered input, gain's index, output, whether to add to it) for one tile.
template <typename Apply>
void direct_convolver::for_each_gain(const segment& tile, Apply apply)
{
    const std::size_t count = tile.count;
    for (std::size_t path = 0; path < d_spec.paths.size(); ++path) {
        const std::vector<float>& pulse = d_spec.paths[path].pulse;
        const std::size_t overlap = pulse.size() - 1;
        const sample_time first = tile.time - as_time(d_spec.paths[path].first_tap + overlap);
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            const complex* samples =
                tile.line->read(input, first, count + overlap, d_window.data());
            if (overlap > 0 || pulse[0] != 1) {
                d_simd.filter(samples, count, pulse.data(), pulse.size(), d_filtered.data());
                samples = d_filtered.data();
            }
            for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
                apply(samples, d_spec.gain_index(path, output, input), output, path + input > 0);
            }
        }
    }
}

void direct_convolver::run(const segment& whole)
{
    for (std::size_t done = 0; done < whole.count; done += tile_samples) {
        const segment tile = whole.part(done, tile_samples);
        if (d_spec.moves()) {
            run_moving(tile);
            continue;
        }
        for_each_gain(
            tile, [&](const complex* samples, std::size_t gain, std::size_t output, bool add) {
                const complex first = tile.view.before(gain);
                const complex change = tile.view.after(gain) - first;
                d_simd.multiply_ramp(
                    samples, tile.count, first, change, tile.progress, add, tile.out[output]);
            });
    }
}

void direct_convolver::run_moving(const segment& tile)
{
    const knot_view& view = tile.view;
    const std::size_t count = tile.count;
    const outputs out = tile.out;
    // Adds one pulse of a path, with these shares of its gains at the two knots.
    const auto add = [&](std::size_t path, double delay, float earlier, float later) {
        if (std::isnan(delay)) {
            return;
        }
        const auto [first_tap, taps] = d_pulses.at(delay);
        for (std::size_t tap = 0; tap < taps.count; ++tap) {
            d_taps[tap] = taps.lower[tap] + taps.blend * (taps.upper[tap] - taps.lower[tap]);
        }
        const std::size_t overlap = taps.count - 1;
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            const complex* samples = tile.line->read(
                input, tile.time - as_time(first_tap + overlap), count + overlap, d_window.data());
            d_simd.filter(samples, count, d_taps.data(), taps.count, d_filtered.data());
            for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
                const std::size_t gain = d_spec.gain_index(path, output, input);
                const complex first = earlier * view.before(gain);
                const complex change = later * view.after(gain) - first;
                d_simd.multiply_ramp(
                    d_filtered.data(), count, first, change, tile.progress, true, out[output]);
            }
        }
    };
    for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
        std::fill_n(out[output], count, complex{});
    }
    for (std::size_t path = 0; path < d_spec.paths.size(); ++path) {
        if (view.delay(path, 0) == view.delay(path, 1)) {
            add(path, view.delay(path, 0), 1, 1);
        } else {
            add(path, view.delay(path, 0), 1, 0);
            add(path, view.delay(path, 1), 0, 1);
        }
    }
}

void direct_convolver::run_across_knots(const segment& whole)
{
    for (std::size_t done = 0; done < whole.count; done += tile_samples) {
        const segment tile = whole.across(done, tile_samples);
        const knot_view& view = tile.view;
        const std::size_t intervals = divide_up(view.offset + tile.count, view.spacing);
        for_each_gain(tile,
                      [&](const complex* samples, std::size_t gain, std::size_t output, bool add) {
                          const complex* gains = view.knots + gain * view.stride;
                          if (view.spacing > 1) {
                              d_simd.expand_knots(gains, intervals, view.spacing, d_gains.data());
                              gains = &d_gains[view.offset];
                          }
                          d_simd.multiply(samples, tile.count, gains, add, tile.out[output]);
                      });
    }
}

} // namespace gr::fading::dsp
