// SPDX-License-Identifier: GPL-3.0-or-later
// Gaussian noise as a function of its index, so that a stream can start anywhere.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

using word_tag = hn::RebindToUnsigned<float_tag>;
using words = hn::Vec<word_tag>;
constexpr word_tag dw;

//! Every step of the cipher waits for the last, so several counters go through it side by side.
constexpr std::size_t strands = 4;
using strand_words = std::array<words, strands>;

template <int Rotation>
HWY_INLINE void threefry_round(strand_words& a, strand_words& b)
{
    for (std::size_t s = 0; s < strands; ++s) {
        a[s] = hn::Add(a[s], b[s]);
        b[s] = hn::Xor(hn::RotateRight<32 - Rotation>(b[s]), a[s]);
    }
}

template <int... Rotations>
HWY_INLINE void threefry_rounds(strand_words& a, strand_words& b)
{
    (threefry_round<Rotations>(a, b), ...);
}

/*!
 * Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy
 * as 1, 2, 3", 2011). It needs no wide multiply, so it fills any vector unit.
 */
HWY_INLINE void threefry(std::uint64_t key, strand_words& a, strand_words& b)
{
    const auto low = static_cast<std::uint32_t>(key);
    const auto high = static_cast<std::uint32_t>(key >> 32);
    const std::uint32_t parity = low ^ high ^ 0x1bd11bdaU;
    const auto inject = [&](std::uint32_t to_a, std::uint32_t to_b) HWY_ATTR {
        for (std::size_t s = 0; s < strands; ++s) {
            a[s] = hn::Add(a[s], hn::Set(dw, to_a));
            b[s] = hn::Add(b[s], hn::Set(dw, to_b));
        }
    };
    inject(low, high);
    threefry_rounds<13, 15, 26, 6>(a, b);
    inject(high, parity + 1);
    threefry_rounds<17, 29, 16, 24>(a, b);
    inject(parity, low + 2);
    threefry_rounds<13, 15, 26, 6>(a, b);
    inject(low, high + 3);
    threefry_rounds<17, 29, 16, 24>(a, b);
    inject(high, parity + 4);
    threefry_rounds<13, 15, 26, 6>(a, b);
    inject(parity, low + 5);
}

//! Exact for values below 2^24.
HWY_INLINE vec to_float(words value)
{
    return hn::ConvertTo(df, hn::BitCast(hn::RebindToSigned<float_tag>(), value));
}

//! The 40 bits that are not the angle's, as a number between 0 and 1.
HWY_INLINE vec fine_uniform(words a, words b)
{
    const words fine =
        hn::Or(hn::ShiftRight<16>(hn::ShiftLeft<24>(a)), hn::And(b, hn::Set(dw, 0xffU)));
    return hn::MulAdd(to_float(hn::ShiftRight<8>(a)),
                      splat(0x1p-24F),
                      hn::MulAdd(to_float(fine), splat(0x1p-40F), splat(0x1p-41F)));
}

/*!
 * A run of items by Box and Muller's method. The radius takes 40 of the 64 bits, so each part
 * reaches 7.5 standard deviations; the angle takes the other 24. Short loops, one after another,
 * keep the CPU's pipelines fuller than one long one.
 */
struct random_run {
    static constexpr std::size_t most = 256;

    //! Stops early where the counter's low word would carry.
    HWY_INLINE random_run(std::uint64_t key, std::uint64_t index, std::size_t wanted)
    {
        const auto low = static_cast<std::uint32_t>(index);
        count = std::min<std::uint64_t>({ wanted, most, (std::uint64_t{ 1 } << 32) - low });
        for (std::size_t i = 0; i < count; i += strands * lanes) {
            strand_words a{};
            strand_words b{};
            for (std::size_t s = 0; s < strands; ++s) {
                const auto first = static_cast<std::uint32_t>(low + i + s * lanes);
                a[s] = hn::Add(hn::Iota(dw, 0), hn::Set(dw, first));
                b[s] = hn::Set(dw, static_cast<std::uint32_t>(index >> 32));
            }
            threefry(key, a, b);
            for (std::size_t s = 0; s < strands; ++s) {
                const vec turn = hn::Mul(to_float(hn::ShiftRight<8>(b[s])), splat(0x1p-24F));
                hn::Store(fine_uniform(a[s], b[s]), df, &powers[i + s * lanes]);
                hn::Store(turn, df, &cycles[i + s * lanes]);
            }
        }
        for (std::size_t i = 0; i < count; i += lanes) {
            hn::Store(hn::Abs(hn::Log(df, hn::Load(df, &powers[i]))), df, &powers[i]);
        }
    }

    HWY_INLINE cvec gaussians_at(std::size_t i) const
    {
        return mul(cisoid(hn::Load(df, &cycles[i])), hn::Sqrt(hn::Load(df, &powers[i])));
    }

    alignas(64) std::array<float, most> powers;
    alignas(64) std::array<float, most> cycles;
    std::size_t count;
};

inline void
gaussians(std::uint64_t key, std::uint64_t index, std::size_t count, float* real, float* imag)
{
    for (std::size_t done = 0; done < count;) {
        const random_run run(key, index + done, count - done);
        for (std::size_t i = 0; i < run.count; i += lanes) {
            const cvec values = run.gaussians_at(i);
            hn::StoreU(values.re, df, real + done + i);
            hn::StoreU(values.im, df, imag + done + i);
        }
        done += run.count;
    }
}

inline void add_gaussians(
    std::uint64_t key, std::uint64_t index, std::size_t count, float amplitude, complex* out)
{
    for (std::size_t done = 0; done < count;) {
        const random_run run(key, index + done, count - done);
        update_stream(out + done, run.count, true, [&](std::size_t i, cvec old) HWY_ATTR {
            return mul_add(run.gaussians_at(i), splat(amplitude), old);
        });
        done += run.count;
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
