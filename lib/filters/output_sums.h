// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "fft_layout.h"
#include "simd/kernels.h"

namespace gr::fading::dsp {

//! The receiving end of overlap-save: it adds up the inputs' products, and transforms the sums
//! back.
class output_sums
{
public:
    output_sums(product_counts most,
                const fft_layout& layout,
                const fft_plan& plan,
                const kernels& simd);

    //! Makes `count` samples of each of `num_outputs`, whose gains are `progress` between the
    //! knots.
    void run(const spectra_product& product,
             std::size_t num_outputs,
             std::size_t count,
             ramp progress,
             outputs out);

private:
    const fft_layout& d_layout;
    const fft_plan& d_plan;
    const kernels& d_simd;
    buffer<float> d_pairs;
    std::vector<faded_block> d_blocks; //!< of the first output
};

} // namespace gr::fading::dsp
