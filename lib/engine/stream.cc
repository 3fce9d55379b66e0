// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream.h"

#include "base/refusal.h"
#include <atomic>

namespace gr::fading::dsp {
namespace {

// Inputs are checked and rendered a chunk at a time, so that they are still in cache.
constexpr std::size_t memoryless_chunk = 1024;
constexpr std::size_t usual_chunk = 8192;
// A piece has several chunks if threads share it, or if it is read where it is.
constexpr std::size_t longest_piece = 65536;
// Shorter pieces are cheaper to copy into the delay line than to read where they are.
constexpr std::size_t min_in_place = 2048;

// Waking a thread and waiting for it takes tens of microseconds, and it has its own responses to
// transform.
constexpr double min_part_ns = 80e3;
constexpr std::size_t min_part_samples = 1024;

// A transform adds up its whole window, which must not overflow a float.
constexpr float largest_filtered_input = 1e32F;

std::shared_ptr<const channel_spec> checked(std::shared_ptr<const channel_spec> spec)
{
    if (!spec) {
        throw std::invalid_argument("a channel needs a description");
    }
    spec->check();
    return spec;
}

std::size_t chunk_for(const channel_spec& spec)
{
    return spec.memory() == 0 && !spec.is_one_gain() ? memoryless_chunk : usual_chunk;
}

//! A run from `time` that must be cut short ends on a knot, where a block ends anyway.
std::size_t cut(std::size_t count, std::size_t most, const knot_grid& grid, sample_time time)
{
    const auto phase = static_cast<std::size_t>(time - grid.start);
    return count <= most ? count : most - phase % std::min(grid.spacing, most);
}

} // namespace

stream::stream(std::shared_ptr<const channel_spec> spec)
    : d_spec(checked(std::move(spec))),
      d_first_spec(d_spec),
      d_simd(best_kernels()),
      d_plans(plan_convolutions(*d_spec)),
      d_is_one_gain(d_spec->is_one_gain()),
      d_chunk(chunk_for(*d_spec)),
      d_history(d_spec->memory() + history_beyond_memory(d_plans)),
      d_now(d_spec->start_sample),
      d_changes(*d_spec),
      d_line(d_spec->num_inputs(),
             d_history + d_chunk,
             d_spec->threads > 1 ? longest_piece - d_chunk : 0,
             d_now,
             d_spec->memory() > 0 ? largest_filtered_input : std::numeric_limits<float>::max(),
             d_simd),
      d_pool(d_spec->threads - 1)
{
    d_changes.seek(d_now);
    d_first_changes = d_changes.save();
    for (std::size_t thread = 0; thread < d_spec->threads; ++thread) {
        d_renderers.push_back(std::make_unique<renderer>(*d_spec, d_plans, d_simd));
        d_renderers.back()->prepare(d_changes, d_now);
    }
}

std::size_t
stream::process(const complex* const* in, complex* const* out, std::size_t first, std::size_t count)
{
    std::size_t bad = 0;
    bool borrows = d_spec->interpolation == 1;
    for (const std::size_t end = first + count; first < end;) {
        const knot_grid grid = d_changes.grid_at(d_now);
        const auto cut_to = [&](std::size_t chunk) {
            const std::size_t length = cut(end - first, chunk, grid, d_now);
            return count_until(d_now, d_changes.next_break(d_now), length);
        };
        piece next{ in, first, cut_to(longest_piece), end - first, { out, first }, grid };
        if (d_is_one_gain && grid.spacing >= direct_convolver::min_sparse_spacing &&
            d_changes.at(bypass, d_now).stays_at(0)) {
            bad += render_one_gain(next);
        } else if (borrows && next.count >= std::max(2 * d_history, min_in_place)) {
            const auto lost = render_in_place(next);
            if (!lost) {
                borrows = false;
                continue;
            }
            bad += *lost;
        } else {
            if (next.count > d_chunk && parts_for(next.count, grid) == 1) {
                next.count = cut_to(d_chunk);
            }
            bad += render_from_line(next);
        }
        first += next.count;
        d_now += as_time(next.count);
        d_changes.advance_to(d_now);
    }
    return bad;
}

template <typename Render>
std::size_t stream::share_out(const piece& whole, Render render)
{
    std::atomic<std::size_t> bad = 0;
    const std::size_t parts = parts_for(whole.count, whole.grid);
    d_pool.run(parts, [&](std::size_t part) {
        const std::size_t end = whole.count * (part + 1) / parts;
        for (std::size_t from = whole.count * part / parts; from < end;) {
            const std::size_t count = cut(end - from, d_chunk, whole.grid, d_now + as_time(from));
            bad += render(*d_renderers[part], from, count);
            from += count;
        }
    });
    return bad;
}

std::size_t stream::render_one_gain(const piece& next)
{
    d_line.pass_over(next.count);
    return share_out(next, [&](renderer& own, std::size_t from, std::size_t count) {
        return own.render_one_gain(d_changes,
                                   d_line,
                                   next.in[0] + next.first + from,
                                   d_now + as_time(from),
                                   count,
                                   next.out + from);
    });
}

std::optional<std::size_t> stream::render_in_place(const piece& next)
{
    // The inputs are checked on the way or afterwards, when they are in the cache. Bad ones are
    // rare.
    std::atomic<bool> sound = true;
    d_line.borrow(next.in, next.first, next.readable);
    const std::size_t lost =
        share_out(next, [&](renderer& own, std::size_t from, std::size_t count) {
            const sample_time time = d_now + as_time(from);
            const sample_time end = time + as_time(count);
            sample_time sound_until = time;
            const std::size_t too_large =
                own.render(d_changes, d_line, time, count, next.out + from, &sound_until);
            if (sound_until < end &&
                !d_line.is_sound(sound_until, static_cast<std::size_t>(end - sound_until))) {
                sound = false;
            }
            return too_large;
        });
    d_line.give_back();
    if (!sound) {
        return std::nullopt;
    }
    d_line.pass_over(next.count - d_history);
    d_line.push(next.in, next.first + next.count - d_history, d_history, 1);
    return lost;
}

std::size_t stream::render_from_line(const piece& next)
{
    if (next.count > d_chunk) {
        d_line.use_spare();
    }
    const std::size_t bad = d_line.push(next.in, next.first, next.count, d_spec->interpolation);
    return bad + share_out(next, [&](renderer& own, std::size_t from, std::size_t count) {
               return own.render(d_changes, d_line, d_now + as_time(from), count, next.out + from);
           });
}

void stream::restart(std::shared_ptr<const channel_spec> redrawn)
{
    std::vector<std::unique_ptr<renderer>> fresh(d_renderers.size());
    for (auto& each : fresh) {
        each = std::make_unique<renderer>(*redrawn, std::vector<convolution_plan>{}, d_simd);
    }
    d_now = d_spec->start_sample;
    d_changes.restore(d_first_changes);
    d_line.clear(d_now);
    for (std::size_t thread = 0; thread < fresh.size(); ++thread) {
        fresh[thread]->take_convolvers(*d_renderers[thread]);
        fresh[thread]->prepare(d_changes, d_now);
    }
    d_renderers = std::move(fresh);
    d_spec = std::move(redrawn);
}

std::size_t stream::parts_for(std::size_t count, const knot_grid& grid) const
{
    const std::size_t most = std::min(d_renderers.size(), count / min_part_samples);
    if (most <= 1) {
        return 1;
    }
    double cost_ns = 0;
    for (std::size_t profile = 0; profile < d_plans.size(); ++profile) {
        if (grid.hears(profile)) {
            cost_ns += d_plans[profile].costs.least_per_sample(count, grid.spacing) *
                       static_cast<double>(count);
        }
    }
    return std::clamp<std::size_t>(static_cast<std::size_t>(cost_ns / min_part_ns), 1, most);
}

sample_time stream::skip(sample_time samples, sample_time most_changes)
{
    if (samples < 0 || samples > last_time - d_now) {
        throw refusal(
            "samples", "from 0 to " + std::to_string(last_time - d_now), std::to_string(samples));
    }
    const sample_time skipped = d_changes.advance_to(d_now + samples, most_changes) - d_now;
    d_line.push_silence(skipped);
    d_now += skipped;
    return skipped;
}

void stream::current_gains(complex* gains)
{
    d_renderers.front()->gains().gains_at(d_changes, d_now, gains);
    output_stage::scale_gains(d_changes, d_now, d_spec->num_gains(), gains);
}

stream::state stream::save() const
{
    const std::size_t memory = d_spec->memory();
    state saved{ d_now, d_changes.save(), std::vector<complex>(memory * d_spec->num_inputs()) };
    for (std::size_t input = 0; input < d_spec->num_inputs() && memory > 0; ++input) {
        d_line.copy(input, d_now - as_time(memory), memory, &saved.inputs[input * memory]);
    }
    return saved;
}

void stream::restore(const state& saved)
{
    const std::size_t memory = d_spec->memory();
    if (saved.inputs.size() != memory * d_spec->num_inputs()) {
        throw std::invalid_argument("the saved state is not of this channel");
    }
    d_changes.restore(saved.changes);
    d_line.clear(saved.now - as_time(memory));
    std::vector<const complex*> inputs;
    for (std::size_t input = 0; input < d_spec->num_inputs(); ++input) {
        inputs.push_back(saved.inputs.data() + input * memory);
    }
    d_line.push(inputs.data(), 0, memory, 1);
    d_now = saved.now;
}

} // namespace gr::fading::dsp
