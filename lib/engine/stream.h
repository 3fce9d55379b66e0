// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/worker_pool.h"
#include "renderer.h"

namespace gr::fading::dsp {

//! One running channel: its time, its recent inputs and its changes. It takes no locks.
class stream
{
public:
    explicit stream(std::shared_ptr<const channel_spec> spec);

    const std::shared_ptr<const channel_spec>& spec() const { return d_spec; }
    sample_time now() const { return d_now; }
    const timeline& changes() const { return d_changes; }

    /*!
     * Makes outputs `first` to `first + count` of a call, from the inputs of the same call.
     * Returns how many samples counted as zero, being NaN, infinite or too large. Does not
     * allocate.
     */
    std::size_t
    process(const complex* const* in, complex* const* out, std::size_t first, std::size_t count);

    //! Starts again, and keeps its filters, memory and threads. `redrawn` is spec().redrawn(...).
    void restart(std::shared_ptr<const channel_spec> redrawn);

    //! Returns how far it went, which is less if it met `most_changes` scripted changes.
    sample_time skip(sample_time samples, sample_time most_changes = never);
    sample_time apply(const command& live) { return d_changes.add(live, d_now); }

    //! The true gains of the next output, as (path, rx, tx) of the forward link.
    void current_gains(complex* gains);

    //! What a stream with the same spec needs to go on from here.
    struct state {
        sample_time now = 0;
        timeline::state changes;
        std::vector<complex> inputs; //!< spec.memory() samples of each input in turn
    };
    state save() const;
    void restore(const state& saved);

private:
    //! The next outputs of a call, with no break of the timeline among them.
    struct piece {
        const complex* const* in;
        std::size_t first;
        std::size_t count;
        std::size_t readable; //!< inputs from `first` to the end of the call
        outputs out;
        const knot_grid& grid;
    };

    //! Adds up render(renderer, first, count) over its chunks, on as many threads as pay.
    template <typename Render>
    std::size_t share_out(const piece& whole, Render render);
    // Each returns how many samples counted as zero.
    std::size_t render_one_gain(const piece& next);
    std::size_t render_from_line(const piece& next);
    //! Without copying the inputs. It gives up, with the line as it was, if one is bad.
    std::optional<std::size_t> render_in_place(const piece& next);
    std::size_t parts_for(std::size_t count, const knot_grid& grid) const;

    std::shared_ptr<const channel_spec> d_spec;
    std::shared_ptr<const channel_spec> d_first_spec; //!< which d_changes reads
    const kernels& d_simd;
    std::vector<convolution_plan> d_plans; //!< of each profile
    bool d_is_one_gain;
    std::size_t d_chunk;
    std::size_t d_history; //!< samples before a piece that it may read
    sample_time d_now;
    timeline d_changes;
    timeline::state d_first_changes;
    delay_line d_line;
    std::vector<std::unique_ptr<renderer>> d_renderers;
    worker_pool d_pool;
};

} // namespace gr::fading::dsp
