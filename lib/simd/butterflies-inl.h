// SPDX-License-Identifier: GPL-3.0-or-later
// The stages of an FFT on vectors that are in registers, and their twiddle factors. The stage of a
// `span` pairs the items that are half of that span apart.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

template <std::size_t Count>
using cvecs = std::array<cvec, Count>;

//! Calls step(0), step(1) and so on, with indices that are constants, so arrays stay in registers.
template <std::size_t Count, typename Step>
HWY_INLINE void unrolled(const Step& step)
{
    if constexpr (Count > 0) {
        unrolled<Count - 1>(step);
        step(std::integral_constant<std::size_t, Count - 1>{});
    }
}

// The twiddle table is packed, shortest span first. With w = exp(-j 2 pi / span), a span has w^k
// for its first half, and then w^3k for its first quarter. One of up to two vectors has only a
// vector of w^k, in which k repeats every half span.
HWY_INLINE std::size_t twiddles_of_span(std::size_t span)
{
    if (span > 2 * lanes) {
        return lanes * static_cast<std::size_t>(__builtin_ctzll(2 * lanes)) +
               (span - 4 * lanes) / 4 * 3;
    }
    return lanes * static_cast<std::size_t>(__builtin_ctzll(span / 2));
}

inline buffer<float> fft_twiddles(std::size_t size)
{
    buffer<float> table(2 * twiddles_of_span(2 * size));
    for (std::size_t span = 2; span <= size; span *= 2) {
        const std::size_t first = twiddles_of_span(span);
        for (std::size_t k = 0; first + k < twiddles_of_span(2 * span); ++k) {
            const bool is_cube = k >= std::max(span / 2, lanes);
            const auto power = static_cast<double>((is_cube ? 3 : 1) * (k % (span / 2)));
            const double angle = -2 * M_PI * power / static_cast<double>(span);
            float* packed = &table[2 * (first + k) - k % lanes];
            packed[0] = static_cast<float>(std::cos(angle));
            packed[lanes] = static_cast<float>(std::sin(angle));
        }
    }
    return table;
}

HWY_INLINE void plain_butterfly(cvec& a, cvec& b)
{
    const cvec difference = sub(a, b);
    a = add(a, b);
    // GCC copies a whole cvec through memory, in halves, which stalls the next load.
    b = { difference.re, difference.im };
}

HWY_INLINE void forward_butterfly(cvec& a, cvec& b, cvec twiddle)
{
    plain_butterfly(a, b);
    b = mul(b, twiddle);
}

//! Two forward stages at once, which saves a product.
HWY_INLINE void forward_radix4(cvec& a, cvec& b, cvec& c, cvec& d, cvec w, cvec w2, cvec w3)
{
    plain_butterfly(a, c);
    plain_butterfly(b, d);
    forward_butterfly(a, b, w2);
    const cvec lower{ hn::Add(c.re, d.im), hn::Sub(c.im, d.re) };
    d = mul(cvec{ hn::Sub(c.re, d.im), hn::Add(c.im, d.re) }, w3);
    c = mul(lower, w);
}

//! Undoes a forward_butterfly, and doubles. Finding b from the new a takes six operations, not
//! eight.
HWY_INLINE void inverse_butterfly(cvec& a, cvec& b, cvec twiddle)
{
    const vec re = hn::MulAdd(b.im, twiddle.im, hn::MulAdd(b.re, twiddle.re, a.re));
    const vec im = hn::NegMulAdd(b.re, twiddle.im, hn::MulAdd(b.im, twiddle.re, a.im));
    b = { hn::MulSub(a.re, splat(2.0F), re), hn::MulSub(a.im, splat(2.0F), im) };
    a = { re, im };
}

/*!
 * All the stages within each run of `Radix` vectors, which stand `stride` items apart in their
 * span, from its item k.
 */
template <bool Forward, std::size_t Radix, std::size_t Count>
HWY_INLINE void
vector_stages(cvecs<Count>& x, const float* twiddles, std::size_t stride, std::size_t k)
{
    constexpr std::size_t distance = Radix / 2;
    const float* own = twiddles + 2 * twiddles_of_span(Radix * stride);
    if constexpr (Forward && Radix == 4) {
        const cvec w = load_packed(own, k);
        const cvec w2 = load_packed(twiddles, twiddles_of_span(2 * stride) + k);
        const cvec w3 = load_packed(own, 2 * stride + k);
        unrolled<Count / 4>([&](auto run) HWY_ATTR {
            constexpr std::size_t i = 4 * run;
            forward_radix4(x[i], x[i + 1], x[i + 2], x[i + 3], w, w2, w3);
        });
    } else {
        if constexpr (!Forward && distance > 1) {
            vector_stages<Forward, distance>(x, twiddles, stride, k);
        }
        unrolled<Count / 2>([&](auto pair) HWY_ATTR {
            constexpr std::size_t i = pair / distance * Radix + pair % distance;
            const cvec twiddle = load_packed(own, k + pair % distance * stride);
            (Forward ? forward_butterfly : inverse_butterfly)(x[i], x[i + distance], twiddle);
        });
        if constexpr (Forward && distance > 1) {
            vector_stages<Forward, distance>(x, twiddles, stride, k);
        }
    }
}

/*!
 * Of each two lanes `Distance` apart, in either vector, puts the lower in `a` and the upper in the
 * same lane of `b`. Doing it twice undoes it.
 */
template <std::size_t Distance, typename V>
HWY_INLINE void exchange([[maybe_unused]] V& a, [[maybe_unused]] V& b)
{
#if HWY_TARGET != HWY_SCALAR
    const hn::DFromV<V> d;
    const V old_a = a;
    if constexpr (2 * Distance == lanes) {
        a = hn::ConcatLowerLower(d, b, old_a);
        b = hn::ConcatUpperUpper(d, b, old_a);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    } else if constexpr (Distance == 4) {
        a = pick_lanes<0, 1, 2, 3, 16, 17, 18, 19, 8, 9, 10, 11, 24, 25, 26, 27>(old_a, b);
        b = pick_lanes<4, 5, 6, 7, 20, 21, 22, 23, 12, 13, 14, 15, 28, 29, 30, 31>(old_a, b);
    } else if constexpr (Distance == 1) {
        a = pick_lanes<0, 16, 2, 18, 4, 20, 6, 22, 8, 24, 10, 26, 12, 28, 14, 30>(old_a, b);
        b = pick_lanes<1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31>(old_a, b);
#endif
    } else if constexpr (Distance == 2) {
        const hn::Repartition<std::uint64_t, decltype(d)> pairs;
        a = hn::BitCast(d, hn::InterleaveLower(hn::BitCast(pairs, old_a), hn::BitCast(pairs, b)));
        b = hn::BitCast(
            d, hn::InterleaveUpper(pairs, hn::BitCast(pairs, old_a), hn::BitCast(pairs, b)));
    } else {
        a = hn::OddEven(hn::DupEven(b), old_a);
        b = hn::OddEven(b, hn::DupOdd(old_a));
    }
#endif
}

//! All the stages within the lanes of each pair of vectors, for distances up to `Distance`.
template <bool Forward, std::size_t Distance = lanes / 2, std::size_t Count>
HWY_INLINE void lane_stages([[maybe_unused]] cvecs<Count>& x,
                            [[maybe_unused]] const float* twiddles)
{
    if constexpr (Distance > 0) {
        if constexpr (!Forward) {
            lane_stages<Forward, Distance / 2>(x, twiddles);
        }
        unrolled<Count / 2>([&](auto pair) HWY_ATTR {
            cvec& a = x[2 * pair];
            cvec& b = x[2 * pair + 1];
            if constexpr (Forward) {
                exchange<Distance>(a.re, b.re);
                exchange<Distance>(a.im, b.im);
            }
            if constexpr (Distance == 1) {
                plain_butterfly(a, b);
            } else {
                const cvec twiddle = load_packed(twiddles, twiddles_of_span(2 * Distance));
                (Forward ? forward_butterfly : inverse_butterfly)(a, b, twiddle);
            }
            if constexpr (!Forward) {
                exchange<Distance>(a.re, b.re);
                exchange<Distance>(a.im, b.im);
            }
        });
        if constexpr (Forward) {
            lane_stages<Forward, Distance / 2>(x, twiddles);
        }
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
