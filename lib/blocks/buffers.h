// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <algorithm>
#include <cmath>
#include <vector>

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

/*!
 * GNU Radio 3.10.5 writes a buffer's size back as its port's maximum, and heeds no minimum while
 * there is a maximum. So a flowgraph's second start would get small buffers, and warn of it.
 */
class buffer_limits
{
public:
    //! Takes away those that the user did not set. Call it before the buffers of each start exist.
    void forget_written(gr::block& block)
    {
        const block_detail_sptr last_run = block.detail();
        d_was_free.resize(static_cast<std::size_t>(block.output_signature()->min_streams()));
        for (int port = 0; port < static_cast<int>(d_was_free.size()); ++port) {
            block.expand_minmax_buffer(port);
            if (d_was_free[port] && last_run &&
                block.max_output_buffer(port) == last_run->output(port)->bufsize()) {
                block.set_max_output_buffer(port, -1);
            }
            d_was_free[port] = block.max_output_buffer(port) <= 0;
        }
    }

private:
    std::vector<bool> d_was_free;
};

} // namespace gr::fading
