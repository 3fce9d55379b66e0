// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fft_layout.h"
#include "simd/kernels.h"

namespace gr::fading::dsp {

/*!
 * What the convolution kernels cost, and so which FFT layouts are worth having.
 *
 * Costs are nanoseconds on one AVX-512 core. Only their ratios are used to choose a kernel, and
 * those change little between instruction sets. The choice never alters the samples beyond
 * rounding.
 */
class cost_model
{
public:
    //! The memory for responses is shared evenly between `num_models` of them. The results may be
    //! `resampled` for a live delay.
    cost_model(const channel_spec& spec, std::size_t num_models, bool resampled);

    //! In order of size, which some share. There are none if the direct kernel always beats them.
    const std::vector<fft_layout>& layouts() const { return d_layouts; }

    //! For path_convolver. There is none if the direct kernel always beats that.
    const std::optional<fft_layout>& path_layout() const { return d_path_layout; }

    //! How many blocks and outputs share the loads of their products.
    product_counts at_once(const fft_layout& layout) const;

    //! For one run of `count` samples.
    double direct(std::size_t count) const;
    //! For one block, in a run of `blocks`.
    double fft_block(const fft_layout& layout, std::size_t blocks) const;

    //! For each sample, in calls of `call` samples with knots `spacing` apart.
    double direct_per_sample(std::size_t call, std::size_t spacing) const;
    double fft_per_sample(const fft_layout& layout, std::size_t call, std::size_t spacing) const;
    double paths_per_sample(std::size_t call, std::size_t spacing) const;
    double least_per_sample(std::size_t call, std::size_t spacing) const;

private:
    double fft_responses(const fft_layout& layout) const;
    double response_bytes(const fft_layout& layout) const;
    double paired_outputs(const fft_layout& layout) const;
    double path_block(const fft_layout& layout) const;
    void choose_path_layout(const channel_spec& spec, double budget_bytes);
    bool ever_wins(const fft_layout& layout, bool against_direct) const;

    const kernels& d_simd = best_kernels();
    double d_inputs;
    double d_outputs;
    bool d_moves;
    double d_paths; //!< a path that moves counts twice: it has a pulse at each of two knots
    double d_taps = 0;
    std::vector<fft_layout> d_layouts;
    std::optional<fft_layout> d_path_layout;
    double d_path_block = 0; //!< what filtering one of its blocks costs
    double d_path_gains = 0; //!< how many gains each of its samples takes
};

} // namespace gr::fading::dsp
