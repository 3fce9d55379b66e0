// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/fixed.h"
#include "simd/kernels.h"

namespace gr::fading::dsp {

//! Rising readings of a clock: `first` exactly, and each reading's small distance from it.
struct clock_readings {
    static constexpr std::size_t max_count = 257;
    //! They span at most this many cycles of any shift, which keeps floats exact to -110 dB.
    static constexpr double max_cycles = 2.6;

    fixed first;
    const float* offsets;
    std::size_t count;
};

//! Independent unit-power faders. Each is a function of a clock, and can be read in any order.
class fader_bank
{
public:
    fader_bank() = default;
    fader_bank(const fader_bank&) = delete;
    fader_bank& operator=(const fader_bank&) = delete;
    virtual ~fader_bank() = default;

    //! Writes a row of clock.count gains for each fader. Does not allocate.
    virtual void evaluate(const clock_readings& clock, complex* gains) = 0;
};

} // namespace gr::fading::dsp
