// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/spec.h"
#include <algorithm>

namespace gr::fading::dsp {

/*!
 * One way to cut a channel's impulse response for overlap-save.
 *
 * Taps go into groups no longer than the overlap allows. Each group reads its own window of the
 * input, and all add up in the frequency domain, so a gap between paths costs nothing.
 * Paths that move have no pieces: their groups fill the spec's moving_window().
 */
struct fft_layout {
    //! Consecutive taps of one path's pulse.
    struct piece {
        std::size_t path;
        std::size_t first_tap; //!< within the pulse
        std::size_t num_taps;
        std::size_t position; //!< within the group
    };

    struct group {
        std::size_t delay;
        std::vector<piece> pieces;
    };

    std::size_t size;
    std::size_t overlap; //!< a multiple of 16; a group holds up to one more tap than this
    std::vector<group> groups;
    group loose{}; //!< a few last taps that are not worth a window, and are filtered directly
    /*!
     * Whether the cross-fade is made on the inputs, which then take two transforms each, and the
     * outputs one. A pair of spectra is then that of two outputs.
     */
    bool fades_inputs = false;

    std::size_t block() const { return size - overlap; }
    /*!
     * Where the block starts that follows `done` of `count` outputs. The last one steps back, since
     * making some outputs twice is cheaper than padding a window with zeros.
     */
    std::size_t block_start(std::size_t done, std::size_t count) const
    {
        return std::min(done, count - std::min(count, block()));
    }
    //! How many spectra a window gives, and how many outputs a pair.
    std::size_t sharing() const { return fades_inputs ? 2 : 1; }
};

fft_layout make_fft_layout(const channel_spec& spec, std::size_t size, std::size_t overlap);

//! One whose block is half its size, and so just fills the span between two knots.
fft_layout make_fitted_layout(const channel_spec& spec, std::size_t size);

} // namespace gr::fading::dsp
