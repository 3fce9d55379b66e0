// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <algorithm>
#include <cmath>

namespace gr::fading {

/*!
 * At high rates, handing over the scheduler's usual buffers costs as much as the fading. A slow
 * sink fills a buffer, and then every change is heard that much later; so it holds 10 ms at the
 * most.
 */
inline void ask_for_buffers(gr::block& block, double samp_rate)
{
    const int outputs = block.output_signature()->min_streams();
    for (int port = 0; port < outputs; ++port) {
        const double most = std::min(1 << 16, (1 << 19) / outputs);
        block.set_min_output_buffer(port, std::lround(std::clamp(samp_rate * 0.01, 1.0, most)));
    }
}

} // namespace gr::fading
