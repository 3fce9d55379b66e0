// SPDX-License-Identifier: GPL-3.0-or-later
#include "schedule.h"

#include <algorithm>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

// Users are promised the last 4096 changes. Older ones are dropped in batches, to keep a change
// cheap.
constexpr std::size_t min_remembered = 4096 + schedule::lead_in + 1;
constexpr std::size_t max_remembered = min_remembered + 4096;
constexpr std::size_t max_held = max_remembered + schedule::max_queued + 1;

// Beyond this a direct ray's amplitude is 1 in a double, and K could not be recovered from it.
constexpr double max_recoverable_k = 1e30;

double amplitude_of(parameter which, double level_db)
{
    return which == k_db ? direct_amplitude(level_db) : amplitude_from_db(level_db);
}

double level_db_of(parameter which, double amplitude)
{
    const double power = amplitude * amplitude;
    return 10 *
           std::log10(which == k_db ? std::min(power / (1 - power), max_recoverable_k) : power);
}

} // namespace

double direct_amplitude(double k_db) { return 1 / std::sqrt(1 + std::pow(10.0, -k_db / 10)); }

double diffuse_amplitude(double k_db) { return direct_amplitude(-k_db); }

double stretch::value_at(sample_time time) const
{
    // A change that alters nothing has no ramp, and its stretch starts before it does.
    if (time >= cause->ramp_end || cause->ramp_end == cause->at) {
        return cause->target;
    }
    const double part =
        static_cast<double>(time - cause->at) / static_cast<double>(cause->ramp_end - cause->at);
    if (!ramps_in_amplitude()) {
        return cause->from + part * (cause->target - cause->from);
    }
    return level_db_of(which,
                       (1 - part) * amplitude_of(which, cause->from) +
                           part * amplitude_of(which, cause->target));
}

fixed stretch::cycles_at(sample_time time) const
{
    const sample_time ramped = std::min(time, cause->ramp_end) - cause->at;
    fixed cycles =
        cause->cycles + cause->first_step * ramped + cause->last_step * (time - cause->at - ramped);
    if (ramped > 0) {
        const auto elapsed = static_cast<double>(ramped);
        const auto length = static_cast<double>(cause->ramp_end - cause->at);
        const double rise = (cause->last_step - cause->first_step).to_double();
        cycles = cycles + fixed::from_double(rise * elapsed * elapsed / (2 * length));
    }
    return cycles;
}

schedule::schedule(parameter which, change first, clock_scale scale)
    : d_which(which), d_scale(scale)
{
    first.from = first.target;
    first.scripted = true;
    first.first_step = first.last_step = step_at(first.target);
    d_changes.push_back(first);
}

void schedule::make_room(std::size_t changes)
{
    const std::size_t wanted = d_changes.size() + std::min(changes, max_held);
    if (wanted > d_changes.capacity()) {
        d_changes.reserve(std::min(std::max(wanted, 2 * d_changes.capacity()), max_held));
    }
}

std::size_t schedule::count_up_to(sample_time time) const
{
    if (d_changes.back().at <= time) {
        return d_changes.size();
    }
    const auto later = std::partition_point(
        d_changes.begin(), d_changes.end(), [time](const change& c) { return c.at <= time; });
    return static_cast<std::size_t>(later - d_changes.begin());
}

std::size_t schedule::queued_after(sample_time now) const
{
    return d_changes.size() - count_up_to(now);
}

void schedule::add(sample_time now, change next)
{
    std::size_t index = count_up_to(next.at);
    while (next.scripted && index > 1 && d_changes[index - 1].at == next.at &&
           !d_changes[index - 1].scripted) {
        --index;
    }
    if (const std::size_t past = std::min(index, count_up_to(now)); past >= max_remembered) {
        index -= forget(past);
    }
    next.serial = ++d_serial;
    d_changes.insert(d_changes.begin() + as_time(index), next);
    for (; index < d_changes.size(); ++index) {
        derive(index);
    }
}

std::size_t schedule::forget(std::size_t past)
{
    // Changes that alter nothing, or last for no sample, go first. Any number of those could
    // otherwise push out the ones that the present gains depend on.
    const auto last = d_changes.begin() + as_time(past - 1);
    auto end = d_changes.begin() + 1;
    for (auto each = end; each <= last; ++each) {
        if (each->law == each->serial || each == last) {
            end -= each->law == each->serial && each->at == end[-1].at ? 1 : 0;
            *end++ = *each;
        }
    }
    const std::size_t before = d_changes.size();
    const sample_time spare =
        std::max<sample_time>(end - d_changes.begin() - as_time(min_remembered), 0);
    d_changes.erase(end, last + 1);
    d_changes.erase(d_changes.begin(), d_changes.begin() + spare);
    return before - d_changes.size();
}

sample_time schedule::oldest_with_lead_in() const
{
    return oldest() == 0 ? 0 : d_changes[std::min(lead_in, d_changes.size() - 1)].at;
}

void schedule::derive(std::size_t index)
{
    const change& previous = d_changes[index - 1];
    change& next = d_changes[index];
    const stretch before{ &previous, d_which, previous.at, next.at, false };
    // A slider that repeats its value must leave the samples as they would have been.
    const bool idle = previous.ramp_end <= next.at && previous.target == next.target;
    next.from = before.value_at(next.at);
    next.ramp_end = next.at + (idle || next.from == next.target ? 0 : next.ramp_samples);
    next.steady_since = idle ? previous.steady_since : next.ramp_end;
    next.law = idle ? previous.law : next.serial;
    next.cycles = before.cycles_at(next.at);
    next.first_step = step_at(next.from);
    next.last_step = step_at(next.target);
}

fixed schedule::step_at(double value) const
{
    if (d_scale.hz_at_reference == 0) {
        return {};
    }
    return fixed::ratio(value / d_scale.reference * d_scale.hz_at_reference, d_scale.samp_rate);
}

stretch schedule::at(sample_time time) const
{
    const std::size_t count = count_up_to(time);
    const change& cause = d_changes[count - 1];
    const sample_time next = count < d_changes.size() ? d_changes[count].at : never;
    if (time < cause.ramp_end) {
        return { &cause, d_which, cause.at, std::min(cause.ramp_end, next), true };
    }
    return { &cause, d_which, cause.steady_since, next, false };
}

void schedule::restore(const std::vector<change>& changes)
{
    const auto earlier = [](const change& a, const change& b) { return a.at < b.at; };
    if (changes.empty() || changes.size() > max_held ||
        !std::is_sorted(changes.begin(), changes.end(), earlier)) {
        throw std::invalid_argument("the saved changes of a channel are damaged");
    }
    d_changes.assign(changes.begin(), changes.end());
    for (const change& each : changes) {
        d_serial = std::max(d_serial, each.serial);
    }
}

} // namespace gr::fading::dsp
