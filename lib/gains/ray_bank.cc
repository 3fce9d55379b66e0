// SPDX-License-Identifier: GPL-3.0-or-later
#include "ray_bank.h"

namespace gr::fading::dsp {

ray_bank::ray_bank(const source_spec& source, double clock_hz, const kernels& simd)
    : d_simd(simd),
      d_rays_per_fader(source.ray_hz.size() / source.num_faders()),
      d_exact_rates(source.ray_hz.size()),
      d_initial_phases(source.ray_hz.size()),
      d_rates(padded<float>(source.ray_hz.size())),
      d_phases(padded<float>(d_rays_per_fader))
{
    for (std::size_t ray = 0; ray < source.ray_hz.size(); ++ray) {
        d_exact_rates[ray] = fixed::ratio(source.ray_hz[ray], clock_hz);
        d_rates[ray] = static_cast<float>(source.ray_hz[ray] / clock_hz);
        d_initial_phases[ray] = fixed::from_double(source.ray_cycles[ray]).fraction();
    }
}

void ray_bank::evaluate(const clock_readings& clock, complex* gains)
{
    for (std::size_t first = 0; first < d_exact_rates.size(); first += d_rays_per_fader) {
        for (std::size_t ray = 0; ray < d_rays_per_fader; ++ray) {
            const fixed initial = fixed::from_parts(0, d_initial_phases[first + ray]);
            d_phases[ray] = (clock.first * d_exact_rates[first + ray] + initial).phase();
        }
        d_simd.sum_rays(
            d_phases.data(), &d_rates[first], d_rays_per_fader, clock.offsets, clock.count, gains);
        gains += clock.count;
    }
}

} // namespace gr::fading::dsp
