// SPDX-License-Identifier: GPL-3.0-or-later
#include "sc16_ports.h"

#include <volk/volk.h>
#include <algorithm>

namespace gr::fading {
namespace {

constexpr float full_scale = 32768;

// Few enough samples to stay in cache, but threads need long calls to be worth waking.
constexpr std::size_t usual_piece = 16384;
constexpr std::size_t threaded_piece = 65536;

//! This loop vectorises, so the exact count is paid for only when it may be above zero.
bool touches_a_rail(const std::int16_t* parts, std::size_t count)
{
    std::int16_t low = 0;
    std::int16_t high = 0;
    for (std::size_t i = 0; i < count; ++i) {
        low = std::min(low, parts[i]);
        high = std::max(high, parts[i]);
    }
    return low == INT16_MIN || high == INT16_MAX;
}

std::size_t count_saturated(const dsp::complex* samples, std::size_t count)
{
    constexpr float low = (INT16_MIN - 0.5F) / full_scale;
    constexpr float high = (INT16_MAX + 0.5F) / full_scale;
    return static_cast<std::size_t>(std::count_if(samples, samples + count, [](dsp::complex x) {
        return std::min(x.real(), x.imag()) < low || std::max(x.real(), x.imag()) >= high;
    }));
}

} // namespace

sc16_ports::sc16_ports(const dsp::channel_spec& spec)
    : d_interpolation(spec.interpolation),
      d_piece(spec.threads > 1 ? threaded_piece : usual_piece),
      d_inputs(spec.num_inputs()),
      d_outputs(spec.num_outputs()),
      d_floats(spec.num_inputs() + spec.num_outputs())
{
    const std::size_t stride = dsp::round_up(d_piece + d_interpolation, dsp::padding);
    d_storage.resize(stride * d_floats.size());
    for (std::size_t port = 0; port < d_floats.size(); ++port) {
        d_floats[port] = &d_storage[port * stride];
    }
}

void sc16_ports::attach(const gr_vector_const_void_star& inputs, const gr_vector_void_star& outputs)
{
    d_inputs = inputs;
    d_outputs = outputs;
}

std::size_t
sc16_ports::process(const dsp::engine::access& stream, std::size_t first, std::size_t count)
{
    std::size_t bad = 0;
    for (const std::size_t end = first + count; first < end;) {
        const std::size_t length = std::min(end - first, d_piece);
        // A piece may start among the outputs of one symbol.
        const std::size_t offset = first % d_interpolation;
        read(first / d_interpolation, dsp::divide_up(offset + length, d_interpolation));
        bad += stream->process(d_floats.data(), &d_floats[d_inputs.size()], offset, length);
        write(offset, first, length);
        first += length;
    }
    return bad;
}

void sc16_ports::read(std::size_t first_item, std::size_t count)
{
    for (std::size_t input = 0; input < d_inputs.size(); ++input) {
        volk_16i_s32f_convert_32f(reinterpret_cast<float*>(d_floats[input]),
                                  static_cast<const std::int16_t*>(d_inputs[input]) +
                                      2 * first_item,
                                  full_scale,
                                  static_cast<unsigned>(2 * count));
    }
}

void sc16_ports::write(std::size_t offset, std::size_t first, std::size_t count)
{
    for (std::size_t output = 0; output < d_outputs.size(); ++output) {
        const dsp::complex* samples = d_floats[d_inputs.size() + output] + offset;
        std::int16_t* parts = static_cast<std::int16_t*>(d_outputs[output]) + 2 * first;
        volk_32f_s32f_convert_16i(parts,
                                  reinterpret_cast<const float*>(samples),
                                  full_scale,
                                  static_cast<unsigned>(2 * count));
        d_saturated += touches_a_rail(parts, 2 * count) ? count_saturated(samples, count) : 0;
    }
}

} // namespace gr::fading
