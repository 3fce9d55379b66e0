// SPDX-License-Identifier: GPL-3.0-or-later
#include "timeline.h"

#include "base/interrupt.h"
#include "base/refusal.h"

namespace gr::fading::dsp {
namespace {

// -71 dBc. That takes 73 knots to a period, or 94 where they are only two samples apart.
constexpr double max_image_power = 7.9e-8;
constexpr sample_time min_knots_per_ramp = 64;
constexpr std::size_t max_knot_spacing = 1U << 16;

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

timeline::timeline(const channel_spec& spec)
    : d_spec(spec),
      d_fastest_moving_hz(spec.fastest_hz(true)),
      d_fastest_fixed_hz(spec.fastest_hz(false))
{
    // The faders' clock counts cycles of the fastest shift, so no fader magnifies its rounding.
    per_parameter<clock_scale> scales{};
    scales[doppler_hz] = { spec.limits.samp_rate, spec.reference_doppler_hz, d_fastest_moving_hz };
    scales[frequency_offset_hz] = { spec.limits.samp_rate, 1, 1 };
    d_schedules.reserve(num_parameters);
    for (std::size_t index = 0; index < num_parameters; ++index) {
        change first;
        first.target = spec.initial[index];
        if (index == noise_db) {
            first.snr_db = spec.initial[snr_db];
        }
        d_schedules.emplace_back(index, first, scales[index]);
    }
    for (const script_spec& script : spec.scripts) {
        d_cursors.emplace_back(0, script.origin);
    }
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

knot_grid timeline::grid_at(sample_time time) const
{
    const stretch doppler = at(doppler_hz, time);
    const stretch k = at(k_db, time);
    const double most_doppler_hz =
        std::max(doppler.cause->target, doppler.ramping ? doppler.cause->from : 0);
    const double cycles_per_sample =
        std::max(most_doppler_hz / d_spec.reference_doppler_hz * d_fastest_moving_hz,
                 d_fastest_fixed_hz) /
        d_spec.limits.samp_rate;

    const sample_time most = k.ramping ? k.cause->ramp_samples / min_knots_per_ramp : never;
    std::size_t spacing = max_knot_spacing;
    while (spacing > 1 &&
           (as_time(spacing) > most || image_power(cycles_per_sample, spacing) > max_image_power)) {
        spacing /= 2;
    }
    return { doppler,
             k,
             std::max(doppler.start, k.start),
             spacing,
             cycles_per_sample * static_cast<double>(spacing) };
}

sample_time timeline::next_break(sample_time time) const
{
    sample_time first = next_scripted().first;
    for (const schedule& each : d_schedules) {
        first = std::min(first, each.at(time).end);
    }
    return first;
}

sample_time timeline::oldest_gain() const
{
    return std::max({ d_schedules[doppler_hz].oldest_with_lead_in(),
                      d_schedules[k_db].oldest_with_lead_in(),
                      oldest(path_loss_db),
                      oldest(frequency_offset_hz),
                      oldest(output_gain_db) });
}

timeline::state timeline::save() const
{
    state saved{ {}, d_cursors };
    for (std::size_t index = 0; index < num_parameters; ++index) {
        saved.changes[index] = d_schedules[index].changes();
    }
    return saved;
}

void timeline::restore(const state& saved)
{
    if (saved.cursors.size() != d_cursors.size()) {
        throw std::invalid_argument("the saved state is not of this channel");
    }
    for (std::size_t index = 0; index < num_parameters; ++index) {
        d_schedules[index].restore(saved.changes[index]);
    }
    d_cursors = saved.cursors;
}

} // namespace gr::fading::dsp
