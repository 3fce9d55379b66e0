// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fader_bank.h"
#include "spec/spec.h"

namespace gr::fading::dsp {

/*!
 * Faders that are filtered Gaussian noise.
 *
 * White noise at a few times the Doppler band goes through the shaping filter to make "points".
 * A quintic B-spline joins the points (the filter makes up for its droop), and a carrier moves
 * the band to its place. Noise is a function of its index, so all that is stored is a cache.
 * Each point is one dot product, made just before it is needed: there is no refill to stall a call.
 */
class noise_bank : public fader_bank
{
public:
    /*!
     * \param clock_hz the clock's rate while the source has its stated rate and centre
     * \param keys one random stream for each fader
     * \param stagger in points, so that banks do not all need theirs at once; only its fraction
     * changes the faders
     */
    noise_bank(const source_spec& source,
               double clock_hz,
               std::vector<std::uint64_t> keys,
               double stagger,
               const kernels& simd);

    void evaluate(const clock_readings& clock, complex* gains) override;

private:
    //! Indices that are in a cache. They wrap around, so only differences mean anything.
    struct cached_range {
        std::uint64_t first = 0;
        std::size_t count = 0;

        //! How many of the cached items are at `index` or later, if the cache reaches back to it.
        std::size_t from(std::uint64_t index) const
        {
            return index - first < count ? count - (index - first) : 0;
        }
    };

    void cache_points(std::uint64_t first, std::size_t count);
    void cache_noise(std::uint64_t first, std::size_t count);
    float* noise_real(std::size_t fader) { return &d_noise[2 * fader * d_noise_stride]; }
    float* noise_imag(std::size_t fader) { return noise_real(fader) + d_noise_stride; }

    const kernels& d_simd;
    const shaping_filter& d_filter;
    std::vector<std::uint64_t> d_keys;
    fixed d_rate;
    fixed d_centre;
    fixed d_stagger;
    std::uint64_t d_turn;
    std::size_t d_noise_stride;
    buffer<complex> d_points; //!< a row for each, with a column for each fader
    buffer<float> d_noise;
    cached_range d_cached_points;
    cached_range d_cached_noise;
    buffer<float> d_positions;
    buffer<complex> d_carrier;
};

} // namespace gr::fading::dsp
