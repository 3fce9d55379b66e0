// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "buffer.h"

namespace gr::fading::dsp {

//! One position in every output stream.
struct outputs {
    complex* const* streams = nullptr;
    std::size_t offset = 0;

    complex* operator[](std::size_t output) const { return streams[output] + offset; }
    outputs from(std::size_t output) const { return { streams + output, offset }; }
    outputs operator+(std::size_t samples) const { return { streams, offset + samples }; }
};

} // namespace gr::fading::dsp
