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

convolution_plan::convolution_plan(const channel_spec& whole,
                                   std::size_t profile,
                                   std::size_t sharers)
    : spec(pulses_of(whole, profile)),
      costs(spec, sharers * whole.num_profiles(), !whole.delay_filters.empty()),
      first_path(whole.paths_of(profile).first),
      margin(whole.delay_filters.empty() ? 0 : whole.delay_filters.front().size())
{
}

std::vector<convolution_plan> plan_convolutions(const channel_spec& spec, std::size_t sharers)
{
    std::vector<convolution_plan> plans;
    plans.reserve(spec.num_profiles());
    for (std::size_t profile = 0; profile < spec.num_profiles(); ++profile) {
        plans.emplace_back(spec, profile, sharers);
    }
    return plans;
}

std::size_t history_beyond_memory(const std::vector<convolution_plan>& plans)
{
    std::size_t extra = 0;
    for (const convolution_plan& plan : plans) {
        for (const fft_layout& layout : plan.costs.layouts()) {
            extra = std::max(extra, layout.overlap + plan.spec.moving_window());
        }
        if (const auto& layout = plan.costs.path_layout()) {
            extra = std::max(extra, layout->overlap);
        }
    }
    return extra;
}

convolver::convolver(const convolution_plan& plan, const kernels& simd)
    : d_plan(plan), d_direct(plan.spec, simd)
{
    if (const auto& layout = plan.costs.path_layout()) {
        d_paths.emplace(plan.spec, *layout, simd);
    }
    for (const fft_layout& layout : plan.costs.layouts()) {
        d_ffts.emplace_back(plan.spec, layout, plan.costs.at_once(layout), simd);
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

void convolver::forget()
{
    for (fft_convolver& fft : d_ffts) {
        fft.forget_responses();
    }
    d_fft = nullptr;
    d_chosen_for = {};
}

void convolver::choose_kernel(std::size_t call, std::size_t spacing)
{
    if (d_chosen_for == std::pair(call, spacing)) {
        return;
    }
    d_chosen_for = { call, spacing };
    const std::size_t run = d_plan.margin > 0 ? std::min(call, spacing) + d_plan.margin : call;
    const std::size_t period = spacing + d_plan.margin;

    const fft_convolver* incumbent = d_fft;
    double least = d_plan.spec.kernel != kernel_choice::cheapest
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
    d_by_paths = d_plan.margin == 0 && d_plan.costs.paths_per_sample(call, spacing) < least;
    d_fft = d_by_paths ? nullptr : d_fft;
}

void convolver::run(segment whole)
{
    whole.view = own_part(whole.view);
    run_between_knots(whole);
}

void convolver::run_across_knots(segment whole)
{
    whole.view = own_part(whole.view);
    if (d_by_paths) {
        run_by_paths(whole);
    } else {
        run_by_intervals(whole);
    }
}

void convolver::run_between_knots(const segment& own)
{
    std::size_t direct = own.count;
    if (d_fft != nullptr) {
        const fft_layout& layout = d_fft->layout();
        const std::size_t rest = own.count % layout.block();
        const bool rest_is_direct =
            rest > 0 && d_plan.spec.kernel == kernel_choice::cheapest &&
            d_plan.costs.direct(rest) <
                d_plan.costs.fft_block(layout, own.count / layout.block() + 1);
        direct = rest_is_direct ? rest : 0;
    }
    if (direct == own.count || !d_fft->load_responses(own.view)) {
        d_direct.run(own);
    } else if (direct == 0) {
        d_fft->run(own);
    } else {
        d_fft->run(own.part(0, own.count - direct));
        d_direct.run(own.part(own.count - direct));
    }
}

void convolver::run_by_intervals(const segment& own)
{
    const std::size_t spacing = own.view.spacing;
    if (d_fft == nullptr && spacing < direct_convolver::min_sparse_spacing &&
        !d_plan.spec.moves()) {
        d_direct.run_across_knots(own);
        return;
    }
    for (std::size_t done = 0; done < own.count;) {
        const segment interval = own.across(done, spacing - (done == 0 ? own.view.offset : 0));
        run_between_knots(interval);
        done += interval.count;
    }
}

void convolver::run_by_paths(const segment& own)
{
    constexpr std::size_t alignment = path_convolver::alignment;
    const std::size_t unit = std::min(own.view.spacing, alignment);
    std::size_t done = std::min(round_up(own.view.offset, unit) - own.view.offset, own.count);
    run_by_intervals(own.across(0, done));
    while (own.count - done >= alignment) {
        const std::size_t length =
            std::min((own.count - done) / alignment * alignment, d_paths->layout().block());
        d_paths->run_block(own.across(done, length));
        done += length;
    }
    run_by_intervals(own.across(done));
}

} // namespace gr::fading::dsp
