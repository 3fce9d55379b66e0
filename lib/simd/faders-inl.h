// SPDX-License-Identifier: GPL-3.0-or-later
// Kernels that evaluate faders. kernels.h has their contracts.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

//! Neighbouring outputs share each load of the taps, and keep their sums in flight together.
template <std::size_t Outputs>
HWY_INLINE void shape_outputs(const float* noise_real,
                              const float* noise_imag,
                              const float* taps_real,
                              const float* taps_imag,
                              std::size_t num_taps,
                              complex* results)
{
    constexpr std::size_t chains = 4 / Outputs;
    std::array<cvec, 4> sums{};
    sums.fill(zeros());
    for (std::size_t k = 0; k < num_taps; k += chains * lanes) {
        for (std::size_t s = 0; s < 4; ++s) {
            const std::size_t tap = k + (s % chains) * lanes;
            const std::size_t item = tap + s / chains;
            sums[s] =
                mul_add(cvec{ hn::LoadU(df, noise_real + item), hn::LoadU(df, noise_imag + item) },
                        cvec{ hn::LoadU(df, taps_real + tap), hn::LoadU(df, taps_imag + tap) },
                        sums[s]);
        }
    }
    for (std::size_t output = 0; output < Outputs; ++output) {
        cvec total = zeros();
        for (std::size_t s = 0; s < chains; ++s) {
            total = add(total, sums[output * chains + s]);
        }
        results[output] = sum_of_lanes(total);
    }
}

inline void shape_noise(const float* noise_real,
                        const float* noise_imag,
                        std::size_t count,
                        const float* taps_real,
                        const float* taps_imag,
                        std::size_t num_taps,
                        complex* sums)
{
    std::size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        shape_outputs<4>(noise_real + i, noise_imag + i, taps_real, taps_imag, num_taps, sums + i);
    }
    for (; i < count; ++i) {
        shape_outputs<1>(noise_real + i, noise_imag + i, taps_real, taps_imag, num_taps, sums + i);
    }
}

//! The part of a quintic B-spline that comes from the three points on the side of `t` = 1.
HWY_INLINE cvec half_spline(vec t, complex near, complex middle, complex far, cvec sum)
{
    sum = mul_add(splat(near), polynomial(t, 10.F, -20.F, -20.F, 20.F, 50.F, 26.F), sum);
    sum = mul_add(splat(middle), polynomial(t, -5.F, 5.F, 10.F, 10.F, 5.F, 1.F), sum);
    const vec t2 = hn::Mul(t, t);
    return mul_add(splat(far), hn::Mul(hn::Mul(t2, t2), t), sum);
}

inline void
spline(const complex* points, const float* positions, std::size_t count, complex* values)
{
    for (std::size_t i = 0; i < count;) {
        const int piece = static_cast<int>(positions[i]);
        const complex* p = points + piece;
        const vec t = hn::Sub(hn::LoadU(df, positions + i), splat(static_cast<float>(piece)));
        cvec sum = half_spline(t, p[3], p[4], p[5], zeros());
        sum = half_spline(hn::Sub(splat(1.0F), t), p[2], p[1], p[0], sum);
        store(mul(sum, splat(1.F / 120)), values + i);
        // Lanes that belong to the next piece are done again with its points.
        i += hn::CountTrue(df, hn::And(hn::Lt(t, splat(1.0F)), hn::FirstN(df, count - i)));
    }
}

inline void sum_rays(const float* cycles,
                     const float* rates,
                     std::size_t num_rays,
                     const float* times,
                     std::size_t count,
                     complex* sums)
{
    const float amplitude = 1 / std::sqrt(static_cast<float>(num_rays));
    // The lanes take rays or times, whichever fills them better.
    if (count * (divide_up(num_rays, lanes) + 1) < num_rays * divide_up(count, lanes)) {
        for (std::size_t i = 0; i < count; ++i) {
            cvec sum = zeros();
            for (std::size_t r = 0; r < num_rays; r += lanes) {
                const cvec rays = cisoid(hn::MulAdd(
                    hn::LoadU(df, rates + r), splat(times[i]), hn::LoadU(df, cycles + r)));
                const auto used = hn::FirstN(df, num_rays - r);
                sum = add(sum,
                          { hn::IfThenElseZero(used, rays.re), hn::IfThenElseZero(used, rays.im) });
            }
            sums[i] = sum_of_lanes(sum) * amplitude;
        }
        return;
    }
    for (std::size_t i = 0; i < count; i += lanes) {
        const vec time = hn::LoadU(df, times + i);
        cvec sum = zeros();
        for (std::size_t r = 0; r < num_rays; ++r) {
            sum = add(sum, cisoid(hn::MulAdd(splat(rates[r]), time, splat(cycles[r]))));
        }
        store(mul(sum, splat(amplitude)), sums + i);
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
