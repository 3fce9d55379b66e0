// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "guarded.h"
#include "probe.h"
#include "stream.h"

namespace gr::fading::dsp {

//! A running channel that any thread may use. Blocks and the numpy Channel each hold one.
class engine : public guarded<stream>
{
public:
    explicit engine(std::shared_ptr<const channel_spec> spec);

    //! Starts again from another spec with the same ports. If that fails, nothing has changed.
    void restart(std::shared_ptr<const channel_spec> spec, bool keep_time = false);

    probe make_probe();
};

} // namespace gr::fading::dsp
