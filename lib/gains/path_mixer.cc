// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_mixer.h"

#include "base/random_key.h"
#include "noise_bank.h"
#include "ray_bank.h"
#include <algorithm>

namespace gr::fading::dsp {
namespace {

std::unique_ptr<fader_bank> make_bank(const channel_spec& spec,
                                      std::size_t path,
                                      std::size_t index,
                                      double clock_hz,
                                      const kernels& simd)
{
    const term_spec& term = spec.paths[path].terms[index];
    if (!term.filter) {
        return std::make_unique<ray_bank>(term, clock_hz, simd);
    }
    std::vector<std::uint64_t> keys;
    for (std::size_t row = 0; row < term.rows; ++row) {
        for (std::size_t column = 0; column < term.columns; ++column) {
            keys.push_back(
                random_key(spec.seed, random_purpose::fading, { path, index, row, column }));
        }
    }
    // Multiples of the golden ratio spread evenly, however many paths there are.
    const double stagger = std::fmod(0.6180339887498949 * static_cast<double>(path), 1.0);
    return std::make_unique<noise_bank>(term, clock_hz, std::move(keys), stagger, simd);
}

} // namespace

path_mixer::path_mixer(const channel_spec& spec, std::size_t max_knots, const kernels& simd)
    : d_simd(simd),
      d_gains_per_path(spec.num_rx * spec.num_tx),
      d_num_gains(spec.num_gains()),
      d_doppler_offsets(padded<float>(max_knots)),
      d_sample_offsets(padded<float>(max_knots)),
      d_weights(max_knots)
{
    const double fastest_hz = spec.fastest_hz(true);
    const double doppler_clock_hz = fastest_hz > 0 ? fastest_hz : 1;
    std::size_t most_rows = d_gains_per_path;
    for (std::size_t path = 0; path < spec.paths.size(); ++path) {
        for (std::size_t index = 0; index < spec.paths[path].terms.size(); ++index) {
            const term_spec& term = spec.paths[path].terms[index];
            const double clock_hz = term.follows_doppler ? doppler_clock_hz : spec.limits.samp_rate;
            d_terms.push_back({ &term, path, make_bank(spec, path, index, clock_hz, simd) });
            most_rows = std::max({ most_rows, term.num_faders(), term.rows * term.right.rows });
        }
    }
    d_faded = padded<complex>(most_rows * max_knots);
    d_mixed = padded<complex>(most_rows * max_knots);
}

void path_mixer::evaluate(
    const knot_grid& grid, sample_time time, std::size_t count, complex* knots, std::size_t stride)
{
    const clock_readings doppler_clock = read_doppler_clock(grid, time, count);
    const clock_readings sample_clock = read_sample_clock(grid, time, count);
    for (std::size_t gain = 0; gain < d_num_gains; ++gain) {
        std::fill_n(knots + gain * stride, count, complex{});
    }
    for (const running_term& term : d_terms) {
        if (!weigh(*term.spec, grid, time, count)) {
            continue;
        }
        term.bank->evaluate(term.spec->follows_doppler ? doppler_clock : sample_clock,
                            d_faded.data());
        const complex* mixed = mix(*term.spec, count);
        for (std::size_t gain = 0; gain < d_gains_per_path; ++gain) {
            complex* row = knots + (term.path * d_gains_per_path + gain) * stride;
            for (std::size_t knot = 0; knot < count; ++knot) {
                row[knot] += mixed[gain * count + knot] * d_weights[knot];
            }
        }
    }
}

clock_readings
path_mixer::read_doppler_clock(const knot_grid& grid, sample_time time, std::size_t count)
{
    const fixed first = grid.doppler.cycles_at(time);
    if (grid.doppler.ramping) {
        float reading = 0;
        for (std::size_t knot = 0; knot < count; ++knot) {
            const fixed cycles = grid.doppler.cycles_at(time + as_time(knot * grid.spacing));
            // Where a ramp comes to rest, rounding must not turn the clock back.
            reading = std::max(reading, static_cast<float>((cycles - first).to_double()));
            d_doppler_offsets[knot] = reading;
        }
    } else {
        const double step = (grid.doppler.cause->last_step * as_time(grid.spacing)).to_double();
        for (int knot = 0; knot < static_cast<int>(count); ++knot) {
            d_doppler_offsets[knot] = static_cast<float>(step * knot);
        }
    }
    return { first, d_doppler_offsets.data(), count };
}

clock_readings
path_mixer::read_sample_clock(const knot_grid& grid, sample_time time, std::size_t count)
{
    const auto step = static_cast<float>(grid.spacing);
    for (int knot = 0; knot < static_cast<int>(count); ++knot) {
        d_sample_offsets[knot] = step * static_cast<float>(knot);
    }
    return { fixed::from_integer(time), d_sample_offsets.data(), count };
}

bool path_mixer::weigh(const term_spec& term,
                       const knot_grid& grid,
                       sample_time time,
                       std::size_t count)
{
    const auto weight_at = [&](std::size_t knot) {
        if (term.role == rician_role::none) {
            return static_cast<float>(term.weight);
        }
        const double k = grid.k.value_at(time + as_time(knot * grid.spacing));
        return static_cast<float>(term.weight * (term.role == rician_role::direct
                                                     ? direct_amplitude(k)
                                                     : diffuse_amplitude(k)));
    };
    if (term.role == rician_role::none || !grid.k.ramping) {
        std::fill_n(d_weights.begin(), count, weight_at(0));
        return d_weights[0] != 0;
    }
    for (std::size_t knot = 0; knot < count; ++knot) {
        d_weights[knot] = weight_at(knot);
    }
    return true;
}

const complex* path_mixer::mix(const term_spec& term, std::size_t count)
{
    complex* from = d_faded.data();
    complex* to = d_mixed.data();
    std::size_t columns = term.columns;
    if (const matrix& right = term.right; !right.values.empty()) {
        for (std::size_t row = 0; row < term.rows; ++row) {
            d_simd.matrix_product(right.values.data(),
                                  right.rows,
                                  columns,
                                  from + row * columns * count,
                                  count,
                                  to + row * right.rows * count);
        }
        columns = right.rows;
        std::swap(from, to);
    }
    if (const matrix& left = term.left; !left.values.empty()) {
        d_simd.matrix_product(left.values.data(), left.rows, term.rows, from, columns * count, to);
        std::swap(from, to);
    }
    return from;
}

} // namespace gr::fading::dsp
