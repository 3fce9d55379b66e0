// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "control/track_piece.h"
#include "simd/kernels.h"

namespace gr::fading::dsp {

//! Evenly spaced samples.
struct knot_times {
    sample_time first;
    std::size_t spacing;
    std::size_t count;
};

//! Reads all slots of a shared table at knots. It keeps no place, so any order will do.
class track_reader
{
public:
    track_reader(const track_table& table,
                 double samp_rate,
                 std::size_t max_knots,
                 const kernels& simd);

    /*!
     * Reads the piece that sample `within` is in. Past its end it goes straight on, so that the
     * last samples of a piece know nothing of a jump that follows. Does not allocate.
     */
    void read(sample_time within, knot_times knots);

    //! A row of knots for each gain of the slot, with the carrier term.
    const complex* gains(std::size_t slot) const
    {
        return &d_gains[slot * d_table.width * d_count];
    }

    //! A row of knots; NaN where the slot is empty.
    const double* delays_s(std::size_t slot) const { return &d_delays_s[slot * d_count]; }

private:
    void read_knot(const track_piece& piece, double time_s, std::size_t knot);
    void add_carrier_term();

    const track_table& d_table;
    double d_samp_rate;
    const kernels& d_simd;
    std::size_t d_count = 0;
    buffer<complex> d_gains;
    std::vector<double> d_delays_s;
    buffer<float> d_cycles;
    buffer<complex> d_turns;
};

} // namespace gr::fading::dsp
