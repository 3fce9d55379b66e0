// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/buffer.h"
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gr::fading::dsp {

//! What one channel can be set to.
struct parameter_limits {
    double samp_rate = 0;
    double max_doppler_hz = 0; //!< 0 for a channel with no fading and no shift
    double max_delay_s = 0;
    bool has_k = false;           //!< whether the earliest path fades, and so can gain a direct ray
    double zero_snr_noise_db = 0; //!< the noise_db that an SNR of 0 dB means, with no path loss
    std::vector<std::string> profile_names; //!< of a list of profiles
};

//! The numbers that are valid, and why. There are none if low is above high.
struct value_range {
    double low;
    double high;
    std::string_view remark{};
};

//! The value that means no direct ray, or no noise.
constexpr double none_db = -std::numeric_limits<double>::infinity();

//! Keeps amplitudes, and their squares, well inside a float's range.
constexpr value_range any_level_db{ -300, 300 };

struct live_parameter {
    std::string_view name;
    double initial; //!< spec files leave this value out, so it can never change
    bool may_be_none;
    value_range (*range)(const parameter_limits&);
    bool is_switch = false; //!< it is set to 0 or 1, and only a ramp passes between them
};

//! What can change while a channel runs. Commands, messages, files and the binding follow this.
// clang-format off
inline constexpr std::array live_parameters = {
    live_parameter{ "doppler_hz", 0, false, [](const parameter_limits& limits) {
        return value_range{ 0, limits.max_doppler_hz, limits.max_doppler_hz > 0
            ? " (no shift may pass half the sample rate)"
            : " (this channel has no fading and no shift to scale)" }; } },
    live_parameter{ "path_loss_db", 0, false, [](const parameter_limits&) { return any_level_db; } },
    live_parameter{ "k_db", none_db, true, [](const parameter_limits& limits) {
        return limits.has_k ? any_level_db
                            : value_range{ 1, 0, ", because the earliest path does not fade" }; } },
    live_parameter{ "noise_db", none_db, true, [](const parameter_limits&) { return any_level_db; } },
    live_parameter{ "frequency_offset_hz", 0, false, [](const parameter_limits& limits) {
        return value_range{ -limits.samp_rate / 2, limits.samp_rate / 2, " (half the sample rate)" }; } },
    live_parameter{ "delay_s", 0, false, [](const parameter_limits& limits) {
        return value_range{ 0, limits.max_delay_s, " (<max_delay_s>, which reserves room for it)" }; } },
    live_parameter{ "snr_db", none_db, true, [](const parameter_limits&) { return any_level_db; } },
    live_parameter{ "output_gain_db", 0, false, [](const parameter_limits&) { return any_level_db; } },
    live_parameter{ "bypass", 0, false, [](const parameter_limits&) { return value_range{ 0, 1 }; }, true },
    live_parameter{ "profile", 0, false, [](const parameter_limits& limits) {
        return value_range{ 0, std::max(static_cast<double>(limits.profile_names.size()) - 1, 0.0),
                            " (a place in the channel's list of profiles)" }; } },
};
// clang-format on

//! A row of live_parameters.
using parameter = std::size_t;
constexpr std::size_t num_parameters = live_parameters.size();

template <typename T>
using per_parameter = std::array<T, num_parameters>;

[[noreturn]] void refuse_unknown_key(std::string_view name);

//! Throws std::invalid_argument, with the valid names, if there is no such parameter.
constexpr parameter parameter_named(std::string_view name)
{
    for (parameter which = 0; which < num_parameters; ++which) {
        if (live_parameters[which].name == name) {
            return which;
        }
    }
    refuse_unknown_key(name);
}

constexpr parameter doppler_hz = parameter_named("doppler_hz");
constexpr parameter path_loss_db = parameter_named("path_loss_db");
constexpr parameter k_db = parameter_named("k_db");
constexpr parameter noise_db = parameter_named("noise_db");
constexpr parameter frequency_offset_hz = parameter_named("frequency_offset_hz");
constexpr parameter delay_s = parameter_named("delay_s");
constexpr parameter snr_db = parameter_named("snr_db"); //!< another way to set noise_db
constexpr parameter output_gain_db = parameter_named("output_gain_db");
constexpr parameter bypass = parameter_named("bypass");
constexpr parameter chosen_profile = parameter_named("profile");

per_parameter<double> initial_values();

//! New values for some parameters. They are applied together, or not at all.
struct command {
    per_parameter<std::optional<double>> values;
    std::optional<sample_time> at_sample; //!< the next output, if left out
    double ramp_s = 0;
};

//! These throw a refusal naming the parameter, its value and what is valid.
void check_value(parameter which, double value, const parameter_limits& limits);
void check_command(const command& change, const parameter_limits& limits);

} // namespace gr::fading::dsp
