// SPDX-License-Identifier: GPL-3.0-or-later
// What the blocks say in GNU Radio's log.
#pragma once

#include "spec/command.h"
#include <gnuradio/logger.h>

namespace gr::fading {

//! A count that is reported at each tenfold, so that a lasting fault cannot flood the log.
struct tally {
    std::uint64_t count = 0;
    std::uint64_t next_report = 1;

    //! Returns whether a report is due.
    bool add(std::uint64_t more)
    {
        count += more;
        const bool is_due = count >= next_report;
        next_report = is_due ? 10 * count : next_report;
        return is_due;
    }
};

inline void report_bad_samples(gr::logger& log, tally& so_far, std::size_t more)
{
    if (so_far.add(more)) {
        log.warn(
            "NaN or infinite input samples count as zero; {} so far, with any too large to fade",
            so_far.count);
    }
}

inline void report_if_late(gr::logger& log, const dsp::command& command, dsp::sample_time applied)
{
    if (const dsp::sample_time wanted = command.at_sample.value_or(applied); wanted < applied) {
        log.warn("late command: it was for sample {}, and is applied at {}", wanted, applied);
    }
}

} // namespace gr::fading
