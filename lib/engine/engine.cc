// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine.h"

#include <stdexcept>

namespace gr::fading::dsp {

engine::engine(std::shared_ptr<const channel_spec> spec)
    : guarded(std::make_unique<stream>(std::move(spec)))
{
}

void engine::restart(std::shared_ptr<const channel_spec> spec, bool keep_time)
{
    auto fresh = std::make_unique<stream>(std::move(spec));
    const access running = lock();
    const channel_spec& before = *running->spec();
    const channel_spec& after = *fresh->spec();
    if (before.num_inputs() != after.num_inputs() || before.num_outputs() != after.num_outputs() ||
        before.interpolation != after.interpolation || before.num_gains() != after.num_gains()) {
        throw std::invalid_argument("a running channel cannot change its ports or paths");
    }
    if (keep_time) {
        fresh->skip(running->now() - fresh->now());
    }
    swap(fresh);
}

probe engine::make_probe()
{
    const access running = lock();
    return { running->spec(), running->changes().save() };
}

} // namespace gr::fading::dsp
