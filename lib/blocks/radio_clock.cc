// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio_clock.h"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace gr::fading {
namespace {

double part_s(const pmt::pmt_t& time, std::size_t index)
{
    if (pmt::is_tuple(time) && pmt::length(time) == 2) {
        const pmt::pmt_t part = pmt::tuple_ref(time, index);
        if (pmt::is_uint64(part)) {
            return static_cast<double>(pmt::to_uint64(part));
        }
        if ((pmt::is_integer(part) || pmt::is_real(part)) && std::isfinite(pmt::to_double(part))) {
            return pmt::to_double(part);
        }
    }
    throw std::invalid_argument("it must be the tuple (whole seconds, fraction)");
}

} // namespace

double radio_clock::lost_before(std::uint64_t item, const pmt::pmt_t& time, double items_per_s)
{
    const reading now{ item, part_s(time, 0), part_s(time, 1) };
    const reading last = std::exchange(d_last, now).value_or(now);
    // The parts are kept apart, since a double cannot hold a date to the nearest sample.
    const double elapsed_s = (now.whole_s - last.whole_s) + (now.fraction_s - last.fraction_s);
    return std::round(elapsed_s * items_per_s - static_cast<double>(now.item - last.item));
}

} // namespace gr::fading
