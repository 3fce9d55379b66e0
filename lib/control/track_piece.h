// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/track.h"

namespace gr::fading::dsp {

//! The samples over which a table is in one of its pieces, in one turn of its loop.
struct track_piece {
    sample_time start;
    sample_time end;
    double start_s; //!< the table's time on the first sample
    std::size_t first_row;
    std::size_t last_row; //!< the same as the first while the table holds
    double hz;
    bool jumps;
};

track_piece piece_at(const track_table& table, double samp_rate, sample_time time);

} // namespace gr::fading::dsp
