// SPDX-License-Identifier: GPL-3.0-or-later
#include "receiver.h"

#include "base/float_mode.h"

namespace gr::fading::dsp {

receiver::receiver(const receiver_spec& own, const sample_time& now, const kernels& simd)
    : live_part(own.stage, now),
      d_simd(simd),
      d_output(*spec(), simd),
      d_no_inputs(0, 0, 0, now, 0, simd)
{
}

std::size_t
receiver::render(const sum_plan& plan, sample_span chunk, workspace& shared, outputs out)
{
    const float_mode mode;
    const auto from = [&](sample_time time) {
        return out + static_cast<std::size_t>(time - chunk.time);
    };
    std::size_t lost = 0;
    for (network_link* link : d_links) {
        link->start_chunk(chunk.time);
    }
    std::size_t index = 0;
    for (sample_time time = chunk.time; time < chunk.end(); ++index) {
        const sample_span block = plan.block_at(time, chunk.end());
        shared.start_block(index, block);
        for (network_link* link : d_links) {
            lost += link->offer(block, shared, out);
        }
        shared.finish_block(spec()->num_outputs(), from(time));
        time = block.end();
    }
    for (network_link* link : d_links) {
        lost += link->catch_up(chunk.end(), shared, out);
        link->advance_to(chunk.end());
    }

    for (sample_time time = chunk.time; time < chunk.end();) {
        reach(time);
        const sample_time end = std::min(steady_until(), chunk.end());
        d_output.run(
            changes(), d_no_inputs, time, static_cast<std::size_t>(end - time), from(time));
        time = end;
    }
    advance_to(chunk.end());
    for (std::size_t output = 0; float_mode::overflowed() && output < spec()->num_outputs();
         ++output) {
        lost += d_simd.copy_within(
            out[output], chunk.count, std::numeric_limits<float>::max(), out[output]);
    }
    return lost;
}

} // namespace gr::fading::dsp
