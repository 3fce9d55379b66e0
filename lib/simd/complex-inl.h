// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors of complex numbers, with real and imaginary parts apart so that products need no
// shuffles. Included by kernels.cc once for each instruction set.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using float_tag = hn::CappedTag<float, 16>;
using vec = hn::Vec<float_tag>;
constexpr float_tag df;
constexpr std::size_t lanes = hn::MaxLanes(df);

struct cvec {
    vec re;
    vec im;
};

HWY_INLINE vec splat(float value) { return hn::Set(df, value); }
HWY_INLINE cvec splat(complex value) { return { splat(value.real()), splat(value.imag()) }; }
HWY_INLINE cvec zeros() { return { hn::Zero(df), hn::Zero(df) }; }

HWY_INLINE cvec add(cvec a, cvec b) { return { hn::Add(a.re, b.re), hn::Add(a.im, b.im) }; }
HWY_INLINE cvec sub(cvec a, cvec b) { return { hn::Sub(a.re, b.re), hn::Sub(a.im, b.im) }; }
HWY_INLINE cvec mul(cvec a, vec b) { return { hn::Mul(a.re, b), hn::Mul(a.im, b) }; }

HWY_INLINE cvec mul(cvec a, cvec b)
{
    return { hn::NegMulAdd(a.im, b.im, hn::Mul(a.re, b.re)),
             hn::MulAdd(a.im, b.re, hn::Mul(a.re, b.im)) };
}

//! a times the conjugate of b
HWY_INLINE cvec mul_conj(cvec a, cvec b)
{
    return { hn::MulAdd(a.im, b.im, hn::Mul(a.re, b.re)),
             hn::NegMulAdd(a.re, b.im, hn::Mul(a.im, b.re)) };
}

HWY_INLINE cvec mul_add(cvec a, vec b, cvec sum)
{
    return { hn::MulAdd(a.re, b, sum.re), hn::MulAdd(a.im, b, sum.im) };
}

HWY_INLINE cvec mul_add(cvec a, cvec b, cvec sum)
{
    return { hn::NegMulAdd(a.im, b.im, hn::MulAdd(a.re, b.re, sum.re)),
             hn::MulAdd(a.im, b.re, hn::MulAdd(a.re, b.im, sum.im)) };
}

HWY_INLINE complex sum_of_lanes(cvec a)
{
    return { hn::GetLane(hn::SumOfLanes(df, a.re)), hn::GetLane(hn::SumOfLanes(df, a.im)) };
}

HWY_INLINE const float* floats(const complex* items)
{
    return reinterpret_cast<const float*>(items);
}

HWY_INLINE float* floats(complex* items) { return reinterpret_cast<float*>(items); }

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
/*!
 * Lane i of the result is lane Sources[i] of `a` followed by `b`. AVX-512 does it in one
 * instruction, for which Highway 1.0.3 has no name.
 */
template <int... Sources>
HWY_INLINE vec pick_lanes(vec a, vec b)
{
    alignas(sizeof(vec)) static constexpr std::array<int, lanes> sources{ Sources... };
    return vec{ _mm512_permutex2var_ps(a.raw, _mm512_load_si512(sources.data()), b.raw) };
}
#endif

HWY_INLINE cvec load(const complex* items)
{
    cvec value = zeros();
    hn::LoadInterleaved2(df, floats(items), value.re, value.im);
    return value;
}

HWY_INLINE void store(cvec value, complex* items)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    const vec re = value.re;
    const vec im = value.im;
    const vec low = pick_lanes<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(re, im);
    const vec high =
        pick_lanes<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(re, im);
    hn::StoreU(low, df, floats(items));
    hn::StoreU(high, df, floats(items) + lanes);
#else
    hn::StoreInterleaved2(value.re, value.im, df, floats(items));
#endif
}

//! GCC would load a vector again for each use, and loads are scarcer than registers.
HWY_INLINE vec load_once(const float* items)
{
    vec value = hn::LoadU(df, items);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    asm("" : "+v"(value.raw));
#endif
    return value;
}

//! The vector that starts at item `index`, a multiple of `lanes`, of a packed array.
HWY_INLINE cvec load_packed(const float* packed, std::size_t index)
{
    return { load_once(packed + 2 * index), load_once(packed + 2 * index + lanes) };
}

HWY_INLINE void store_packed(cvec value, float* packed, std::size_t index)
{
    hn::StoreU(value.re, df, packed + 2 * index);
    hn::StoreU(value.im, df, packed + 2 * index + lanes);
}

//! index, index + 1, and so on
HWY_INLINE vec counting_from(std::size_t index)
{
    return hn::Add(hn::Iota(df, 0.0F), splat(static_cast<float>(static_cast<int>(index))));
}

HWY_INLINE vec weights_from(ramp weight, std::size_t index)
{
    return hn::MulAdd(counting_from(index), splat(weight.step), splat(weight.first));
}

/*!
 * Sets exactly `count` items of a stream, a vector at a time, to next(index, old items). The old
 * items are zero unless `read`. The tail goes through the same arithmetic as the body.
 */
template <typename Next>
HWY_INLINE void update_stream(complex* out, std::size_t count, bool read, const Next& next)
{
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
        store(next(i, read ? load(out + i) : zeros()), out + i);
    }
    if (i < count) {
        std::array<complex, lanes> tail{};
        std::copy_n(out + i, read ? count - i : 0, tail.data());
        store(next(i, load(tail.data())), tail.data());
        std::copy_n(tail.data(), count - i, out + i);
    }
}

//! The polynomial with these coefficients, highest power first.
template <typename... Rest>
HWY_INLINE vec polynomial(vec x, float highest, Rest... rest)
{
    vec sum = splat(highest);
    ((sum = hn::MulAdd(sum, x, splat(rest))), ...);
    return sum;
}

//! exp(j 2 pi cycles), to 4e-7: Taylor series of the half angle, then the double-angle rule.
HWY_INLINE cvec cisoid(vec cycles)
{
    const vec x = hn::Mul(hn::Sub(cycles, hn::Round(cycles)), splat(3.14159265F));
    const vec x2 = hn::Mul(x, x);
    const vec sine = hn::Mul(
        x, polynomial(x2, -1.F / 39916800, 1.F / 362880, -1.F / 5040, 1.F / 120, -1.F / 6, 1.F));
    const vec cosine = polynomial(
        x2, 1.F / 479001600.F, -1.F / 3628800, 1.F / 40320, -1.F / 720, 1.F / 24, -0.5F, 1.F);
    const vec twice_sine = hn::Add(sine, sine);
    return { hn::NegMulAdd(twice_sine, sine, splat(1.0F)), hn::Mul(twice_sine, cosine) };
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
