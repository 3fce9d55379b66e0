// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/guarded.h"
#include "engine/probe.h"
#include "network_stream.h"

namespace gr::fading::dsp {

//! A running network that any thread may use. The numpy call and the block share one.
class network_engine : public guarded<network_stream>
{
public:
    explicit network_engine(std::shared_ptr<const network_spec> spec)
        : guarded(std::make_unique<network_stream>(std::move(spec)))
    {
    }

    //! Starts again from a spec with the same ports and links. If that fails, nothing has changed.
    void restart(std::shared_ptr<const network_spec> spec)
    {
        auto fresh = std::make_unique<network_stream>(std::move(spec));
        const access running = lock();
        const network_spec& before = *running->spec();
        const network_spec& after = *fresh->spec();
        const auto is_same = [](const link_spec& a, const link_spec& b) {
            return a.transmitter == b.transmitter && a.receiver == b.receiver &&
                   a.channel->num_gains() == b.channel->num_gains();
        };
        if (before.num_inputs() != after.num_inputs() ||
            before.num_outputs() != after.num_outputs() ||
            !std::equal(before.links.begin(),
                        before.links.end(),
                        after.links.begin(),
                        after.links.end(),
                        is_same)) {
            throw std::invalid_argument("a running network cannot change its ports or links");
        }
        swap(fresh);
    }
};

//! One link or receiver of a running network, which is commanded and read as an engine is.
class part_engine
{
public:
    part_engine(std::shared_ptr<network_engine> whole, std::size_t index)
        : d_whole(std::move(whole)), d_index(index)
    {
    }

    locked<live_part> lock()
    {
        network_engine::access running = d_whole->lock();
        live_part& own = running->part(d_index);
        return std::move(running).narrowed(own);
    }

    probe make_probe()
    {
        const locked<live_part> own = lock();
        return { own->spec(), own->changes().save() };
    }

private:
    std::shared_ptr<network_engine> d_whole;
    std::size_t d_index;
};

} // namespace gr::fading::dsp
