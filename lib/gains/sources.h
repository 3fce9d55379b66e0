// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "control/timeline.h"
#include "fader_bank.h"
#include "track_reader.h"
#include <map>

namespace gr::fading::dsp {

//! Runs any kind of source at one batch of knots. A table is read once for all that use it.
class sources
{
public:
    //! A table's reader, and the batch that it holds.
    struct shared_track {
        track_reader reader;
        std::uint64_t batch = 0;
    };

    //! A source as it runs: it has a bank or a track.
    struct handle {
        const source_spec* spec;
        std::unique_ptr<fader_bank> bank;
        shared_track* track;
        shared_track* clock;
    };

    sources(const channel_spec& spec, std::size_t max_knots, const kernels& simd);

    //! `keys` has a random stream for each fader; `stagger` is as for noise_bank.
    handle add(const source_spec& source, std::vector<std::uint64_t> keys, double stagger);
    shared_track* add(const track_slot& track);

    //! Moves to the knots that the rest is about. Nothing from here on allocates.
    void start_batch(const knot_grid& grid, sample_time time, std::size_t count);

    //! The same for tracks alone, in the pieces that sample `within` is in.
    void start_batch(sample_time within, knot_times knots);

    //! A row of knots for each fader: in `scratch`, or else valid for this batch.
    const complex* evaluate(const handle& source, complex* scratch);
    const track_reader& read(shared_track& track);

private:
    clock_readings read_doppler_clock(const knot_grid& grid);
    clock_readings read_sample_clock();
    clock_readings read_track_clock(const handle& source);

    double d_samp_rate;
    double d_doppler_clock_hz;
    std::size_t d_max_knots;
    const kernels& d_simd;
    std::map<const track_table*, shared_track> d_tracks;
    std::uint64_t d_batch = 0;
    sample_time d_within = 0;
    knot_times d_knots{};
    buffer<float> d_doppler_offsets;
    buffer<float> d_sample_offsets;
    buffer<float> d_track_offsets;
    clock_readings d_doppler_clock{};
    clock_readings d_sample_clock{};
};

} // namespace gr::fading::dsp
