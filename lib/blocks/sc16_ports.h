// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/spec.h"
#include <gnuradio/types.h>

namespace gr::fading {

//! Float buffers that stand in for ports of 16-bit I and Q, in which 32768 is 1.0.
class sc16_ports
{
public:
    static constexpr std::size_t item_size = 2 * sizeof(std::int16_t);

    explicit sc16_ports(const dsp::channel_spec& spec);

    //! The most outputs of one call; a multiple of the interpolation.
    std::size_t capacity() const { return d_capacity; }

    const dsp::complex* const* inputs() const { return d_ports.data(); }
    dsp::complex* const* outputs() const { return &d_ports[d_num_inputs]; }

    void read(const gr_vector_const_void_star& items, std::size_t count);

    //! Rounds to the nearest. Returns the number of samples in which I or Q saturated.
    std::size_t write(const gr_vector_void_star& items, std::size_t count) const;

private:
    std::size_t d_num_inputs;
    std::size_t d_capacity;
    dsp::buffer<dsp::complex> d_storage;
    std::vector<dsp::complex*> d_ports; //!< the inputs, and then the outputs
};

} // namespace gr::fading
