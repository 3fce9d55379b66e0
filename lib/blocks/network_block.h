// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "buffers.h"
#include "network/network_engine.h"
#include "reports.h"
#include <gnuradio/sync_block.h>

namespace gr::fading {

//! A network in a flowgraph, with an input for each transmitting antenna and an output for each
//! receiving one.
class network_block : public gr::sync_block
{
public:
    //! Tags follow each link, and are delayed by `tag_delay` samples.
    network_block(std::shared_ptr<dsp::network_engine> engine, std::size_t tag_delay);

    bool check_topology(int inputs, int outputs) override;
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    //! Passes on the tags of `count` input items, and keeps those that are commands.
    void route_tags(std::size_t count);
    void process(const dsp::network_engine::access& network, std::size_t first, std::size_t end);
    void obey(const dsp::network_engine::access& network, const pmt::pmt_t& message);

    const std::shared_ptr<dsp::network_engine> d_engine;
    const std::size_t d_tag_delay;
    const pmt::pmt_t d_command_key = pmt::mp("fading_cmd");
    std::vector<const dsp::complex*> d_inputs;
    std::vector<dsp::complex*> d_outputs;
    std::vector<std::vector<unsigned>> d_tagged_outputs; //!< of each input
    std::vector<dsp::link_spec> d_traces;                //!< the links that play one to its end
    std::vector<tag_t> d_tags;
    std::vector<tag_t> d_commands;
    buffer_limits d_buffer_limits;
    tally d_bad_samples;
};

} // namespace gr::fading
