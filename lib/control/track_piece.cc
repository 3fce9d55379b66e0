// SPDX-License-Identifier: GPL-3.0-or-later
#include "track_piece.h"

#include "base/fixed.h"
#include <algorithm>

namespace gr::fading::dsp {
namespace {

// In samples. A time that is meant to be on a sample must not be put off to the next by rounding.
constexpr double leeway = 0x1p-12;

} // namespace

track_piece piece_at(const track_table& table, double samp_rate, sample_time time)
{
    // In fixed point, so that every sample of a piece finds the same start and end.
    const auto place_of = [&](std::size_t row) {
        return fixed::from_double(std::min(table.times_s[row] * samp_rate, 2.0 * last_time));
    };
    const std::size_t last = table.times_s.size() - 1;
    fixed place = fixed::from_integer(time) + fixed::from_double(leeway);
    if (table.loop) {
        place = place % place_of(last);
    }

    track_piece piece{ 0, never, 0, last, last, 0, false };
    if (place < place_of(last)) {
        const auto& rows = table.piece_rows;
        const auto next = std::partition_point(
            rows.begin(), rows.end(), [&](std::size_t row) { return !(place < place_of(row)); });
        const auto index = static_cast<std::size_t>(next - rows.begin()) - 1;
        piece.first_row = rows[index];
        piece.last_row = next == rows.end() ? last : *next;
        while (table.times_s[piece.last_row - 1] == table.times_s[piece.last_row]) {
            --piece.last_row;
        }
        piece.hz = table.piece_hz[index];
        piece.jumps = table.piece_jumps[index] != 0;
        const fixed left = place_of(piece.last_row) - place;
        piece.end = time + as_time(left.whole()) + (left.fraction() != 0 ? 1 : 0);
    }
    const sample_time passed = as_time((place - place_of(piece.first_row)).whole());
    piece.start = time - passed;
    piece.start_s = ((place - fixed::from_integer(passed)).to_double() - leeway) / samp_rate;
    return piece;
}

} // namespace gr::fading::dsp
