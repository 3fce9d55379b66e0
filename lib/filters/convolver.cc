// SPDX-License-Identifier: GPL-3.0-or-later
#include "convolver.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

// Changing FFT size means transforming the responses again, so the one in use is favoured.
constexpr double incumbent_discount = 0.92;

channel_spec pulses_of(const channel_spec& whole, std::size_t profile)
{
    channel_spec part;
    part.limits = whole.limits;
    part.num_tx = whole.num_tx;
    part.num_rx = whole.num_rx;
    part.reverse = whole.reverse;
    part.kernel = whole.kernel;
    const path_range paths = whole.paths_of(profile);
    for (std::size_t path = paths.first; path < paths.end; ++path) {
        path_spec& own = part.paths.emplace_back();
        own.first_tap = whole.paths[path].first_tap;
        own.pulse = whole.paths[path].pulse;
    }
    if (part.moves()) {
        part.pulse_filters = whole.pulse_filters;
        part.profiles = { whole.profiles[profile] };
    }
    return part;
}

} // namespace

convolution_plan::convolution_plan(const channel_spec& whole, std::size_t profile)
    : spec(pulses_of(whole, profile)),
      costs(spec, whole.num_profiles()),
      first_path(whole.paths_of(profile).first),
      margin(whole.delay_filters.empty() ? 0 : whole.delay_filters.front().size())
{
}

std::vector<convolution_plan> plan_convolutions(const channel_spec& spec)
{
    std::vector<convolution_plan> plans;
    plans.reserve(spec.num_profiles());
    for (std::size_t profile = 0; profile < spec.num_profiles(); ++profile) {
        plans.emplace_back(spec, profile);
    }
    return plans;
}

convolver::convolver(const convolution_plan& plan, const kernels& simd)
    : d_plan(plan), d_direct(plan.spec, simd)
{
    d_ffts.reserve(plan.costs.layouts().size());
    for (const fft_layout& layout : plan.costs.layouts()) {
        d_ffts.emplace_back(plan.spec, layout, simd);
    }
}

knot_view convolver::own_part(knot_view view) const
{
    view.knots += d_plan.spec.gain_index(d_plan.first_path, 0, 0) * view.stride;
    view.delays += d_plan.spec.moves() ? d_plan.first_path * view.stride : 0;
    return view;
}

void convolver::prepare(const knot_view& view, std::size_t call)
{
    choose_kernel(call, view.spacing);
    if (d_fft != nullptr) {
        d_fft->load_responses(own_part(view));
    }
    d_fft = nullptr;
    d_chosen_for = {};
}

void convolver::choose_kernel(std::size_t call, std::size_t spacing)
{
    if (d_ffts.empty() || d_chosen_for == std::pair(call, spacing)) {
        return;
    }
    d_chosen_for = { call, spacing };
    const std::size_t run = d_plan.margin > 0 ? std::min(call, spacing) + d_plan.margin : call;
    const std::size_t period = spacing + d_plan.margin;

    const fft_convolver* incumbent = d_fft;
    double least = d_plan.spec.kernel == kernel_choice::fft
                       ? std::numeric_limits<double>::infinity()
                       : d_plan.costs.direct_per_sample(run, period);
    d_fft = nullptr;
    for (fft_convolver& fft : d_ffts) {
        const double cost = d_plan.costs.fft_per_sample(fft.layout(), run, period) *
                            (&fft == incumbent ? incumbent_discount : 1);
        if (cost < least) {
            least = cost;
            d_fft = &fft;
        }
    }
}

void convolver::run(const delay_line& line,
                    sample_time time,
                    std::size_t count,
                    const knot_view& view,
                    ramp progress,
                    outputs out)
{
    const knot_view own = own_part(view);
    std::size_t done = 0;
    while (d_fft != nullptr && done < count) {
        const fft_layout& layout = d_fft->layout();
        const std::size_t length = std::min(count - done, layout.block());
        if ((length < layout.block() && d_plan.spec.kernel != kernel_choice::fft &&
             d_plan.costs.direct(length) < d_plan.costs.fft_block(layout)) ||
            !d_fft->load_responses(own)) {
            break;
        }
        d_fft->run_block(line, time + as_time(done), length, progress.from(done), out + done);
        done += length;
    }
    d_direct.run(line, time + as_time(done), count - done, own, progress.from(done), out + done);
}

void convolver::run_across_knots(
    const delay_line& line, sample_time time, std::size_t count, knot_view view, outputs out)
{
    if (d_fft == nullptr && view.spacing < direct_convolver::min_sparse_spacing &&
        !d_plan.spec.moves()) {
        d_direct.run_across_knots(line, time, count, own_part(view), out);
        return;
    }
    for (std::size_t done = 0; done < count; view = view.next()) {
        const std::size_t length = std::min(count - done, view.spacing - view.offset);
        run(line, time + as_time(done), length, view, view.progress(), out + done);
        done += length;
    }
}

} // namespace gr::fading::dsp
