// SPDX-License-Identifier: GPL-3.0-or-later
#include "workspace.h"

#include <algorithm>
#include <numeric>

namespace gr::fading::dsp {

workspace::workspace(const network_spec& spec,
                     const sum_plan& plan,
                     const std::vector<std::size_t>& windows,
                     const kernels& simd)
    : d_plan(plan),
      d_simd(simd),
      d_fft(simd.plan_fft(plan.size)),
      d_window(plan.size),
      d_taps(plan.size),
      d_scratch(2 * plan.size),
      d_sums(4 * plan.size)
{
    const std::size_t total = std::accumulate(windows.begin(), windows.end(), std::size_t{ 0 });
    d_spectra.resize(total * plan.blocks_per_chunk() * 2 * plan.size);
    float* next = d_spectra.data();
    for (const std::size_t count : windows) {
        for (auto& slots :
             d_slots.emplace_back(plan.blocks_per_chunk(), std::vector<slot>(count))) {
            for (slot& each : slots) {
                each.spectrum = next;
                next += 2 * plan.size;
            }
        }
    }

    std::size_t outputs = 0;
    for (const receiver_spec& each : spec.receivers) {
        outputs = std::max(outputs, each.stage->num_outputs());
    }
    d_products.resize(outputs);
    d_storage.resize(outputs * (network_chunk + padding));
    for (std::size_t output = 0; output < outputs; ++output) {
        d_products[output].reserve(total);
        d_spare.push_back(&d_storage[output * (network_chunk + padding)]);
    }
}

void workspace::start_block(std::size_t index, sample_span block)
{
    d_index = index;
    d_block = block;
}

const float* workspace::spectrum(std::size_t index,
                                 const transmitter& source,
                                 std::size_t input,
                                 std::size_t delay)
{
    // A block has one link from each transmitter, so the oldest slot is not part of its sums.
    std::vector<slot>& slots = d_slots[index][d_index];
    slot* oldest = slots.data();
    for (slot& each : slots) {
        if (each.last_use > d_chunk_began && each.input == input && each.delay == delay) {
            each.last_use = ++d_uses;
            return each.spectrum;
        }
        // The first that is free is taken, so that the same few stay in cache.
        if (oldest->last_use > d_chunk_began && each.last_use < oldest->last_use) {
            oldest = &each;
        }
    }
    *oldest = { input, delay, ++d_uses, oldest->spectrum };

    const sample_time first = d_block.time - as_time(delay + d_plan.overlap);
    const std::size_t known = d_plan.overlap + d_block.count;
    const complex* window = d_window.data();
    if (known == d_plan.size) {
        window = source.line().read(input, first, known, d_window.data());
    } else {
        source.line().copy(input, first, known, d_window.data());
        std::fill(d_window.begin() + as_time(known), d_window.end(), complex{});
    }
    d_simd.fft_forward(d_fft, window, d_scratch.data(), 0, 1, oldest->spectrum);
    return oldest->spectrum;
}

void workspace::transform_taps(const complex* taps,
                               std::size_t count,
                               std::size_t offset,
                               float* result)
{
    std::copy_n(taps, count, &d_taps[offset]);
    d_simd.fft_forward(d_fft, d_taps.data(), d_scratch.data(), 0, 1, result);
    std::fill_n(&d_taps[offset], count, complex{});
}

void workspace::finish_block(std::size_t num_outputs, outputs out)
{
    float* at_start = d_sums.data();
    float* at_end = at_start + 2 * d_plan.size;
    const cross_fade fade{ d_plan.overlap,
                           d_block.count,
                           { 0, 1 / static_cast<float>(d_block.count) } };
    for (std::size_t output = 0; output < num_outputs; ++output) {
        std::vector<weighted_product>& products = d_products[output];
        if (products.empty()) {
            std::fill_n(out[output], d_block.count, complex{});
            continue;
        }
        d_simd.sum_products(products.data(), products.size(), d_plan.size, at_start, at_end);
        d_simd.fft_inverse(d_fft, d_sums.data(), fade, out[output]);
        products.clear();
    }
}

} // namespace gr::fading::dsp
