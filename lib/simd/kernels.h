// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/buffer.h"
#include <array>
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

//! A block of a stream, and how it is made from a pair of transforms.
struct faded_block {
    cross_fade fade;
    complex* out;
};

struct fft_plan {
    std::size_t size; //!< a power of two, 128 or more
    buffer<float> twiddles;
};

/*!
 * A set of spectra, and two sets of responses to multiply it by. Each product is summed over the
 * members, which gives a "pair" of spectra. A set is 2 * size * members floats, and a pair 4 *
 * size.
 */
struct spectra_product {
    const float* spectra;
    const float* first;
    const float* second;
    std::size_t members;
};

//! How many sets of spectra follow one another, and how many sets of each of the responses.
struct product_counts {
    std::size_t blocks;
    std::size_t outputs;
};

//! Packed samples of several paths, and their gains, which run straight from knot to knot.
struct faded_paths {
    const float* samples;
    std::size_t stride; //!< samples from one path to the next
    std::size_t count;
    const complex* const* knots; //!< of each path
    std::size_t spacing;         //!< a power of two
    std::size_t offset;          //!< of the first sample from the first knot: a multiple of 16
};

//! One input's spectrum times its responses at two knots, and the share of each in two sums.
struct weighted_product {
    const float* spectrum;
    std::array<const float*, 2> responses;
    std::array<float, 2> start_weights;
    std::array<float, 2> end_weights;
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

//! Making several points costs little more than one, whose noise must come from the outer caches.
constexpr std::size_t shaped_at_once = 4;

/*!
 * The vector loops, compiled for one instruction set.
 *
 * An argument named `out` or `in` is a user's stream, and is touched exactly as far as `count`.
 * What a caller has only just put together goes by reference: a copy would stall on its stores.
 * Every other buffer needs `padding`. A "packed" array holds complex numbers as a vector of real
 * parts, then a vector of imaginary parts, and so on; only these kernels know its order.
 */
struct kernels {
    std::size_t lanes; //!< floats in a vector

    //! Whether several blocks are better served by apply_responses. multiply_spectra shares its
    //! loads in registers, but goes through memory; with wide vectors that only pays for long sums.
    bool fuses_sums_of(std::size_t members) const { return lanes == 16 && members <= 4; }

    // Streams

    //! Copies, with zero in place of each sample that has a part beyond `largest`, or NaN. Returns
    //! how many there were. It can work in place, and with no `copy` it only counts.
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
                          const complex& gain,
                          const complex& change,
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

    //! points[i * stride] = sum over k of taps[k] * noise[i + k], for each i below shaped_at_once.
    //! `num_taps` is a multiple of 64. `taps_imag` is null if the taps are real.
    void (*shape_noise)(const float* noise_real,
                        const float* noise_imag,
                        const float* taps_real,
                        const float* taps_imag,
                        std::size_t num_taps,
                        std::size_t stride,
                        complex* points);
    //! A row for each fader, of its quintic B-spline at rising `positions`. From m to m + 1 that
    //! uses rows m to m + 5 of `points`, which have a column for each fader.
    void (*spline)(const complex* points,
                   std::size_t faders,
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
    //! From impulse responses at two knots, makes the two that an input and its weighted copy take:
    //! later[i] -= earlier[i], and then earlier[i] += i * step * later[i].
    void (*slope_taps)(std::size_t count, float step, complex* earlier, complex* later);
    //! Adds one more pulse to an impulse response.
    void (*add_pulse)(const blended_taps& pulse, complex gain, complex* taps);
    fft_plan (*plan_fft)(std::size_t size);
    //! Writes one member of a set of spectra. `scratch` is 2 * size floats.
    void (*fft_forward)(const fft_plan& plan,
                        const complex* window,
                        float* scratch,
                        std::size_t member,
                        std::size_t members,
                        float* set);
    //! The same, and returns true only if all the samples are finite, and under 2e19.
    bool (*fft_forward_checked)(const fft_plan& plan,
                                const complex* window,
                                float* scratch,
                                std::size_t member,
                                std::size_t members,
                                float* set);
    //! Writes a pair for each (output, block).
    void (*multiply_spectra)(const fft_plan& plan,
                             spectra_product product,
                             product_counts counts,
                             float* pairs);
    //! Transforms a pair back, which spoils it. `out` fades from its first to its second.
    void (*fft_inverse)(const fft_plan& plan, float* pair, const cross_fade& fade, complex* out);
    //! The same with no fade, and a stream for each of the two. The second may be null.
    void (*fft_inverse_apart)(
        const fft_plan& plan, float* pair, const cross_fade& part, complex* first, complex* second);
    //! multiply_spectra and fft_inverse in one, for one output. `scratch` is a pair for each block.
    void (*apply_responses)(const fft_plan& plan,
                            const spectra_product& product,
                            float* scratch,
                            const faded_block* blocks,
                            std::size_t count);

    // Paths that are filtered first, and faded afterwards. Counts are multiples of 16.

    //! Transforms both products of one member back, to packed samples.
    void (*filter_pair)(const fft_plan& plan, spectra_product product, float* pair);
    //! packed[i] = samples[i] * factor
    void (*pack)(const complex* samples, std::size_t count, float factor, float* packed);
    //! out[i] = the sum of each path's sample times its gain, plus its old value if `add`.
    void (*weigh_paths)(faded_paths paths, std::size_t count, bool add, complex* out);

    // Networks

    //! Sums one product or more, of sets with one member, for the start and the end of a block.
    void (*sum_products)(const weighted_product* products,
                         std::size_t count,
                         std::size_t size,
                         float* at_start,
                         float* at_end);
};

//! The kernels for the widest vectors that this CPU has.
const kernels& best_kernels();

//! The instruction sets that this build and CPU both have, best first.
std::vector<std::string> simd_targets();

//! For tests and benchmarks: channels built from now on use this target, or the best for "".
void use_simd_target(const std::string& name);

} // namespace gr::fading::dsp
