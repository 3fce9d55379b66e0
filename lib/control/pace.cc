// SPDX-License-Identifier: GPL-3.0-or-later
#include "pace.h"

#include <algorithm>

namespace gr::fading::dsp {

pace::pace(const channel_spec& spec, path_range paths)
{
    const auto note = [&](const track_slot& track) {
        if (track.table && std::count(tables.begin(), tables.end(), track.table.get()) == 0) {
            tables.push_back(track.table.get());
        }
    };
    for (const source_spec& factor : spec.factors) {
        common_hz += factor.fastest_hz;
        note(factor.track);
        note(factor.clock);
    }
    for (std::size_t path = paths.first; path < paths.end; ++path) {
        const auto& tracks = spec.paths[path].delay_tracks;
        std::for_each(tracks.begin(), tracks.end(), note);
        for (const term_spec& term : spec.paths[path].terms) {
            // The shifts of a product add.
            double moving = 0;
            double steady = 0;
            term.each_source([&](const source_spec& source) {
                (source.follows_doppler ? moving : steady) += source.fastest_hz;
                note(source.track);
                note(source.clock);
            });
            moving_hz = std::max(moving_hz, moving);
            fixed_hz = std::max(fixed_hz, steady);
        }
    }
}

} // namespace gr::fading::dsp
