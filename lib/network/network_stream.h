// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/worker_pool.h"
#include "receiver.h"
#include <deque>

namespace gr::fading::dsp {

//! One running network: its time, its transmitters, links and receivers. It takes no locks.
class network_stream
{
public:
    explicit network_stream(std::shared_ptr<const network_spec> spec);

    const std::shared_ptr<const network_spec>& spec() const { return d_spec; }
    sample_time now() const { return d_now; }

    //! The links in the spec's order, and then the receivers.
    live_part& part(std::size_t index) { return *d_parts.at(index); }

    /*!
     * Makes outputs `first` to `first + count` of a call, from the inputs of the same call. All of
     * a silent transmitter's may be null. Returns how many samples counted as zero. Does not
     * allocate.
     */
    std::size_t
    process(const complex* const* in, complex* const* out, std::size_t first, std::size_t count);

    //! Returns how far it went, which is less if it met about `most_changes` scripted changes.
    sample_time skip(sample_time samples, sample_time most_changes = never);

    //! What a stream with the same spec needs to go on from here.
    struct state {
        sample_time now = 0;
        std::vector<timeline::state> changes;     //!< of each part
        std::vector<std::vector<complex>> inputs; //!< of each transmitter
    };
    state save() const;
    void restore(const state& saved);

private:
    void start_transmitters();
    //! One thread's receivers, over outputs whose inputs are in the lines.
    std::size_t render(std::size_t thread, std::size_t threads, sample_span run, outputs out);

    std::shared_ptr<const network_spec> d_spec;
    const kernels& d_simd;
    sample_time d_now;
    std::size_t d_longest_run;
    sum_plan d_plan;
    std::deque<transmitter> d_transmitters;
    std::deque<network_link> d_links;
    std::deque<receiver> d_receivers;
    std::vector<live_part*> d_parts;
    std::vector<std::size_t> d_first_outputs; //!< of each receiver
    std::deque<workspace> d_workspaces;       //!< of each thread
    worker_pool d_pool;
};

} // namespace gr::fading::dsp
