// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/buffer.h"
#include <string>
#include <vector>

namespace gr::fading::dsp {

//! A weight that moves in a straight line: first + step * i at item i.
struct ramp {
    float first = 0;
    float step = 0;

    ramp from(std::size_t item) const { return { first + step * static_cast<float>(item), step }; }
};

//! out[i] = a[first + i] + weight(i) * (b[first + i] - a[first + i]), for `count` items.
struct cross_fade {
    std::size_t first; //!< a multiple of 16
    std::size_t count;
    ramp weight;
};

//! The shape of a set of spectra.
struct fft_plan {
    std::size_t size;    //!< a power of two, 128 or more
    std::size_t members; //!< spectra in the set
    buffer<float> twiddles;
};

//! The paths' pulses, cut into slices that each lie in one vector of an impulse response.
struct pulse_slices {
    buffer<float> taps;             //!< a vector for each slice, in the order of the response
    std::vector<std::size_t> paths; //!< of each slice
    std::vector<std::size_t> ends;  //!< for each vector of the response, one past its last slice
};

//! Taps that are `blend` of the way from one row to another. Zeros pad the rows to whole vectors.
struct blended_taps {
    const float* lower;
    const float* upper;
    float blend;
    std::size_t count;
};

/*!
 * The vector loops, compiled for one instruction set.
 *
 * An argument named `out` or `in` is a user's stream, and is touched exactly as far as `count`.
 * Every other buffer needs `padding`. A "packed" array holds complex numbers as a vector of real
 * parts, then a vector of imaginary parts, and so on; only these kernels know its order.
 */
struct kernels {
    std::size_t lanes; //!< floats in a vector

    // Streams

    //! Copies, with zero in place of each sample that has a part beyond `largest`, or NaN. Returns
    //! how many there were. It can work in place.
    std::size_t (*copy_within)(const complex* in, std::size_t count, float largest, complex* copy);
    //! filtered[i] = sum over k of taps[k] * window[i + num_taps - 1 - k]
    void (*filter)(const complex* window,
                   std::size_t count,
                   const float* taps,
                   std::size_t num_taps,
                   complex* filtered);
    //! out[i] = samples[i] * (gain + weight(i) * change), plus its old value if `add`.
    void (*multiply_ramp)(const complex* samples,
                          std::size_t count,
                          complex gain,
                          complex change,
                          ramp weight,
                          bool add,
                          complex* out);
    //! multiply_ramp with no `add`, and with NaN and infinite inputs as zero. Returns their number.
    std::size_t (*multiply_ramp_finite)(const complex* in,
                                        std::size_t count,
                                        complex gain,
                                        complex change,
                                        ramp weight,
                                        complex* out);
    //! out[i] = samples[i] * gains[i], plus its old value if `add`.
    void (*multiply)(
        const complex* samples, std::size_t count, const complex* gains, bool add, complex* out);
    //! out[i] *= factor
    void (*scale)(std::size_t count, float factor, complex* out);
    //! out[i] *= factors[i]
    void (*modulate)(std::size_t count, const complex* factors, complex* out);
    //! Straight lines through `count` + 1 knots, `spacing` gains from each to the next.
    void (*expand_knots)(const complex* knots,
                         std::size_t count,
                         std::size_t spacing,
                         complex* gains);
    //! product = left (rows by inner) times right (inner by columns), all row-major.
    void (*matrix_product)(const complex* left,
                           std::size_t rows,
                           std::size_t inner,
                           const complex* right,
                           std::size_t columns,
                           complex* product);

    // Random numbers: item `index` of the stream `key` is a unit-power complex Gaussian.

    void (*gaussians)(
        std::uint64_t key, std::uint64_t index, std::size_t count, float* real, float* imag);
    void (*add_gaussians)(
        std::uint64_t key, std::uint64_t index, std::size_t count, float amplitude, complex* out);

    // Faders

    //! sums[i] = sum over k of taps[k] * noise[i + k]; `num_taps` is a multiple of 64.
    void (*shape_noise)(const float* noise_real,
                        const float* noise_imag,
                        std::size_t count,
                        const float* taps_real,
                        const float* taps_imag,
                        std::size_t num_taps,
                        complex* sums);
    //! The quintic B-spline at rising `positions`: from m to m + 1 it uses points[m] to [m + 5].
    void (*spline)(const complex* points,
                   const float* positions,
                   std::size_t count,
                   complex* values);
    //! sums[i] = sum over r of exp(j 2 pi (cycles[r] + rates[r] * times[i])) / sqrt(num_rays)
    void (*sum_rays)(const float* cycles,
                     const float* rates,
                     std::size_t num_rays,
                     const float* times,
                     std::size_t count,
                     complex* sums);

    // Fast convolution. Nothing is normalised.

    //! An impulse response: the sum of the pulses, each times gains[path * stride].
    void (*sum_pulses)(const pulse_slices& slices,
                       const complex* gains,
                       std::size_t stride,
                       complex* taps);
    //! Adds one more pulse to an impulse response.
    void (*add_pulse)(const blended_taps& pulse, complex gain, complex* taps);
    buffer<float> (*fft_twiddles)(std::size_t size);
    //! Writes one member of a set of spectra, in an order that only apply_responses knows.
    void (*fft_forward)(const complex* window,
                        const fft_plan& plan,
                        float* scratch,
                        std::size_t member,
                        float* spectra);
    /*!
     * Multiplies a set of spectra by a set of responses, adds up the members and transforms back.
     * `out` fades from the result for responses_a to that for responses_b. `scratch` holds both.
     */
    void (*apply_responses)(const float* spectra,
                            const fft_plan& plan,
                            const float* responses_a,
                            const float* responses_b,
                            float* scratch,
                            cross_fade fade,
                            complex* out);
};

//! The kernels for the widest vectors that this CPU has.
const kernels& best_kernels();

//! The instruction sets that this build and CPU both have, best first.
std::vector<std::string> simd_targets();

//! For tests and benchmarks: channels built from now on use this target, or the best for "".
void use_simd_target(const std::string& name);

} // namespace gr::fading::dsp
