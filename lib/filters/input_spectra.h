// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fft_layout.h"
#include "segment.h"

namespace gr::fading::dsp {

//! The sending end of overlap-save: for each block, a set with a member for each (input, group).
//! If the layout fades the inputs, each is followed by one for its weighted copy.
class input_spectra
{
public:
    input_spectra(std::size_t num_inputs,
                  std::size_t most_blocks,
                  const fft_layout& layout,
                  const fft_plan& plan,
                  const kernels& simd);

    //! The blocks for these outputs, of inputs that are `shift` older. A lone one may be short.
    void transform(const segment& part, std::size_t shift);

    const float* sets() const { return d_sets.data(); }

private:
    //! Gives each sample the weight of the output on which the group's first tap puts it.
    const complex* weigh(const complex* window, ramp progress);

    std::size_t d_num_inputs;
    std::size_t d_members;
    const fft_layout& d_layout;
    const fft_plan& d_plan;
    const kernels& d_simd;
    buffer<complex> d_window;
    buffer<complex> d_weighted;
    buffer<float> d_scratch;
    buffer<float> d_sets;
};

} // namespace gr::fading::dsp
