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
void direct_convolver::for_each_gain(const delay_line& line,
                                     sample_time time,
                                     std::size_t count,
                                     Apply apply)
{
    for (std::size_t path = 0; path < d_spec.paths.size(); ++path) {
        const std::vector<float>& pulse = d_spec.paths[path].pulse;
        const std::size_t overlap = pulse.size() - 1;
        const sample_time first = time - as_time(d_spec.paths[path].first_tap + overlap);
        for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
            const complex* samples = line.read(input, first, count + overlap, d_window.data());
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

void direct_convolver::run(const delay_line& line,
                           sample_time time,
                           std::size_t count,
                           const knot_view& view,
                           ramp progress,
                           outputs out)
{
    for (std::size_t done = 0; done < count; done += tile_samples) {
        const std::size_t length = std::min(count - done, tile_samples);
        if (d_spec.moves()) {
            run_moving(line, time + as_time(done), length, view, progress.from(done), out + done);
            continue;
        }
        const auto apply =
            [&](const complex* samples, std::size_t gain, std::size_t output, bool add) {
                const complex change = view.after(gain) - view.before(gain);
                d_simd.multiply_ramp(samples,
                                     length,
                                     view.before(gain),
                                     change,
                                     progress.from(done),
                                     add,
                                     out[output] + done);
            };
        for_each_gain(line, time + as_time(done), length, apply);
    }
}

void direct_convolver::run_moving(const delay_line& line,
                                  sample_time time,
                                  std::size_t count,
                                  const knot_view& view,
                                  ramp progress,
                                  outputs out)
{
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
            const complex* samples = line.read(
                input, time - as_time(first_tap + overlap), count + overlap, d_window.data());
            d_simd.filter(samples, count, d_taps.data(), taps.count, d_filtered.data());
            for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
                const std::size_t gain = d_spec.gain_index(path, output, input);
                const complex first = earlier * view.before(gain);
                const complex change = later * view.after(gain) - first;
                d_simd.multiply_ramp(
                    d_filtered.data(), count, first, change, progress, true, out[output]);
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

void direct_convolver::run_across_knots(
    const delay_line& line, sample_time time, std::size_t count, const knot_view& view, outputs out)
{
    for (std::size_t done = 0; done < count; done += tile_samples) {
        const std::size_t length = std::min(count - done, tile_samples);
        const std::size_t knot = (view.offset + done) / view.spacing;
        const std::size_t offset = (view.offset + done) % view.spacing;
        const std::size_t intervals = divide_up(offset + length, view.spacing);
        const auto apply =
            [&](const complex* samples, std::size_t gain, std::size_t output, bool add) {
                const complex* gains = view.knots + gain * view.stride + knot;
                if (view.spacing > 1) {
                    d_simd.expand_knots(gains, intervals, view.spacing, d_gains.data());
                    gains = &d_gains[offset];
                }
                d_simd.multiply(samples, length, gains, add, out[output] + done);
            };
        for_each_gain(line, time + as_time(done), length, apply);
    }
}

} // namespace gr::fading::dsp
