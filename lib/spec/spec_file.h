// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec.h"

namespace gr::fading::dsp {

constexpr std::size_t max_spec_bytes = 1U << 30;

//! The bytes of a spec file: a signature, a format version, the spec, and a checksum.
std::string encode_spec(const channel_spec& spec);

//! Throws std::invalid_argument with the cause, if the bytes are not those of a whole spec.
channel_spec decode_spec(std::string_view bytes);

} // namespace gr::fading::dsp
