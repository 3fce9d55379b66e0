// SPDX-License-Identifier: GPL-3.0-or-later
#include "spec.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

// Python refuses less than these, with advice. They keep a spec file from overflowing a size.
constexpr std::size_t max_count = 256;
constexpr std::size_t max_gains = 16'384;
constexpr std::size_t max_delay = 1U << 21;
constexpr double largest_float = std::numeric_limits<float>::max();

bool is_count(std::size_t value, std::size_t most = max_count)
{
    return value > 0 && value <= most;
}

template <typename Values>
bool all_within(const Values& values, double bound)
{
    return std::all_of(
        values.begin(), values.end(), [bound](auto value) { return std::abs(value) <= bound; });
}

void require(bool holds, const char* what)
{
    if (!holds) {
        throw std::invalid_argument(std::string("inconsistent channel description: ") + what);
    }
}

//! The rows that come out when `mixing` is applied to `rows` of them.
std::size_t mixed_rows(const matrix& mixing, std::size_t rows)
{
    if (mixing.values.empty()) {
        return rows;
    }
    require(is_count(mixing.rows, max_gains) && mixing.columns == rows &&
                mixing.values.size() == mixing.rows * rows &&
                all_within(mixing.values, largest_float),
            "a mixing matrix does not fit its faders");
    return mixing.rows;
}

void check_term(const term_spec& term, const channel_spec& spec)
{
    require(is_count(term.rows) && is_count(term.columns) && std::abs(term.weight) <= largest_float,
            "a term has a bad size or weight");
    require(mixed_rows(term.left, term.rows) * mixed_rows(term.right, term.columns) ==
                spec.num_rx * spec.num_tx,
            "a term does not fill the gain matrix");
    const double most_scale =
        term.follows_doppler ? spec.limits.max_doppler_hz / spec.reference_doppler_hz : 1;
    require(term.fastest_hz >= 0 && term.fastest_hz * most_scale <= 2.5 * spec.limits.samp_rate,
            "a term is too fast for the sample rate");
    if (term.filter) {
        const std::size_t length = term.filter->real.size();
        require(length > 0 && length % 64 == 0 && term.filter->imag.size() == length,
                "a shaping filter has a bad length");
        require(term.rate_hz >= 0 && term.rate_hz <= 8 * term.fastest_hz &&
                    std::abs(term.centre_hz) <= term.fastest_hz,
                "a shaping filter has a bad rate");
    } else {
        require(!term.ray_hz.empty() && term.ray_hz.size() % term.num_faders() == 0 &&
                    term.ray_cycles.size() == term.ray_hz.size(),
                "the faders have unequal numbers of rays");
        require(all_within(term.ray_hz, term.fastest_hz) && all_within(term.ray_cycles, 1e9),
                "a ray is out of range");
    }
}

void check_script(const script_spec& script, const parameter_limits& limits)
{
    require(script.origin >= 0 && script.origin <= last_time && script.period >= 0 &&
                script.period <= last_time,
            "a script's times are out of range");
    sample_time previous = 0;
    for (const command& change : script.changes) {
        check_command(change, limits);
        const sample_time at = change.at_sample.value_or(-1);
        require(at >= previous && (script.period == 0 || at < script.period) &&
                    at <= last_time - script.origin,
                "a script is out of order");
        previous = at;
    }
}

} // namespace

std::size_t channel_spec::memory() const
{
    std::size_t oldest = 0;
    for (const path_spec& path : paths) {
        oldest = std::max(oldest, path.first_tap + path.pulse.size() - 1);
    }
    if (!delay_filters.empty()) {
        oldest += static_cast<std::size_t>(std::ceil(limits.max_delay_s * limits.samp_rate)) +
                  delay_filters.front().size() - 1;
    }
    return std::max(oldest, latency);
}

double channel_spec::fastest_hz(bool follows_doppler) const
{
    double fastest = 0;
    for (const path_spec& path : paths) {
        for (const term_spec& term : path.terms) {
            if (term.follows_doppler == follows_doppler) {
                fastest = std::max(fastest, term.fastest_hz);
            }
        }
    }
    return fastest;
}

void channel_spec::check() const
{
    require(limits.samp_rate > 0 && reference_doppler_hz > 0, "a rate is not positive");
    require(is_count(num_tx) && is_count(num_rx) && is_count(interpolation) && is_count(threads) &&
                is_count(paths.size()) && num_gains() <= max_gains,
            "a count is out of range");
    require(limits.max_delay_s * limits.samp_rate <= max_delay, "max_delay_s is out of range");
    require(latency <= max_delay, "the latency is out of range");
    require(std::isfinite(limits.zero_snr_noise_db), "the signal's level is out of range");
    require(start_sample >= 0 && start_sample <= last_time, "the start is out of range");
    require((limits.max_delay_s > 0) == (delay_filters.size() > 1), "delay_s has no filters");
    for (const auto& row : delay_filters) {
        require(row.size() >= 2 && row.size() == delay_filters.front().size(),
                "the delay filters differ in length");
    }
    for (const path_spec& path : paths) {
        require(is_count(path.pulse.size(), max_delay) && path.first_tap <= max_delay &&
                    all_within(path.pulse, largest_float),
                "a pulse is out of range");
        for (const term_spec& term : path.terms) {
            check_term(term, *this);
        }
    }
    for (std::size_t index = 0; index < num_parameters; ++index) {
        check_value(index, initial[index], limits);
    }
    for (const script_spec& script : scripts) {
        check_script(script, limits);
    }
}

} // namespace gr::fading::dsp
