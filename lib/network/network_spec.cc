// SPDX-License-Identifier: GPL-3.0-or-later
#include "network_spec.h"

#include <set>
#include <stdexcept>

namespace gr::fading::dsp {

std::size_t network_spec::first_input(std::size_t transmitter) const
{
    std::size_t port = 0;
    for (std::size_t each = 0; each < transmitter; ++each) {
        port += transmitters[each].antennas;
    }
    return port;
}

std::size_t network_spec::first_output(std::size_t receiver) const
{
    std::size_t port = 0;
    for (std::size_t each = 0; each < receiver; ++each) {
        port += receivers[each].stage->num_outputs();
    }
    return port;
}

void network_spec::check() const
{
    bool fits = threads > 0 && start_sample >= 0 && start_sample <= last_time;
    std::set<std::pair<std::size_t, std::size_t>> joined;
    for (const link_spec& link : links) {
        fits = fits && link.transmitter < transmitters.size() && link.receiver < receivers.size() &&
               joined.emplace(link.transmitter, link.receiver).second &&
               link.channel->interpolation == 1 &&
               link.channel->num_inputs() == transmitters[link.transmitter].antennas &&
               link.channel->num_outputs() == receivers[link.receiver].stage->num_outputs();
    }
    if (!fits) {
        throw std::invalid_argument("the links of a network do not fit its nodes");
    }
}

} // namespace gr::fading::dsp
