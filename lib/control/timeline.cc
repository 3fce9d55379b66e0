// SPDX-License-Identifier: GPL-3.0-or-later
#include "timeline.h"

#include "base/interrupt.h"
#include "base/refusal.h"
#include "track_piece.h"

namespace gr::fading::dsp {
namespace {

// -71 dBc. That takes 73 knots to a period, or 94 where they are only two samples apart.
constexpr double max_image_power = 7.9e-8;
constexpr sample_time min_knots_per_ramp = 64;
constexpr std::size_t max_knot_spacing = 1U << 16;

constexpr std::size_t any_number = 1U << 20;

// K cannot step without a jump in the gain.
constexpr double k_glide_s = 1e-3;

//! What straight lines between knots leave outside the worst spectrum, a line at the fastest shift.
double image_power(double cycles_per_sample, std::size_t spacing)
{
    const auto square = static_cast<double>(spacing * spacing);
    const double bend = M_PI * M_PI * cycles_per_sample * cycles_per_sample;
    return bend * bend * (square - 1) * (square + 11) / 45;
}

//! An SNR is a change of the noise, and waits in the same queue.
constexpr parameter schedule_of(parameter which) { return which == snr_db ? noise_db : which; }

} // namespace

double knot_grid::amplitude_of(std::size_t profile, sample_time time) const
{
    double own = 0;
    double power = 0;
    for (std::size_t each = 0; each < 64 && heard >> each != 0; ++each) {
        // The last knot is past the ramp's end, and must be on its line.
        const stretch law = shares[each].at(within);
        const change& cause = *law.cause;
        const double part = law.ramping ? static_cast<double>(time - cause.at) /
                                              static_cast<double>(cause.ramp_samples)
                                        : 1;
        const double share = cause.from + part * (cause.target - cause.from);
        own = each == profile ? share : own;
        power += share * share;
    }
    return own / std::sqrt(power);
}

timeline::timeline(const channel_spec& spec, room kept) : d_spec(spec)
{
    // The faders' clock counts cycles of the fastest shift, so no fader magnifies its rounding.
    per_parameter<clock_scale> scales{};
    scales[doppler_hz] = { spec.limits.samp_rate,
                           spec.reference_doppler_hz,
                           spec.fastest_moving_hz() };
    scales[frequency_offset_hz] = { spec.limits.samp_rate, 1, 1 };
    d_schedules.reserve(num_parameters + spec.num_profiles());
    for (std::size_t index = 0; index < num_parameters; ++index) {
        change first;
        first.target = spec.initial[index];
        if (index == noise_db) {
            first.snr_db = spec.initial[snr_db];
        }
        d_schedules.emplace_back(index, first, scales[index]);
    }
    for (std::size_t profile = 0; profile < spec.num_profiles(); ++profile) {
        d_paces.emplace_back(spec, spec.paths_of(profile));
        if (spec.num_profiles() > 1) {
            change first;
            first.target = spec.initial[chosen_profile] == static_cast<double>(profile) ? 1 : 0;
            d_schedules.emplace_back(chosen_profile, first, clock_scale{});
        }
    }
    for (const script_spec& script : spec.scripts) {
        d_cursors.emplace_back(0, script.origin);
    }
    d_room.fill(kept == room::for_all ? any_number : 1);
    for (std::size_t index = 0; kept == room::as_needed && index < spec.scripts.size(); ++index) {
        const script_spec& script = spec.scripts[index];
        for (const command& each : script.changes) {
            for (parameter which = 0; which < num_parameters; ++which) {
                if (each.values[which]) {
                    d_room[schedule_of(which)] += script.period > 0 ? any_number : 1;
                }
            }
        }
    }
    make_room();
}

void timeline::make_room()
{
    for (std::size_t index = 0; index < d_schedules.size(); ++index) {
        d_schedules[index].make_room(d_room[index < num_parameters ? index : chosen_profile]);
    }
}

sample_time timeline::scripted_after(sample_time changes) const
{
    sample_time first = never;
    for (std::size_t index = 0; index < d_cursors.size(); ++index) {
        const script_spec& script = d_spec.scripts[index];
        const std::size_t size = script.changes.size();
        const std::size_t place = d_cursors[index].first + static_cast<std::size_t>(changes);
        if (place < size || (size > 0 && script.period > 0 &&
                             place / size <= static_cast<std::size_t>(last_time / script.period))) {
            first = std::min(first,
                             d_cursors[index].second + as_time(place / size) * script.period +
                                 script.changes[place % size].at_sample.value_or(0));
        }
    }
    return first;
}

std::pair<sample_time, std::size_t> timeline::next_scripted() const
{
    std::pair<sample_time, std::size_t> first{ never, 0 };
    for (std::size_t script = 0; script < d_cursors.size(); ++script) {
        const auto [index, origin] = d_cursors[script];
        if (const auto& changes = d_spec.scripts[script].changes; index < changes.size()) {
            first = std::min(first, { origin + changes[index].at_sample.value_or(0), script });
        }
    }
    return first;
}

sample_time timeline::advance_to(sample_time now, sample_time most_changes)
{
    for (auto next = next_scripted(); next.first <= now; next = next_scripted()) {
        const script_spec& script = d_spec.scripts[next.second];
        auto& [index, origin] = d_cursors[next.second];
        insert(script.changes[index], next.first, next.first, true);
        if (++index == script.changes.size() && script.period > 0) {
            index = 0;
            origin += script.period;
        }
        if (--most_changes == 0) {
            now = next.first;
        }
    }
    return now;
}

void timeline::seek(sample_time time)
{
    while (advance_to(time, changes_per_slice) < time) {
        check_interrupt();
    }
}

sample_time timeline::add(const command& live, sample_time now)
{
    check_command(live, d_spec.limits);
    const sample_time at = std::max(live.at_sample.value_or(now), now);
    for (std::size_t index = 0; index < num_parameters && at > now; ++index) {
        if (live.values[index] &&
            d_schedules[schedule_of(index)].queued_after(now) >= schedule::max_queued) {
            const std::string name(live_parameters[index].name);
            throw refusal(name,
                          "the queue of <" + name + "> is full: at most " +
                              std::to_string(schedule::max_queued) +
                              " changes can wait, got another for sample " + std::to_string(at));
        }
    }
    advance_to(now);
    make_room();
    insert(live, now, at, false);
    return at;
}

void timeline::insert(const command& change, sample_time now, sample_time at, bool scripted)
{
    static_assert(path_loss_db < snr_db, "a command's SNR counts its own loss");
    for (std::size_t index = 0; index < num_parameters; ++index) {
        const auto value = change.values[index];
        if (value && !(index == snr_db && value == none_db && change.values[noise_db])) {
            const double ramp_s = index == k_db && change.ramp_s == 0 ? k_glide_s : change.ramp_s;
            // With no ramp at all, K would take the whole way to the next knot.
            const sample_time ramp = std::max<sample_time>(
                std::llround(ramp_s * d_spec.limits.samp_rate), index == k_db ? 1 : 0);
            dsp::change next;
            next.at = at;
            next.ramp_samples = ramp;
            next.target = index == snr_db ? below_signal_db(*value, at) : *value;
            next.scripted = scripted;
            if (index == snr_db) {
                next.snr_db = *value;
            }
            if (index == chosen_profile) {
                // It is the profiles' shares that ramp, so one switch can cut into another.
                for (std::size_t profile = 0; profile < num_shares(); ++profile) {
                    dsp::change own = next;
                    own.target = *value == static_cast<double>(profile) ? 1 : 0;
                    d_schedules[num_parameters + profile].add(now, own);
                }
                next.ramp_samples = 0;
            }
            d_schedules[schedule_of(index)].add(now, next);
        }
    }
    if (change.values[path_loss_db]) {
        // An SNR that still waits goes by the loss on its own sample. One in force keeps its noise.
        d_schedules[noise_db].retarget(scripted ? at : std::max(at, now + 1),
                                       [&](const auto& each) {
                                           return each.scripted || each.snr_db == none_db
                                                      ? each.target
                                                      : below_signal_db(each.snr_db, each.at);
                                       });
    }
}

double timeline::below_signal_db(double level_db, sample_time time) const
{
    const double signal_db =
        d_spec.limits.zero_snr_noise_db - at(path_loss_db, time).value_at(time);
    return level_db == none_db ? none_db : std::min(signal_db - level_db, any_level_db.high);
}

double timeline::value_at(parameter which, sample_time time) const
{
    const stretch law = at(schedule_of(which), time);
    if (which != snr_db) {
        return law.value_at(time);
    }
    return law.cause->snr_db == none_db ? none_db : below_signal_db(law.value_at(time), time);
}

bool timeline::is_heard(std::size_t profile, sample_time time) const
{
    return num_shares() == 0 || !share(profile).at(time).stays_at(0);
}

//! Calls visit(piece) for each track of the profiles that are heard.
template <typename Visit>
void timeline::each_heard_piece(sample_time time, Visit visit) const
{
    for (std::size_t profile = 0; profile < d_paces.size(); ++profile) {
        for (const track_table* table : d_paces[profile].tables) {
            if (is_heard(profile, time)) {
                visit(piece_at(*table, d_spec.limits.samp_rate, time));
            }
        }
    }
}

knot_grid timeline::grid_at(sample_time time) const
{
    knot_grid grid{};
    grid.doppler = at(doppler_hz, time);
    grid.k = at(k_db, time);
    grid.start = std::max(grid.doppler.start, grid.k.start);
    grid.within = time;
    grid.shares = d_schedules.data() + num_parameters;
    sample_time ramp_samples = grid.k.ramping ? grid.k.cause->ramp_samples : never;
    for (std::size_t profile = 0; profile < num_shares(); ++profile) {
        const stretch law = share(profile).at(time);
        grid.start = std::max(grid.start, law.start);
        grid.shares_law += law.cause->law;
        grid.switching |= law.ramping;
        ramp_samples = std::min(ramp_samples, law.ramping ? law.cause->ramp_samples : never);
    }

    const change& doppler = *grid.doppler.cause;
    const double scale = std::max(doppler.target, grid.doppler.ramping ? doppler.from : 0) /
                         d_spec.reference_doppler_hz;
    double faders_hz = 0;
    for (std::size_t profile = 0; profile < d_paces.size(); ++profile) {
        if (const pace& own = d_paces[profile]; is_heard(profile, time)) {
            grid.heard |= std::uint64_t{ 1 } << profile;
            faders_hz =
                std::max(faders_hz, std::max(scale * own.moving_hz, own.fixed_hz) + own.common_hz);
        }
    }
    double fastest_hz = faders_hz;
    each_heard_piece(time, [&](const track_piece& piece) {
        grid.start = std::max(grid.start, piece.start);
        fastest_hz += piece.hz;
    });

    const double samp_rate = d_spec.limits.samp_rate;
    const sample_time most = ramp_samples / min_knots_per_ramp;
    grid.spacing = max_knot_spacing;
    while (grid.spacing > 1 &&
           (as_time(grid.spacing) > most ||
            image_power(fastest_hz / samp_rate, grid.spacing) > max_image_power)) {
        grid.spacing /= 2;
    }
    grid.cycles_per_knot = faders_hz / samp_rate * static_cast<double>(grid.spacing);
    return grid;
}

bool timeline::goes_on_at(sample_time time) const
{
    bool goes_on = time > std::max(oldest(doppler_hz), oldest(k_db));
    for (std::size_t profile = 0; profile < num_shares() && goes_on; ++profile) {
        const schedule& own = share(profile);
        goes_on =
            time > own.oldest() && own.at(time - 1).value_at(time) == own.at(time).value_at(time);
    }
    if (goes_on) {
        each_heard_piece(time, [&](const track_piece& piece) {
            goes_on &= !piece.jumps || piece.start != time;
        });
    }
    return goes_on;
}

sample_time timeline::next_break(sample_time time) const
{
    sample_time first = next_scripted().first;
    for (const schedule& each : d_schedules) {
        first = std::min(first, each.at(time).end);
    }
    each_heard_piece(time, [&](const track_piece& piece) { first = std::min(first, piece.end); });
    return first;
}

sample_time timeline::oldest_gain() const
{
    sample_time shares = 0;
    for (std::size_t profile = 0; profile < num_shares(); ++profile) {
        shares = std::max(shares, share(profile).oldest_with_lead_in());
    }
    return std::max({ shares,
                      d_schedules[doppler_hz].oldest_with_lead_in(),
                      d_schedules[k_db].oldest_with_lead_in(),
                      oldest(path_loss_db),
                      oldest(frequency_offset_hz),
                      oldest(output_gain_db) });
}

timeline::state timeline::save() const
{
    state saved{ {}, d_cursors };
    for (const schedule& each : d_schedules) {
        saved.changes.push_back(each.changes());
    }
    return saved;
}

void timeline::restore(const state& saved)
{
    if (saved.cursors.size() != d_cursors.size() || saved.changes.size() != d_schedules.size()) {
        throw std::invalid_argument("the saved state is not of this channel");
    }
    for (std::size_t index = 0; index < d_schedules.size(); ++index) {
        d_schedules[index].restore(saved.changes[index]);
    }
    d_cursors = saved.cursors;
    make_room();
}

} // namespace gr::fading::dsp
