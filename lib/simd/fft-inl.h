// SPDX-License-Identifier: GPL-3.0-or-later
// An FFT for convolution alone. Convolution does not care in what order the bins come, so the
// forward transform (decimation in frequency) leaves them scrambled and the inverse retraces its
// steps. With no reordering, and real and imaginary parts in separate vectors, only the last
// log2(lanes) stages shuffle at all.
//
// A transform is an outer pass of radix 2, 4 or 8, then radix-4 passes over ever shorter spans,
// then "leaves" of four vectors that finish in registers. The spectra of a set are stored leaf by
// leaf, each member's in turn, so that their sum of products reads memory in order.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

constexpr std::size_t leaf_vectors = 4;
constexpr std::size_t leaf_size = leaf_vectors * lanes;

// A leaf is one long chain of dependent steps, which the CPU cannot see past. So where there are
// registers for it, two leaves go through each stage side by side.
constexpr std::size_t leaves_at_once = lanes == 16 ? 2 : 1;
constexpr std::size_t vectors_at_once = leaves_at_once * leaf_vectors;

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

template <bool Forward>
HWY_INLINE void radix4_pass(float* HWY_RESTRICT data,
                            std::size_t size,
                            std::size_t span,
                            const float* HWY_RESTRICT twiddles)
{
    const std::size_t stride = span / 4;
    for (std::size_t start = 0; start < size; start += span) {
        for (std::size_t k = 0; k < stride; k += lanes) {
            cvecs<4> x{};
            load_all(data, start + k, stride, x);
            vector_stages<Forward, 4>(x, twiddles, stride, k);
            store_all(x, data, start + k, stride);
        }
    }
}

//! The forward transform's outer pass, which also packs the samples.
template <std::size_t Radix>
HWY_INLINE void first_pass(const complex* HWY_RESTRICT window,
                           std::size_t size,
                           const float* HWY_RESTRICT twiddles,
                           float* HWY_RESTRICT data)
{
    const std::size_t stride = size / Radix;
    for (std::size_t k = 0; k < stride; k += lanes) {
        cvecs<Radix> x{};
        unrolled<Radix>([&](auto i) HWY_ATTR { x[i] = load(window + k + i * stride); });
        vector_stages<true, Radix>(x, twiddles, stride, k);
        store_all(x, data, k, stride);
    }
}

inline void fft_forward(const complex* window,
                        const fft_plan& plan,
                        float* HWY_RESTRICT scratch,
                        std::size_t member,
                        float* HWY_RESTRICT spectra)
{
    const std::size_t size = plan.size;
    const std::size_t members = plan.members;
    const float* HWY_RESTRICT twiddles = plan.twiddles.data();
    with_outer_radix(
        size, [&](auto radix) HWY_ATTR { first_pass<radix>(window, size, twiddles, scratch); });
    for (std::size_t span = size / outer_radix(size); span > leaf_size; span /= 4) {
        radix4_pass<true>(scratch, size, span, twiddles);
    }
    for (std::size_t start = 0; start < size; start += leaves_at_once * leaf_size) {
        cvecs<vectors_at_once> x{};
        load_all(scratch, start, lanes, x);
        vector_stages<true, leaf_vectors>(x, twiddles, lanes, 0);
        lane_stages<true>(x, twiddles);
        unrolled<vectors_at_once>([&](auto i) HWY_ATTR {
            const std::size_t leaf = (start + i / leaf_vectors * leaf_size) * members;
            store_packed(x[i], spectra, leaf + member * leaf_size + i % leaf_vectors * lanes);
        });
    }
}

//! Multiplies and adds up one leaf of the spectra, and takes each sum through it in registers.
HWY_INLINE void inverse_leaves(const float* HWY_RESTRICT spectra,
                               const fft_plan& plan,
                               const float* const* responses,
                               std::size_t start,
                               float* HWY_RESTRICT sums)
{
    const std::size_t size = plan.size;
    const std::size_t members = plan.members;
    const float* HWY_RESTRICT twiddles = plan.twiddles.data();
    for (std::size_t first = 0; first < 2; first += leaves_at_once) {
        cvecs<vectors_at_once> x{};
        unrolled<vectors_at_once>([&](auto i) HWY_ATTR { x[i].re = x[i].im = hn::Zero(df); });
        const std::size_t end = (start + leaf_size) * members;
        for (std::size_t place = start * members; place < end; place += leaf_size) {
            unrolled<vectors_at_once>([&](auto n) HWY_ATTR {
                constexpr std::size_t leaf = n % leaves_at_once;
                constexpr std::size_t i = leaf * leaf_vectors + n / leaves_at_once;
                const std::size_t bin = place + i % leaf_vectors * lanes;
                x[i] = mul_add(
                    load_packed(spectra, bin), load_packed(responses[first + leaf], bin), x[i]);
            });
        }
        lane_stages<false>(x, twiddles);
        vector_stages<false, leaf_vectors>(x, twiddles, lanes, 0);
        unrolled<vectors_at_once>([&](auto i) HWY_ATTR {
            const std::size_t leaf = (first + i / leaf_vectors) * size + start;
            store_packed(x[i], sums, leaf + i % leaf_vectors * lanes);
        });
    }
}

//! The outer pass of both inverse transforms, which also fades from one to the other.
template <std::size_t Radix>
HWY_INLINE void last_pass(const float* HWY_RESTRICT data,
                          const fft_plan& plan,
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
    std::array<complex, lanes> tail{};
    for (std::size_t k = 0; k < stride; k += lanes) {
        cvecs<Radix> a{};
        load_all(data, k, stride, a);
        vector_stages<false, Radix>(a, twiddles, stride, k);
        cvecs<Radix> b{};
        load_all(data, size + k, stride, b);
        vector_stages<false, Radix>(b, twiddles, stride, k);
        vec weights = weights_from(weight, k);
        unrolled<Radix>([&](auto i) HWY_ATTR {
            // Before the first sample, this wraps around to a number that is too large.
            if (const std::size_t item = k + i * stride - fade.first; item <= whole) {
                store(mul_add(sub(b[i], a[i]), weights, a[i]),
                      item < whole ? out + item : tail.data());
            }
            weights = hn::Add(weights, weight_stride);
        });
    }
    std::copy_n(tail.data(), fade.count - whole, out + whole);
}

//! A stream is seldom in this core's cache, and the last pass would wait for all of it at once.
HWY_INLINE void prefetch_leaf(const complex* items)
{
    constexpr std::size_t line_items = 64 / sizeof(complex);
    for (std::size_t i = 0; i < leaf_size; i += line_items) {
        __builtin_prefetch(items + i, 1, 2);
    }
}

inline void apply_responses(const float* spectra,
                            const fft_plan& plan,
                            const float* responses_a,
                            const float* responses_b,
                            float* scratch,
                            cross_fade fade,
                            complex* out)
{
    const std::array<const float*, 2> responses{ responses_a, responses_b };
    const std::size_t size = plan.size;
    for (std::size_t start = 0; start < size; start += leaf_size) {
        if (start + leaf_size <= fade.count) {
            prefetch_leaf(out + start);
        }
        inverse_leaves(spectra, plan, responses.data(), start, scratch);
    }
    for (std::size_t span = 4 * leaf_size; span <= size / outer_radix(size); span *= 4) {
        radix4_pass<false>(scratch, 2 * size, span, plan.twiddles.data());
    }
    with_outer_radix(size,
                     [&](auto radix) HWY_ATTR { last_pass<radix>(scratch, plan, fade, out); });
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
