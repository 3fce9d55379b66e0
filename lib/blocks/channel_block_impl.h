// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/engine.h"
#include <gnuradio/fading/channel_block.h>

namespace gr::fading {

class channel_block_impl : public channel_block
{
public:
    channel_block_impl(const channel_spec_sptr& spec, const options& settings);

    std::shared_ptr<dsp::engine> engine() override { return d_engine; }

    std::int64_t latency() override;
    std::int64_t sample_index() override;
    void set(const std::string& name,
             std::optional<double> value,
             std::optional<std::int64_t> at_sample,
             double ramp_s) override;

    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    //! Passes on the tags of `count` input items, and keeps those that are commands.
    void route_tags(std::size_t count, std::size_t latency);
    //! Makes outputs `first` to `end` of this call, and publishes the gains that fall due.
    void process(const dsp::engine::access& stream, std::size_t first, std::size_t end);
    void obey(const dsp::engine::access& stream, const pmt::pmt_t& message);
    void apply(const dsp::engine::access& stream, const dsp::command& command);
    void report_bad_samples(std::size_t count);

    const options d_options;
    const std::shared_ptr<dsp::engine> d_engine;
    const pmt::pmt_t d_command_key = pmt::mp("fading_cmd");
    const pmt::pmt_t d_gains_port = pmt::mp("gains");
    std::vector<const dsp::complex*> d_inputs;
    std::vector<dsp::complex*> d_outputs;
    std::vector<dsp::complex> d_gains;
    std::vector<tag_t> d_tags;
    std::vector<tag_t> d_commands;
    bool d_holds = false; //!< past the end of a trace
    std::uint64_t d_bad_samples = 0;
    std::uint64_t d_next_report = 1;
};

} // namespace gr::fading
