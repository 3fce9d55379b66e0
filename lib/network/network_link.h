// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/renderer.h"
#include "live_part.h"
#include "workspace.h"

namespace gr::fading::dsp {

/*!
 * One direction between two nodes, with the changes and the gains that a channel would have.
 *
 * Over a block in which its gains run straight and all else is steady, it joins its receiver's sums
 * in frequency. At other times it is rendered alone, as a channel is, from the same delay line.
 */
class network_link : public live_part
{
public:
    network_link(const network_spec& network,
                 const link_spec& own,
                 const sample_time& now,
                 const kernels& simd);

    link_load load() const;
    //! Comes before anything is rendered.
    void follow(const sum_plan& plan);
    void listen_to(const transmitter& source) { d_source = &source; }

    //! The spectra that it asks for in one block.
    std::size_t num_windows() const;
    //! The age of the oldest input that it reads, though no output depends on all of them.
    std::size_t history() const { return d_history; }

    void start_chunk(sample_time time);
    //! Adds its products to the block's sums, if it can. The outputs before the block are written.
    std::size_t offer(sample_span block, workspace& shared, outputs chunk);
    //! Renders and adds what it has not summed, up to a time. Both return the samples that were
    //! lost.
    std::size_t catch_up(sample_time end, workspace& shared, outputs chunk);

private:
    void note_changes(sample_time time);
    bool load_responses(const knot_view& view, workspace& shared);
    void transform_taps(const knot_view& view, std::size_t knot, workspace& shared, float* spectra);

    const link_spec& d_own;
    const kernels& d_simd;
    const transmitter* d_source = nullptr;
    float d_scale; //!< takes out the receiver's level, which comes after its noise
    std::size_t d_memory;
    std::size_t d_history;
    std::vector<convolution_plan> d_plans;
    renderer d_alone;

    const sum_plan* d_plan = nullptr;
    std::optional<fft_layout> d_layout;
    std::optional<knot_responses> d_responses;
    std::size_t d_least_block = 0;
    buffer<float> d_before; //!< responses at the earlier knot, as (output, input, group)
    buffer<float> d_after;
    std::size_t d_shift = 0;
    knot_grid::identity d_loaded_grid{};
    std::optional<sample_time> d_loaded_knot;

    // These hold up to steady_until().
    knot_grid d_grid{};
    std::optional<float> d_level; //!< if the output stage does nothing but scale
    bool d_has_noise = false;

    sample_time d_chunk_start = 0;
    sample_time d_done = 0; //!< its outputs before this are in the receiver's
};

} // namespace gr::fading::dsp
