// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line.h"
#include "fft_layout.h"

namespace gr::fading::dsp {

//! The sending end of overlap-save: for each block, a set with a member for each (input, group).
class input_spectra
{
public:
    input_spectra(std::size_t num_inputs,
                  std::size_t most_blocks,
                  const fft_layout& layout,
                  const fft_plan& plan,
                  const kernels& simd);

    //! The blocks for `count` outputs from `time` on. The last may be short.
    void transform(const delay_line& line, sample_time time, std::size_t count);

    const float* sets() const { return d_sets.data(); }

private:
    std::size_t d_num_inputs;
    std::size_t d_members;
    const fft_layout& d_layout;
    const fft_plan& d_plan;
    const kernels& d_simd;
    buffer<complex> d_window;
    buffer<float> d_scratch;
    buffer<float> d_sets;
};

} // namespace gr::fading::dsp
