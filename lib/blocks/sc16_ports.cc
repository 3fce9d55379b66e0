// SPDX-License-Identifier: GPL-3.0-or-later
#include "sc16_ports.h"

#include <volk/volk.h>
#include <algorithm>

namespace gr::fading {
namespace {

constexpr float full_scale = 32768;

// Few enough samples to stay in cache, but threads need long calls to be worth waking.
constexpr std::size_t usual_call = 16384;
constexpr std::size_t threaded_call = 65536;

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
    : d_num_inputs(spec.num_inputs()),
      d_capacity(dsp::round_up(spec.threads > 1 ? threaded_call : usual_call, spec.interpolation)),
      d_ports(spec.num_inputs() + spec.num_outputs())
{
    const std::size_t stride = dsp::round_up(d_capacity, dsp::padding) + dsp::padding;
    d_storage.resize(stride * d_ports.size());
    for (std::size_t port = 0; port < d_ports.size(); ++port) {
        d_ports[port] = &d_storage[port * stride];
    }
}

void sc16_ports::read(const gr_vector_const_void_star& items, std::size_t count)
{
    for (std::size_t input = 0; input < items.size(); ++input) {
        volk_16i_s32f_convert_32f(reinterpret_cast<float*>(d_ports[input]),
                                  static_cast<const std::int16_t*>(items[input]),
                                  full_scale,
                                  static_cast<unsigned>(2 * count));
    }
}

std::size_t sc16_ports::write(const gr_vector_void_star& items, std::size_t count) const
{
    std::size_t saturated = 0;
    for (std::size_t output = 0; output < items.size(); ++output) {
        const dsp::complex* samples = outputs()[output];
        auto* parts = static_cast<std::int16_t*>(items[output]);
        volk_32f_s32f_convert_16i(parts,
                                  reinterpret_cast<const float*>(samples),
                                  full_scale,
                                  static_cast<unsigned>(2 * count));
        saturated += touches_a_rail(parts, 2 * count) ? count_saturated(samples, count) : 0;
    }
    return saturated;
}

} // namespace gr::fading
