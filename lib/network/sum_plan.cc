// SPDX-License-Identifier: GPL-3.0-or-later
#include "sum_plan.h"

#include <algorithm>
#include <cmath>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t max_size = 4096;
constexpr std::size_t min_period = 64;
constexpr std::size_t max_windows = 8;
// A plan is chosen by so many of the links, evenly spread.
constexpr std::size_t max_sampled_links = 128;

// Nanoseconds, as in cost_model.
constexpr double fft_per_point_per_stage = 0.034;
constexpr double product_per_bin = 0.22;
constexpr double overhead_per_link = 40;
constexpr double direct_per_tap = 0.022;
constexpr double direct_per_gain = 0.12;

double transform(std::size_t size)
{
    return fft_per_point_per_stage * static_cast<double>(size * __builtin_ctzll(size)) + 12;
}

bool can_be_summed(const channel_spec& link)
{
    return link.delay_filters.empty() && link.num_profiles() == 1;
}

//! The windows that a link's taps fill, and the latest delay at which its first can start.
std::pair<std::size_t, std::size_t> windows_of(const channel_spec& link, std::size_t taps_each)
{
    if (link.moves()) {
        return { divide_up(link.moving_window(), taps_each), link.paths[0].reach };
    }
    std::size_t first = link.paths[0].first_tap;
    std::size_t end = 0;
    for (const path_spec& path : link.paths) {
        first = std::min(first, path.first_tap);
        end = std::max(end, path.first_tap + path.pulse.size());
    }
    return { divide_up(end - first, taps_each), first };
}

//! For each sample of the whole network.
double cost_ns(const sum_plan& plan, const network_spec& spec, const std::vector<link_load>& loads)
{
    const double blocks =
        static_cast<double>(plan.blocks_per_chunk()) / static_cast<double>(network_chunk);
    const double fft = transform(plan.size);
    const std::size_t step = divide_up(loads.size(), max_sampled_links);
    double links_ns = 0;
    double windows = 0;
    std::size_t earliest = std::numeric_limits<std::size_t>::max();
    std::size_t latest = 0;
    std::size_t most = 0;
    for (std::size_t index = 0; index < loads.size(); index += step) {
        const link_load& load = loads[index];
        const channel_spec& link = *load.link->channel;
        const auto [count, delay] = windows_of(link, plan.overlap - plan.slack + 1);
        const double own = blocks * overhead_per_link +
                           static_cast<double>(count * link.num_tx * link.num_rx) *
                               (blocks * product_per_bin * static_cast<double>(plan.size) +
                                fft / static_cast<double>(load.spacing));
        if (!can_be_summed(link) || count > max_windows || load.spacing < plan.period) {
            links_ns += load.alone_ns * static_cast<double>(step);
            continue;
        }
        links_ns += own * static_cast<double>(step);
        windows += static_cast<double>(step * count * link.num_inputs());
        earliest = std::min(earliest, link.moves() ? 0 : plan.window_for(delay));
        latest = std::max(latest, plan.window_for(delay));
        most = std::max(most, count);
    }
    if (most == 0) {
        return links_ns;
    }
    const std::size_t places = (latest - earliest) / std::max<std::size_t>(plan.slack, 1) + 1;
    windows = std::min(windows, static_cast<double>(spec.num_inputs() * places * most));
    return links_ns + blocks * fft * (windows + 2.5 * static_cast<double>(spec.num_outputs()));
}

} // namespace

std::optional<fft_layout> sum_plan::layout_for(const channel_spec& link) const
{
    if (!can_be_summed(link) || windows_of(link, overlap - slack + 1).first > max_windows) {
        return std::nullopt;
    }
    return make_fft_layout(link, size, overlap - slack);
}

std::size_t sum_plan::least_block(const channel_spec& link, const fft_layout& layout) const
{
    const auto outputs = static_cast<double>(link.num_outputs());
    double direct_ns = 0;
    for (const path_spec& path : link.paths) {
        const std::size_t taps = path.moves() ? 2 * link.moving_taps() : path.pulse.size() - 1;
        direct_ns += direct_per_tap * static_cast<double>(taps) + direct_per_gain * outputs;
    }
    // Its share of the transforms costs about as much again as its products.
    const double summed_ns =
        2 * product_per_bin * outputs * static_cast<double>(size * layout.groups.size());
    return link.kernel == kernel_choice::fft ? 0 : static_cast<std::size_t>(summed_ns / direct_ns);
}

sum_plan plan_sums(const network_spec& spec, const std::vector<link_load>& loads)
{
    sum_plan best;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t period = min_period; period <= network_chunk; period *= 2) {
        for (std::size_t size = 128; size <= std::min(4 * period, max_size); size *= 2) {
            // Only the longest overlap for each number of blocks in a period is worth trying.
            const std::size_t fewest = period / size + 1;
            for (std::size_t blocks = fewest; blocks <= 2 * fewest; blocks += 1 + fewest / 8) {
                const std::size_t overlap = size - round_up(divide_up(period, blocks), 16);
                for (std::size_t slack = 0; slack < overlap; slack = std::max(2 * slack, 16UL)) {
                    const sum_plan plan{ size, overlap, slack, period };
                    if (const double cost = cost_ns(plan, spec, loads); cost < least) {
                        least = cost;
                        best = plan;
                    }
                }
            }
        }
    }
    return best;
}

} // namespace gr::fading::dsp
