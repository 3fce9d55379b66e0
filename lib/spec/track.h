// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/buffer.h"
#include <memory>
#include <vector>

namespace gr::fading::dsp {

/*!
 * Gains and delays that follow Hermite cubics: a value and a slope per second at each time.
 *
 * A slot holds one path at a time. In a row where it is empty its delay is NaN and the rest is
 * zero, so a path fades over the interval next to that row, while its delay goes straight on.
 * The gains are without the term exp(-j 2 pi carrier delay).
 *
 * The rows are cut into pieces that are smooth, and each piece has a grid of knots of its own.
 */
struct track_table {
    std::vector<double> times_s; //!< from zero; a time is given twice where a piece starts anew
    std::size_t slots = 1;
    std::size_t width = 1;            //!< gains in a slot
    std::vector<complex> gains;       //!< (row, slot, width)
    std::vector<complex> gain_slopes; //!< likewise
    std::vector<double> delays_s;     //!< (row, slot)
    std::vector<double> delay_slopes; //!< likewise
    double carrier_hz = 0;
    bool loop = false; //!< the last time is the period; otherwise the last row holds

    std::vector<std::uint64_t> piece_rows; //!< the first of each piece
    std::vector<double> piece_hz;          //!< the tone that needs knots as close as it does
    std::vector<std::uint8_t> piece_jumps; //!< whether it starts with a jump
};

//! With no table it is no track.
struct track_slot {
    std::shared_ptr<const track_table> table;
    std::size_t slot = 0;
};

} // namespace gr::fading::dsp
