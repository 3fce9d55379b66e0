// SPDX-License-Identifier: GPL-3.0-or-later
#include "renderer.h"

#include "base/float_mode.h"
#include <algorithm>

namespace gr::fading::dsp {
namespace {

// What the scheduler hands over with its default buffers.
constexpr std::size_t usual_call = 4096;
// So that evaluating a batch makes no call much dearer.
constexpr std::size_t knot_batch_samples = usual_call;
// For a lone fader, a vector of knots costs no more than one.
constexpr std::size_t long_batch_samples = 16 * knot_batch_samples;

// While several profiles are heard, they are added up in runs no longer than this. A span of the
// live delay is shorter, but for its margin.
constexpr std::size_t max_summed_run = 8192;

} // namespace

renderer::renderer(const channel_spec& spec,
                   const std::vector<convolution_plan>& plans,
                   const kernels& simd,
                   bool long_batches)
    : d_spec(spec),
      d_simd(simd),
      d_track(
          spec, long_batches || spec.is_one_gain() ? long_batch_samples : knot_batch_samples, simd),
      d_output(spec, simd)
{
    d_convolvers.reserve(plans.size());
    for (const convolution_plan& plan : plans) {
        d_convolvers.emplace_back(plan, simd);
    }
    if (plans.size() > 1) {
        const std::size_t stride =
            round_up(max_summed_run + 2 * plans[0].margin + padding, padding);
        d_storage.resize(stride * spec.num_outputs());
        for (std::size_t output = 0; output < spec.num_outputs(); ++output) {
            d_other_profile.push_back(&d_storage[output * stride]);
        }
    }
    if (!spec.delay_filters.empty()) {
        d_delay.emplace(spec, simd);
    }
}

void renderer::take_convolvers(renderer& donor)
{
    d_convolvers.swap(donor.d_convolvers);
    d_storage.swap(donor.d_storage);
    d_other_profile.swap(donor.d_other_profile);
    for (convolver& each : d_convolvers) {
        each.forget();
    }
}

void renderer::prepare(const timeline& changes, sample_time time)
{
    const knot_grid grid = changes.grid_at(time);
    const knot_view view = d_track.seek(changes, grid, time);
    for (std::size_t profile = 0; profile < d_convolvers.size(); ++profile) {
        if (grid.hears(profile)) {
            d_convolvers[profile].prepare(view, usual_call);
        }
    }
}

template <typename Run>
void renderer::sum_profiles(const knot_grid& grid, std::size_t count, outputs out, Run run)
{
    bool first = true;
    for (std::size_t profile = 0; profile < d_convolvers.size(); ++profile) {
        if (!grid.hears(profile)) {
            continue;
        }
        run(d_convolvers[profile], first ? out : outputs{ d_other_profile.data(), 0 });
        for (std::size_t output = 0; !first && output < d_spec.num_outputs(); ++output) {
            d_simd.multiply_ramp(d_other_profile[output], count, 1, 0, {}, true, out[output]);
        }
        first = false;
    }
}

std::size_t renderer::render(const timeline& changes,
                             const delay_line& line,
                             sample_time time,
                             std::size_t count,
                             outputs out,
                             sample_time* sound_until)
{
    const float_mode mode;
    const knot_grid grid = changes.grid_at(time);
    for (std::size_t done = 0; done < count;) {
        const sample_time now = time + as_time(done);
        const knot_view view = d_track.seek(changes, grid, now);
        std::size_t length = std::min(count - done, view.reach);
        if (d_delay) {
            length = std::min(length, view.spacing - view.offset);
            const auto span = d_delay->plan(changes.at(delay_s, now), now, length, view.progress());
            const sample_time earlier = now - as_time(span.lag);
            for (std::size_t pass = 0; pass < span.num_passes; ++pass) {
                sum_profiles(
                    grid, span.length, d_delay->convolved(), [&](convolver& own, outputs to) {
                        own.choose_kernel(count, grid.spacing);
                        own.run({ &line,
                                  earlier,
                                  span.length,
                                  view,
                                  span.passes[pass].progress,
                                  to,
                                  sound_until });
                    });
                d_delay->resample(span, pass, out + done);
            }
            length = span.count;
        } else {
            length = grid.switching ? std::min(length, max_summed_run) : length;
            sum_profiles(grid, length, out + done, [&](convolver& own, outputs to) {
                own.choose_kernel(count, grid.spacing);
                own.run_across_knots(
                    { &line, now, length, view, view.progress(), to, sound_until });
            });
        }
        done += length;
    }
    return finish(changes, line, time, count, out);
}

std::size_t renderer::render_one_gain(const timeline& changes,
                                      const delay_line& line,
                                      const complex* in,
                                      sample_time time,
                                      std::size_t count,
                                      outputs out)
{
    const float_mode mode;
    const knot_grid grid = changes.grid_at(time);
    std::size_t bad = 0;
    for (std::size_t done = 0; done < count;) {
        const knot_view view = d_track.seek(changes, grid, time + as_time(done));
        const std::size_t length = std::min(count - done, view.spacing - view.offset);
        const complex change = view.after(0) - view.before(0);
        bad += d_simd.multiply_ramp_finite(
            in + done, length, view.before(0), change, view.progress(), out[0] + done);
        done += length;
    }
    return bad + finish(changes, line, time, count, out);
}

std::size_t renderer::finish(const timeline& changes,
                             const delay_line& line,
                             sample_time time,
                             std::size_t count,
                             outputs out)
{
    d_output.run(changes, line, time, count, out);
    std::size_t lost = 0;
    if (float_mode::overflowed()) {
        for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
            lost += d_simd.copy_within(
                out[output], count, std::numeric_limits<float>::max(), out[output]);
        }
    }
    return lost;
}

} // namespace gr::fading::dsp
