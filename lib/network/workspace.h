// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/outputs.h"
#include "sum_plan.h"
#include "transmitter.h"

namespace gr::fading::dsp {

/*!
 * What one thread's receivers share: the transforms of the inputs, each made when a link first asks
 * for it, and the sums of the block in hand.
 */
class workspace
{
public:
    //! `windows` is how many spectra to keep of each transmitter, for each block of a chunk.
    workspace(const network_spec& spec,
              const sum_plan& plan,
              const std::vector<std::size_t>& windows,
              const kernels& simd);

    //! Forgets every spectrum.
    void start_chunk() { d_chunk_began = ++d_uses; }
    //! Starts new sums, for the block with this place in its chunk.
    void start_block(std::size_t index, sample_span block);

    //! The spectrum of one input for the block, `delay` samples back.
    const float*
    spectrum(std::size_t index, const transmitter& source, std::size_t input, std::size_t delay);

    //! The spectrum of `count` taps that come after `offset` zeros.
    void transform_taps(const complex* taps, std::size_t count, std::size_t offset, float* result);

    void add(std::size_t output, const weighted_product& product)
    {
        d_products[output].push_back(product);
    }

    //! Writes the sums of the block.
    void finish_block(std::size_t num_outputs, outputs out);

    //! Room for a chunk of each output.
    outputs spare() const { return { d_spare.data(), 0 }; }

private:
    struct slot {
        std::size_t input = 0;
        std::size_t delay = 0;
        std::uint64_t last_use = 0;
        float* spectrum = nullptr;
    };

    const sum_plan& d_plan;
    const kernels& d_simd;
    fft_plan d_fft;
    buffer<complex> d_window;
    buffer<complex> d_taps; //!< zeros, between calls
    buffer<float> d_scratch;
    buffer<float> d_sums;
    buffer<float> d_spectra;
    std::vector<std::vector<std::vector<slot>>> d_slots;   //!< by transmitter, then by block
    std::vector<std::vector<weighted_product>> d_products; //!< of each output
    buffer<complex> d_storage;
    std::vector<complex*> d_spare;
    std::uint64_t d_uses = 0;
    std::uint64_t d_chunk_began = 0;
    std::size_t d_index = 0;
    sample_span d_block{};
};

} // namespace gr::fading::dsp
