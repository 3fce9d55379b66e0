// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "path_mixer.h"

namespace gr::fading::dsp {

//! The knots around one time, valid until the track is next used.
struct knot_view {
    const complex* knots; //!< gain g has knots[g * stride] at or before the time, then later ones
    const double* delays; //!< likewise for each path that moves; see knot_rows
    std::size_t stride;
    std::size_t spacing;
    std::size_t offset; //!< samples from the first knot to the time
    std::size_t reach;  //!< samples from the time to the last knot
    knot_grid::identity grid;
    sample_time index; //!< of the first knot, in its grid

    complex before(std::size_t gain) const { return knots[gain * stride]; }
    complex after(std::size_t gain) const { return knots[gain * stride + 1]; }
    double delay(std::size_t path, std::size_t knot) const { return delays[path * stride + knot]; }

    //! The view that many samples on, no further than `reach`.
    knot_view later(std::size_t samples) const
    {
        const std::size_t passed = (offset + samples) >> __builtin_ctzll(spacing);
        return { knots + passed,
                 delays + passed,
                 stride,
                 spacing,
                 (offset + samples) & (spacing - 1),
                 reach - samples,
                 grid,
                 index + as_time(passed) };
    }

    //! How far along from `before` to `after` the gains are, from the time on.
    ramp progress() const { return ramp{ 0, 1 / static_cast<float>(spacing) }.from(offset); }
};

//! Every path's gain matrix at any sample, before path loss and frequency offset.
class gain_track
{
public:
    //! Knots are evaluated in batches that cover about `batch_samples`.
    gain_track(const channel_spec& spec, std::size_t batch_samples, const kernels& simd);

    //! `grid` is changes.grid_at(time).
    knot_view seek(const timeline& changes, const knot_grid& grid, sample_time time);

    //! Writes spec.num_gains() gains.
    void gains_at(const timeline& changes, sample_time time, complex* gains);

private:
    //! `influence` is the share that this grid's first knot has in the gain that is wanted.
    knot_view
    seek(const timeline& changes, const knot_grid& grid, sample_time time, float influence);
    //! Sets d_inherited, and returns its share in the grid's first knot.
    float find_inherited_gains(const timeline& changes, const knot_grid& grid, float influence);
    void load_batch(const knot_grid& grid, sample_time index, float inherited_share);
    void interpolate(const knot_view& view, float progress, complex* gains) const;

    const channel_spec& d_spec;
    std::size_t d_num_gains;
    std::size_t d_batch_samples;
    std::size_t d_least_intervals;
    std::size_t d_most_knots;
    std::size_t d_stride = 0;
    path_mixer d_mixer;
    buffer<complex> d_knots;
    std::vector<double> d_delays;
    std::vector<complex> d_inherited;
    knot_grid::identity d_grid{};
    sample_time d_first_index = 0;
    std::size_t d_num_intervals = 0;
};

} // namespace gr::fading::dsp
