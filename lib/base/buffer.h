// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <volk/volk_alloc.hh>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace gr::fading::dsp {

using complex = std::complex<float>;

//! A count of output samples from time zero.
using sample_time = std::int64_t;
constexpr sample_time never = std::numeric_limits<sample_time>::max();
//! Times and durations stop here, so that the sum of two cannot overflow.
constexpr sample_time last_time = sample_time{ 1 } << 61;

//! Kernels work in whole vectors, and may read or write this many items past a buffer's end.
constexpr std::size_t padding = 32;

template <typename T>
using buffer = volk::vector<T>;

template <typename T>
buffer<T> padded(std::size_t size)
{
    return buffer<T>(size + padding);
}

constexpr std::size_t divide_up(std::size_t value, std::size_t divisor)
{
    return (value + divisor - 1) / divisor;
}

constexpr std::size_t round_up(std::size_t value, std::size_t multiple)
{
    return divide_up(value, multiple) * multiple;
}

constexpr sample_time as_time(std::size_t count) { return static_cast<sample_time>(count); }

//! The samples from `from` up to `end`, but no more than `most`.
constexpr std::size_t count_until(sample_time from, sample_time end, std::size_t most)
{
    return end - from < as_time(most) ? static_cast<std::size_t>(end - from) : most;
}

} // namespace gr::fading::dsp
