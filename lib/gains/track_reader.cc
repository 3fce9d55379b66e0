// SPDX-License-Identifier: GPL-3.0-or-later
#include "track_reader.h"

#include <algorithm>
#include <cmath>

namespace gr::fading::dsp {
namespace {

// A knot that is this close to a row, in samples, is on it.
constexpr double on_row = 1e-3;

//! A value is first + rise * (second - first) + each of these times the slope at that end.
struct hermite_weights {
    double rise;
    double first_slope;
    double second_slope;
};

hermite_weights weights_at(double since_s, double step_s)
{
    if (since_s >= step_s) {
        return { 1, 0, step_s > 0 ? since_s - step_s : 0 };
    }
    const double share = since_s / step_s;
    const double rest = 1 - share;
    return { share * share * (3 - 2 * share), since_s * rest * rest, -since_s * share * rest };
}

} // namespace

track_reader::track_reader(const track_table& table,
                           double samp_rate,
                           std::size_t max_knots,
                           const kernels& simd)
    : d_table(table),
      d_samp_rate(samp_rate),
      d_simd(simd),
      d_gains(padded<complex>(table.slots * table.width * max_knots)),
      d_delays_s(table.slots * max_knots),
      d_cycles(padded<float>(table.slots * max_knots)),
      d_turns(padded<complex>(table.slots * max_knots))
{
}

void track_reader::read(sample_time within, knot_times knots)
{
    const track_piece piece = piece_at(d_table, d_samp_rate, within);
    d_count = knots.count;
    for (std::size_t knot = 0; knot < knots.count; ++knot) {
        const sample_time passed = knots.first + as_time(knot * knots.spacing) - piece.start;
        read_knot(piece, piece.start_s + static_cast<double>(passed) / d_samp_rate, knot);
    }
    if (d_table.carrier_hz != 0) {
        add_carrier_term();
    }
}

void track_reader::read_knot(const track_piece& piece, double time_s, std::size_t knot)
{
    const double* times_s = d_table.times_s.data();
    const double* inner = times_s + std::min(piece.first_row + 1, piece.last_row);
    const auto second = static_cast<std::size_t>(
        std::upper_bound(inner, times_s + piece.last_row, time_s) - times_s);
    const std::size_t first = std::max(second, piece.first_row + 1) - 1;
    const double step_s = times_s[second] - times_s[first];
    const double since_s = std::max(time_s - times_s[first], 0.0);
    const hermite_weights weights = weights_at(since_s, step_s);

    const std::size_t slots = d_table.slots;
    const bool on_first = since_s * d_samp_rate < on_row;
    const bool on_second = (step_s - since_s) * d_samp_rate < on_row;
    for (std::size_t slot = 0; slot < slots; ++slot) {
        const double from = d_table.delays_s[first * slots + slot];
        const double to = d_table.delays_s[second * slots + slot];
        const double from_slope = d_table.delay_slopes[first * slots + slot];
        const double to_slope = d_table.delay_slopes[second * slots + slot];
        double& delay_s = d_delays_s[slot * d_count + knot];
        if (std::isnan(from)) {
            delay_s = on_first ? from : to + (since_s - step_s) * to_slope;
        } else if (std::isnan(to)) {
            delay_s = on_second ? to : from + since_s * from_slope;
        } else {
            delay_s = from + (weights.rise * (to - from) + weights.first_slope * from_slope +
                              weights.second_slope * to_slope);
        }
    }

    const std::size_t size = slots * d_table.width;
    const complex* from = &d_table.gains[first * size];
    const complex* to = &d_table.gains[second * size];
    const complex* from_slopes = &d_table.gain_slopes[first * size];
    const complex* to_slopes = &d_table.gain_slopes[second * size];
    const auto rise = static_cast<float>(weights.rise);
    const auto first_slope = static_cast<float>(weights.first_slope);
    const auto second_slope = static_cast<float>(weights.second_slope);
    for (std::size_t gain = 0; gain < size; ++gain) {
        d_gains[gain * d_count + knot] = from[gain] + rise * (to[gain] - from[gain]) +
                                         first_slope * from_slopes[gain] +
                                         second_slope * to_slopes[gain];
    }
}

void track_reader::add_carrier_term()
{
    const std::size_t size = d_table.slots * d_count;
    for (std::size_t item = 0; item < size; ++item) {
        // The whole cycles go in double precision; a float then holds the rest well.
        const double cycles = -d_table.carrier_hz * d_delays_s[item];
        d_cycles[item] = std::abs(cycles) < 0x1p62
                             ? static_cast<float>(
                                   cycles - static_cast<double>(static_cast<std::int64_t>(cycles)))
                             : 0;
    }
    const float no_phase = 0;
    const float unit_rate = 1;
    d_simd.sum_rays(&no_phase, &unit_rate, 1, d_cycles.data(), size, d_turns.data());
    if (d_table.width == 1) {
        d_simd.modulate(size, d_turns.data(), d_gains.data());
        return;
    }
    for (std::size_t gain = 0; gain < d_table.slots * d_table.width; ++gain) {
        const complex* turns = &d_turns[gain / d_table.width * d_count];
        complex* row = &d_gains[gain * d_count];
        for (std::size_t knot = 0; knot < d_count; ++knot) {
            row[knot] = row[knot] * turns[knot].real() +
                        complex(-row[knot].imag(), row[knot].real()) * turns[knot].imag();
        }
    }
}

} // namespace gr::fading::dsp
