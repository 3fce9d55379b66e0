// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "filters/delay_line.h"

namespace gr::fading::dsp {

//! What one node has sent lately. All of its links read the one delay line.
class transmitter
{
public:
    //! Its links reach `memory` samples back, and its line holds `capacity`.
    transmitter(std::size_t antennas,
                std::size_t memory,
                std::size_t capacity,
                sample_time now,
                const kernels& simd);

    const delay_line& line() const { return d_line; }

    //! Whether it has sent nothing but zeros from this time on.
    bool is_silent_from(sample_time time) const { return d_silent_from <= time; }

    //! Appends samples `first` to `first + count`, or zeros if the inputs are null.
    //! Returns how many counted as zero.
    std::size_t push(const complex* const* in, std::size_t first, std::size_t count);
    void push_silence(sample_time count);

    //! The last `memory` samples of each antenna in turn.
    std::vector<complex> save() const;
    void restore(const std::vector<complex>& saved, sample_time now);

private:
    std::size_t d_antennas;
    std::size_t d_memory;
    std::size_t d_capacity;
    delay_line d_line;
    sample_time d_now;
    sample_time d_silent_from = -last_time;
};

} // namespace gr::fading::dsp
