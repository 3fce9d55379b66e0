// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <initializer_list>

namespace gr::fading::dsp {

enum class random_purpose : std::uint8_t { fading = 1, forward_noise, reverse_noise, shadowing };

/*!
 * The key of one random stream, from the seed and the indices that tell the stream from others.
 * Each goes through SplitMix64's finaliser in turn, so seed 1 of path 0 is unrelated to seed 0
 * of path 1.
 */
inline std::uint64_t
random_key(std::uint64_t seed, random_purpose purpose, std::initializer_list<std::uint64_t> indices)
{
    const auto scramble = [](std::uint64_t x) {
        x += 0x9e3779b97f4a7c15U;
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
        x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
        return x ^ (x >> 31);
    };
    std::uint64_t key = scramble(scramble(seed) ^ static_cast<std::uint64_t>(purpose));
    for (const std::uint64_t index : indices) {
        key = scramble(key ^ index);
    }
    return key;
}

} // namespace gr::fading::dsp
