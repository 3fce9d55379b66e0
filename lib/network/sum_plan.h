// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "filters/fft_layout.h"
#include "network_spec.h"

namespace gr::fading::dsp {

//! Receivers work in chunks that end on multiples of this, so the inputs' spectra stay in cache.
constexpr std::size_t network_chunk = 4096;

//! Consecutive outputs.
struct sample_span {
    sample_time time;
    std::size_t count;

    sample_time end() const { return time + as_time(count); }
};

/*!
 * The one overlap-save layout in which all receivers sum their links.
 *
 * A window of the input starts at a multiple of `slack`, and the taps make up the rest of their
 * delay. So links of about the same length read the same window, and share its transform.
 */
struct sum_plan {
    std::size_t size = 128;
    std::size_t overlap = 16;
    std::size_t slack = 0;
    std::size_t period = 64; //!< a block ends at each multiple, as the usual link has a knot there

    std::size_t block() const { return size - overlap; }
    std::size_t blocks_per_chunk() const
    {
        return network_chunk / period * divide_up(period, block());
    }

    //! The block that starts at a time, within a chunk.
    sample_span block_at(sample_time time, sample_time chunk_end) const
    {
        const std::size_t left = period - static_cast<std::size_t>(time) % period;
        return { time, count_until(time, chunk_end, std::min(left, block())) };
    }

    std::size_t window_for(std::size_t delay) const
    {
        return slack > 0 ? delay / slack * slack : delay;
    }

    //! Nothing for a link that is never summed.
    std::optional<fft_layout> layout_for(const channel_spec& link) const;

    //! The fewest outputs for which summing a link is cheaper than filtering it directly.
    std::size_t least_block(const channel_spec& link, const fft_layout& layout) const;
};

//! What a plan needs to know of one link as the network starts.
struct link_load {
    const link_spec* link;
    std::size_t spacing; //!< of its knots
    double alone_ns;     //!< for each sample, if it runs as a channel does
};

//! The cheapest. The choice never alters the samples beyond rounding.
sum_plan plan_sums(const network_spec& spec, const std::vector<link_load>& loads);

} // namespace gr::fading::dsp
