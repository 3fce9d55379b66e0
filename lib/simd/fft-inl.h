// SPDX-License-Identifier: GPL-3.0-or-later
// An FFT for convolution alone. Convolution does not care in what order the bins come, so the
// forward transform (decimation in frequency) leaves them scrambled and the inverse retraces its
// steps. With no reordering, and real and imaginary parts in separate vectors, only the last
// log2(lanes) stages shuffle at all.
//
// A transform is an outer pass of radix 2, 4 or 8, then radix-4 passes over ever shorter spans,
// then "leaves" of four vectors that finish in registers. Inverse transforms come in pairs.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

constexpr std::size_t leaf_vectors = 4;
constexpr std::size_t leaf_size = leaf_vectors * lanes;

// A leaf is one long chain of dependent steps, which the CPU cannot see past. So where there are
// registers for it, two leaves go through each stage side by side.
constexpr std::size_t leaves_at_once = lanes == 16 ? 2 : 1;
constexpr std::size_t vectors_at_once = leaves_at_once * leaf_vectors;
using leaves = std::array<cvecs<leaf_vectors>, leaves_at_once>;

//! The members of a set take turns, so that their sum of products reads memory in order.
constexpr std::size_t place_in_set(std::size_t bin, std::size_t member, std::size_t members)
{
    return (bin / leaf_size * members + member) * leaf_size + bin % leaf_size;
}

//! It cuts `size` into spans that the radix-4 passes can finish. Radix 8 needs 32 registers.
constexpr std::size_t outer_radix(std::size_t size)
{
    const int stages = __builtin_ctzll(size / leaf_size);
    return stages % 2 == 0 ? 4 : (stages == 1 || lanes < 16 ? 2 : 8);
}

template <typename Pass>
HWY_INLINE void with_outer_radix(std::size_t size, const Pass& run)
{
    if (const std::size_t radix = outer_radix(size); radix == 2) {
        run(std::integral_constant<std::size_t, 2>{});
    } else if (radix == 4) {
        run(std::integral_constant<std::size_t, 4>{});
    } else if constexpr (lanes == 16) {
        run(std::integral_constant<std::size_t, 8>{});
    }
}

//! Where a step's twiddles start in the table, which has the lanes' step and then each longer one.
constexpr std::size_t twiddles_of_step(std::size_t stride) { return 4 * lanes + 2 * stride; }

//! The twiddles for the vectors k, k + stride, and so on.
template <std::size_t Radix>
HWY_INLINE const float* twiddles_at(const float* table, std::size_t stride, std::size_t k)
{
    return table + twiddles_of_step(stride) + 2 * (Radix - 1) * k;
}

inline fft_plan plan_fft(std::size_t size)
{
    fft_plan plan{ size, buffer<float>(twiddles_of_step(size)) };
    const auto fill = [](float* next, std::size_t radix, std::size_t stride, vec places) HWY_ATTR {
        std::array<float, lanes> place{};
        hn::StoreU(places, df, place.data());
        const double turn = -2 * M_PI / static_cast<double>(radix * stride);
        for (std::size_t k = 0; k < stride; k += lanes) {
            for (std::size_t i = 1; i < radix; ++i, next += 2 * lanes) {
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    const double angle = turn * (static_cast<double>(k) + place[lane]) *
                                         static_cast<double>(bit_reversed(i, radix));
                    next[lane] = static_cast<float>(std::cos(angle));
                    next[lanes + lane] = static_cast<float>(std::sin(angle));
                }
            }
        }
    };
    cvecs<4> places{};
    unrolled<4>([&](auto i) HWY_ATTR { places[i].re = places[i].im = shuffled_places(); });
    gather_lanes<true, lanes, lanes / 4>(places);
    fill(plan.twiddles.data(), lanes / 4, 4, places[0].re);
    for (std::size_t stride = lanes; stride < size; stride *= 4) {
        const bool is_outer = stride * outer_radix(size) == size;
        const std::size_t radix = is_outer ? outer_radix(size) : 4;
        fill(&plan.twiddles[twiddles_of_step(stride)], radix, stride, shuffled_places());
        if (is_outer) {
            break;
        }
    }
    return plan;
}

template <std::size_t Count>
HWY_INLINE void load_all(const float* data, std::size_t index, std::size_t stride, cvecs<Count>& x)
{
    unrolled<Count>([&](auto i) HWY_ATTR { x[i] = load_packed(data, index + i * stride); });
}

template <std::size_t Count>
HWY_INLINE void store_all(const cvecs<Count>& x, float* data, std::size_t index, std::size_t stride)
{
    unrolled<Count>([&](auto i) HWY_ATTR { store_packed(x[i], data, index + i * stride); });
}

template <std::size_t Count>
HWY_INLINE void prefetch(const complex* items)
{
    constexpr std::size_t line_items = 64 / sizeof(complex);
    for (std::size_t i = 0; i < Count; i += line_items) {
        __builtin_prefetch(items + i, 0, 2);
    }
}

template <bool Forward, std::size_t Radix>
HWY_INLINE void pass_in_place(float* HWY_RESTRICT data,
                              std::size_t size,
                              std::size_t stride,
                              const float* HWY_RESTRICT twiddles)
{
    for (std::size_t start = 0; start < size; start += Radix * stride) {
        for (std::size_t k = 0; k < stride; k += lanes) {
            cvecs<Radix> x{};
            load_all(data, start + k, stride, x);
            radix_step<Forward, Radix>(x, twiddles_at<Radix>(twiddles, stride, k));
            store_all(x, data, start + k, stride);
        }
    }
}

//! The forward transform's outer pass, which also packs the samples. If it `Checks` them, it
//! returns whether their energy is finite.
template <std::size_t Radix, bool Checks>
HWY_INLINE bool first_pass(const complex* HWY_RESTRICT window,
                           std::size_t size,
                           const float* HWY_RESTRICT twiddles,
                           float* HWY_RESTRICT data)
{
    const std::size_t stride = size / Radix;
    cvec energy = zeros();
    for (std::size_t k = 0; k < stride; k += lanes) {
        cvecs<Radix> x{};
        unrolled<Radix>([&](auto i) HWY_ATTR {
            x[i] = load_shuffled(window + k + i * stride);
            if constexpr (Checks) {
                energy.re = hn::MulAdd(x[i].re, x[i].re, energy.re);
                energy.im = hn::MulAdd(x[i].im, x[i].im, energy.im);
            }
        });
        radix_step<true, Radix>(x, twiddles_at<Radix>(twiddles, stride, k));
        store_all(x, data, k, stride);
    }
    return hn::AllTrue(df, hn::IsFinite(hn::Add(energy.re, energy.im)));
}

template <bool Checks>
HWY_INLINE bool forward_passes(const fft_plan& plan,
                               const complex* window,
                               float* HWY_RESTRICT scratch,
                               std::size_t member,
                               std::size_t members,
                               float* HWY_RESTRICT set)
{
    const std::size_t size = plan.size;
    const float* HWY_RESTRICT twiddles = plan.twiddles.data();
    bool finite = true;
    with_outer_radix(size, [&](auto radix) HWY_ATTR {
        finite = first_pass<radix, Checks>(window, size, twiddles, scratch);
    });
    for (std::size_t span = size / outer_radix(size); span > leaf_size; span /= 4) {
        pass_in_place<true, 4>(scratch, size, span / 4, twiddles);
    }
    for (std::size_t start = 0; start < size; start += vectors_at_once * lanes) {
        // The next block of a stream is seldom in this core's cache.
        prefetch<vectors_at_once * lanes>(window + size + start);
        cvecs<vectors_at_once> x{};
        load_all(scratch, start, lanes, x);
        radix_step<true, leaf_vectors>(x, twiddles_at<leaf_vectors>(twiddles, lanes, 0));
        forward_lane_steps(x, twiddles);
        unrolled<vectors_at_once>([&](auto i) HWY_ATTR {
            store_packed(x[i], set, start * members + place_in_set(i * lanes, member, members));
        });
    }
    return finite;
}

HWY_FLATTEN inline void fft_forward(const fft_plan& plan,
                                    const complex* window,
                                    float* scratch,
                                    std::size_t member,
                                    std::size_t members,
                                    float* set)
{
    forward_passes<false>(plan, window, scratch, member, members, set);
}

HWY_FLATTEN inline bool fft_forward_checked(const fft_plan& plan,
                                            const complex* window,
                                            float* scratch,
                                            std::size_t member,
                                            std::size_t members,
                                            float* set)
{
    return forward_passes<true>(plan, window, scratch, member, members, set);
}

/*!
 * The first pass of `count` pairs of inverse transforms, which take turns leaf by leaf. It takes
 * their bins from load(x, pair, start, which), which fills x with one leaf of transform `which`,
 * and of the next if there is room.
 */
template <typename Load>
HWY_INLINE void leaf_pass(const fft_plan& plan, float* pairs, std::size_t count, const Load& load)
{
    const std::size_t size = plan.size;
    const float* HWY_RESTRICT twiddles = plan.twiddles.data();
    const auto finish = [&](cvecs<leaf_vectors>& leaf, std::size_t first) HWY_ATTR {
        radix_step<false, leaf_vectors>(leaf, twiddles_at<leaf_vectors>(twiddles, lanes, 0));
        store_all(leaf, pairs, first, lanes);
    };
    // Some steps only add and others mostly multiply, so a second leaf lags by one.
    cvecs<leaf_vectors> late{};
    std::size_t late_first = 0;
    for (std::size_t start = 0, pair = 0; start < size;) {
        const std::size_t first = 2 * size * pair + start;
        if constexpr (leaves_at_once == 1) {
            for (std::size_t which = 0; which < 2; ++which) {
                leaves x{};
                load(x, pair, start, which);
                inverse_low_step(x[0]);
                inverse_high_step(x[0], twiddles);
                finish(x[0], first + which * size);
            }
        } else {
            leaves x{};
            load(x, pair, start, 0);
            inverse_low_step(x.front());
            if (late_first > 0) {
                finish(late, late_first);
            }
            inverse_low_step(x.back());
            inverse_high_step(x.front(), twiddles);
            inverse_high_step(x.back(), twiddles);
            finish(x.front(), first);
            unrolled<leaf_vectors>([&](auto i) HWY_ATTR {
                late[i] = { x.back()[i].re, x.back()[i].im };
            });
            late_first = first + size;
        }
        if (++pair == count) {
            pair = 0;
            start += leaf_size;
        }
    }
    if constexpr (leaves_at_once > 1) {
        finish(late, late_first);
    }
}

//! The passes of a pair that lie between its leaves and its outer pass.
HWY_INLINE void middle_passes(const fft_plan& plan, float* pair)
{
    const std::size_t size = plan.size;
    for (std::size_t span = 4 * leaf_size; span <= size / outer_radix(size); span *= 4) {
        pass_in_place<false, 4>(pair, 2 * size, span / 4, plan.twiddles.data());
    }
}

//! The outer pass of both inverse transforms, which also `Fades` between them, or of the first.
template <std::size_t Radix, bool Fades>
HWY_INLINE void last_pass(const fft_plan& plan,
                          const float* HWY_RESTRICT pair,
                          cross_fade fade,
                          complex* HWY_RESTRICT out)
{
    const std::size_t size = plan.size;
    const std::size_t stride = size / Radix;
    const float* HWY_RESTRICT twiddles = plan.twiddles.data();
    const std::size_t whole = fade.count - fade.count % lanes;
    const ramp weight{ fade.weight.first - fade.weight.step * static_cast<float>(fade.first),
                       fade.weight.step };
    const vec weight_stride = splat(weight.step * static_cast<float>(stride));
    vec places = shuffled_places();
    std::array<complex, lanes> tail{};
    for (std::size_t k = 0; k < stride; k += lanes) {
        cvecs<Radix> a{};
        load_all(pair, k, stride, a);
        radix_step<false, Radix>(a, twiddles_at<Radix>(twiddles, stride, k));
        cvecs<Radix> b{};
        if constexpr (Fades) {
            load_all(pair, size + k, stride, b);
            radix_step<false, Radix>(b, twiddles_at<Radix>(twiddles, stride, k));
        }
        vec weights = hn::MulAdd(places, splat(weight.step), splat(weight.first));
        places = hn::Add(places, splat(lanes));
        unrolled<Radix>([&](auto i) HWY_ATTR {
            // Before the first sample, this wraps around to a number that is too large.
            if (const std::size_t item = k + i * stride - fade.first; item <= whole) {
                store_shuffled(Fades ? mul_add(sub(b[i], a[i]), weights, a[i]) : a[i],
                               item < whole ? out + item : tail.data());
            }
            weights = hn::Add(weights, weight_stride);
        });
    }
    std::copy_n(tail.data(), fade.count - whole, out + whole);
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
