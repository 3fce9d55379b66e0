// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_mixer.h"

#include "base/random_key.h"
#include <algorithm>
#include <functional>
#include <utility>

namespace gr::fading::dsp {
namespace {

//! key(row, column) for each fader that needs one.
template <typename Key>
std::vector<std::uint64_t> keys_of(const source_spec& source, Key key)
{
    std::vector<std::uint64_t> keys;
    for (std::size_t fader = 0; source.filter && fader < source.num_faders(); ++fader) {
        keys.push_back(key(fader / source.columns, fader % source.columns));
    }
    return keys;
}

//! Calls visit(row, knot) for all of both. Setting up a loop over a lone knot costs more than it.
template <typename Visit>
void for_each_knot(std::size_t rows, std::size_t count, Visit visit)
{
    for (std::size_t row = 0; row < rows && count == 1; ++row) {
        visit(row, 0);
    }
    for (std::size_t row = 0; row < rows && count > 1; ++row) {
        for (std::size_t knot = 0; knot < count; ++knot) {
            visit(row, knot);
        }
    }
}

} // namespace

path_mixer::path_mixer(const channel_spec& spec, std::size_t max_knots, const kernels& simd)
    : d_spec(spec),
      d_simd(simd),
      d_gains_per_path(spec.num_rx * spec.num_tx),
      d_sources(spec, max_knots, simd),
      d_paths(spec.paths.size()),
      d_weights(max_knots),
      d_common(padded<complex>(max_knots))
{
    std::size_t most_rows = d_gains_per_path;
    for (std::size_t path = 0; path < spec.paths.size(); ++path) {
        for (std::size_t index = 0; index < spec.paths[path].terms.size(); ++index) {
            const term_spec& term = spec.paths[path].terms[index];
            d_paths[path].terms.push_back(start_term(path, index));
            most_rows = std::max({ most_rows, term.num_faders(), term.rows * term.right.rows });
        }
        for (const track_slot& track : spec.paths[path].delay_tracks) {
            d_paths[path].delay_tracks.push_back(d_sources.add(track));
        }
    }
    for (const source_spec& factor : spec.factors) {
        const std::uint64_t key = random_key(
            spec.seed ^ spec.shadowing_mask, random_purpose::shadowing, { d_factors.size() });
        d_factors.push_back(d_sources.add(factor, { key }, 0));
    }
    d_faded = padded<complex>(most_rows * max_knots);
    d_mixed = padded<complex>(most_rows * max_knots);
}

path_mixer::running_term path_mixer::start_term(std::size_t path, std::size_t index)
{
    const term_spec& term = d_spec.paths[path].terms[index];
    // Multiples of the golden ratio spread evenly, however many paths there are.
    const double stagger = 0.6180339887498949 * static_cast<double>(path);
    const auto own_key = [&](std::size_t row, std::size_t column) {
        return random_key(d_spec.seed, random_purpose::fading, { path, index, row, column });
    };
    running_term made{ &term, d_sources.add(term, keys_of(term, own_key), stagger), {} };
    for (const source_spec& factor : term.factors) {
        const auto key = [&](std::size_t row, std::size_t column) {
            return random_key(
                own_key(row, column), random_purpose::fading, { made.factors.size() });
        };
        made.factors.push_back(d_sources.add(factor, keys_of(factor, key), stagger));
    }
    return made;
}

void path_mixer::evaluate(const knot_grid& grid,
                          sample_time time,
                          std::size_t count,
                          knot_rows knots)
{
    d_sources.start_batch(grid, time, count);
    for_each_knot(d_spec.num_gains(), count, [=](std::size_t gain, std::size_t knot) {
        knots.gains[gain * knots.stride + knot] = 0;
    });
    const bool scaled = !d_factors.empty() || grid.switching;
    for (std::size_t profile = 0; profile < d_spec.num_profiles(); ++profile) {
        if (!grid.hears(profile)) {
            continue;
        }
        if (scaled) {
            scale(grid, profile, time, count);
        }
        const path_range paths = d_spec.paths_of(profile);
        for (std::size_t path = paths.first; path < paths.end; ++path) {
            complex* gains = knots.gains + path * d_gains_per_path * knots.stride;
            for (const running_term& term : d_paths[path].terms) {
                if (weigh(*term.spec, grid, time, count)) {
                    add_term(term, count, gains, knots.stride);
                }
            }
            for (std::size_t gain = 0; scaled && gain < d_gains_per_path; ++gain) {
                d_simd.modulate(count, d_common.data(), gains + gain * knots.stride);
            }
            if (d_spec.paths[path].moves()) {
                place(path, count, knots.delays + path * knots.stride);
            }
        }
    }
}

void path_mixer::add_term(const running_term& term,
                          std::size_t count,
                          complex* gains,
                          std::size_t stride)
{
    const complex* mixed = mix(*term.spec, multiply(term, count), count);
    const float* weights = d_weights.data();
    for_each_knot(d_gains_per_path, count, [=](std::size_t gain, std::size_t knot) {
        gains[gain * stride + knot] += mixed[gain * count + knot] * weights[knot];
    });
}

void path_mixer::place(std::size_t path, std::size_t count, double* delays)
{
    const path_spec& spec = d_spec.paths[path];
    std::fill_n(delays, count, spec.delay_s);
    for (std::size_t index = 0; index < spec.delay_tracks.size(); ++index) {
        const track_reader& track = d_sources.read(*d_paths[path].delay_tracks[index]);
        const double* delays_s = track.delays_s(spec.delay_tracks[index].slot);
        std::transform(delays, delays + count, delays_s, delays, std::plus());
    }
    const auto first_tap = static_cast<double>(spec.first_tap);
    const auto reach = static_cast<double>(spec.reach);
    for (std::size_t knot = 0; knot < count; ++knot) {
        // NaN passes through.
        delays[knot] = first_tap + std::clamp(delays[knot] * d_spec.limits.samp_rate, 0.0, reach);
    }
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

void path_mixer::scale(const knot_grid& grid,
                       std::size_t profile,
                       sample_time time,
                       std::size_t count)
{
    for (std::size_t knot = 0; knot < count; ++knot) {
        const sample_time at = time + as_time(knot * grid.spacing);
        d_common[knot] = grid.switching ? static_cast<float>(grid.amplitude_of(profile, at)) : 1;
    }
    for (const sources::handle& factor : d_factors) {
        d_simd.modulate(count, d_sources.evaluate(factor, d_mixed.data()), d_common.data());
    }
}

const complex* path_mixer::multiply(const running_term& term, std::size_t count)
{
    const complex* values = d_sources.evaluate(term.source, d_faded.data());
    if (term.factors.empty()) {
        return values;
    }
    const std::size_t faders = term.spec->num_faders();
    if (values != d_faded.data()) {
        std::copy_n(values, faders * count, d_faded.data());
    }
    for (const sources::handle& factor : term.factors) {
        const complex* by = d_sources.evaluate(factor, d_mixed.data());
        const std::size_t size = factor.spec->num_faders() * count;
        for (std::size_t first = 0; first < faders * count; first += size) {
            d_simd.modulate(size, by, &d_faded[first]);
        }
    }
    return d_faded.data();
}

const complex* path_mixer::mix(const term_spec& term, const complex* from, std::size_t count)
{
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
        from = std::exchange(to, d_faded.data());
    }
    if (const matrix& left = term.left; !left.values.empty()) {
        d_simd.matrix_product(left.values.data(), left.rows, term.rows, from, columns * count, to);
        from = to;
    }
    return from;
}

} // namespace gr::fading::dsp
