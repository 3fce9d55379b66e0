// SPDX-License-Identifier: GPL-3.0-or-later
// Kernels that evaluate faders. kernels.h has their contracts.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

//! Hundreds of faders outgrow the caches, and the CPU is slow to follow such short rows.
HWY_INLINE void prefetch_next_fader(const float* noise_real, const float* noise_imag, std::size_t k)
{
    __builtin_prefetch(noise_real + k + 2 * (noise_imag - noise_real), 0, 2);
    __builtin_prefetch(noise_imag + k + 2 * (noise_imag - noise_real), 0, 2);
}

//! Four neighbouring outputs keep their sums in flight together. They share each load of complex
//! taps. With real ones they share the noise instead, and the ends of the filter are done apart.
HWY_FLATTEN inline void shape_noise(const float* noise_real,
                                    const float* noise_imag,
                                    const float* taps_real,
                                    const float* taps_imag,
                                    std::size_t num_taps,
                                    std::size_t stride,
                                    complex* points)
{
    const auto noise_at = [&](std::size_t k) HWY_ATTR {
        return cvec{ load_once(noise_real + k), load_once(noise_imag + k) };
    };
    cvecs<shaped_at_once> sums{};
    unrolled<shaped_at_once>([&](auto i) HWY_ATTR { sums[i].re = sums[i].im = hn::Zero(df); });
    if (taps_imag != nullptr) {
        for (std::size_t k = 0; k < num_taps; k += lanes) {
            prefetch_next_fader(noise_real, noise_imag, k);
            const cvec taps{ load_once(taps_real + k), load_once(taps_imag + k) };
            unrolled<shaped_at_once>(
                [&](auto i) HWY_ATTR { sums[i] = mul_add(noise_at(k + i), taps, sums[i]); });
        }
    } else {
        constexpr std::size_t edge = std::max(lanes, shaped_at_once);
        for (std::size_t k = edge; k < num_taps; k += lanes) {
            prefetch_next_fader(noise_real, noise_imag, k);
            const cvec noise = noise_at(k);
            unrolled<shaped_at_once>([&](auto i) HWY_ATTR {
                sums[i] = mul_add(noise, load_once(taps_real + k - i), sums[i]);
            });
        }
        for (std::size_t k = 0; k < edge; k += lanes) {
            unrolled<shaped_at_once>([&](auto i) HWY_ATTR {
                const auto early = hn::Lt(counting_from(k + i), splat(edge));
                const std::size_t late = num_taps - edge + k;
                const vec head = hn::IfThenElseZero(early, hn::LoadU(df, taps_real + k));
                const vec tail = hn::IfThenZeroElse(early, hn::LoadU(df, taps_real + late));
                sums[i] = mul_add(noise_at(k + i), head, sums[i]);
                sums[i] = mul_add(noise_at(late + i), tail, sums[i]);
            });
        }
    }
    unrolled<shaped_at_once>([&](auto i) HWY_ATTR { points[i * stride] = sum_of_lanes(sums[i]); });
}

//! The weights of a quintic B-spline's six points, at `t` between the middle two.
HWY_INLINE std::array<vec, 6> spline_weights(vec t)
{
    std::array<vec, 6> weights{};
    const auto side = [](vec u, vec& near, vec& middle, vec& far) HWY_ATTR {
        constexpr float unit = 1.F / 120;
        near = polynomial(u, 10 * unit, -20 * unit, -20 * unit, 20 * unit, 50 * unit, 26 * unit);
        middle = polynomial(u, -5 * unit, 5 * unit, 10 * unit, 10 * unit, 5 * unit, unit);
        const vec square = hn::Mul(u, u);
        far = hn::Mul(hn::Mul(square, square), hn::Mul(u, splat(unit)));
    };
    side(t, weights[3], weights[4], weights[5]);
    side(hn::Sub(splat(1.0F), t), weights[2], weights[1], weights[0]);
    return weights;
}

//! The spline with a fader in each lane, for a position at a time.
HWY_INLINE void spline_across_faders(const complex* points,
                                     std::size_t faders,
                                     const float* positions,
                                     std::size_t count,
                                     complex* values)
{
    for (std::size_t i = 0; i < count; ++i) {
        const int piece = static_cast<int>(positions[i]);
        const auto weights = spline_weights(splat(positions[i] - static_cast<float>(piece)));
        for (std::size_t first = 0; first < faders; first += lanes) {
            cvec sum = zeros();
            unrolled<6>([&](auto k) HWY_ATTR {
                // Real weights treat both parts alike, so the floats need no separating.
                const float* row = floats(points + (piece + k) * faders + first);
                sum = mul_add(load_packed(row, 0), weights[k], sum);
            });
            std::array<complex, lanes> own{};
            store_packed(sum, floats(count == 1 ? values + first : own.data()), 0);
            for (std::size_t lane = 0; count > 1 && lane < std::min(faders - first, lanes);
                 ++lane) {
                values[(first + lane) * count + i] = own[lane];
            }
        }
    }
}

HWY_FLATTEN inline void spline(const complex* points,
                               std::size_t faders,
                               const float* positions,
                               std::size_t count,
                               complex* values)
{
    if (count <= std::min<std::size_t>(faders, 8)) {
        spline_across_faders(points, faders, positions, count, values);
        return;
    }
    for (std::size_t fader = 0; fader < faders; ++fader) {
        for (std::size_t i = 0; i < count;) {
            const int piece = static_cast<int>(positions[i]);
            const vec t = hn::Sub(hn::LoadU(df, positions + i), splat(static_cast<float>(piece)));
            const auto weights = spline_weights(t);
            cvec sum = zeros();
            unrolled<6>([&](auto k) HWY_ATTR {
                sum = mul_add(splat(points[(piece + k) * faders + fader]), weights[k], sum);
            });
            store(sum, values + fader * count + i);
            // Lanes that belong to the next piece are done again with its points.
            i += hn::CountTrue(df, hn::And(hn::Lt(t, splat(1.0F)), hn::FirstN(df, count - i)));
        }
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
