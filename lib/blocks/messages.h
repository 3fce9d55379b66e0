// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/spec.h"
#include <pmt/pmt.h>

namespace gr::fading {

/*!
 * Reads a dict such as {path_loss_db: 20.0, at_sample: 12345, ramp_s: 0.1}, or one (key, value)
 * pair. Throws std::invalid_argument with the cause. The engine checks the values' ranges.
 */
dsp::command command_from_pmt(const pmt::pmt_t& message, const dsp::parameter_limits& limits);

//! A PDU of `gains`, which are in the spec's order, as (path, output, input).
pmt::pmt_t gains_to_pmt(const dsp::channel_spec& spec,
                        dsp::sample_time time,
                        const std::vector<dsp::complex>& gains);

} // namespace gr::fading
