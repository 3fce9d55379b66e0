// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "buffers.h"
#include "engine/engine.h"
#include "radio_clock.h"
#include "reports.h"
#include "sc16_ports.h"
#include <gnuradio/fading/channel_block.h>

namespace gr::fading {

class channel_block_impl : public channel_block
{
public:
    channel_block_impl(const channel_spec_sptr& spec,
                       const options& settings,
                       const stream_options& streams);

    std::shared_ptr<dsp::engine> engine() override { return d_engine; }

    std::int64_t latency() override;
    std::int64_t sample_index() override;
    void set(const std::string& name,
             std::optional<double> value,
             std::optional<std::int64_t> at_sample,
             double ramp_s) override;

    bool check_topology(int inputs, int outputs) override;
    bool start() override;
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    //! Passes on the tags of `count` input items, and keeps those that act on the channel.
    void route_tags(std::size_t count, std::size_t latency);
    //! Makes outputs `first` to `end` of this call, and publishes the gains that fall due.
    void process(const dsp::engine::access& stream, std::size_t first, std::size_t end);
    void obey(const dsp::engine::access& stream, const pmt::pmt_t& message);
    void apply(const dsp::engine::access& stream, const dsp::command& command);
    void follow(const dsp::engine::access& stream, const tag_t& time);

    const options d_options;
    const bool d_follows_time;
    const std::shared_ptr<dsp::engine> d_engine;
    const pmt::pmt_t d_command_key = pmt::mp("fading_cmd");
    const pmt::pmt_t d_time_key = pmt::mp("rx_time");
    const pmt::pmt_t d_gains_port = pmt::mp("gains");
    const pmt::pmt_t d_view_port = pmt::mp("view");
    std::optional<sc16_ports> d_sc16;
    radio_clock d_clock;
    std::uint64_t d_items_in = 0; //!< unlike nitems_read, it goes on when the flowgraph restarts
    std::vector<const dsp::complex*> d_inputs;
    std::vector<dsp::complex*> d_outputs;
    std::vector<dsp::complex> d_gains;
    std::vector<tag_t> d_tags;
    std::vector<tag_t> d_events; //!< commands and times, in the order in which they act
    bool d_holds = false;        //!< past the end of a trace
    buffer_limits d_buffer_limits;
    tally d_bad_samples;
    tally d_saturated;
    tally d_gaps;
    tally d_unfollowed;
};

} // namespace gr::fading
