// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fft_layout.h"
#include "gains/gain_track.h"
#include "moving_pulses.h"

namespace gr::fading::dsp {

/*!
 * The impulse response at a knot, cut into a layout's groups and scaled for its transforms.
 *
 * Paths that move take their pulse at each knot. The layout is then a window that is only as long
 * as their spread, and a shift by whole samples makes it follow them, however far they go.
 */
class knot_responses
{
public:
    knot_responses(const channel_spec& spec, const fft_layout& layout, const kernels& simd);

    /*!
     * A delay to add to every group's, so that both knots of a view are in the window; `present`,
     * if that will do. There is none if the paths are too far apart. It is 0 for fixed paths.
     */
    std::optional<std::size_t> shift_for(const knot_view& view, std::size_t present) const;

    //! Chooses the earlier (0) or the later (1) knot of a view, and a shift that suits it.
    void select(const knot_view& view, std::size_t knot, std::size_t shift);

    //! layout.size taps, to use or change until the next call, but for the zeros past the overlap.
    //! Each pair's groups must be asked for in order.
    complex* taps(std::size_t output, std::size_t input, std::size_t group);

private:
    struct placed_pulse {
        std::size_t path;
        moving_pulses::pulse pulse;
    };

    const channel_spec& d_spec;
    const fft_layout& d_layout;
    const kernels& d_simd;
    const complex* d_gains = nullptr;
    std::size_t d_stride = 0;
    std::vector<pulse_slices> d_slices; //!< of each group, for fixed paths
    moving_pulses d_pulses;
    std::vector<placed_pulse> d_placed;
    buffer<complex> d_window;
    buffer<complex> d_taps;
};

} // namespace gr::fading::dsp
