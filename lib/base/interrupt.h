// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::fading::dsp {

//! Long seeks call this often, with no lock held. Python sets one that throws after Ctrl-C.
extern void (*check_interrupt)();

} // namespace gr::fading::dsp
