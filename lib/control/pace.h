// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spec/spec.h"

namespace gr::fading::dsp {

//! What decides how close the knots must be while one profile is heard.
struct pace {
    pace(const channel_spec& spec, path_range paths);

    double moving_hz = 0; //!< the largest shift that follows doppler_hz, at the reference
    double fixed_hz = 0;  //!< the largest that does not
    double common_hz = 0; //!< what the factors of all paths add to either
    std::vector<const track_table*> tables;
};

} // namespace gr::fading::dsp
