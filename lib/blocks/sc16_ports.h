// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/engine.h"
#include <gnuradio/types.h>
#include <utility>

namespace gr::fading {

//! Float buffers that stand in for ports of 16-bit I and Q, in which 32768 is 1.0.
class sc16_ports
{
public:
    static constexpr std::size_t item_size = 2 * sizeof(std::int16_t);

    explicit sc16_ports(const dsp::channel_spec& spec);

    //! Takes the ports of a call to work.
    void attach(const gr_vector_const_void_star& inputs, const gr_vector_void_star& outputs);

    //! The same as stream::process on those ports, but for the rounding to the nearest.
    std::size_t process(const dsp::engine::access& stream, std::size_t first, std::size_t count);

    //! The number of output samples since the last time in which I or Q saturated.
    std::size_t take_saturated() { return std::exchange(d_saturated, 0); }

private:
    void read(std::size_t first_item, std::size_t count);
    void write(std::size_t offset, std::size_t first, std::size_t count);

    std::size_t d_interpolation;
    std::size_t d_piece;
    gr_vector_const_void_star d_inputs;
    gr_vector_void_star d_outputs;
    dsp::buffer<dsp::complex> d_storage;
    std::vector<dsp::complex*> d_floats; //!< of the inputs, and then of the outputs
    std::size_t d_saturated = 0;
};

} // namespace gr::fading
