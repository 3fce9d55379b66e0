// SPDX-License-Identifier: GPL-3.0-or-later
#include "gain_track.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t max_stored_knots = 1U << 17;

// A grid starts from the gain reached on the one before, which in turn depends on its own
// predecessor if it lasted less than one knot. The running stream has each gain at hand; a reader
// that arrives from nowhere follows the chain back until what is left cannot be seen.
constexpr float least_influence = 1e-5F;
// Each link forgets at least this much, in favour of the faders' exact value, so no chain outruns
// the timeline's memory. The step that this can leave in a gain is under -95 dB.
constexpr float least_decay = 1.F / 256;
static_assert(11.6F / least_decay < schedule::lead_in, "11.6 is -ln(least_influence)");

std::size_t most_intervals(std::size_t num_gains)
{
    return std::clamp<std::size_t>(max_stored_knots / num_gains, 1, clock_readings::max_count - 1);
}

//! A term costs about as much for eight knots as for one. With many terms, as clusters have, that
//! saving outweighs the dearer call that makes the batch. With few gains, that call is cheap.
std::size_t least_intervals(const channel_spec& spec)
{
    std::size_t terms = 0;
    std::size_t rays = 0;
    for (const path_spec& path : spec.paths) {
        terms += path.terms.size();
        for (const term_spec& term : path.terms) {
            term.each_source([&](const source_spec& source) { rays += source.ray_hz.size(); });
        }
    }
    return spec.num_gains() + rays <= 64 ? 8 : std::clamp<std::size_t>(terms / 32, 1, 8);
}

} // namespace

gain_track::gain_track(const channel_spec& spec, std::size_t batch_samples, const kernels& simd)
    : d_spec(spec),
      d_num_gains(spec.num_gains()),
      d_batch_samples(batch_samples),
      d_least_intervals(least_intervals(spec)),
      d_most_knots(std::min(most_intervals(d_num_gains), batch_samples) + 1),
      d_mixer(spec, d_most_knots, simd),
      d_knots(padded<complex>(d_num_gains * d_most_knots)),
      d_delays((spec.pulse_filters.empty() ? 1 : spec.paths.size()) * d_most_knots),
      d_inherited(d_num_gains)
{
}

knot_view gain_track::seek(const timeline& changes, const knot_grid& grid, sample_time time)
{
    return seek(changes, grid, time, 1.F);
}

knot_view
gain_track::seek(const timeline& changes, const knot_grid& grid, sample_time time, float influence)
{
    const sample_time index = (time - grid.start) / as_time(grid.spacing);
    if (grid.id() != d_grid || index < d_first_index ||
        index >= d_first_index + as_time(d_num_intervals)) {
        load_batch(grid, index, index == 0 ? find_inherited_gains(changes, grid, influence) : 0);
    }
    const auto column = static_cast<std::size_t>(index - d_first_index);
    const auto offset = static_cast<std::size_t>(time - grid.start) - index * grid.spacing;
    const std::size_t reach = (d_num_intervals - column) * grid.spacing - offset;
    return {
        &d_knots[column], &d_delays[column], d_stride, grid.spacing, offset, reach, d_grid, index
    };
}

float gain_track::find_inherited_gains(const timeline& changes,
                                       const knot_grid& grid,
                                       float influence)
{
    if (influence < least_influence || !changes.goes_on_at(grid.start)) {
        return 0;
    }
    const knot_grid previous = changes.grid_at(grid.start - 1);
    const float lasted =
        static_cast<float>(grid.start - previous.start) / static_cast<float>(previous.spacing);
    const float kept = 1 - std::max(lasted, least_decay);
    const knot_view view = seek(changes, previous, grid.start - 1, influence * kept);
    interpolate(view, view.progress().from(1).first, d_inherited.data());
    for (std::size_t profile = 0; profile < d_spec.num_profiles(); ++profile) {
        if (!grid.hears(profile)) {
            const path_range paths = d_spec.paths_of(profile);
            std::fill(d_inherited.data() + d_spec.gain_index(paths.first, 0, 0),
                      d_inherited.data() + d_spec.gain_index(paths.end, 0, 0),
                      complex{});
        }
    }
    return lasted < least_decay ? kept / (1 - lasted) : 1;
}

void gain_track::load_batch(const knot_grid& grid, sample_time index, float inherited_share)
{
    const bool follows = d_num_intervals > 0 && grid.id() == d_grid &&
                         index == d_first_index + as_time(d_num_intervals);
    const auto intervals_for = [&](std::size_t least) {
        return std::min(std::max(d_batch_samples / grid.spacing, least), d_most_knots - 1);
    };
    // Rows with no gaps stay in less of the cache.
    d_stride = intervals_for(d_least_intervals) + 1;
    std::size_t intervals = intervals_for(follows ? d_least_intervals : 1);
    if (static_cast<double>(intervals) * grid.cycles_per_knot > clock_readings::max_cycles) {
        intervals = static_cast<std::size_t>(clock_readings::max_cycles / grid.cycles_per_knot);
    }
    intervals = std::max<std::size_t>(intervals, 1);

    const std::size_t known = follows ? 1 : 0;
    for (std::size_t gain = 0; gain < d_num_gains && follows; ++gain) {
        complex* row = &d_knots[gain * d_stride];
        row[0] = row[d_num_intervals];
    }
    for (std::size_t row = 0; row < d_delays.size() / d_most_knots * d_stride && follows;
         row += d_stride) {
        d_delays[row] = d_delays[row + d_num_intervals];
    }
    const sample_time time = grid.start + (index + as_time(known)) * as_time(grid.spacing);
    d_mixer.evaluate(
        grid, time, intervals + 1 - known, { &d_knots[known], &d_delays[known], d_stride });
    for (std::size_t gain = 0; gain < d_num_gains && inherited_share > 0; ++gain) {
        complex& first = d_knots[gain * d_stride];
        first += inherited_share * (d_inherited[gain] - first);
    }
    d_grid = grid.id();
    d_first_index = index;
    d_num_intervals = intervals;
}

void gain_track::gains_at(const timeline& changes, sample_time time, complex* gains)
{
    const knot_view view = seek(changes, changes.grid_at(time), time);
    interpolate(view, view.progress().first, gains);
}

void gain_track::interpolate(const knot_view& view, float progress, complex* gains) const
{
    for (std::size_t gain = 0; gain < d_num_gains; ++gain) {
        gains[gain] = view.before(gain) + progress * (view.after(gain) - view.before(gain));
    }
}

} // namespace gr::fading::dsp
