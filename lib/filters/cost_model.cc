// SPDX-License-Identifier: GPL-3.0-or-later
#include "cost_model.h"

#include "direct_convolver.h"
#include <algorithm>
#include <cmath>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t min_fft_size = 128;
constexpr std::size_t max_fft_size = 8192;
// Moving paths that are spread wider than this are always cheaper one by one.
constexpr std::size_t max_moving_window = 8 * max_fft_size;
constexpr std::size_t long_call = 8192;
//! The most that all layouts may take for their responses; python/fading/_spec/limits.py counts on
//! it.
constexpr double response_budget_bytes = 256e6;
constexpr double cache_bytes = 700e3;

// Measured with benchmarks/cliffs.py, which also shows how well they choose.
constexpr double filter_per_tap = 0.038;
constexpr double filter_per_tap_per_call = 0.6;
constexpr double multiply_per_sample = 0.17;
constexpr double multiply_per_call = 12;
constexpr double fft_per_point_per_stage = 0.041;
constexpr double product_per_bin = 0.16;
constexpr double product_per_bin_uncached = 0.36;
constexpr double cross_fade_per_sample = 0.15;
constexpr double response_per_tap = 0.06;
constexpr double overhead_per_kernel_call = 12;

double transform(std::size_t size)
{
    const auto points = static_cast<double>(size);
    const double stages = __builtin_ctzll(size);
    // Past 1024 points the data outgrow the first cache.
    const double slowdown = 1 + 0.07 * std::max(stages - 10, 0.0);
    return fft_per_point_per_stage * points * stages * slowdown + overhead_per_kernel_call;
}

} // namespace

cost_model::cost_model(const channel_spec& spec, std::size_t num_models)
    : d_inputs(static_cast<double>(spec.num_inputs())),
      d_outputs(static_cast<double>(spec.num_outputs())),
      d_moves(spec.moves()),
      d_paths(static_cast<double>(spec.paths.size()) * (d_moves ? 2 : 1))
{
    for (const path_spec& path : spec.paths) {
        d_taps += path.pulse.size() > 1 ? static_cast<double>(path.pulse.size()) : 0;
    }
    if (d_moves) {
        d_taps = d_paths * static_cast<double>(spec.moving_taps());
        if (spec.moving_window() > max_moving_window) {
            return;
        }
    }
    const double budget_bytes = response_budget_bytes / static_cast<double>(num_models);
    double spent_bytes = 0;
    for (std::size_t size = min_fft_size;
         size <= max_fft_size && spec.kernel != kernel_choice::direct;
         size *= 2) {
        auto layout = best_layout(spec, size);
        if (layout && spent_bytes + response_bytes(*layout) <= budget_bytes &&
            ever_wins(*layout, spec.kernel == kernel_choice::cheapest)) {
            spent_bytes += response_bytes(*layout);
            d_layouts.push_back(std::move(*layout));
        }
    }
}

double cost_model::direct(std::size_t count) const
{
    const auto samples = static_cast<double>(round_up(count, 16));
    const double filters = d_taps * (filter_per_tap * samples + filter_per_tap_per_call);
    const double gains = d_paths * d_outputs * (multiply_per_sample * samples + multiply_per_call);
    return d_inputs * (filters + gains);
}

double cost_model::fft_block(const fft_layout& layout) const
{
    const double windows = d_inputs * static_cast<double>(layout.groups.size());
    const double per_bin =
        response_bytes(layout) > cache_bytes ? product_per_bin_uncached : product_per_bin;
    return (windows + 2 * d_outputs) * transform(layout.size) +
           windows * d_outputs * per_bin * static_cast<double>(layout.size) +
           d_outputs * cross_fade_per_sample * static_cast<double>(layout.block());
}

double cost_model::fft_responses(const fft_layout& layout) const
{
    return d_inputs * d_outputs *
           (static_cast<double>(layout.groups.size()) * transform(layout.size) +
            d_taps * response_per_tap + overhead_per_kernel_call);
}

double cost_model::response_bytes(const fft_layout& layout) const
{
    return 2 * d_inputs * d_outputs * static_cast<double>(layout.groups.size() * layout.size) *
           sizeof(complex);
}

double cost_model::direct_per_sample(std::size_t call, std::size_t spacing) const
{
    const bool sparse = d_moves || spacing >= direct_convolver::min_sparse_spacing;
    const std::size_t run = std::min(call, sparse ? spacing : spacing * 256);
    const double expanding = sparse ? 0 : d_inputs * d_outputs * d_paths * multiply_per_sample;
    return direct(run) / static_cast<double>(run) + expanding;
}

double
cost_model::fft_per_sample(const fft_layout& layout, std::size_t call, std::size_t spacing) const
{
    const std::size_t run = std::min(call, spacing);
    const double block = fft_block(layout);
    const std::size_t whole_blocks = run / layout.block();
    const std::size_t rest = run % layout.block();
    const double blocks =
        static_cast<double>(whole_blocks) * block + (rest > 0 ? std::min(block, direct(rest)) : 0);
    return blocks / static_cast<double>(run) + fft_responses(layout) / static_cast<double>(spacing);
}

double cost_model::least_per_sample(std::size_t call, std::size_t spacing) const
{
    double least = direct_per_sample(call, spacing);
    for (const fft_layout& layout : d_layouts) {
        least = std::min(least, fft_per_sample(layout, call, spacing));
    }
    return least;
}

std::optional<fft_layout> cost_model::best_layout(const channel_spec& spec, std::size_t size) const
{
    std::optional<fft_layout> best;
    double least = 0;
    const std::size_t step = std::max<std::size_t>(16, size / 64);
    for (std::size_t overlap = step; overlap <= size * 3 / 4; overlap += step) {
        fft_layout layout = make_fft_layout(spec, size, overlap);
        const std::size_t num_groups = layout.groups.size();
        const double cost = fft_block(layout) / static_cast<double>(layout.block()) +
                            fft_responses(layout) / long_call;
        if (!best || cost < least) {
            least = cost;
            best = std::move(layout);
        }
        if (num_groups == 1) {
            break;
        }
    }
    return best;
}

bool cost_model::ever_wins(const fft_layout& layout, bool against_direct) const
{
    for (std::size_t call = 16; call <= long_call; call *= 2) {
        for (std::size_t spacing = call; spacing <= 8 * long_call; spacing *= 2) {
            const double cost = fft_per_sample(layout, call, spacing);
            const auto beaten = [&](const fft_layout& other) {
                return cost < fft_per_sample(other, call, spacing);
            };
            if ((!against_direct || cost < direct_per_sample(call, spacing)) &&
                std::all_of(d_layouts.begin(), d_layouts.end(), beaten)) {
                return true;
            }
        }
    }
    return false;
}

} // namespace gr::fading::dsp
