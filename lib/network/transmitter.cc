// SPDX-License-Identifier: GPL-3.0-or-later
#include "transmitter.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

// A transform adds up its whole window, and a receiver its links, which must not overflow a float.
constexpr float largest_input = 1e32F;

//! Each sample equals the next, and the first is zero.
bool all_zero(const complex* samples, std::size_t count)
{
    return count == 0 ||
           (samples[0] == complex{} && std::memcmp(reinterpret_cast<const char*>(samples),
                                                   reinterpret_cast<const char*>(samples + 1),
                                                   (count - 1) * sizeof(complex)) == 0);
}

} // namespace

transmitter::transmitter(std::size_t antennas,
                         std::size_t memory,
                         std::size_t capacity,
                         sample_time now,
                         const kernels& simd)
    : d_antennas(antennas),
      d_memory(memory),
      d_capacity(round_up(capacity, padding)),
      d_line(antennas, d_capacity, 0, now, largest_input, simd),
      d_now(now)
{
}

std::size_t transmitter::push(const complex* const* in, std::size_t first, std::size_t count)
{
    const auto is_silent = [&](const complex* samples) {
        return samples == nullptr || all_zero(samples + first, count);
    };
    if (std::all_of(in, in + d_antennas, is_silent)) {
        push_silence(as_time(count));
        return 0;
    }
    d_now += as_time(count);
    d_silent_from = d_now;
    return d_line.push(in, first, count, 1);
}

void transmitter::push_silence(sample_time count)
{
    if (is_silent_from(d_now - as_time(d_capacity))) {
        d_line.pass_over(static_cast<std::size_t>(count));
    } else {
        d_line.push_silence(count);
    }
    d_now += count;
}

std::vector<complex> transmitter::save() const
{
    std::vector<complex> saved(d_memory * d_antennas);
    for (std::size_t input = 0; input < d_antennas && d_memory > 0; ++input) {
        d_line.copy(input, d_now - as_time(d_memory), d_memory, &saved[input * d_memory]);
    }
    return saved;
}

void transmitter::restore(const std::vector<complex>& saved, sample_time now)
{
    if (saved.size() != d_memory * d_antennas) {
        throw std::invalid_argument("the saved state is not of this network");
    }
    d_now = now - as_time(d_memory);
    d_silent_from = -last_time;
    d_line.clear(d_now);
    std::vector<const complex*> inputs;
    for (std::size_t input = 0; input < d_antennas; ++input) {
        inputs.push_back(saved.data() + input * d_memory);
    }
    push(inputs.data(), 0, d_memory);
}

} // namespace gr::fading::dsp
