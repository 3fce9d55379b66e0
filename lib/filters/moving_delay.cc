// SPDX-License-Identifier: GPL-3.0-or-later
#include "moving_delay.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t max_span = 4096;
// A steeper ramp, in samples per sample, bends the gains' straight line too far for one pass.
constexpr double max_slope = 0.125;
// The error at the passband's edge grows with the filter's length times the fading's speed. With
// knots this many filter lengths apart, it adds under -94 dB.
constexpr float min_lengths_per_knot = 8;

} // namespace

moving_delay::moving_delay(const channel_spec& spec, const kernels& simd)
    : d_spec(spec),
      d_simd(simd),
      d_num_taps(spec.delay_filters.front().size()),
      d_taps(d_num_taps),
      d_tap_changes(d_num_taps),
      d_filtered(padded<complex>(max_span)),
      d_changes(padded<complex>(max_span))
{
    const auto stretched = static_cast<std::size_t>(max_span * (1 + max_slope)) + 2;
    const std::size_t stride = round_up(stretched + d_num_taps + padding, padding);
    d_storage.resize(stride * spec.num_outputs());
    for (std::size_t output = 0; output < spec.num_outputs(); ++output) {
        d_convolved.push_back(&d_storage[output * stride]);
    }
}

moving_delay::span
moving_delay::plan(const stretch& delay, sample_time time, std::size_t most, ramp progress) const
{
    const double samp_rate = d_spec.limits.samp_rate;
    span part{};
    part.count = std::min(most, max_span);
    part.delay = delay.value_at(time) * samp_rate;
    if (delay.ramping) {
        part.slope = (delay.cause->target - delay.cause->from) * samp_rate /
                     static_cast<double>(delay.cause->ramp_samples);
    }
    // A lone output takes its own gains as they are. Whether it is alone must not depend on where
    // a call ends: the two ways differ for a signal at the very edge of the band.
    const bool knot_on_every_sample = progress.step == 1;
    const double stride = std::abs(1 - part.slope); // convolved samples from one output to the next
    if (2 * stride > static_cast<double>(d_num_taps) + 2 || knot_on_every_sample) {
        part.count = 1;
        part.slope = 0;
        progress.step = 0;
    }
    const bool steep = std::abs(part.slope) > max_slope;
    if (steep) {
        part.count = std::min(part.count, max_span / (static_cast<std::size_t>(stride) + 1) + 1);
    }
    // Where each output's window ends. A steep ramp can hold that still, or run it backwards.
    const auto newest = [&](std::size_t output) {
        const double delay = std::max(part.delay + part.slope * static_cast<double>(output), 0.0);
        return as_time(output) - static_cast<sample_time>(delay);
    };
    sample_time least = newest(0);
    sample_time greatest = newest(part.count - 1);
    for (std::size_t output = 0; steep && output < part.count; ++output) {
        least = std::min(least, newest(output));
        greatest = std::max(greatest, newest(output));
    }
    part.lag = static_cast<std::size_t>(-least) + d_num_taps - 1;
    part.length = static_cast<std::size_t>(greatest - least) + d_num_taps;

    if (steep || progress.step * min_lengths_per_knot * static_cast<float>(d_num_taps) > 1) {
        part.passes[0] = { { 0, 0 }, { 1 - progress.first, -progress.step } };
        part.passes[1] = { { 1, 0 }, progress };
        part.num_passes = 2;
        return part;
    }

    // Output i is centred on convolved sample (lag + i - latency - delay - slope * i).
    const double latency = static_cast<double>(d_num_taps) / 2 - 1;
    const double per_sample = 1 / (1 - part.slope);
    const double first = (latency + part.delay - static_cast<double>(part.lag)) * per_sample;
    const ramp earlier{ static_cast<float>(progress.first + progress.step * first),
                        static_cast<float>(progress.step * per_sample) };
    part.passes[0] = { earlier, { 1, 0 } };
    part.num_passes = 1;
    return part;
}

void moving_delay::resample(const span& part, std::size_t pass_index, outputs out)
{
    for (std::size_t done = 0; done < part.count;) {
        done += resample_run(part, pass_index, done, out + done);
    }
}

std::size_t
moving_delay::resample_run(const span& part, std::size_t pass_index, std::size_t first, outputs out)
{
    const double delay = std::max(part.delay + part.slope * static_cast<double>(first), 0.0);
    const auto whole = static_cast<std::size_t>(delay);
    const auto steps = static_cast<double>(d_spec.delay_filters.size() - 1);
    const double position = (delay - static_cast<double>(whole)) * steps;
    const auto row = static_cast<std::size_t>(position);
    const double blend = position - static_cast<double>(row);

    std::size_t count = part.count - first;
    if (part.slope != 0) {
        const double left = (part.slope > 0 ? 1 - blend : blend) / std::abs(part.slope * steps);
        count =
            static_cast<std::size_t>(std::clamp(std::ceil(left), 1.0, static_cast<double>(count)));
    }
    const ramp drift{ 0, static_cast<float>(part.slope * steps) };
    const ramp weight = part.passes[pass_index].weight.from(first);
    const std::size_t start = part.lag + first - whole - (d_num_taps - 1);
    const std::vector<float>& lower = d_spec.delay_filters[row];
    const std::vector<float>& upper = d_spec.delay_filters[row + 1];
    for (std::size_t tap = 0; tap < d_num_taps; ++tap) {
        d_tap_changes[tap] = upper[tap] - lower[tap];
        d_taps[tap] = lower[tap] + static_cast<float>(blend) * d_tap_changes[tap];
    }
    for (std::size_t output = 0; output < d_convolved.size(); ++output) {
        const complex* window = d_convolved[output] + start;
        d_simd.filter(window, count, d_taps.data(), d_num_taps, d_filtered.data());
        if (part.slope != 0 && count > 1) {
            d_simd.filter(window, count, d_tap_changes.data(), d_num_taps, d_changes.data());
            d_simd.multiply_ramp(d_changes.data(), count, 0, 1, drift, true, d_filtered.data());
        }
        d_simd.multiply_ramp(d_filtered.data(), count, 0, 1, weight, pass_index > 0, out[output]);
    }
    return count;
}

} // namespace gr::fading::dsp
