// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "control/schedule.h"
#include "simd/kernels.h"
#include "spec/spec.h"

namespace gr::fading::dsp {

/*!
 * The live delay_s, which is common to all paths.
 *
 * The paths are convolved as if it were zero, over the earlier stretch of time that the outputs
 * will read, and the result is resampled. The gains must be those of the output's own time, not of
 * the time read. Both the gains and the delay run straight within a span, so that only takes a
 * different ramp between the same two knots.
 *
 * But fading widens the signal, and fast fading pushes the edge of the passband out of the filter's
 * reach. Then each knot's gains get a pass of their own, and the cross-fade comes last. So it
 * is in a steep ramp too.
 */
class moving_delay
{
public:
    moving_delay(const channel_spec& spec, const kernels& simd);

    //! One convolution, and its share in the outputs.
    struct pass {
        ramp progress; //!< between the knots, for the convolved samples
        ramp weight;
    };

    struct span {
        std::size_t count; //!< outputs
        double delay;      //!< of the first, in samples
        double slope;
        std::size_t lag;    //!< how long before the first output the convolution starts
        std::size_t length; //!< samples to convolve
        std::array<pass, 2> passes;
        std::size_t num_passes;
    };

    //! Plans up to `most` outputs, whose gains have this `progress`.
    span plan(const stretch& delay, sample_time time, std::size_t most, ramp progress) const;

    //! Where the convolution goes.
    outputs convolved() const { return { d_convolved.data(), 0 }; }

    //! The first pass sets the outputs, and the second adds to them.
    void resample(const span& part, std::size_t pass_index, outputs out);

private:
    //! Resamples from output `first` for as long as the same two filters serve; returns how long.
    std::size_t
    resample_run(const span& part, std::size_t pass_index, std::size_t first, outputs out);

    const channel_spec& d_spec;
    const kernels& d_simd;
    std::size_t d_num_taps;
    std::vector<float> d_taps;
    std::vector<float> d_tap_changes; //!< from one row of the filters to the next
    buffer<complex> d_storage;
    std::vector<complex*> d_convolved;
    buffer<complex> d_filtered;
    buffer<complex> d_changes;
};

} // namespace gr::fading::dsp
