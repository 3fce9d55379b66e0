// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "filters/convolver.h"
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
    //! With `long_batches`, it evaluates more knots at once, as suits one whose caches go cold.
    renderer(const channel_spec& spec,
             const std::vector<convolution_plan>& plans,
             const kernels& simd,
             bool long_batches = false);

    //! For a renderer that was given no plans: takes over those of another, and their memory.
    void take_convolvers(renderer& donor);

    //! Fills the caches for a usual call at this time, which would otherwise be the dearest.
    void prepare(const timeline& changes, sample_time time);

    //! The outputs must have no break of the timeline among them. Does not allocate.
    //! Returns how many were too large for a float, and so are zero. `sound_until` is a segment's.
    std::size_t render(const timeline& changes,
                       const delay_line& line,
                       sample_time time,
                       std::size_t count,
                       outputs out,
                       sample_time* sound_until = nullptr);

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
    //! Adds up run(convolver, outputs) over the profiles that are heard.
    template <typename Run>
    void sum_profiles(const knot_grid& grid, std::size_t count, outputs out, Run run);

    const channel_spec& d_spec;
    const kernels& d_simd;
    gain_track d_track;
    std::vector<convolver> d_convolvers; //!< of each profile
    buffer<complex> d_storage;
    std::vector<complex*> d_other_profile; //!< its outputs, in that storage
    std::optional<moving_delay> d_delay;
    output_stage d_output;
};

} // namespace gr::fading::dsp
