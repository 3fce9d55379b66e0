// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_layout.h"

#include <algorithm>

namespace gr::fading::dsp {
namespace {

constexpr std::size_t no_tap = std::numeric_limits<std::size_t>::max();
constexpr std::size_t most_loose_taps = 16;

std::size_t first_tap_from(const channel_spec& spec, std::size_t delay)
{
    std::size_t first = no_tap;
    for (const path_spec& path : spec.paths) {
        if (path.first_tap + path.pulse.size() > delay) {
            first = std::min(first, std::max(path.first_tap, delay));
        }
    }
    return first;
}

} // namespace

fft_layout make_fft_layout(const channel_spec& spec, std::size_t size, std::size_t overlap)
{
    fft_layout layout{ size, overlap, {} };
    if (spec.moves()) {
        for (std::size_t delay = 0; delay < spec.moving_window(); delay += overlap + 1) {
            layout.groups.push_back({ delay, {} });
        }
        return layout;
    }
    for (std::size_t delay = first_tap_from(spec, 0); delay != no_tap;
         delay = first_tap_from(spec, delay + overlap + 1)) {
        fft_layout::group group{ delay, {} };
        for (std::size_t index = 0; index < spec.paths.size(); ++index) {
            const path_spec& path = spec.paths[index];
            const std::size_t from = std::max(path.first_tap, delay);
            const std::size_t to =
                std::min(path.first_tap + path.pulse.size(), delay + overlap + 1);
            if (from < to) {
                group.pieces.push_back({ index, from - path.first_tap, to - from, from - delay });
            }
        }
        layout.groups.push_back(std::move(group));
    }
    return layout;
}

fft_layout make_fitted_layout(const channel_spec& spec, std::size_t size)
{
    fft_layout layout = make_fft_layout(spec, size, size / 2);
    const auto& last = layout.groups.back().pieces;
    if (layout.groups.size() > 1 && last.size() == 1 && last[0].num_taps <= most_loose_taps) {
        layout.loose = std::move(layout.groups.back());
        layout.groups.pop_back();
    }
    return layout;
}

} // namespace gr::fading::dsp
