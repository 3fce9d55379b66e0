// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"
#include "track.h"
#include <algorithm>

namespace gr::fading::dsp {

//! Row-major. With no values it is an identity of whatever size is needed.
struct matrix {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<complex> values;
};

//! The filter that shapes white noise into a Doppler spectrum. Paths with one shape share one.
struct shaping_filter {
    buffer<float> real; //!< in reverse order; the length is a multiple of 64
    buffer<float> imag; //!< empty if the filter is real, as that of a symmetric spectrum is
};

//! How a term's weight follows k_db.
enum class rician_role : std::uint8_t { none, diffuse, direct };

/*!
 * A matrix of gains that change: filtered noise if there is a filter, one slot of a table if there
 * is a track, and sums of rays otherwise. Noise and rays are independent faders of unit power.
 * Their frequencies hold at reference_doppler_hz.
 */
struct source_spec {
    std::size_t rows = 1;
    std::size_t columns = 1;
    bool follows_doppler = true; //!< otherwise its frequencies never change
    double fastest_hz = 0;       //!< the largest shift that holds any power; 0 for a track

    std::shared_ptr<const shaping_filter> filter;
    double rate_hz = 0;   //!< of the filter's samples
    double centre_hz = 0; //!< the shift applied after filtering

    std::vector<double> ray_hz;     //!< the rays of each fader in turn, all of equal power
    std::vector<double> ray_cycles; //!< their phases at time zero

    track_slot track;

    //! Above 0, a fader's real part becomes a level in dB with this deviation, as in shadowing.
    double deviation_db = 0;
    //! The faders' time is this track's delay, which must rise no faster than real time.
    track_slot clock;

    std::size_t num_faders() const { return rows * columns; }
};

/*!
 * One part of a path's gain matrix: weight * left * W * transpose(right), read row by row as
 * num_rx by num_tx. W is the source, times each factor: entry by entry, or all by one number.
 */
struct term_spec : source_spec {
    matrix left;
    matrix right;
    double weight = 1;
    rician_role role = rician_role::none;
    std::vector<source_spec> factors;

    template <typename Visit>
    void each_source(Visit visit) const
    {
        visit(*this);
        std::for_each(factors.begin(), factors.end(), visit);
    }
};

//! A path with no pulse moves: at each knot it takes the pulse for its delay, after first_tap.
struct path_spec {
    std::size_t first_tap = 0; //!< the delay of pulse[0] in samples, latency included
    std::vector<float> pulse;
    std::vector<term_spec> terms;

    double delay_s = 0;                   //!< its delay is this,
    std::vector<track_slot> delay_tracks; //!< plus the delay of each of these,
    std::size_t reach = 0;                //!< up to this many samples

    bool moves() const { return pulse.empty(); }
};

//! Consecutive paths that are heard together. Either all of them move, or none does.
struct profile_spec {
    std::size_t first_path = 0;
    std::size_t spread = 0; //!< the most samples between moving paths; only speed depends on it
};

struct path_range {
    std::size_t first;
    std::size_t end;
};

//! Changes known in advance, in order of time. Their times count from `origin`.
struct script_spec {
    std::vector<command> changes;
    sample_time origin = 0;
    sample_time period = 0; //!< it starts again after this long; 0 for never
};

//! Tests and benchmarks pin the convolution kernel; everything else chooses by cost.
enum class kernel_choice : std::uint8_t { cheapest, direct, fft, paths, faded_inputs };

//! A whole channel as plain data. The engine knows no angles, spectra or standards.
//! Each field of these structures is also named in fields.h.
struct channel_spec {
    parameter_limits limits;
    std::size_t num_tx = 1;
    std::size_t num_rx = 1;
    bool reverse = false;          //!< inputs and outputs swap, and each gain matrix is transposed
    std::size_t interpolation = 1; //!< outputs for each input; zeros fill the gaps
    std::size_t latency = 0;
    std::uint64_t seed = 0;
    sample_time start_sample = 0;
    std::vector<path_spec> paths;
    std::vector<profile_spec> profiles; //!< may be left out for one profile of fixed paths
    std::vector<source_spec> factors;   //!< single gains that multiply every path
    double reference_doppler_hz = 1;
    double level_db = 0;               //!< a fixed gain, which goes with output_gain_db
    std::uint64_t shadowing_mask = 0;  //!< the factors' seed is `seed` with these bits flipped
    sample_time last_snapshot = never; //!< a block says so when it passes the end of a trace

    //! Row i of R delays by (taps / 2 - 1 + i / (R - 1)) samples. Empty if delay_s has no room.
    std::vector<std::vector<float>> delay_filters;
    //! The same for the paths that move. Empty if none does.
    std::vector<std::vector<float>> pulse_filters;

    per_parameter<double> initial = initial_values();
    std::vector<script_spec> scripts; //!< at equal times, the later script wins

    std::size_t threads = 1;
    kernel_choice kernel = kernel_choice::cheapest;

    std::size_t num_inputs() const { return reverse ? num_rx : num_tx; }
    std::size_t num_outputs() const { return reverse ? num_tx : num_rx; }
    std::size_t num_gains() const { return paths.size() * num_rx * num_tx; }

    std::size_t num_profiles() const { return std::max<std::size_t>(profiles.size(), 1); }
    path_range paths_of(std::size_t profile) const
    {
        return { profile > 0 ? profiles[profile].first_path : 0,
                 profile + 1 < profiles.size() ? profiles[profile + 1].first_path : paths.size() };
    }

    std::size_t moving_taps() const { return pulse_filters.empty() ? 0 : pulse_filters[0].size(); }

    // For a spec of one profile: whether its paths move, and the taps that they cover at two knots.
    bool moves() const { return paths[0].moves(); }
    std::size_t moving_window() const
    {
        return moves() ? profiles[0].spread + moving_taps() + 2 : 0;
    }

    //! Where a gain stands among all of them; they are stored as (path, rx, tx).
    std::size_t gain_index(std::size_t path, std::size_t output, std::size_t input) const
    {
        return path * num_rx * num_tx +
               (reverse ? input * num_tx + output : output * num_tx + input);
    }

    //! The age, in samples, of the oldest input that an output can depend on.
    std::size_t memory() const;

    //! Whether the one output is the one input times a gain, with no delay.
    bool is_one_gain() const
    {
        return num_gains() == 1 && interpolation == 1 && memory() == 0 && paths[0].pulse[0] == 1;
    }

    //! The largest shift among the sources that follow doppler_hz.
    double fastest_moving_hz() const;

    //! A copy with another seed, and with these phases, if any, for all its terms' rays in turn.
    channel_spec redrawn(std::uint64_t new_seed, const std::vector<double>& ray_cycles) const;

    //! Throws std::invalid_argument unless the engine can run this safely.
    void check() const;
};

} // namespace gr::fading::dsp
