// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fft_layout.h"
#include "segment.h"

namespace gr::fading::dsp {

/*!
 * For fast fading: filters each path by overlap-save, and applies its gains afterwards. The filters
 * never change, so a block may cross any number of knots. Cost follows the paths.
 */
class path_convolver
{
public:
    //! A segment must start this many samples apart from a knot, or on one, and be a multiple long.
    static constexpr std::size_t alignment = 16;

    path_convolver(const channel_spec& spec, const fft_layout& layout, const kernels& simd);

    const fft_layout& layout() const { return d_layout; }

    //! Up to layout().block() outputs, across any knots.
    void run_block(const segment& block);

private:
    //! Pieces of one group that are filtered together: pairs with spectra, then single taps.
    struct batch {
        const fft_layout::group* group;
        std::vector<const fft_layout::piece*> pieces;
        buffer<float> spectra;
    };

    void add_batch(const fft_layout::group& group, std::vector<const fft_layout::piece*> pieces);

    const channel_spec& d_spec;
    const fft_layout& d_layout;
    const kernels& d_simd;
    fft_plan d_plan;
    buffer<complex> d_window;
    buffer<float> d_spectrum;
    buffer<float> d_filtered;
    std::vector<batch> d_batches;
};

} // namespace gr::fading::dsp
