// SPDX-License-Identifier: GPL-3.0-or-later
#include "probe.h"

#include "base/interrupt.h"
#include "base/refusal.h"
#include "gains/gain_track.h"
#include "output_stage.h"

namespace gr::fading::dsp {
namespace {

// Up to this many knots from one time to the next, a batch of them is cheaper than two at a time.
constexpr sample_time max_knots_passed = 8;

void check_times(time_series times, sample_time oldest)
{
    if (times.start < oldest || times.start > last_time) {
        throw refusal(
            "start",
            "from " + std::to_string(oldest) +
                (oldest > 0 ? " (the changes before that sample are no longer remembered)" : "") +
                " to " + std::to_string(last_time),
            std::to_string(times.start));
    }
    const sample_time most =
        (last_time - times.start) / std::max<sample_time>(as_time(times.count) - 1, 1);
    if (times.step < 1 || (times.count > 1 && times.step > most)) {
        throw refusal("step", "from 1 to " + std::to_string(most), std::to_string(times.step));
    }
}

} // namespace

probe::probe(std::shared_ptr<const channel_spec> spec, const timeline::state& changes)
    : d_spec(std::move(spec)), d_changes(*d_spec)
{
    d_changes.restore(changes);
}

sample_time probe::reach(time_series times, std::size_t index)
{
    if (index % 16 == 15) {
        check_interrupt();
    }
    const sample_time time = times.start + as_time(index) * times.step;
    d_changes.seek(time);
    return time;
}

void probe::path_gains(time_series times, complex* gains) &&
{
    check_times(times, d_changes.oldest_gain());
    d_changes.seek(times.start);
    const bool sparse =
        times.step > max_knots_passed * as_time(d_changes.grid_at(times.start).spacing);
    const std::size_t batch_samples =
        sparse ? 1 : std::max<std::size_t>(times.count * static_cast<std::size_t>(times.step), 1);
    gain_track track(*d_spec, batch_samples, best_kernels());

    const std::size_t num_gains = d_spec->num_gains();
    for (std::size_t index = 0; index < times.count; ++index, gains += num_gains) {
        const sample_time time = reach(times, index);
        track.gains_at(d_changes, time, gains);
        output_stage::scale_gains(d_changes, time, num_gains, gains);
    }
}

void probe::path_delays(time_series times, double* delays_s) &&
{
    check_times(times, d_changes.oldest(delay_s));
    sources tracks(*d_spec, 1, best_kernels());
    for (std::size_t index = 0; index < times.count; ++index) {
        const sample_time time = reach(times, index);
        const double added_s = d_changes.at(delay_s, time).value_at(time);
        tracks.start_batch(time, { time, 1, 1 });
        for (const path_spec& path : d_spec->paths) {
            double own_s = path.delay_s;
            for (const track_slot& track : path.delay_tracks) {
                own_s += *tracks.read(*tracks.add(track)).delays_s(track.slot);
            }
            *delays_s++ = std::max(own_s, 0.0) + added_s;
        }
    }
}

void probe::values(parameter which, time_series times, double* values) &&
{
    check_times(times, d_changes.oldest(which));
    for (std::size_t index = 0; index < times.count; ++index) {
        const sample_time time = reach(times, index);
        values[index] = d_changes.value_at(which, time);
    }
}

} // namespace gr::fading::dsp
