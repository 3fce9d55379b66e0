// SPDX-License-Identifier: GPL-3.0-or-later
#include "noise_bank.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t spline_points = 6;
constexpr std::size_t noise_batch = 16;

std::size_t most_points(const source_spec& source)
{
    const double per_cycle = source.fastest_hz > 0 ? source.rate_hz / source.fastest_hz : 0;
    return static_cast<std::size_t>(per_cycle * clock_readings::max_cycles) + spline_points + 2 +
           2 * shaped_at_once;
}

} // namespace

noise_bank::noise_bank(const source_spec& source,
                       double clock_hz,
                       std::vector<std::uint64_t> keys,
                       double stagger,
                       const kernels& simd)
    : d_simd(simd),
      d_filter(*source.filter),
      d_keys(std::move(keys)),
      d_rate(fixed::ratio(source.rate_hz, clock_hz)),
      d_centre(fixed::ratio(source.centre_hz, clock_hz)),
      d_stagger(fixed::from_double(std::fmod(stagger, 1.0))),
      d_turn(static_cast<std::uint64_t>(stagger)),
      // The spare quarter makes moving the noise back to the buffer's start rare.
      d_noise_stride(
          round_up(d_filter.real.size() * 5 / 4 + most_points(source) + noise_batch + padding, 16)),
      d_points(padded<complex>(d_keys.size() * most_points(source))),
      d_noise(2 * d_keys.size() * d_noise_stride),
      d_positions(padded<float>(clock_readings::max_count)),
      d_carrier(padded<complex>(clock_readings::max_count))
{
}

void noise_bank::evaluate(const clock_readings& clock, complex* gains)
{
    const fixed start = clock.first * d_rate + d_stagger;
    const auto fraction = static_cast<float>(fixed::from_parts(0, start.fraction()).to_double());
    const auto rate = static_cast<float>(d_rate.to_double());
    for (std::size_t i = 0; i < clock.count; ++i) {
        d_positions[i] = fraction + rate * clock.offsets[i];
    }
    cache_points(start.whole(),
                 static_cast<std::size_t>(d_positions[clock.count - 1]) + spline_points);

    d_simd.spline(d_points.data(), d_keys.size(), d_positions.data(), clock.count, gains);
    const auto centre = static_cast<float>(d_centre.to_double());
    if (centre != 0) {
        const float phase = (clock.first * d_centre).phase();
        d_simd.sum_rays(&phase, &centre, 1, clock.offsets, clock.count, d_carrier.data());
        for (std::size_t fader = 0; fader < d_keys.size(); ++fader) {
            d_simd.modulate(clock.count, d_carrier.data(), gains + fader * clock.count);
        }
    }
}

void noise_bank::cache_points(std::uint64_t first, std::size_t count)
{
    const std::size_t faders = d_keys.size();
    const std::size_t kept = d_cached_points.from(first);
    if (const std::size_t dropped = d_cached_points.count - kept; dropped > 0) {
        std::memmove(d_points.data(), &d_points[dropped * faders], kept * faders * sizeof(complex));
    }
    d_cached_points = { first, kept };
    if (kept >= count) {
        return;
    }
    // The banks take turns: each has its own place for the end of a batch.
    d_cached_points.count = count + (0 - (first + count + d_turn)) % shaped_at_once;
    const std::size_t missing = round_up(d_cached_points.count - kept, shaped_at_once);
    const std::size_t num_taps = d_filter.real.size();
    cache_noise(first + kept, missing + num_taps - 1);
    for (std::size_t fader = 0; fader < faders; ++fader) {
        for (std::size_t point = kept; point < kept + missing; point += shaped_at_once) {
            const std::size_t offset = first + point - d_cached_noise.first;
            d_simd.shape_noise(noise_real(fader) + offset,
                               noise_imag(fader) + offset,
                               d_filter.real.data(),
                               d_filter.imag.empty() ? nullptr : d_filter.imag.data(),
                               num_taps,
                               faders,
                               &d_points[point * faders + fader]);
        }
    }
}

void noise_bank::cache_noise(std::uint64_t first, std::size_t count)
{
    const std::size_t kept = d_cached_noise.from(first);
    if (kept >= count) {
        return;
    }
    const std::size_t dropped = d_cached_noise.count - kept;
    const std::size_t missing = round_up(count - kept, noise_batch);
    const bool restart = kept == 0 || d_cached_noise.count + missing + padding > d_noise_stride;
    if (restart) {
        d_cached_noise = { first, kept };
    }
    for (std::size_t fader = 0; fader < d_keys.size(); ++fader) {
        float* real = noise_real(fader);
        float* imag = noise_imag(fader);
        if (restart) {
            std::memmove(real, real + dropped, kept * sizeof(float));
            std::memmove(imag, imag + dropped, kept * sizeof(float));
        }
        const std::size_t end = d_cached_noise.count;
        d_simd.gaussians(d_keys[fader], first + kept, missing, real + end, imag + end);
    }
    d_cached_noise.count += missing;
}

} // namespace gr::fading::dsp
