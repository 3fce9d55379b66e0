// SPDX-License-Identifier: GPL-3.0-or-later
#include "spec.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

// Python refuses less than these, with advice. They keep a spec file from overflowing a size.
constexpr std::size_t max_count = 256;
constexpr std::size_t max_gains = 16'384;
constexpr std::size_t max_delay = 1U << 26;
constexpr std::size_t max_pulse = 1U << 21;
constexpr std::size_t max_profiles = 64;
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

void check_table(const track_table& table, double samp_rate)
{
    const std::size_t rows = table.times_s.size();
    require(rows > 0 && is_count(table.slots) && is_count(table.width, max_gains / table.slots) &&
                table.delays_s.size() == rows * table.slots &&
                table.delay_slopes.size() == table.delays_s.size() &&
                table.gains.size() == table.delays_s.size() * table.width &&
                table.gain_slopes.size() == table.gains.size(),
            "a track's tables differ in size");
    require(table.times_s[0] == 0 && all_within(table.times_s, largest_float) &&
                std::is_sorted(table.times_s.begin(), table.times_s.end()) &&
                (!table.loop || table.times_s.back() * samp_rate >= 1),
            "a track's times are out of order");
    const auto is_finite = [](complex gain) { return std::isfinite(gain.real() + gain.imag()); };
    require(std::all_of(table.gains.begin(), table.gains.end(), is_finite) &&
                std::all_of(table.gain_slopes.begin(), table.gain_slopes.end(), is_finite),
            "a track's gains are not finite");
    const auto& firsts = table.piece_rows;
    require(
        !firsts.empty() && firsts[0] == 0 && firsts.back() < rows &&
            std::is_sorted(firsts.begin(), firsts.end()) &&
            table.piece_hz.size() == firsts.size() && table.piece_jumps.size() == firsts.size() &&
            std::all_of(
                table.piece_hz.begin(), table.piece_hz.end(), [](double hz) { return hz >= 0; }),
        "a track's pieces do not fit its rows");
}

//! Checks sources, and each table once however many of them share it.
class source_checker
{
public:
    explicit source_checker(const channel_spec& spec) : d_spec(spec) {}

    void check(const track_slot& track)
    {
        require(track.table && track.slot < track.table->slots, "a track has no such slot");
        if (d_tables.insert(track.table.get()).second) {
            check_table(*track.table, d_spec.limits.samp_rate);
        }
    }

    void check(const source_spec& source)
    {
        require(is_count(source.rows) && is_count(source.columns), "a term has a bad size");
        const double most_scale =
            source.follows_doppler ? d_spec.limits.max_doppler_hz / d_spec.reference_doppler_hz : 1;
        require(source.fastest_hz >= 0 &&
                    source.fastest_hz * most_scale <= 2.5 * d_spec.limits.samp_rate,
                "a term is too fast for the sample rate");
        require(source.deviation_db >= 0 && source.deviation_db <= 100,
                "a deviation is out of range");
        if (source.clock.table) {
            check(source.clock);
            require(!source.follows_doppler, "a source has two clocks");
        }
        if (source.track.table) {
            check(source.track);
            require(source.track.table->width == source.num_faders() && !source.filter,
                    "a track does not fit its term");
        } else if (source.filter) {
            const std::size_t length = source.filter->real.size();
            require(length > 0 && length % 64 == 0 &&
                        (source.filter->imag.empty() || source.filter->imag.size() == length),
                    "a shaping filter has a bad length");
            require(source.rate_hz >= 0 && source.rate_hz <= 8 * source.fastest_hz &&
                        std::abs(source.centre_hz) <= source.fastest_hz,
                    "a shaping filter has a bad rate");
        } else {
            require(!source.ray_hz.empty() && source.ray_hz.size() % source.num_faders() == 0 &&
                        source.ray_cycles.size() == source.ray_hz.size(),
                    "the faders have unequal numbers of rays");
            require(all_within(source.ray_hz, source.fastest_hz) &&
                        all_within(source.ray_cycles, 1e9),
                    "a ray is out of range");
        }
    }

private:
    const channel_spec& d_spec;
    std::set<const track_table*> d_tables;
};

void check_path(const path_spec& path, const channel_spec& spec, source_checker& sources)
{
    require(path.pulse.size() <= max_pulse && path.first_tap <= max_delay &&
                path.reach <= max_delay && all_within(path.pulse, largest_float) &&
                (!path.moves() || spec.moving_taps() > 0),
            "a pulse is out of range");
    for (const track_slot& track : path.delay_tracks) {
        sources.check(track);
    }
    for (const term_spec& term : path.terms) {
        term.each_source([&](const source_spec& source) {
            sources.check(source);
            require(source.num_faders() == 1 || source.num_faders() == term.num_faders(),
                    "a factor does not fit its term");
        });
        require(std::abs(term.weight) <= largest_float, "a term has a bad weight");
        require(mixed_rows(term.left, term.rows) * mixed_rows(term.right, term.columns) ==
                    spec.num_rx * spec.num_tx,
                "a term does not fill the gain matrix");
    }
}

void check_profiles(const channel_spec& spec)
{
    require(spec.num_profiles() <= max_profiles &&
                spec.num_profiles() == std::max<std::size_t>(spec.limits.profile_names.size(), 1),
            "the profiles do not match their names");
    for (std::size_t profile = 0; profile < spec.num_profiles(); ++profile) {
        const auto [first, end] = spec.paths_of(profile);
        require(first < end && end <= spec.paths.size(), "a profile has no paths");
        const bool moves = spec.paths[first].moves();
        for (std::size_t path = first; path < end; ++path) {
            require(spec.paths[path].moves() == moves, "only some paths of a profile move");
        }
        require(!moves || (!spec.profiles.empty() && spec.profiles[profile].spread <= max_delay),
                "a spread is out of range");
    }
}

void check_filters(const std::vector<std::vector<float>>& rows)
{
    for (const auto& row : rows) {
        require(rows.size() >= 2 && row.size() >= 2 && row.size() == rows.front().size(),
                "the delay filters differ in length");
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
        oldest = std::max(oldest,
                          path.first_tap +
                              (path.moves() ? path.reach + moving_taps() : path.pulse.size()) - 1);
    }
    if (!delay_filters.empty()) {
        oldest += static_cast<std::size_t>(std::ceil(limits.max_delay_s * limits.samp_rate)) +
                  delay_filters.front().size() - 1;
    }
    return std::max(oldest, latency);
}

double channel_spec::fastest_moving_hz() const
{
    double fastest = 0;
    for (const path_spec& path : paths) {
        for (const term_spec& term : path.terms) {
            term.each_source([&](const source_spec& source) {
                fastest = std::max(fastest, source.follows_doppler ? source.fastest_hz : 0);
            });
        }
    }
    return fastest;
}

channel_spec channel_spec::redrawn(std::uint64_t new_seed,
                                   const std::vector<double>& ray_cycles) const
{
    channel_spec copy = *this;
    copy.seed = new_seed;
    std::size_t rays = 0;
    for (path_spec& path : copy.paths) {
        for (term_spec& term : path.terms) {
            for (double& cycles : term.ray_cycles) {
                cycles = rays < ray_cycles.size() ? ray_cycles[rays] : cycles;
                ++rays;
            }
        }
    }
    require((ray_cycles.empty() || ray_cycles.size() == rays) && all_within(ray_cycles, 1e9),
            "the phases do not fit the rays");
    return copy;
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
    check_filters(delay_filters);
    check_filters(pulse_filters);
    check_profiles(*this);
    source_checker sources(*this);
    for (const path_spec& path : paths) {
        check_path(path, *this, sources);
    }
    for (const source_spec& factor : factors) {
        sources.check(factor);
        require(factor.num_faders() == 1 && !factor.follows_doppler,
                "a common factor is no one gain");
    }
    for (std::size_t index = 0; index < num_parameters; ++index) {
        check_value(index, initial[index], limits);
    }
    for (const script_spec& script : scripts) {
        check_script(script, limits);
    }
}

} // namespace gr::fading::dsp
