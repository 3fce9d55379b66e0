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
constexpr std::size_t one_gain_batch_samples = 16 * knot_batch_samples;

// Changing FFT size means transforming the responses again, so the one in use is favoured.
constexpr double incumbent_discount = 0.92;

} // namespace

renderer::renderer(const channel_spec& spec, const cost_model& costs, const kernels& simd)
    : d_spec(spec),
      d_costs(costs),
      d_simd(simd),
      d_track(spec, spec.is_one_gain() ? one_gain_batch_samples : knot_batch_samples, simd),
      d_direct(spec, simd),
      d_output(spec, simd)
{
    d_ffts.reserve(costs.layouts().size());
    for (const fft_layout& layout : costs.layouts()) {
        d_ffts.emplace_back(spec, layout, simd);
    }
    if (!spec.delay_filters.empty()) {
        d_delay.emplace(spec, simd);
    }
}

void renderer::prepare(const timeline& changes, sample_time time)
{
    const knot_view view = d_track.seek(changes, changes.grid_at(time), time);
    choose_kernel(usual_call, view.spacing);
    if (d_fft != nullptr) {
        d_fft->load_responses(view);
    }
    // The first real call chooses with no incumbent.
    d_fft = nullptr;
    d_chosen_for = {};
}

std::size_t renderer::render(const timeline& changes,
                             const delay_line& line,
                             sample_time time,
                             std::size_t count,
                             outputs out)
{
    const float_mode mode;
    const knot_grid grid = changes.grid_at(time);
    choose_kernel(count, grid.spacing);
    for (std::size_t done = 0; done < count;) {
        const sample_time now = time + as_time(done);
        const knot_view view = d_track.seek(changes, grid, now);
        std::size_t length = std::min(count - done, view.spacing - view.offset);
        if (d_delay) {
            const auto span = d_delay->plan(changes.at(delay_s, now), now, length, view.progress());
            const sample_time earlier = now - as_time(span.lag);
            for (std::size_t pass = 0; pass < span.num_passes; ++pass) {
                const ramp progress = span.passes[pass].progress;
                convolve(line, earlier, span.length, view, progress, d_delay->convolved());
                d_delay->resample(span, pass, out + done);
            }
            length = span.count;
        } else if (d_fft == nullptr && view.spacing < direct_convolver::min_sparse_spacing) {
            length = std::min(count - done, view.reach);
            d_direct.run_across_knots(line, now, length, view, out + done);
        } else {
            convolve(line, now, length, view, view.progress(), out + done);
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

void renderer::choose_kernel(std::size_t call, std::size_t spacing)
{
    if (d_ffts.empty() || d_chosen_for == std::pair(call, spacing)) {
        return;
    }
    d_chosen_for = { call, spacing };
    // Resampling needs a margin around every run between knots.
    const std::size_t margin = d_delay ? d_spec.delay_filters.front().size() : 0;
    const std::size_t run = d_delay ? std::min(call, spacing) + margin : call;
    const std::size_t period = spacing + margin;

    const fft_convolver* incumbent = d_fft;
    double least = d_spec.kernel == kernel_choice::fft ? std::numeric_limits<double>::infinity()
                                                       : d_costs.direct_per_sample(run, period);
    d_fft = nullptr;
    for (fft_convolver& fft : d_ffts) {
        const double cost = d_costs.fft_per_sample(fft.layout(), run, period) *
                            (&fft == incumbent ? incumbent_discount : 1);
        if (cost < least) {
            least = cost;
            d_fft = &fft;
        }
    }
}

void renderer::convolve(const delay_line& line,
                        sample_time time,
                        std::size_t count,
                        const knot_view& view,
                        ramp progress,
                        outputs out)
{
    std::size_t done = 0;
    while (d_fft != nullptr && done < count) {
        const fft_layout& layout = d_fft->layout();
        const std::size_t length = std::min(count - done, layout.block());
        if (length < layout.block() && d_spec.kernel != kernel_choice::fft &&
            d_costs.direct(length) < d_costs.fft_block(layout)) {
            break;
        }
        d_fft->run_block(line, time + as_time(done), length, view, progress.from(done), out + done);
        done += length;
    }
    d_direct.run(line, time + as_time(done), count - done, view, progress.from(done), out + done);
}

} // namespace gr::fading::dsp
