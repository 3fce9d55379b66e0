// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line.h"

#include <algorithm>

namespace gr::fading::dsp {

delay_line::delay_line(std::size_t num_inputs,
                       std::size_t capacity,
                       std::size_t spare,
                       sample_time end,
                       float largest,
                       const kernels& simd)
    : d_simd(simd),
      d_largest(largest),
      d_num_inputs(num_inputs),
      d_capacity(round_up(capacity, padding)),
      d_stride(d_capacity + round_up(spare, padding) + padding),
      d_rings(num_inputs * d_stride),
      d_end(end)
{
}

void delay_line::use_spare()
{
    if (d_capacity + padding == d_stride) {
        return;
    }
    for (std::size_t input = 0; input < d_num_inputs; ++input) {
        std::rotate(ring(input), ring(input) + d_head, ring(input) + d_capacity);
    }
    d_head = d_capacity;
    d_capacity = d_stride - padding;
}

std::size_t delay_line::push(const complex* const* inputs,
                             std::size_t first,
                             std::size_t count,
                             std::size_t interpolation)
{
    std::size_t bad = 0;
    for (const std::size_t end = first + count; first < end;) {
        const std::size_t length = std::min(end - first, d_capacity - d_head);
        for (std::size_t input = 0; input < d_num_inputs; ++input) {
            complex* samples = ring(input) + d_head;
            if (interpolation == 1) {
                bad += d_simd.copy_within(inputs[input] + first, length, d_largest, samples);
                continue;
            }
            std::fill_n(samples, length, complex{});
            for (std::size_t item = divide_up(first, interpolation);
                 item * interpolation < first + length;
                 ++item) {
                bad += d_simd.copy_within(
                    inputs[input] + item, 1, d_largest, samples + (item * interpolation - first));
            }
        }
        d_head = d_head + length == d_capacity ? 0 : d_head + length;
        first += length;
    }
    d_end += as_time(count);
    return bad;
}

bool delay_line::is_sound(sample_time time, std::size_t count) const
{
    for (std::size_t input = 0; input < d_num_inputs; ++input) {
        if (d_simd.copy_within(borrowed(input, time), count, d_largest, nullptr) > 0) {
            return false;
        }
    }
    return true;
}

void delay_line::push_silence(sample_time count)
{
    const std::size_t length = count_until(0, count, d_capacity);
    const std::size_t before_wrap = std::min(length, d_capacity - d_head);
    for (std::size_t input = 0; input < d_num_inputs; ++input) {
        std::fill_n(ring(input) + d_head, before_wrap, complex{});
        std::fill_n(ring(input), length - before_wrap, complex{});
    }
    d_head = (d_head + length) % d_capacity;
    d_end += count;
}

void delay_line::clear(sample_time end)
{
    push_silence(as_time(d_capacity));
    d_end = end;
}

std::size_t delay_line::position_of(sample_time time) const
{
    const auto age = static_cast<std::size_t>(d_end - time);
    return age <= d_head ? d_head - age : d_head + d_capacity - age;
}

const complex*
delay_line::read(std::size_t input, sample_time time, std::size_t count, complex* scratch) const
{
    if (time + as_time(count) <= d_end) {
        if (const std::size_t position = position_of(time); position + count <= d_capacity) {
            return ring(input) + position;
        }
    } else if (time >= d_end &&
               time + as_time(count + padding) <= d_end + as_time(d_borrowed.count)) {
        return borrowed(input, time);
    }
    copy(input, time, count, scratch);
    return scratch;
}

const complex* delay_line::read_padded(std::size_t input,
                                       sample_time time,
                                       std::size_t count,
                                       buffer<complex>& window) const
{
    if (count >= window.size()) {
        return read(input, time, window.size(), window.data());
    }
    copy(input, time, count, window.data());
    std::fill(window.begin() + as_time(count), window.end(), complex{});
    return window.data();
}

void delay_line::copy(std::size_t input,
                      sample_time time,
                      std::size_t count,
                      complex* samples) const
{
    const std::size_t stored = time < d_end ? count_until(time, d_end, count) : 0;
    if (stored > 0) {
        const std::size_t position = position_of(time);
        const std::size_t before_wrap = std::min(stored, d_capacity - position);
        std::copy_n(ring(input) + position, before_wrap, samples);
        std::copy_n(ring(input), stored - before_wrap, samples + before_wrap);
    }
    if (stored < count) {
        std::copy_n(borrowed(input, time + as_time(stored)), count - stored, samples + stored);
    }
}

} // namespace gr::fading::dsp
