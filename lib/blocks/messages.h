// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/network_spec.h"
#include <pmt/pmt.h>

namespace gr::fading {

/*!
 * Reads a dict such as {path_loss_db: 20.0, at_sample: 12345, ramp_s: 0.1}, or one (key, value)
 * pair. Throws std::invalid_argument with the cause. The engine checks the values' ranges.
 */
dsp::command command_from_pmt(const pmt::pmt_t& message, const dsp::parameter_limits& limits);

//! A message to a network: whom it is for, as network_stream::part numbers them, and the rest.
struct addressed_message {
    std::vector<std::size_t> parts;
    pmt::pmt_t command;
};

/*!
 * Takes the address from a dict: `from` and `to` for one direction, `between` with two names for
 * both, or `node` for a receiver. Throws std::invalid_argument unless the network has such a part.
 */
addressed_message address_from_pmt(const pmt::pmt_t& message, const dsp::network_spec& network);

//! A PDU of `gains`, which are in the spec's order, as (path, output, input).
pmt::pmt_t gains_to_pmt(const dsp::channel_spec& spec,
                        dsp::sample_time time,
                        const std::vector<dsp::complex>& gains);

} // namespace gr::fading
