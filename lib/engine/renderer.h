// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "filters/cost_model.h"
#include "filters/direct_convolver.h"
#include "filters/fft_convolver.h"
#include "filters/moving_delay.h"
#include "output_stage.h"

namespace gr::fading::dsp {

/*!
 * Turns stored inputs into outputs: faders, the cheaper convolution, and the output stage.
 *
 * It holds only caches, so it can render any time whose inputs are in the line. Threads take a
 * renderer each, and different times.
 */
class renderer
{
public:
    renderer(const channel_spec& spec, const cost_model& costs, const kernels& simd);

    //! Fills the caches for a usual call at this time, which would otherwise be the dearest.
    void prepare(const timeline& changes, sample_time time);

    //! The outputs must have no break of the timeline among them. Does not allocate.
    //! Returns how many were too large for a float, and so are zero.
    std::size_t render(const timeline& changes,
                       const delay_line& line,
                       sample_time time,
                       std::size_t count,
                       outputs out);

    /*!
     * The same for a spec that is_one_gain(), straight from its input, in one pass over memory.
     * It cannot bypass. Its result also counts the inputs that were NaN or infinite.
     */
    std::size_t render_one_gain(const timeline& changes,
                                const delay_line& line,
                                const complex* in,
                                sample_time time,
                                std::size_t count,
                                outputs out);

    gain_track& gains() { return d_track; }

private:
    //! Runs the output stage, and clears and counts the outputs that overflowed.
    std::size_t finish(const timeline& changes,
                       const delay_line& line,
                       sample_time time,
                       std::size_t count,
                       outputs out);
    void choose_kernel(std::size_t call, std::size_t spacing);
    void convolve(const delay_line& line,
                  sample_time time,
                  std::size_t count,
                  const knot_view& view,
                  ramp progress,
                  outputs out);

    const channel_spec& d_spec;
    const cost_model& d_costs;
    const kernels& d_simd;
    gain_track d_track;
    direct_convolver d_direct;
    std::vector<fft_convolver> d_ffts;
    fft_convolver* d_fft = nullptr; //!< the one in use, or none for the direct kernel
    std::pair<std::size_t, std::size_t> d_chosen_for{};
    std::optional<moving_delay> d_delay;
    output_stage d_output;
};

} // namespace gr::fading::dsp
