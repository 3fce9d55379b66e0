// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/buffer.h"
#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace gr::fading::dsp {

//! What can change while a channel runs.
enum parameter : std::uint8_t {
    doppler_hz,
    path_loss_db,
    k_db,
    noise_db,
    frequency_offset_hz,
    delay_s
};

constexpr std::size_t num_parameters = 6;
constexpr std::array<std::string_view, num_parameters> parameter_names = {
    "doppler_hz", "path_loss_db", "k_db", "noise_db", "frequency_offset_hz", "delay_s"
};

//! The value of k_db or noise_db that means no direct ray, or no noise.
constexpr double none_db = -std::numeric_limits<double>::infinity();

//! New values for some parameters. They are applied together, or not at all.
struct command {
    std::array<std::optional<double>, num_parameters> values;
    std::optional<sample_time> at_sample; //!< the next output, if left out
    double ramp_s = 0;
};

//! What one channel can be set to.
struct parameter_limits {
    double samp_rate = 0;
    double max_doppler_hz = 0; //!< 0 for a channel with no fading and no shift
    double max_delay_s = 0;
    bool has_k = false; //!< whether the earliest path fades, and so can gain a direct ray
};

//! Throws std::invalid_argument, with the valid names, if there is no such parameter.
parameter parameter_named(std::string_view name);

//! These throw std::invalid_argument naming the parameter, its value and what is valid.
void check_value(parameter which, double value, const parameter_limits& limits);
void check_command(const command& change, const parameter_limits& limits);

} // namespace gr::fading::dsp
