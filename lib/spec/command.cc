// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include <algorithm>
#include <locale>
#include <sstream>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

// Keeps amplitudes, and their squares, well inside a float's range.
constexpr double max_level_db = 300;

void require_range(
    std::string_view name, double value, double low, double high, std::string_view remark = "")
{
    if (value >= low && value <= high) {
        return;
    }
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(10);
    text << name << " must be from " << low << " to " << high << remark << ", got " << value;
    throw std::invalid_argument(text.str());
}

} // namespace

parameter parameter_named(std::string_view name)
{
    std::string valid;
    for (std::size_t index = 0; index < num_parameters; ++index) {
        if (parameter_names[index] == name) {
            return static_cast<parameter>(index);
        }
        valid.append(parameter_names[index]).append(", ");
    }
    throw std::invalid_argument("unknown key '" + std::string(name) + "'; the keys are " + valid +
                                "at_sample and ramp_s");
}

void check_value(parameter which, double value, const parameter_limits& limits)
{
    const std::string_view name = parameter_names[which];
    const double nyquist_hz = limits.samp_rate / 2;
    if ((which == k_db || which == noise_db) && value == none_db) {
        return;
    }
    switch (which) {
    case doppler_hz:
        require_range(name,
                      value,
                      0,
                      limits.max_doppler_hz,
                      limits.max_doppler_hz > 0
                          ? " (no shift may pass half the sample rate)"
                          : " (this channel has no fading and no shift to scale)");
        break;
    case path_loss_db:
        require_range(name, value, -max_level_db, max_level_db);
        break;
    case k_db:
        if (!limits.has_k) {
            throw std::invalid_argument("k_db must be none, because the earliest path does not "
                                        "fade, got " +
                                        std::to_string(value));
        }
        [[fallthrough]];
    case noise_db:
        require_range(name, value, -max_level_db, max_level_db, ", or none");
        break;
    case frequency_offset_hz:
        require_range(name, value, -nyquist_hz, nyquist_hz, " (half the sample rate)");
        break;
    case delay_s:
        require_range(
            name, value, 0, limits.max_delay_s, " (max_delay_s, which reserves room for it)");
        break;
    }
}

void check_command(const command& change, const parameter_limits& limits)
{
    if (std::none_of(change.values.begin(), change.values.end(), [](const auto& value) {
            return value.has_value();
        })) {
        throw std::invalid_argument("a command must set at least one parameter");
    }
    for (std::size_t index = 0; index < num_parameters; ++index) {
        if (const auto value = change.values[index]) {
            check_value(static_cast<parameter>(index), *value, limits);
        }
    }
    const auto last = static_cast<double>(last_time);
    require_range("at_sample", static_cast<double>(change.at_sample.value_or(0)), 0, last);
    require_range("ramp_s", change.ramp_s, 0, last / limits.samp_rate);
}

} // namespace gr::fading::dsp
