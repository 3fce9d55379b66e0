// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network_link.h"

namespace gr::fading::dsp {

//! What one node hears: the sum of its links, then its noise, then its gain.
class receiver : public live_part
{
public:
    receiver(const receiver_spec& own, const sample_time& now, const kernels& simd);

    void add(network_link& link) { d_links.push_back(&link); }

    //! Outputs within one chunk. Returns how many were too large for a float, and so are zero.
    std::size_t render(const sum_plan& plan, sample_span chunk, workspace& shared, outputs out);

private:
    const kernels& d_simd;
    std::vector<network_link*> d_links;
    output_stage d_output;
    delay_line d_no_inputs; //!< for a bypass, which a receiver is never given
};

} // namespace gr::fading::dsp
