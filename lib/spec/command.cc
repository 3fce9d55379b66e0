// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include "base/refusal.h"
#include <cmath>
#include <locale>
#include <sstream>

namespace gr::fading::dsp {
namespace {

std::string shown(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(10);
    text << value;
    return text.str();
}

void require_range(std::string_view name, double value, value_range valid, bool or_none = false)
{
    if ((value >= valid.low && value <= valid.high) || (or_none && value == none_db)) {
        return;
    }
    const std::string numbers = "from " + shown(valid.low) + " to " + shown(valid.high);
    const std::string all =
        valid.low > valid.high ? "none" : numbers + (or_none ? ", or none" : "");
    throw refusal(name, all + std::string(valid.remark), shown(value));
}

} // namespace

void refuse_unknown_key(std::string_view name)
{
    std::string text = "unknown key '" + std::string(name.substr(0, 80)) + "'; the keys are ";
    for (const live_parameter& each : live_parameters) {
        text.append(each.name).append(", ");
    }
    throw std::invalid_argument(text + "at_sample and ramp_s");
}

per_parameter<double> initial_values()
{
    per_parameter<double> values{};
    for (parameter which = 0; which < num_parameters; ++which) {
        values[which] = live_parameters[which].initial;
    }
    return values;
}

void check_value(parameter which, double value, const parameter_limits& limits)
{
    const live_parameter& row = live_parameters[which];
    if (row.is_switch && value != 0 && value != 1) {
        throw refusal(row.name, "True or False", shown(value));
    }
    if (which == chosen_profile && value != std::floor(value)) {
        throw refusal(row.name, "a whole number", shown(value));
    }
    require_range(row.name, value, row.range(limits), row.may_be_none);
}

void check_command(const command& change, const parameter_limits& limits)
{
    if (change.values == command{}.values) {
        throw std::invalid_argument("a command must set at least one parameter");
    }
    for (parameter which = 0; which < num_parameters; ++which) {
        if (const auto value = change.values[which]) {
            check_value(which, *value, limits);
        }
    }
    if (const double snr = change.values[snr_db].value_or(none_db);
        snr != none_db && change.values[noise_db].value_or(none_db) != none_db) {
        throw refusal(
            "snr_db", "left out when <noise_db> is given, as both set the noise", shown(snr));
    }
    const auto last = static_cast<double>(last_time);
    require_range("at_sample", static_cast<double>(change.at_sample.value_or(0)), { 0, last });
    require_range("ramp_s", change.ramp_s, { 0, last / limits.samp_rate });
}

} // namespace gr::fading::dsp
