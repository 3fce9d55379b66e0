// SPDX-License-Identifier: GPL-3.0-or-later
#include "sources.h"

#include "noise_bank.h"
#include "ray_bank.h"
#include <algorithm>

namespace gr::fading::dsp {

sources::sources(const channel_spec& spec, std::size_t max_knots, const kernels& simd)
    : d_samp_rate(spec.limits.samp_rate),
      d_doppler_clock_hz(spec.fastest_moving_hz() > 0 ? spec.fastest_moving_hz() : 1),
      d_max_knots(max_knots),
      d_simd(simd),
      d_doppler_offsets(padded<float>(max_knots)),
      d_sample_offsets(padded<float>(max_knots)),
      d_track_offsets(padded<float>(max_knots))
{
}

sources::handle
sources::add(const source_spec& source, std::vector<std::uint64_t> keys, double stagger)
{
    handle made{ &source, nullptr, add(source.track), add(source.clock) };
    const double clock_hz = source.follows_doppler ? d_doppler_clock_hz : d_samp_rate;
    if (source.filter) {
        made.bank =
            std::make_unique<noise_bank>(source, clock_hz, std::move(keys), stagger, d_simd);
    } else if (made.track == nullptr) {
        made.bank = std::make_unique<ray_bank>(source, clock_hz, d_simd);
    }
    return made;
}

sources::shared_track* sources::add(const track_slot& track)
{
    const track_table* table = track.table.get();
    if (table != nullptr && d_tracks.count(table) == 0) {
        d_tracks.emplace(table, shared_track{ { *table, d_samp_rate, d_max_knots, d_simd } });
    }
    return table != nullptr ? &d_tracks.at(table) : nullptr;
}

void sources::start_batch(const knot_grid& grid, sample_time time, std::size_t count)
{
    start_batch(grid.within, { time, grid.spacing, count });
    d_doppler_clock = read_doppler_clock(grid);
    d_sample_clock = read_sample_clock();
}

void sources::start_batch(sample_time within, knot_times knots)
{
    ++d_batch;
    d_within = within;
    d_knots = knots;
}

const track_reader& sources::read(shared_track& track)
{
    if (track.batch != d_batch) {
        track.reader.read(d_within, d_knots);
        track.batch = d_batch;
    }
    return track.reader;
}

const complex* sources::evaluate(const handle& source, complex* scratch)
{
    const source_spec& spec = *source.spec;
    if (!source.bank) {
        return read(*source.track).gains(spec.track.slot);
    }
    if (source.clock != nullptr) {
        source.bank->evaluate(read_track_clock(source), scratch);
    } else {
        source.bank->evaluate(spec.follows_doppler ? d_doppler_clock : d_sample_clock, scratch);
    }
    if (spec.deviation_db > 0) {
        // The real part has half of the unit power.
        const auto nepers = static_cast<float>(spec.deviation_db * M_SQRT2 * M_LN10 / 20);
        std::for_each(scratch, scratch + spec.num_faders() * d_knots.count, [&](complex& value) {
            value = std::exp(nepers * value.real());
        });
    }
    return scratch;
}

clock_readings sources::read_doppler_clock(const knot_grid& grid)
{
    const auto [time, spacing, count] = d_knots;
    const fixed first = grid.doppler.cycles_at(time);
    if (grid.doppler.ramping) {
        float reading = 0;
        for (std::size_t knot = 0; knot < count; ++knot) {
            const fixed cycles = grid.doppler.cycles_at(time + as_time(knot * spacing));
            // Where a ramp comes to rest, rounding must not turn the clock back.
            reading = std::max(reading, static_cast<float>((cycles - first).to_double()));
            d_doppler_offsets[knot] = reading;
        }
    } else {
        const double step = (grid.doppler.cause->last_step * as_time(spacing)).to_double();
        for (int knot = 0; knot < static_cast<int>(count); ++knot) {
            d_doppler_offsets[knot] = static_cast<float>(step * knot);
        }
    }
    return { first, d_doppler_offsets.data(), count };
}

clock_readings sources::read_sample_clock()
{
    const auto step = static_cast<float>(d_knots.spacing);
    for (int knot = 0; knot < static_cast<int>(d_knots.count); ++knot) {
        d_sample_offsets[knot] = step * static_cast<float>(knot);
    }
    return { fixed::from_integer(d_knots.first), d_sample_offsets.data(), d_knots.count };
}

clock_readings sources::read_track_clock(const handle& source)
{
    const double* times_s = read(*source.clock).delays_s(source.spec->clock.slot);
    const double first = std::fmin(std::fmax(times_s[0] * d_samp_rate, 0), 2.0 * last_time);
    float reading = 0;
    for (std::size_t knot = 0; knot < d_knots.count; ++knot) {
        // A bank has room for a clock that neither turns back nor outruns the samples.
        const auto offset = static_cast<float>(times_s[knot] * d_samp_rate - first);
        reading = std::fmin(std::fmax(offset, reading), d_sample_offsets[knot]);
        d_track_offsets[knot] = reading;
    }
    return { fixed::from_double(first), d_track_offsets.data(), d_knots.count };
}

} // namespace gr::fading::dsp
