// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fader_bank.h"
#include "spec/spec.h"

namespace gr::fading::dsp {

//! Faders that are sums of rays. Each phase comes straight from the clock, so none drifts.
class ray_bank : public fader_bank
{
public:
    //! `clock_hz` is the clock's rate while the rays have the source's frequencies.
    ray_bank(const source_spec& source, double clock_hz, const kernels& simd);

    void evaluate(const clock_readings& clock, complex* gains) override;

private:
    const kernels& d_simd;
    std::size_t d_rays_per_fader;
    std::vector<fixed> d_exact_rates;
    std::vector<std::uint64_t> d_initial_phases;
    buffer<float> d_rates;
    buffer<float> d_phases;
};

} // namespace gr::fading::dsp
