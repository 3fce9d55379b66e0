// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec.h"

namespace gr::fading::dsp {

//! Reads what lies between the version and the checksum, in a spec file of format 1.
channel_spec read_format_1(std::string_view body);

} // namespace gr::fading::dsp
