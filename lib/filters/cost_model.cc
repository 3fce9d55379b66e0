// SPDX-License-Identifier: GPL-3.0-or-later
#include "cost_model.h"

#include "direct_convolver.h"
#include "path_convolver.h"
#include <algorithm>
#include <cmath>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t min_fft_size = 128;
constexpr std::size_t max_fft_size = 8192;
// Moving paths that are spread wider than this are always cheaper one by one.
constexpr std::size_t max_moving_window = 8 * max_fft_size;
// Up to this size there is also a layout whose block just fills the span between close knots.
constexpr std::size_t max_fitted_fft_size = 256;
constexpr std::size_t max_path_fft_size = 2048;
constexpr std::size_t long_call = 8192;
//! The most that all layouts may take for their responses; python/fading/_spec/limits.py counts on
//! it.
constexpr double response_budget_bytes = 256e6;
constexpr double cache_bytes = 700e3;
// Blocks share each load of the responses from this many products on, if their spectra fit.
constexpr double min_shared_products = 16;
constexpr double min_fused_products = 4;
constexpr std::size_t most_shared_blocks = 12;
constexpr std::size_t shared_spectra_bytes = 2U << 20;
// The weights of faded inputs run on over a whole window, and the rounding errors grow with them.
constexpr std::size_t max_input_weight = 8;
// The most that the paths' own spectra may take.
constexpr std::size_t path_budget_bytes = 4U << 20;

// Measured with benchmarks/cliffs.py, which also shows how well they choose.
constexpr double filter_per_tap = 0.042;
constexpr double filter_per_tap_per_call = 0.45;
constexpr double multiply_per_sample = 0.12;
constexpr double multiply_per_call = 10;
constexpr double expand_per_knot = 1.2;
constexpr double weigh_per_sample = 0.09;
constexpr double weigh_per_knot = 0.4;
constexpr double fft_per_point_per_stage = 0.034;
constexpr double product_per_bin = 0.08;
constexpr double load_per_bin = 0.1;
constexpr double load_per_bin_uncached = 0.25;
constexpr double cross_fade_per_sample = 0.08;
constexpr double response_per_tap = 0.04;
constexpr double overhead_per_kernel_call = 12;
constexpr double overhead_per_run = 50;
constexpr double copy_per_window = 30;

double transform(std::size_t size)
{
    const auto points = static_cast<double>(size);
    const double stages = __builtin_ctzll(size);
    // Past 1024 points the data outgrow the first cache.
    const double slowdown = 1 + 0.07 * std::max(stages - 10, 0.0);
    return fft_per_point_per_stage * points * stages * slowdown + overhead_per_kernel_call;
}

std::size_t count_pieces(const fft_layout& layout)
{
    std::size_t count = 0;
    for (const fft_layout::group& group : layout.groups) {
        count += group.pieces.size();
    }
    return count;
}

//! path_convolver filters the pieces of each group in pairs, and a lone tap needs no filter.
std::size_t count_path_filters(const fft_layout& layout)
{
    std::size_t count = 0;
    for (const fft_layout::group& group : layout.groups) {
        const auto own = std::count_if(group.pieces.begin(),
                                       group.pieces.end(),
                                       [](const auto& piece) { return piece.num_taps > 1; });
        count += round_up(static_cast<std::size_t>(own), 2);
    }
    return count;
}

//! The layout of this size for which cost(layout) is least.
template <typename Cost>
fft_layout best_layout(const channel_spec& spec, std::size_t size, Cost cost)
{
    fft_layout best{};
    double least = std::numeric_limits<double>::infinity();
    const std::size_t step = std::max<std::size_t>(16, size / 64);
    for (std::size_t overlap = step; overlap <= size * 3 / 4; overlap += step) {
        fft_layout layout = make_fft_layout(spec, size, overlap);
        const std::size_t num_groups = layout.groups.size();
        if (const double own = cost(layout); own < least) {
            least = own;
            best = std::move(layout);
        }
        if (num_groups == 1) {
            break;
        }
    }
    return best;
}

} // namespace

cost_model::cost_model(const channel_spec& spec, std::size_t num_models, bool resampled)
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
    const auto offer = [&](fft_layout layout) {
        if (spent_bytes + response_bytes(layout) <= budget_bytes &&
            ever_wins(layout, spec.kernel == kernel_choice::cheapest)) {
            spent_bytes += response_bytes(layout);
            d_layouts.push_back(std::move(layout));
        }
    };
    const auto may_use = [&](kernel_choice kernel) {
        return spec.kernel == kernel_choice::cheapest || spec.kernel == kernel;
    };
    // Resampling changes the slope of the cross-fade, on which those responses would depend.
    const bool may_fade_inputs = !resampled && may_use(kernel_choice::faded_inputs) &&
                                 (d_outputs > 2 * d_inputs || !may_use(kernel_choice::fft));
    for (std::size_t size = min_fft_size; size <= max_fft_size; size *= 2) {
        fft_layout layout = best_layout(spec, size, [&](const fft_layout& each) {
            return fft_block(each, most_shared_blocks) / static_cast<double>(each.block()) +
                   fft_responses(each) / long_call;
        });
        if (may_use(kernel_choice::fft)) {
            offer(layout);
            if (size <= max_fitted_fft_size) {
                offer(make_fitted_layout(spec, size));
            }
        }
        if (may_fade_inputs) {
            layout.fades_inputs = true;
            offer(layout);
        }
    }
    if (!d_moves && may_use(kernel_choice::paths)) {
        choose_path_layout(spec, std::min<double>(path_budget_bytes, budget_bytes - spent_bytes));
    }
}

void cost_model::choose_path_layout(const channel_spec& spec, double budget_bytes)
{
    const auto cost = [&](const fft_layout& layout) {
        return path_block(layout) / static_cast<double>(layout.block());
    };
    double least = spec.kernel == kernel_choice::paths ? std::numeric_limits<double>::infinity()
                                                       : d_inputs * d_taps * filter_per_tap;
    for (std::size_t size = min_fft_size; size <= max_path_fft_size; size *= 2) {
        fft_layout layout = best_layout(spec, size, cost);
        const auto bytes = static_cast<double>(count_pieces(layout) * size * sizeof(complex));
        if (bytes <= budget_bytes && cost(layout) < least) {
            least = cost(layout) * 0.9; // a larger size must be worth its place in the cache
            d_path_layout = std::move(layout);
        }
    }
    if (d_path_layout) {
        d_path_block = path_block(*d_path_layout);
        d_path_gains = d_inputs * d_outputs * static_cast<double>(count_pieces(*d_path_layout));
    }
}

product_counts cost_model::at_once(const fft_layout& layout) const
{
    const auto members =
        static_cast<std::size_t>(d_inputs) * layout.groups.size() * layout.sharing();
    const std::size_t blocks = std::min(
        shared_spectra_bytes / (members * layout.size * sizeof(complex)), most_shared_blocks);
    const bool is_fused = !layout.fades_inputs && d_simd.fuses_sums_of(members);
    const double products = d_inputs * static_cast<double>(layout.groups.size()) * d_outputs;
    if (blocks < 2 || products < (is_fused ? min_fused_products : min_shared_products)) {
        return { 1, 1 };
    }
    // With many members, the spectra are worth sharing between outputs too.
    const std::size_t pairs = divide_up(static_cast<std::size_t>(d_outputs), layout.sharing());
    return { blocks, std::min<std::size_t>(members < 16 ? 1 : 4, pairs) };
}

double cost_model::direct(std::size_t count) const
{
    const auto samples = static_cast<double>(round_up(count, 16));
    const double filters = d_taps * (filter_per_tap * samples + filter_per_tap_per_call);
    const double gains = d_paths * d_outputs * (multiply_per_sample * samples + multiply_per_call);
    return d_inputs * (filters + gains);
}

double cost_model::fft_block(const fft_layout& layout, std::size_t blocks) const
{
    const double windows = d_inputs * static_cast<double>(layout.groups.size());
    const double load = response_bytes(layout) > cache_bytes ? load_per_bin_uncached : load_per_bin;
    const double per_bin =
        product_per_bin + load / static_cast<double>(std::min(blocks, at_once(layout).blocks));
    const auto block = static_cast<double>(layout.block());
    double loose = 0;
    for (const fft_layout::piece& piece : layout.loose.pieces) {
        loose += static_cast<double>(piece.num_taps) * filter_per_tap * block +
                 d_outputs * (multiply_per_sample * block + multiply_per_call);
    }
    const auto size = static_cast<double>(layout.size);
    const double outputs = paired_outputs(layout);
    const double fading = layout.fades_inputs
                              ? windows * (transform(layout.size) + multiply_per_sample * size)
                              : outputs * (transform(layout.size) + cross_fade_per_sample * block);
    return d_inputs * loose + (windows + outputs) * transform(layout.size) + fading +
           windows * outputs * per_bin * size;
}

double cost_model::path_block(const fft_layout& layout) const
{
    const auto filters = static_cast<double>(count_path_filters(layout));
    return d_inputs *
           ((static_cast<double>(layout.groups.size()) + filters) * transform(layout.size) +
            filters * product_per_bin * static_cast<double>(layout.size));
}

double cost_model::fft_responses(const fft_layout& layout) const
{
    return d_inputs * d_outputs * static_cast<double>(layout.sharing()) *
           (static_cast<double>(layout.groups.size()) * transform(layout.size) +
            d_taps * response_per_tap + overhead_per_kernel_call);
}

double cost_model::paired_outputs(const fft_layout& layout) const
{
    return static_cast<double>(round_up(static_cast<std::size_t>(d_outputs), layout.sharing()));
}

double cost_model::response_bytes(const fft_layout& layout) const
{
    return 2 * d_inputs * paired_outputs(layout) *
           static_cast<double>(layout.groups.size() * layout.size) * sizeof(complex);
}

double cost_model::direct_per_sample(std::size_t call, std::size_t spacing) const
{
    const bool sparse = d_moves || spacing >= direct_convolver::min_sparse_spacing;
    const std::size_t run = std::min(call, sparse ? spacing : spacing * 256);
    const double expanding = sparse ? 0
                                    : d_inputs * d_outputs * d_paths * expand_per_knot /
                                          static_cast<double>(std::min<std::size_t>(spacing, 16));
    return direct(run) / static_cast<double>(run) + expanding;
}

double
cost_model::fft_per_sample(const fft_layout& layout, std::size_t call, std::size_t spacing) const
{
    if (layout.fades_inputs && layout.size > max_input_weight * spacing) {
        return std::numeric_limits<double>::infinity();
    }
    const std::size_t run = std::min(call, spacing);
    const double block = fft_block(layout, divide_up(run, layout.block()));
    const std::size_t whole_blocks = run / layout.block();
    const std::size_t rest = run % layout.block();
    const double short_block =
        block + d_inputs * static_cast<double>(layout.groups.size()) * copy_per_window;
    const double blocks = overhead_per_run + static_cast<double>(whole_blocks) * block +
                          (rest > 0 ? std::min(short_block, direct(rest)) : 0);
    return blocks / static_cast<double>(run) + fft_responses(layout) / static_cast<double>(spacing);
}

double cost_model::paths_per_sample(std::size_t call, std::size_t spacing) const
{
    if (!d_path_layout) {
        return std::numeric_limits<double>::infinity();
    }
    const std::size_t run = std::min(call, long_call);
    const double edges = run % path_convolver::alignment == 0 ? 0 : 2 * direct(1);
    const auto blocks = static_cast<double>(divide_up(run, d_path_layout->block()));
    return (blocks * d_path_block + edges) / static_cast<double>(run) +
           d_path_gains * (weigh_per_sample +
                           weigh_per_knot / static_cast<double>(std::max<std::size_t>(spacing, 4)));
}

double cost_model::least_per_sample(std::size_t call, std::size_t spacing) const
{
    double least = std::min(direct_per_sample(call, spacing), paths_per_sample(call, spacing));
    for (const fft_layout& layout : d_layouts) {
        least = std::min(least, fft_per_sample(layout, call, spacing));
    }
    return least;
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
