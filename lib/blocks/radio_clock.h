// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pmt/pmt.h>
#include <optional>

namespace gr::fading {

//! Finds the items that a source lost, from its rx_time tags.
class radio_clock
{
public:
    /*!
     * The items missing between the last tag and this one, to the nearest; negative if time ran
     * backwards, and 0 for the first tag. Throws std::invalid_argument if `time` is not the tuple
     * (whole seconds, fraction).
     */
    double lost_before(std::uint64_t item, const pmt::pmt_t& time, double items_per_s);

private:
    struct reading {
        std::uint64_t item;
        double whole_s;
        double fraction_s;
    };
    std::optional<reading> d_last;
};

} // namespace gr::fading
