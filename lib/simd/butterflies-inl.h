// SPDX-License-Identifier: GPL-3.0-or-later
// The steps of an FFT on vectors that are in registers. A forward step of radix R is a DFT of R
// vectors, left in bit-reversed order, and then a twiddle factor on each but the first. An inverse
// step undoes it, and multiplies by R.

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

constexpr std::size_t bit_reversed(std::size_t index, std::size_t count)
{
    return count == 1 ? 0 : index % 2 * count / 2 + bit_reversed(index / 2, count / 2);
}

//! a and b become a + w b and a - w b, where w is `Eighths` of a turn, backwards if `Forward`.
template <bool Forward, std::size_t Eighths>
HWY_INLINE void butterfly(cvec& a, cvec& b)
{
    // Exchanging real and imaginary parts reverses every turn.
    vec& ax = Forward ? a.im : a.re;
    vec& ay = Forward ? a.re : a.im;
    vec& bx = Forward ? b.im : b.re;
    vec& by = Forward ? b.re : b.im;
    const vec x = Eighths % 2 == 0 ? bx : hn::Sub(bx, by);
    const vec y = Eighths % 2 == 0 ? by : hn::Add(bx, by);
    const auto plus = [](vec sum, vec part) HWY_ATTR {
        return Eighths % 2 == 0 ? hn::Add(sum, part) : hn::MulAdd(part, splat(M_SQRT1_2), sum);
    };
    const auto minus = [](vec sum, vec part) HWY_ATTR {
        return Eighths % 2 == 0 ? hn::Sub(sum, part) : hn::NegMulAdd(part, splat(M_SQRT1_2), sum);
    };
    bx = Eighths < 2 ? minus(ax, x) : plus(ax, y);
    by = minus(ay, Eighths < 2 ? y : x);
    ax = Eighths < 2 ? plus(ax, x) : minus(ax, y);
    ay = plus(ay, Eighths < 2 ? y : x);
}

//! The same for the conjugate of any w. Finding b from the new a takes six operations, not eight.
HWY_INLINE void twiddled_butterfly(cvec& a, cvec& b, cvec w)
{
    const vec re = hn::MulAdd(b.im, w.im, hn::MulAdd(b.re, w.re, a.re));
    const vec im = hn::NegMulAdd(b.re, w.im, hn::MulAdd(b.im, w.re, a.im));
    b = { hn::MulSub(a.re, splat(2.0F), re), hn::MulSub(a.im, splat(2.0F), im) };
    a = { re, im };
}

//! One step on each run of `Radix` vectors. `twiddles` is Radix - 1 packed vectors, or nullptr.
template <bool Forward, std::size_t Radix, std::size_t Count, typename Twiddles>
HWY_INLINE void radix_step(cvecs<Count>& x, [[maybe_unused]] Twiddles twiddles)
{
    constexpr bool twiddled = !std::is_null_pointer_v<Twiddles>;
    unrolled<__builtin_ctzll(Radix)>([&](auto stage) HWY_ATTR {
        constexpr std::size_t distance = Forward ? Radix / 2 >> stage : std::size_t{ 1 } << stage;
        unrolled<Count / 2>([&](auto pair) HWY_ATTR {
            constexpr std::size_t i = pair / distance * 2 * distance + pair % distance;
            constexpr std::size_t place = i % Radix;
            cvec& a = x[i];
            cvec& b = x[i + distance];
            if constexpr (Forward) {
                butterfly<true, bit_reversed(place / (2 * distance), 4)>(a, b);
            } else if constexpr (!twiddled || distance > 1) {
                butterfly<false, place % distance * 4 / distance>(a, b);
            }
            if constexpr (twiddled && distance == 1) {
                if constexpr (place > 0) {
                    const cvec w = load_packed(twiddles, (place - 1) * lanes);
                    a = Forward ? mul(a, w) : mul_conj(a, w);
                }
                if constexpr (Forward) {
                    b = mul(b, load_packed(twiddles, place * lanes));
                } else {
                    twiddled_butterfly(a, b, load_packed(twiddles, place * lanes));
                }
            }
        });
    });
}

/*!
 * Swaps one bit of the lanes' index with the choice between `a` and `b`, by the cheapest shuffles
 * that there are. With a `Distance` of 1 or 2 it works within blocks of four lanes: forward it
 * takes out their higher bit and moves the lower up in its place. Otherwise it takes out the bit of
 * that value.
 */
template <bool Forward, std::size_t Distance, typename V>
HWY_INLINE void exchange([[maybe_unused]] V& a, [[maybe_unused]] V& b)
{
#if HWY_TARGET != HWY_SCALAR
    const hn::DFromV<V> d;
    const V old_a = a;
    if constexpr (Distance <= 2 && Forward) {
        a = hn::InterleaveLower(old_a, b);
        b = hn::InterleaveUpper(d, old_a, b);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    } else if constexpr (Distance <= 2) {
        a = V{ _mm512_shuffle_ps(old_a.raw, b.raw, 0x88) };
        b = V{ _mm512_shuffle_ps(old_a.raw, b.raw, 0xDD) };
    } else if constexpr (Distance == 4) {
        a = pick_lanes<0, 1, 2, 3, 16, 17, 18, 19, 8, 9, 10, 11, 24, 25, 26, 27>(old_a, b);
        b = pick_lanes<4, 5, 6, 7, 20, 21, 22, 23, 12, 13, 14, 15, 28, 29, 30, 31>(old_a, b);
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
    } else if constexpr (Distance <= 2) {
        a = V{ _mm256_shuffle_ps(old_a.raw, b.raw, 0x88) };
        b = V{ _mm256_shuffle_ps(old_a.raw, b.raw, 0xDD) };
#else
    } else if constexpr (Distance <= 2) {
        a = hn::ConcatEven(d, b, old_a);
        b = hn::ConcatOdd(d, b, old_a);
#endif
    } else {
        a = hn::ConcatLowerLower(d, b, old_a);
        b = hn::ConcatUpperUpper(d, b, old_a);
    }
#endif
}

//! Samples in "shuffled" lanes, which saves crossing blocks: the top bit of their index is second.
HWY_INLINE cvec load_shuffled(const complex* items)
{
    cvec value = load_packed(floats(items), 0);
    exchange<false, 1>(value.re, value.im);
    return value;
}

HWY_INLINE void store_shuffled(cvec value, complex* items)
{
    exchange<true, 1>(value.re, value.im);
    store_packed(value, floats(items), 0);
}

//! Which sample each shuffled lane holds.
HWY_INLINE vec shuffled_places()
{
    vec low = counting_from(0);
    vec high = counting_from(lanes);
    exchange<false, 1>(low, high);
    return hn::Mul(low, splat(0.5F));
}

//! Exchanges the lanes' bit that stands for `Samples` apart, between vectors `Apart` apart.
template <bool Forward, std::size_t Samples, std::size_t Apart, std::size_t Count>
HWY_INLINE void exchange_all(cvecs<Count>& x)
{
    constexpr std::size_t distance = Samples == lanes / 2 ? 1 : 2 * Samples;
    unrolled<Count / 2>([&](auto pair) HWY_ATTR {
        constexpr std::size_t i = pair / Apart * 2 * Apart + pair % Apart;
        exchange<Forward, distance>(x[i].re, x[i + Apart].re);
        exchange<Forward, distance>(x[i].im, x[i + Apart].im);
    });
}

//! Brings the samples that a step over `Span` lanes combines into a run of `Radix` vectors.
template <bool Forward, std::size_t Span, std::size_t Radix, std::size_t Count>
HWY_INLINE void gather_lanes(cvecs<Count>& x)
{
    if constexpr (Radix > 1 && Forward) {
        exchange_all<true, Span / 2, Radix / 2>(x);
        gather_lanes<true, Span / 2, Radix / 2>(x);
    } else if constexpr (Radix > 1) {
        gather_lanes<false, Span / 2, Radix / 2>(x);
        exchange_all<false, Span / 2, Radix / 2>(x);
    }
}

//! The steps within the lanes: one of radix lanes / 4, and one of radix 4 that has no twiddles.
template <std::size_t Count>
HWY_INLINE void forward_lane_steps([[maybe_unused]] cvecs<Count>& x,
                                   [[maybe_unused]] const float* twiddles)
{
    if constexpr (lanes > 1) {
        gather_lanes<true, lanes, lanes / 4>(x);
        radix_step<true, lanes / 4>(x, twiddles);
        gather_lanes<true, 4, 4>(x);
        radix_step<true, 4>(x, nullptr);
    }
}

//! Undoes the second of those.
template <std::size_t Count>
HWY_INLINE void inverse_low_step([[maybe_unused]] cvecs<Count>& x)
{
    if constexpr (lanes > 1) {
        radix_step<false, 4>(x, nullptr);
        gather_lanes<false, 4, 4>(x);
    }
}

//! And then the first.
template <std::size_t Count>
HWY_INLINE void inverse_high_step([[maybe_unused]] cvecs<Count>& x,
                                  [[maybe_unused]] const float* twiddles)
{
    if constexpr (lanes > 1) {
        radix_step<false, lanes / 4>(x, twiddles);
        gather_lanes<false, lanes, lanes / 4>(x);
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
