// SPDX-License-Identifier: GPL-3.0-or-later
// Kernels that filter and scale streams. kernels.h has their contracts.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

inline std::size_t copy_within(const complex* in, std::size_t count, float largest, complex* copy)
{
    // As integers, sizes keep their order and NaN is the largest; so one test covers the whole
    // copy.
    const hn::RebindToSigned<float_tag> bits;
    const auto size_of = [&](vec parts) HWY_ATTR { return hn::BitCast(bits, hn::Abs(parts)); };
    auto most = hn::Zero(bits);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
        const cvec parts = load_packed(floats(in), i);
        most = hn::Max(most, hn::Max(size_of(parts.re), size_of(parts.im)));
        if (copy != nullptr) {
            store_packed(parts, floats(copy), i);
        }
    }
    if (!hn::AllFalse(bits, hn::Gt(most, size_of(splat(largest))))) {
        i = 0;
    }
    std::size_t bad = 0;
    for (; i < count; ++i) {
        const bool within = std::abs(in[i].real()) <= largest && std::abs(in[i].imag()) <= largest;
        if (copy != nullptr) {
            copy[i] = within ? in[i] : complex{};
        }
        bad += within ? 0 : 1;
    }
    return bad;
}

//! Real taps treat both parts of a sample alike, so the floats need no separating.
template <std::size_t Vectors>
HWY_INLINE void
filter_vectors(const float* window, const float* taps, std::size_t num_taps, float* filtered)
{
    std::array<vec, Vectors> sums{};
    sums.fill(hn::Zero(df));
    for (std::size_t k = 0; k < num_taps; ++k) {
        const vec tap = splat(taps[num_taps - 1 - k]);
        for (std::size_t v = 0; v < Vectors; ++v) {
            sums[v] = hn::MulAdd(hn::LoadU(df, window + 2 * k + v * lanes), tap, sums[v]);
        }
    }
    for (std::size_t v = 0; v < Vectors; ++v) {
        hn::StoreU(sums[v], df, filtered + v * lanes);
    }
}

inline void filter(const complex* window,
                   std::size_t count,
                   const float* taps,
                   std::size_t num_taps,
                   complex* filtered)
{
    std::size_t i = 0;
    for (; i + 4 * lanes <= count; i += 4 * lanes) {
        filter_vectors<8>(floats(window + i), taps, num_taps, floats(filtered + i));
    }
    for (; i < count; i += lanes) {
        filter_vectors<2>(floats(window + i), taps, num_taps, floats(filtered + i));
    }
}

inline void multiply_ramp(const complex* samples,
                          std::size_t count,
                          const complex& gain,
                          const complex& change,
                          ramp weight,
                          bool add,
                          complex* out)
{
    const cvec first = splat(gain);
    const cvec slope = splat(change);
    update_stream(out, count, add, [=](std::size_t i, cvec old) HWY_ATTR {
        return mul_add(load(samples + i), mul_add(slope, weights_from(weight, i), first), old);
    });
}

inline std::size_t multiply_ramp_finite(
    const complex* in, std::size_t count, complex gain, complex change, ramp weight, complex* out)
{
    const cvec first = splat(gain);
    const cvec slope = splat(change);
    vec poison = hn::Zero(df);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
        const cvec gains = mul_add(slope, weights_from(weight, i), first);
        const cvec product = mul_add(load(in + i), gains, zeros());
        // Both parts of a sample are in the real part of its product.
        poison = hn::Or(poison, hn::Mul(product.re, hn::Zero(df)));
        store(product, out + i);
    }
    if (!hn::AllFalse(df, hn::IsNaN(poison))) {
        i = 0;
    }
    std::size_t bad = 0;
    for (; i < count; i += lanes) {
        const std::size_t length = std::min(count - i, lanes);
        std::array<complex, lanes> finite{};
        bad += copy_within(in + i, length, std::numeric_limits<float>::max(), finite.data());
        multiply_ramp(finite.data(), length, gain, change, weight.from(i), false, out + i);
    }
    return bad;
}

inline void
multiply(const complex* samples, std::size_t count, const complex* gains, bool add, complex* out)
{
    update_stream(out, count, add, [=](std::size_t i, cvec old) HWY_ATTR {
        return mul_add(load(samples + i), load(gains + i), old);
    });
}

inline void scale(std::size_t count, float factor, complex* out)
{
    update_stream(
        out, count, true, [=](std::size_t, cvec old) HWY_ATTR { return mul(old, splat(factor)); });
}

inline void modulate(std::size_t count, const complex* factors, complex* out)
{
    update_stream(out, count, true, [=](std::size_t i, cvec old) HWY_ATTR {
        return mul(old, load(factors + i));
    });
}

inline void
expand_knots(const complex* knots, std::size_t count, std::size_t spacing, complex* gains)
{
    const ramp weight{ 0, 1 / static_cast<float>(spacing) };
    for (std::size_t knot = 0; knot < count; ++knot) {
        const cvec first = splat(knots[knot]);
        const cvec slope = splat(knots[knot + 1] - knots[knot]);
        // What spills past this knot's gains is overwritten by the next one's.
        for (std::size_t i = 0; i < spacing; i += lanes) {
            store(mul_add(slope, weights_from(weight, i), first), gains + knot * spacing + i);
        }
    }
}

inline void
sum_pulses(const pulse_slices& slices, const complex* gains, std::size_t stride, complex* taps)
{
    const float* pulses = slices.taps.data();
    const std::size_t* paths = slices.paths.data();
    std::size_t slice = 0;
    for (const std::size_t end : slices.ends) {
        cvec sum = zeros();
        for (; slice < end; ++slice) {
            const float* gain = floats(gains + paths[slice] * stride);
            const vec pulse = hn::LoadU(df, pulses + slice * lanes);
            sum = mul_add({ splat(gain[0]), splat(gain[1]) }, pulse, sum);
        }
        store(sum, taps);
        taps += lanes;
    }
}

inline void slope_taps(std::size_t count, float step, complex* earlier, complex* later)
{
    // Both parts of a tap have the same place.
    const vec places = hn::Floor(hn::Mul(counting_from(0), splat(0.5F)));
    for (std::size_t i = 0; i < 2 * count; i += lanes) {
        const vec first = hn::LoadU(df, floats(earlier) + i);
        const vec change = hn::Sub(hn::LoadU(df, floats(later) + i), first);
        const vec place = hn::Add(places, splat(static_cast<float>(static_cast<int>(i / 2))));
        hn::StoreU(change, df, floats(later) + i);
        hn::StoreU(hn::MulAdd(change, hn::Mul(place, splat(step)), first), df, floats(earlier) + i);
    }
}

inline void add_pulse(const blended_taps& pulse, complex gain, complex* taps)
{
    const cvec gains = splat(gain);
    const vec blend = splat(pulse.blend);
    for (std::size_t i = 0; i < pulse.count; i += lanes) {
        const vec lower = hn::LoadU(df, pulse.lower + i);
        const vec blended =
            hn::MulAdd(hn::Sub(hn::LoadU(df, pulse.upper + i), lower), blend, lower);
        store(mul_add(gains, blended, load(taps + i)), taps + i);
    }
}

inline void matrix_product(const complex* left,
                           std::size_t rows,
                           std::size_t inner,
                           const complex* right,
                           std::size_t columns,
                           complex* product)
{
    for (std::size_t row = 0; row < rows; ++row) {
        // What spills past this row is overwritten by the next.
        for (std::size_t column = 0; column < columns; column += lanes) {
            cvec sum = zeros();
            for (std::size_t k = 0; k < inner; ++k) {
                sum =
                    mul_add(splat(left[row * inner + k]), load(right + k * columns + column), sum);
            }
            store(sum, product + row * columns + column);
        }
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
