// SPDX-License-Identifier: GPL-3.0-or-later
#include "network_block.h"

#include "messages.h"
#include <gnuradio/io_signature.h>
#include <algorithm>

namespace gr::fading {
namespace {

io_signature::sptr ports(std::size_t count)
{
    return io_signature::make(static_cast<int>(count), static_cast<int>(count), sizeof(gr_complex));
}

//! Noise is added once, at a receiver, and that is all that a receiver can change.
void check_keys(const dsp::command& command, bool is_receiver)
{
    for (dsp::parameter which = 0; which < dsp::num_parameters; ++which) {
        const bool is_noise = which == dsp::noise_db || which == dsp::snr_db;
        if (command.values[which] && (is_receiver ? which != dsp::noise_db : is_noise)) {
            throw std::invalid_argument(std::string(dsp::live_parameters[which].name) +
                                        " is not a " + (is_receiver ? "node" : "link") +
                                        "'s; a node has noise_db, and a link the rest");
        }
    }
}

} // namespace

network_block::network_block(std::shared_ptr<dsp::network_engine> engine, std::size_t tag_delay)
    : gr::sync_block("network", ports(0), ports(0)),
      d_engine(std::move(engine)),
      d_tag_delay(tag_delay)
{
    const auto spec = d_engine->lock()->spec();
    set_input_signature(ports(spec->num_inputs()));
    set_output_signature(ports(spec->num_outputs()));
    d_inputs.resize(spec->num_inputs());
    d_outputs.resize(spec->num_outputs());
    d_tagged_outputs.resize(spec->num_inputs());
    for (const dsp::link_spec& link : spec->links) {
        const std::size_t first_input = spec->first_input(link.transmitter);
        const std::size_t first_output = spec->first_output(link.receiver);
        for (std::size_t output = 0; output < link.channel->num_outputs(); ++output) {
            const std::size_t input = output < link.channel->num_inputs() ? output : 0;
            d_tagged_outputs[first_input + input].push_back(first_output + output);
        }
        if (link.channel->last_snapshot != dsp::never) {
            d_traces.push_back(link);
        }
    }
    set_tag_propagation_policy(TPP_DONT);
    if (!spec->links.empty()) {
        ask_for_buffers(*this, spec->links.front().channel->limits.samp_rate);
    }
    const pmt::pmt_t command_port = pmt::mp("cmd");
    message_port_register_in(command_port);
    set_msg_handler(command_port,
                    [this](const pmt::pmt_t& message) { obey(d_engine->lock(), message); });
}

bool network_block::check_topology(int /*inputs*/, int /*outputs*/)
{
    d_buffer_limits.forget_written(*this);
    return true;
}

int network_block::work(int noutput_items,
                        gr_vector_const_void_star& input_items,
                        gr_vector_void_star& output_items)
{
    for (std::size_t input = 0; input < d_inputs.size(); ++input) {
        d_inputs[input] = static_cast<const dsp::complex*>(input_items[input]);
    }
    for (std::size_t output = 0; output < d_outputs.size(); ++output) {
        d_outputs[output] = static_cast<dsp::complex*>(output_items[output]);
    }
    const auto count = static_cast<std::size_t>(noutput_items);
    const dsp::network_engine::access network = d_engine->lock();
    route_tags(count);

    std::size_t done = 0;
    for (const tag_t& command : d_commands) {
        const std::size_t position = command.offset - nitems_read(0);
        process(network, done, position);
        obey(network, command.value);
        done = position;
    }
    process(network, done, count);
    return noutput_items;
}

void network_block::route_tags(std::size_t count)
{
    d_commands.clear();
    for (unsigned input = 0; input < d_inputs.size(); ++input) {
        get_tags_in_window(d_tags, input, 0, count);
        for (tag_t& tag : d_tags) {
            if (pmt::eq(tag.key, d_command_key)) {
                d_commands.insert(
                    std::upper_bound(
                        d_commands.begin(), d_commands.end(), tag, tag_t::offset_compare),
                    tag);
                continue;
            }
            tag.offset += d_tag_delay;
            for (const unsigned output : d_tagged_outputs[input]) {
                add_item_tag(output, tag);
            }
        }
    }
}

void network_block::process(const dsp::network_engine::access& network,
                            std::size_t first,
                            std::size_t end)
{
    const dsp::sample_time before = network->now();
    report_bad_samples(*d_logger,
                       d_bad_samples,
                       network->process(d_inputs.data(), d_outputs.data(), first, end - first));
    for (const dsp::link_spec& link : d_traces) {
        if (const dsp::sample_time held = link.channel->last_snapshot + 1;
            before <= held && held < network->now()) {
            d_logger->warn("the trace from {} to {} has ended, and holds its last snapshot; "
                           "loop=True repeats it",
                           network->spec()->transmitters[link.transmitter].name,
                           network->spec()->receivers[link.receiver].name);
        }
    }
}

void network_block::obey(const dsp::network_engine::access& network, const pmt::pmt_t& message)
{
    try {
        // Both directions of a link have the same limits, so one check serves for both.
        const auto [parts, rest] = address_from_pmt(message, *network->spec());
        const dsp::command command = command_from_pmt(rest, network->part(parts[0]).spec()->limits);
        check_keys(command, parts[0] >= network->spec()->links.size());
        dsp::sample_time applied = 0;
        for (const std::size_t part : parts) {
            applied = network->part(part).apply(command);
        }
        report_if_late(*d_logger, command, applied);
    } catch (const std::invalid_argument& error) {
        d_logger->error("command dropped: {}", error.what());
    }
}

} // namespace gr::fading
