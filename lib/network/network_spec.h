// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/spec.h"

namespace gr::fading::dsp {

struct transmitter_spec {
    std::string name;
    std::size_t antennas = 1;
};

struct receiver_spec {
    std::string name;
    //! A channel with an output for each antenna. Only its output stage runs, on the links' sum.
    std::shared_ptr<const channel_spec> stage;
};

//! One direction between two nodes. Its level includes its receiver's.
struct link_spec {
    std::size_t transmitter = 0;
    std::size_t receiver = 0;
    std::shared_ptr<const channel_spec> channel;
};

//! A whole network as plain data. Its ports are the antennas of each node in turn.
struct network_spec {
    std::vector<transmitter_spec> transmitters;
    std::vector<receiver_spec> receivers;
    std::vector<link_spec> links;
    sample_time start_sample = 0;
    std::size_t threads = 1;

    //! The first port of a node. One past the last node, it is the number of ports.
    std::size_t first_input(std::size_t transmitter) const;
    std::size_t first_output(std::size_t receiver) const;
    std::size_t num_inputs() const { return first_input(transmitters.size()); }
    std::size_t num_outputs() const { return first_output(receivers.size()); }

    //! Throws std::invalid_argument unless the engine can run this safely.
    void check() const;
};

} // namespace gr::fading::dsp
