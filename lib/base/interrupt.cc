// SPDX-License-Identifier: GPL-3.0-or-later
#include "interrupt.h"

namespace gr::fading::dsp {

void (*check_interrupt)() = [] {};

} // namespace gr::fading::dsp
