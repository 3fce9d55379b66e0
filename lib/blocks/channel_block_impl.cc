// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel_block_impl.h"

#include "messages.h"
#include <gnuradio/io_signature.h>
#include <algorithm>
#include <cmath>

namespace gr::fading {
namespace {

// Setting a radio's clock to the date makes a gap of decades, and a repeating scenario has to be
// walked through.
constexpr dsp::sample_time most_changes_in_a_gap = 1 << 20;

io_signature::sptr ports(std::size_t count, channel_block::sample_format type)
{
    const bool is_sc16 = type == channel_block::sample_format::sc16;
    const std::size_t size = is_sc16 ? sc16_ports::item_size : sizeof(gr_complex);
    return io_signature::make(
        static_cast<int>(count), static_cast<int>(count), static_cast<int>(size));
}

//! Makes a tag on symbols true of their samples.
void stretch_tag(tag_t& tag, unsigned factor)
{
    const std::string key = pmt::is_symbol(tag.key) ? pmt::symbol_to_string(tag.key) : "";
    tag.offset = tag.offset * factor + (key == "tx_eob" ? factor - 1 : 0);
    if (key != "packet_len" && key != "tx_pkt_len" && key != "rx_rate") {
        return;
    }
    if (pmt::is_integer(tag.value)) {
        const auto value = static_cast<unsigned long>(pmt::to_long(tag.value));
        tag.value = pmt::from_long(static_cast<long>(value * factor));
    } else if (pmt::is_uint64(tag.value)) {
        tag.value = pmt::from_uint64(pmt::to_uint64(tag.value) * factor);
    } else if (pmt::is_real(tag.value)) {
        tag.value = pmt::from_double(pmt::to_double(tag.value) * factor);
    }
}

} // namespace

channel_block::sptr channel_block::make(const channel_spec_sptr& spec, const options& settings)
{
    return make(spec, settings, {});
}

channel_block::sptr channel_block::make(const channel_spec_sptr& spec,
                                        const options& settings,
                                        const stream_options& streams)
{
    if (!spec || settings.gains_every < 0) {
        throw std::invalid_argument("a channel block needs a spec, and gains_every of 0 or more");
    }
    return gnuradio::make_block_sptr<channel_block_impl>(spec, settings, streams);
}

channel_block_impl::channel_block_impl(const channel_spec_sptr& spec,
                                       const options& settings,
                                       const stream_options& streams)
    : gr::sync_interpolator(settings.name,
                            ports(spec->num_inputs(), streams.sample_type),
                            ports(spec->num_outputs(), streams.sample_type),
                            static_cast<unsigned>(spec->interpolation)),
      d_options(settings),
      d_follows_time(streams.follow_time),
      d_engine(std::make_shared<dsp::engine>(spec)),
      d_inputs(spec->num_inputs()),
      d_outputs(spec->num_outputs()),
      d_gains(spec->num_gains())
{
    set_tag_propagation_policy(TPP_DONT);
    ask_for_buffers(*this, spec->limits.samp_rate);
    if (d_options.live) {
        const pmt::pmt_t command_port = pmt::mp("cmd");
        message_port_register_in(command_port);
        set_msg_handler(command_port,
                        [this](const pmt::pmt_t& message) { obey(d_engine->lock(), message); });
        message_port_register_out(d_gains_port);
        message_port_register_out(d_view_port);
    }
    if (streams.sample_type == sample_format::sc16) {
        d_sc16.emplace(*spec);
    }
}

bool channel_block_impl::check_topology(int /*inputs*/, int /*outputs*/)
{
    d_buffer_limits.forget_written(*this);
    return true;
}

bool channel_block_impl::start()
{
    if (d_options.live) {
        message_port_pub(d_view_port, pmt::cons(pmt::mp("block_id"), pmt::from_long(unique_id())));
    }
    return true;
}

std::int64_t channel_block_impl::latency()
{
    return dsp::as_time(d_engine->lock()->spec()->latency);
}

std::int64_t channel_block_impl::sample_index() { return d_engine->lock()->now(); }

void channel_block_impl::set(const std::string& name,
                             std::optional<double> value,
                             std::optional<std::int64_t> at_sample,
                             double ramp_s)
{
    dsp::command command{ {}, at_sample, ramp_s };
    command.values[dsp::parameter_named(name)] = value.value_or(dsp::none_db);
    apply(d_engine->lock(), command);
}

int channel_block_impl::work(int noutput_items,
                             gr_vector_const_void_star& input_items,
                             gr_vector_void_star& output_items)
{
    const auto count = static_cast<std::size_t>(noutput_items);
    if (d_sc16) {
        d_sc16->attach(input_items, output_items);
    } else {
        for (std::size_t input = 0; input < d_inputs.size(); ++input) {
            d_inputs[input] = static_cast<const dsp::complex*>(input_items[input]);
        }
        for (std::size_t output = 0; output < d_outputs.size(); ++output) {
            d_outputs[output] = static_cast<dsp::complex*>(output_items[output]);
        }
    }
    const dsp::engine::access stream = d_engine->lock();
    route_tags(count / interpolation(), stream->spec()->latency);

    // A reset may have gone back to before the end of a trace.
    const auto holds = [&] { return stream->now() - 1 > stream->spec()->last_snapshot; };
    d_holds = d_holds && holds();

    // Each command is obeyed on reaching its sample, so any number of them leave the queue empty.
    std::size_t done = 0;
    for (const tag_t& event : d_events) {
        const std::size_t position = (event.offset - nitems_read(0)) * interpolation();
        process(stream, done, position);
        if (pmt::eq(event.key, d_time_key)) {
            follow(stream, event);
        } else {
            obey(stream, event.value);
        }
        done = position;
    }
    process(stream, done, count);
    d_items_in += count / interpolation();
    if (d_sc16 && d_saturated.add(d_sc16->take_saturated())) {
        d_logger->warn("the sc16 output saturates, in {} samples so far; lower output_gain_db",
                       d_saturated.count);
    }
    if (holds() && !d_holds) {
        d_logger->warn(
            "the trace has ended, and the channel holds its last snapshot; loop=True repeats it");
    }
    d_holds = holds();
    return noutput_items;
}

void channel_block_impl::route_tags(std::size_t count, std::size_t latency)
{
    // A gap comes before the sample that shows it, and so before that sample's commands.
    const auto keep = [this](const tag_t& event) {
        const auto place = [this](const tag_t& tag) {
            return std::pair(tag.offset, !pmt::eq(tag.key, d_time_key));
        };
        const auto before = [&](const tag_t& a, const tag_t& b) { return place(a) < place(b); };
        d_events.insert(std::upper_bound(d_events.begin(), d_events.end(), event, before), event);
    };
    d_events.clear();
    for (unsigned input = 0; input < d_inputs.size(); ++input) {
        get_tags_in_window(d_tags, input, 0, count);
        for (tag_t& tag : d_tags) {
            if (d_options.live && pmt::eq(tag.key, d_command_key)) {
                keep(tag);
                continue;
            }
            if (d_follows_time && input == 0 && pmt::eq(tag.key, d_time_key)) {
                keep(tag);
            }
            if (interpolation() > 1) {
                stretch_tag(tag, interpolation());
            }
            tag.offset += d_options.move_tags ? latency : 0;
            for (unsigned output = 0; output < d_outputs.size(); ++output) {
                if (input == (output < d_inputs.size() ? output : 0)) {
                    add_item_tag(output, tag);
                }
            }
        }
    }
}

void channel_block_impl::process(const dsp::engine::access& stream,
                                 std::size_t first,
                                 std::size_t end)
{
    while (first < end) {
        std::size_t length = end - first;
        if (const dsp::sample_time period = d_options.gains_every; period > 0) {
            const dsp::sample_time phase = stream->now() % period;
            if (phase == 0) {
                stream->current_gains(d_gains.data());
                message_port_pub(d_gains_port,
                                 gains_to_pmt(*stream->spec(), stream->now(), d_gains));
            }
            length = dsp::count_until(phase, period, length);
        }
        const std::size_t bad =
            d_sc16 ? d_sc16->process(stream, first, length)
                   : stream->process(d_inputs.data(), d_outputs.data(), first, length);
        report_bad_samples(*d_logger, d_bad_samples, bad);
        first += length;
    }
}

void channel_block_impl::obey(const dsp::engine::access& stream, const pmt::pmt_t& message)
{
    try {
        apply(stream, command_from_pmt(message, stream->spec()->limits));
    } catch (const std::invalid_argument& error) {
        d_logger->error("command dropped: {}", error.what());
    }
}

void channel_block_impl::apply(const dsp::engine::access& stream, const dsp::command& command)
{
    report_if_late(*d_logger, command, stream->apply(command));
}

void channel_block_impl::follow(const dsp::engine::access& stream, const tag_t& time)
{
    const auto pass_over = [&](const std::string& cause) {
        if (d_unfollowed.add(1)) {
            d_logger->warn("the rx_time tag of item {} is not followed ({} so far): {}",
                           time.offset,
                           d_unfollowed.count,
                           cause);
        }
    };
    double lost = 0;
    try {
        lost = interpolation() *
               d_clock.lost_before(d_items_in + (time.offset - nitems_read(0)),
                                   time.value,
                                   stream->spec()->limits.samp_rate / interpolation());
    } catch (const std::invalid_argument& error) {
        pass_over(error.what());
    }
    if (lost < 0) {
        pass_over("time ran backwards, and the channel goes on from where it is");
    } else if (!(lost < static_cast<double>(dsp::last_time - stream->now()) / 2)) {
        pass_over("the gap is too long for the channel's clock");
    } else if (const auto gap = static_cast<dsp::sample_time>(lost); gap > 0) {
        if (stream->skip(gap, most_changes_in_a_gap) < gap) {
            pass_over("the gap holds over a million scripted changes, and only those were skipped");
        } else if (d_gaps.add(1)) {
            d_logger->warn("skipped {} lost samples before item {}; gaps so far: {}",
                           gap,
                           time.offset,
                           d_gaps.count);
        }
    }
}

} // namespace gr::fading
