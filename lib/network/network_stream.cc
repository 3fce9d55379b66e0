// SPDX-License-Identifier: GPL-3.0-or-later
#include "network_stream.h"

#include "base/interrupt.h"
#include "base/refusal.h"
#include <atomic>

namespace gr::fading::dsp {
namespace {

// Waking threads takes tens of microseconds, so they are given several chunks at once.
constexpr std::size_t threaded_run = 8 * network_chunk;
constexpr std::size_t min_link_samples_per_thread = 32768;
// Beyond this, a transmitter's links at other distances transform its input again.
constexpr std::size_t max_places = 4;

std::size_t threads_for(const network_spec& spec)
{
    spec.check();
    return std::clamp<std::size_t>(spec.receivers.size(), 1, spec.threads);
}

//! The samples from a time up to the next multiple of a length, but no more than `most`.
std::size_t up_to_multiple(sample_time time, std::size_t length, std::size_t most)
{
    return std::min(length - static_cast<std::size_t>(time) % length, most);
}

} // namespace

network_stream::network_stream(std::shared_ptr<const network_spec> spec)
    : d_spec(std::move(spec)),
      d_simd(best_kernels()),
      d_now(d_spec->start_sample),
      d_longest_run(d_spec->threads > 1 ? threaded_run : network_chunk),
      d_pool(threads_for(*d_spec) - 1)
{
    std::vector<link_load> loads;
    for (const link_spec& own : d_spec->links) {
        check_interrupt();
        d_parts.push_back(&d_links.emplace_back(*d_spec, own, d_now, d_simd));
        loads.push_back(d_links.back().load());
    }
    for (const receiver_spec& own : d_spec->receivers) {
        d_first_outputs.push_back(d_spec->first_output(d_receivers.size()));
        d_parts.push_back(&d_receivers.emplace_back(own, d_now, d_simd));
    }
    d_plan = plan_sums(*d_spec, loads);
    for (std::size_t index = 0; index < d_links.size(); ++index) {
        d_links[index].follow(d_plan);
        d_receivers[d_spec->links[index].receiver].add(d_links[index]);
    }
    start_transmitters();
}

void network_stream::start_transmitters()
{
    std::vector<std::size_t> windows;
    for (const transmitter_spec& own : d_spec->transmitters) {
        std::vector<network_link*> links;
        std::size_t memory = 0;
        std::size_t history = 0;
        std::size_t most_windows = 0;
        for (std::size_t index = 0; index < d_links.size(); ++index) {
            if (network_link& link = d_links[index];
                d_spec->links[index].transmitter == d_transmitters.size()) {
                links.push_back(&link);
                memory = std::max(memory, link.spec()->memory());
                history = std::max(history, link.history());
                most_windows = std::max(most_windows, link.num_windows());
            }
        }
        d_transmitters.emplace_back(own.antennas, memory, history + d_longest_run, d_now, d_simd);
        for (network_link* link : links) {
            link->listen_to(d_transmitters.back());
        }
        windows.push_back(most_windows * std::min(links.size(), max_places));
    }
    for (std::size_t thread = threads_for(*d_spec); thread > 0; --thread) {
        d_workspaces.emplace_back(*d_spec, d_plan, windows, d_simd);
    }
}

std::size_t network_stream::process(const complex* const* in,
                                    complex* const* out,
                                    std::size_t first,
                                    std::size_t count)
{
    std::atomic<std::size_t> bad = 0;
    for (const std::size_t end = first + count; first < end;) {
        const sample_span run{ d_now, up_to_multiple(d_now, d_longest_run, end - first) };
        const complex* const* own = in;
        for (std::size_t index = 0; index < d_transmitters.size(); ++index) {
            bad += d_transmitters[index].push(own, first, run.count);
            own += d_spec->transmitters[index].antennas;
        }
        const std::size_t threads = std::clamp<std::size_t>(
            run.count * d_links.size() / min_link_samples_per_thread, 1, d_workspaces.size());
        d_pool.run(threads, [&](std::size_t thread) {
            bad += render(thread, threads, run, { out, first });
        });
        first += run.count;
        d_now = run.end();
    }
    return bad;
}

std::size_t
network_stream::render(std::size_t thread, std::size_t threads, sample_span run, outputs out)
{
    workspace& shared = d_workspaces[thread];
    std::size_t lost = 0;
    for (std::size_t done = 0; done < run.count;) {
        const sample_time time = run.time + as_time(done);
        const sample_span chunk{ time, up_to_multiple(time, network_chunk, run.count - done) };
        shared.start_chunk();
        for (std::size_t index = thread; index < d_receivers.size(); index += threads) {
            const outputs own{ out.streams + d_first_outputs[index], out.offset + done };
            lost += d_receivers[index].render(d_plan, chunk, shared, own);
        }
        done += chunk.count;
    }
    return lost;
}

sample_time network_stream::skip(sample_time samples, sample_time most_changes)
{
    if (samples < 0 || samples > last_time - d_now) {
        throw refusal(
            "samples", "from 0 to " + std::to_string(last_time - d_now), std::to_string(samples));
    }
    // No part may get ahead of the clock, so all of them stop where the busiest does.
    sample_time end = d_now + samples;
    for (const live_part* each : d_parts) {
        end = std::min(end, each->changes().scripted_after(most_changes));
    }
    for (live_part* each : d_parts) {
        each->advance_to(end);
    }
    const sample_time skipped = end - d_now;
    for (transmitter& each : d_transmitters) {
        each.push_silence(skipped);
    }
    d_now = end;
    return skipped;
}

network_stream::state network_stream::save() const
{
    state saved{ d_now, {}, {} };
    for (const live_part* each : d_parts) {
        saved.changes.push_back(each->changes().save());
    }
    for (const transmitter& each : d_transmitters) {
        saved.inputs.push_back(each.save());
    }
    return saved;
}

void network_stream::restore(const state& saved)
{
    if (saved.changes.size() != d_parts.size() || saved.inputs.size() != d_transmitters.size()) {
        throw std::invalid_argument("the saved state is not of this network");
    }
    for (std::size_t index = 0; index < d_parts.size(); ++index) {
        d_parts[index]->restore(saved.changes[index]);
    }
    for (std::size_t index = 0; index < d_transmitters.size(); ++index) {
        d_transmitters[index].restore(saved.inputs[index], saved.now);
    }
    d_now = saved.now;
}

} // namespace gr::fading::dsp
