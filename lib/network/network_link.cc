// SPDX-License-Identifier: GPL-3.0-or-later
#include "network_link.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

// A link is seldom alone, so it gets less than an even share of a channel's room for responses.
constexpr std::size_t sharers_per_link = 4;

float amplitude(double level_db) { return static_cast<float>(amplitude_from_db(level_db)); }

} // namespace

network_link::network_link(const network_spec& network,
                           const link_spec& own,
                           const sample_time& now,
                           const kernels& simd)
    : live_part(own.channel, now),
      d_own(own),
      d_simd(simd),
      d_scale(amplitude(-network.receivers[own.receiver].stage->level_db)),
      d_memory(spec()->memory()),
      d_history(d_memory),
      d_plans(plan_convolutions(*spec(), sharers_per_link * network.links.size())),
      d_alone(*spec(), d_plans, simd, true)
{
    d_history += history_beyond_memory(d_plans);
}

link_load network_link::load() const
{
    const std::size_t spacing = changes().grid_at(now()).spacing;
    return { &d_own, spacing, d_plans[0].costs.least_per_sample(network_chunk, spacing) };
}

void network_link::follow(const sum_plan& plan)
{
    const channel_spec& paths = d_plans[0].spec;
    d_plan = &plan;
    d_layout = plan.layout_for(*spec());
    if (d_layout) {
        d_responses.emplace(paths, *d_layout, d_simd);
        d_least_block = plan.least_block(paths, *d_layout);
        d_before.resize(2 * plan.size * num_windows() * paths.num_outputs());
        d_after.resize(d_before.size());
        d_history = std::max(d_history, d_memory + plan.overlap + paths.moving_window());
    }
}

std::size_t network_link::num_windows() const
{
    return d_layout ? d_layout->groups.size() * spec()->num_inputs() : 0;
}

void network_link::note_changes(sample_time time)
{
    if (!reach(time)) {
        return;
    }
    d_grid = changes().grid_at(time);
    d_has_noise = !changes().at(noise_db, time).stays_at(none_db);
    d_level.reset();
    if (const auto level_db = output_stage::steady_level_db(changes(), time)) {
        d_level = amplitude(*level_db) * d_scale;
    }
}

void network_link::start_chunk(sample_time time) { d_chunk_start = d_done = time; }

std::size_t network_link::offer(sample_span block, workspace& shared, outputs chunk)
{
    note_changes(block.time);
    if (block.end() > steady_until()) {
        return 0;
    }
    if (!d_has_noise && d_source->is_silent_from(block.time - as_time(d_memory))) {
        const std::size_t lost = catch_up(block.time, shared, chunk);
        d_done = block.end();
        return lost;
    }
    const auto offset = static_cast<std::size_t>(block.time - d_grid.start) & (d_grid.spacing - 1);
    if (!d_layout || !d_level || block.count < d_least_block ||
        offset + block.count > d_grid.spacing) {
        return 0;
    }

    const std::size_t lost = catch_up(block.time, shared, chunk);
    const knot_view view = d_alone.gains().seek(changes(), d_grid, block.time);
    if (!load_responses(view, shared)) {
        return lost;
    }
    const ramp progress = view.progress();
    const float start = *d_level * progress.first;
    const float end = *d_level * progress.from(block.count).first;
    const std::size_t floats = 2 * d_plan->size;
    const std::size_t per_output = floats * num_windows();
    std::size_t place = 0;
    for (std::size_t input = 0; input < spec()->num_inputs(); ++input) {
        for (const fft_layout::group& group : d_layout->groups) {
            const float* spectrum = shared.spectrum(
                d_own.transmitter, *d_source, input, d_plan->window_for(d_shift + group.delay));
            for (std::size_t output = 0; output < spec()->num_outputs(); ++output) {
                const std::size_t own = place + output * per_output;
                shared.add(output,
                           { spectrum,
                             { &d_before[own], &d_after[own] },
                             { *d_level - start, start },
                             { *d_level - end, end } });
            }
            place += floats;
        }
    }
    d_done = block.end();
    return lost;
}

std::size_t network_link::catch_up(sample_time end, workspace& shared, outputs chunk)
{
    std::size_t lost = 0;
    while (d_done < end) {
        note_changes(d_done);
        const std::size_t count = count_until(
            d_done, changes().next_break(d_done), static_cast<std::size_t>(end - d_done));
        lost += d_alone.render(changes(), d_source->line(), d_done, count, shared.spare());
        const outputs out = chunk + static_cast<std::size_t>(d_done - d_chunk_start);
        for (std::size_t output = 0; output < spec()->num_outputs(); ++output) {
            d_simd.multiply_ramp(shared.spare()[output], count, d_scale, 0, {}, true, out[output]);
        }
        d_done += as_time(count);
    }
    return lost;
}

bool network_link::load_responses(const knot_view& view, workspace& shared)
{
    const bool same_grid = view.grid == d_loaded_grid;
    if (same_grid && d_loaded_knot == view.index) {
        return true;
    }
    const auto shift = d_responses->shift_for(view, d_shift);
    if (!shift) {
        return false;
    }
    if (same_grid && d_loaded_knot == view.index - 1 && shift == d_shift) {
        d_before.swap(d_after);
    } else {
        d_shift = *shift;
        transform_taps(view, 0, shared, d_before.data());
    }
    transform_taps(view, 1, shared, d_after.data());
    d_loaded_grid = view.grid;
    d_loaded_knot = view.index;
    return true;
}

void network_link::transform_taps(const knot_view& view,
                                  std::size_t knot,
                                  workspace& shared,
                                  float* spectra)
{
    d_responses->select(view, knot, d_shift);
    for (std::size_t output = 0; output < spec()->num_outputs(); ++output) {
        for (std::size_t input = 0; input < spec()->num_inputs(); ++input) {
            for (std::size_t group = 0; group < d_layout->groups.size(); ++group) {
                const std::size_t delay = d_shift + d_layout->groups[group].delay;
                shared.transform_taps(d_responses->taps(output, input, group),
                                      d_layout->overlap + 1,
                                      delay - d_plan->window_for(delay),
                                      spectra);
                spectra += 2 * d_plan->size;
            }
        }
    }
}

} // namespace gr::fading::dsp
