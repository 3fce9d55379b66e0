// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sources.h"

namespace gr::fading::dsp {

//! Where knots go. The knots of one gain, or of one path's delay, start `stride` after the last's.
struct knot_rows {
    complex* gains;
    double* delays; //!< of the first tap of each path that moves, in samples; NaN while absent
    std::size_t stride;
};

//! Multiplies, mixes and weights the sources into the paths' gain matrices and delays at knots.
class path_mixer
{
public:
    path_mixer(const channel_spec& spec, std::size_t max_knots, const kernels& simd);

    //! Sets `count` knots from `time` on. A silent profile gets gains of zero, and no delays.
    void evaluate(const knot_grid& grid, sample_time time, std::size_t count, knot_rows knots);

private:
    struct running_term {
        const term_spec* spec;
        sources::handle source;
        std::vector<sources::handle> factors;
    };

    struct running_path {
        std::vector<running_term> terms;
        std::vector<sources::shared_track*> delay_tracks;
    };

    running_term start_term(std::size_t path, std::size_t index);
    void add_term(const running_term& term, std::size_t count, complex* gains, std::size_t stride);
    void place(std::size_t path, std::size_t count, double* delays);
    //! Fills d_weights, and returns whether any is not zero.
    bool weigh(const term_spec& term, const knot_grid& grid, sample_time time, std::size_t count);
    //! Fills d_common with what multiplies all paths of one profile.
    void scale(const knot_grid& grid, std::size_t profile, sample_time time, std::size_t count);
    const complex* multiply(const running_term& term, std::size_t count);
    const complex* mix(const term_spec& term, const complex* from, std::size_t count);

    const channel_spec& d_spec;
    const kernels& d_simd;
    std::size_t d_gains_per_path;
    sources d_sources;
    std::vector<running_path> d_paths;
    std::vector<sources::handle> d_factors;
    buffer<float> d_weights;
    buffer<complex> d_common;
    buffer<complex> d_faded;
    buffer<complex> d_mixed;
};

} // namespace gr::fading::dsp
