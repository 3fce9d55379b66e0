// SPDX-License-Identifier: GPL-3.0-or-later
#include "output_stage.h"

#include "base/random_key.h"
#include <algorithm>

namespace gr::fading::dsp {
namespace {

// Each tile starts from exact values, so the short formulas within it cannot drift.
constexpr std::size_t tile_samples = 256;

//! An offset that has returned to zero leaves behind the phase that it had reached.
bool turns(const stretch& offset, sample_time time)
{
    return !offset.stays_at(0) || offset.cycles_at(time).fraction() != 0;
}

} // namespace

output_stage::output_stage(const channel_spec& spec, const kernels& simd)
    : d_spec(spec),
      d_simd(simd),
      d_phases(padded<float>(tile_samples)),
      d_factors(padded<complex>(tile_samples)),
      d_samples(padded<complex>(tile_samples))
{
    const auto purpose =
        spec.reverse ? random_purpose::reverse_noise : random_purpose::forward_noise;
    for (std::size_t output = 0; output < spec.num_outputs(); ++output) {
        d_noise_keys.push_back(random_key(spec.seed, purpose, { output }));
    }
}

void output_stage::scale_gains(const timeline& changes,
                               sample_time time,
                               std::size_t count,
                               complex* gains)
{
    const double loss_db = changes.value_at(path_loss_db, time) -
                           changes.value_at(output_gain_db, time) - changes.spec().level_db;
    const float cycles = changes.at(frequency_offset_hz, time).cycles_at(time).phase();
    if (loss_db == 0 && cycles == 0) {
        return;
    }
    const complex factor(std::polar(amplitude_from_db(-loss_db), 2 * M_PI * cycles));
    std::for_each(gains, gains + count, [factor](complex& gain) { gain *= factor; });
}

std::optional<double> output_stage::steady_level_db(const timeline& changes, sample_time time)
{
    const stretch loss = changes.at(path_loss_db, time);
    const stretch gain = changes.at(output_gain_db, time);
    if (loss.ramping || gain.ramping || turns(changes.at(frequency_offset_hz, time), time) ||
        !changes.at(bypass, time).stays_at(0) || !changes.at(noise_db, time).stays_at(none_db)) {
        return std::nullopt;
    }
    return changes.spec().level_db + gain.cause->target - loss.cause->target;
}

void output_stage::run(const timeline& changes,
                       const delay_line& line,
                       sample_time time,
                       std::size_t count,
                       outputs out)
{
    const stretch loss = changes.at(path_loss_db, time);
    const stretch offset = changes.at(frequency_offset_hz, time);
    const stretch noise = changes.at(noise_db, time);
    const stretch share = changes.at(bypass, time);
    const stretch gain = changes.at(output_gain_db, time);
    const auto by_tiles = [&](const auto& work) {
        for (std::size_t done = 0; done < count; done += tile_samples) {
            work(time + as_time(done), std::min(count - done, tile_samples), out + done);
        }
    };

    if (loss.ramping || turns(offset, time)) {
        by_tiles([&](sample_time from, std::size_t length, outputs tile) {
            modulate_tile(loss, offset, from, length, tile);
        });
    } else {
        scale(-loss.cause->target, count, out);
    }

    if (!share.stays_at(0)) {
        by_tiles([&](sample_time from, std::size_t length, outputs tile) {
            bypass_tile(share, loss, line, from, length, tile);
        });
    }

    if (noise.ramping) {
        by_tiles([&](sample_time from, std::size_t length, outputs tile) {
            add_ramped_noise(noise, from, length, tile);
        });
    } else if (noise.cause->target != none_db) {
        const auto amplitude = static_cast<float>(amplitude_from_db(noise.cause->target));
        for (std::size_t output = 0; output < d_noise_keys.size(); ++output) {
            d_simd.add_gaussians(d_noise_keys[output], time, count, amplitude, out[output]);
        }
    }

    if (gain.ramping) {
        by_tiles([&](sample_time from, std::size_t length, outputs tile) {
            std::fill_n(
                d_factors.begin(), length, static_cast<float>(amplitude_from_db(d_spec.level_db)));
            apply_level(gain, 1, from, length);
            modulate(length, tile);
        });
    } else {
        scale(gain.cause->target + d_spec.level_db, count, out);
    }
}

void output_stage::scale(double level_db, std::size_t count, outputs out)
{
    if (level_db == 0) {
        return;
    }
    const auto amplitude = static_cast<float>(amplitude_from_db(level_db));
    for (std::size_t output = 0; output < d_noise_keys.size(); ++output) {
        d_simd.scale(count, amplitude, out[output]);
    }
}

void output_stage::modulate(std::size_t count, outputs out)
{
    for (std::size_t output = 0; output < d_noise_keys.size(); ++output) {
        d_simd.modulate(count, d_factors.data(), out[output]);
    }
}

void output_stage::bypass_tile(const stretch& share,
                               const stretch& loss,
                               const delay_line& line,
                               sample_time time,
                               std::size_t count,
                               outputs out)
{
    std::fill_n(d_factors.begin(), count, complex{ 1 });
    apply_level(loss, -1, time, count);
    const double first = share.value_at(time);
    const double step = share.value_at(time + 1) - first;
    for (std::size_t output = 0; output < d_noise_keys.size(); ++output) {
        const std::size_t input = output < d_spec.num_inputs() ? output : 0;
        complex* samples = out[output];
        complex* passed = share.ramping ? d_samples.data() : samples;
        line.copy(input, time - as_time(d_spec.latency), count, passed);
        d_simd.modulate(count, d_factors.data(), passed);
        for (std::size_t i = 0; share.ramping && i < count; ++i) {
            const auto part = static_cast<float>(first + step * static_cast<double>(i));
            samples[i] += part * (passed[i] - samples[i]);
        }
    }
}

void output_stage::modulate_tile(
    const stretch& loss, const stretch& offset, sample_time time, std::size_t count, outputs out)
{
    // The phase wraps in integers. A ramp's curve needs finer steps than theirs, so its last bits
    // are added as a float.
    const change& cause = *offset.cause;
    const double curve = offset.ramping ? (cause.last_step - cause.first_step).to_double() /
                                              (2 * static_cast<double>(cause.ramp_samples))
                                        : 0;
    const fixed cycles = offset.cycles_at(time);
    const fixed step =
        offset.ramping ? cause.first_step +
                             fixed::from_double(2 * curve * static_cast<double>(time - cause.at))
                       : cause.last_step;
    const auto first_bits = static_cast<std::uint32_t>(cycles.fraction() >> 32);
    const auto step_bits = static_cast<std::uint32_t>(step.fraction() >> 32);
    const std::uint64_t all_curve_bits = fixed::from_double(curve).fraction();
    const auto curve_bits = static_cast<std::uint32_t>(all_curve_bits >> 32);
    const float fine_curve =
        static_cast<float>(static_cast<std::uint32_t>(all_curve_bits)) * 0x1p-64F;
    for (int i = 0; i < static_cast<int>(count); ++i) {
        const std::uint32_t bend = curve_bits != 0 ? curve_bits * i * i : 0;
        const auto coarse = static_cast<std::int32_t>(first_bits + step_bits * i + bend);
        const auto index = static_cast<float>(i);
        d_phases[i] = static_cast<float>(coarse) * 0x1p-32F + fine_curve * index * index;
    }
    const float no_phase = 0;
    const float unit_rate = 1;
    d_simd.sum_rays(&no_phase, &unit_rate, 1, d_phases.data(), count, d_factors.data());
    apply_level(loss, -1, time, count);
    modulate(count, out);
}

void output_stage::add_ramped_noise(const stretch& noise,
                                    sample_time time,
                                    std::size_t count,
                                    outputs out)
{
    std::fill_n(d_factors.begin(), count, complex{ 1 });
    apply_level(noise, 1, time, count);
    for (std::size_t output = 0; output < d_noise_keys.size(); ++output) {
        std::fill_n(d_samples.begin(), count, complex{});
        d_simd.add_gaussians(d_noise_keys[output], time, count, 1, d_samples.data());
        d_simd.multiply(d_samples.data(), count, d_factors.data(), true, out[output]);
    }
}

void output_stage::apply_level(const stretch& level,
                               double sign,
                               sample_time time,
                               std::size_t count)
{
    double amplitude = amplitude_from_db(sign * level.value_at(time));
    if (!level.ramping) {
        d_simd.scale(count, static_cast<float>(amplitude), d_factors.data());
        return;
    }
    const double next = amplitude_from_db(sign * level.value_at(time + 1));
    const double ratio = level.ramps_in_amplitude() ? 1 : next / amplitude;
    const double step = level.ramps_in_amplitude() ? next - amplitude : 0;
    for (std::size_t i = 0; i < count; ++i) {
        d_factors[i] *= static_cast<float>(amplitude);
        amplitude = amplitude * ratio + step;
    }
}

} // namespace gr::fading::dsp
