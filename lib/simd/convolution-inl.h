// SPDX-License-Identifier: GPL-3.0-or-later
// Kernels that multiply spectra and bring them back to streams. kernels.h has their contracts.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

//! One leaf of the products, summed over the members, as leaf_pass wants it.
HWY_INLINE void
multiply_leaf(const spectra_product& product, leaves& x, std::size_t start, std::size_t which)
{
    const std::size_t members = product.members;
    const std::array<const float*, 2> responses{ which == 0 ? product.first : product.second,
                                                 product.second };
    const auto each_vector = [&](std::size_t member, const auto& take) HWY_ATTR {
        unrolled<leaf_vectors>([&](auto i) HWY_ATTR {
            const std::size_t place = start * members + place_in_set(i * lanes, member, members);
            const cvec bins = load_packed(product.spectra, place);
            unrolled<leaves_at_once>([&](auto leaf) HWY_ATTR {
                take(x[leaf][i], bins, load_packed(responses[leaf], place));
            });
        });
    };
    each_vector(0, [](cvec& sum, cvec a, cvec b) HWY_ATTR { sum = mul(a, b); });
    for (std::size_t member = 1; member < members; ++member) {
        each_vector(member, [](cvec& sum, cvec a, cvec b) HWY_ATTR { sum = mul_add(a, b, sum); });
    }
}

//! A stream is seldom in this core's cache, and the last pass would wait for all of it at once.
HWY_INLINE void prefetch_leaf(const complex* out, std::size_t start, std::size_t count)
{
    if (start + leaf_size <= count) {
        prefetch<leaf_size>(out + start);
    }
}

template <bool Fades>
HWY_FLATTEN HWY_NOINLINE void
write_out(const fft_plan& plan, const float* pair, const cross_fade& fade, complex* out)
{
    with_outer_radix(plan.size,
                     [&](auto radix) HWY_ATTR { last_pass<radix, Fades>(plan, pair, fade, out); });
}

HWY_INLINE void apply_to_blocks(const fft_plan& plan,
                                const spectra_product& given,
                                float* scratch,
                                const faded_block* blocks,
                                std::size_t count)
{
    const spectra_product product{ given.spectra, given.first, given.second, given.members };
    const std::size_t set = 2 * plan.size * product.members;
    leaf_pass(
        plan,
        scratch,
        count,
        [&](auto& x, std::size_t block, std::size_t start, std::size_t which) HWY_ATTR {
            prefetch_leaf(blocks[block].out, start, which == 0 ? blocks[block].fade.count : 0);
            multiply_leaf(
                { product.spectra + block * set, product.first, product.second, product.members },
                x,
                start,
                which);
        });
    for (std::size_t block = 0; block < count; ++block) {
        float* pair = scratch + block * 4 * plan.size;
        middle_passes(plan, pair);
        write_out<true>(plan, pair, blocks[block].fade, blocks[block].out);
    }
}

HWY_FLATTEN inline void apply_responses(const fft_plan& plan,
                                        const spectra_product& product,
                                        float* scratch,
                                        const faded_block* blocks,
                                        std::size_t count)
{
    // A lone block is often a small one, in which the loops over blocks would show.
    if (count == 1) {
        apply_to_blocks(plan, product, scratch, blocks, 1);
    } else {
        apply_to_blocks(plan, product, scratch, blocks, count);
    }
}

//! A sum of complex products.
struct plain_sum {
    cvec sum;

    HWY_INLINE void clear() { sum.re = sum.im = hn::Zero(df); }
    HWY_INLINE void add(cvec a, cvec b) { sum = mul_add(a, b, sum); }
    HWY_INLINE cvec total() const { return sum; }
};

//! The same in three multiplications for each, not four, but with one register more. The sums of
//! the factors' parts are shared between many products.
struct thrifty_sum {
    vec reals;
    vec imags;
    vec wholes;

    HWY_INLINE void clear() { reals = imags = wholes = hn::Zero(df); }
    HWY_INLINE void add(cvec a, cvec b)
    {
        reals = hn::MulAdd(a.re, b.re, reals);
        imags = hn::MulAdd(a.im, b.im, imags);
        wholes = hn::MulAdd(hn::Add(a.re, a.im), hn::Add(b.re, b.im), wholes);
    }
    HWY_INLINE cvec total() const
    {
        return { hn::Sub(reals, imags), hn::Sub(wholes, hn::Add(reals, imags)) };
    }
};

//! One vector of bins, for several blocks that share each load of the responses.
template <std::size_t Blocks>
HWY_INLINE void
multiply_blocks(std::size_t size, const spectra_product& product, std::size_t bin, float* pairs)
{
    const std::size_t members = product.members;
    std::array<std::conditional_t<lanes == 16, thrifty_sum, plain_sum>, 2 * Blocks> sums{};
    unrolled<2 * Blocks>([&](auto i) HWY_ATTR { sums[i].clear(); });
    for (std::size_t member = 0; member < members; ++member) {
        const std::size_t place = place_in_set(bin, member, members);
        const cvec first = load_packed(product.first, place);
        const cvec second = load_packed(product.second, place);
        unrolled<Blocks>([&](auto block) HWY_ATTR {
            const cvec bins = load_packed(product.spectra, block * size * members + place);
            sums[2 * block].add(bins, first);
            sums[2 * block + 1].add(bins, second);
        });
    }
    unrolled<2 * Blocks>([&](auto i)
                             HWY_ATTR { store_packed(sums[i].total(), pairs, bin + i * size); });
}

HWY_FLATTEN inline void
multiply_spectra(const fft_plan& plan, spectra_product product, product_counts counts, float* pairs)
{
    constexpr std::size_t most_blocks = lanes == 16 ? 4 : 2;
    const std::size_t size = plan.size;
    const std::size_t set = 2 * size * product.members;
    for (std::size_t bin = 0; bin < size; bin += lanes) {
        for (std::size_t output = 0; output < counts.outputs; ++output) {
            for (std::size_t block = 0; block < counts.blocks; block += most_blocks) {
                const spectra_product own{ product.spectra + block * set,
                                           product.first + output * set,
                                           product.second + output * set,
                                           product.members };
                float* sums = pairs + (output * counts.blocks + block) * 4 * size;
                unrolled<most_blocks>([&](auto less) HWY_ATTR {
                    if (std::min(counts.blocks - block, most_blocks) == most_blocks - less) {
                        multiply_blocks<most_blocks - less>(size, own, bin, sums);
                    }
                });
            }
        }
    }
}

//! All but the outer pass of a stored pair. Meanwhile it fetches `count` items of the streams that
//! it will fill.
HWY_FLATTEN HWY_NOINLINE void start_inverse(
    const fft_plan& plan, float* pair, std::size_t count, const complex* out, const complex* other)
{
    const std::size_t size = plan.size;
    leaf_pass(
        plan, pair, 1, [&](auto& x, std::size_t, std::size_t start, std::size_t which) HWY_ATTR {
            prefetch_leaf(out, start, which == 0 ? count : 0);
            prefetch_leaf(other, start, which == 0 && other != nullptr ? count : 0);
            unrolled<leaves_at_once>([&](auto leaf) HWY_ATTR {
                load_all(pair, (which + leaf) * size + start, lanes, x[leaf]);
            });
        });
    middle_passes(plan, pair);
}

inline void fft_inverse(const fft_plan& plan, float* pair, const cross_fade& fade, complex* out)
{
    start_inverse(plan, pair, fade.count, out, nullptr);
    write_out<true>(plan, pair, fade, out);
}

inline void fft_inverse_apart(
    const fft_plan& plan, float* pair, const cross_fade& part, complex* first, complex* second)
{
    start_inverse(plan, pair, part.count, first, second);
    write_out<false>(plan, pair, part, first);
    if (second != nullptr) {
        write_out<false>(plan, pair + 2 * plan.size, part, second);
    }
}

HWY_FLATTEN inline void filter_pair(const fft_plan& plan, spectra_product product, float* pair)
{
    const std::size_t size = plan.size;
    product.members = 1;
    leaf_pass(
        plan, pair, 1, [&](auto& x, std::size_t, std::size_t start, std::size_t which) HWY_ATTR {
            multiply_leaf(product, x, start, which);
        });
    middle_passes(plan, pair);
    with_outer_radix(size, [&](auto radix) HWY_ATTR {
        pass_in_place<false, radix>(pair, 2 * size, size / radix, plan.twiddles.data());
    });
}

HWY_FLATTEN inline void pack(const complex* samples, std::size_t count, float factor, float* packed)
{
    for (std::size_t i = 0; i < count; i += lanes) {
        store_packed(mul(load_shuffled(samples + i), splat(factor)), packed, i);
    }
}

//! `Count` vectors of weigh_paths from item i on. gains_of(knots) returns a function for their
//! gains.
template <std::size_t Count, typename Gains>
HWY_INLINE void weigh_vectors(
    const faded_paths& paths, std::size_t i, bool add, complex* out, const Gains& gains_of)
{
    cvecs<Count> sums{};
    unrolled<Count>([&](auto v) HWY_ATTR {
        sums[v].re = sums[v].im = hn::Zero(df);
        if (add) {
            sums[v] = load_shuffled(out + i + v * lanes);
        }
    });
    for (std::size_t path = 0; path < paths.count; ++path) {
        const auto gains = gains_of(paths.knots[path]);
        const float* samples = paths.samples + 2 * (path * paths.stride + i);
        unrolled<Count>([&](auto v) HWY_ATTR {
            sums[v] = mul_add(load_packed(samples, v * lanes), gains(v), sums[v]);
        });
    }
    unrolled<Count>([&](auto v) HWY_ATTR { store_shuffled(sums[v], out + i + v * lanes); });
}

HWY_FLATTEN inline void weigh_paths(faded_paths paths, std::size_t count, bool add, complex* out)
{
    const std::size_t spacing = paths.spacing;
    const int shift = __builtin_ctzll(spacing);
    const float step = 1 / static_cast<float>(spacing);
    const vec places = hn::Mul(shuffled_places(), splat(step));
    if (spacing < lanes) {
        const vec weights = hn::Sub(places, hn::Floor(places));
        const auto own =
            hn::IndicesFromVec(df, hn::ConvertTo(hn::RebindToSigned<float_tag>(), places));
        const auto spread = [&](cvec knots) HWY_ATTR {
            return cvec{ hn::TableLookupLanes(knots.re, own), hn::TableLookupLanes(knots.im, own) };
        };
        for (std::size_t i = 0; i < count; i += lanes) {
            const std::size_t knot = (paths.offset + i) >> shift;
            weigh_vectors<1>(paths, i, add, out, [&](const complex* knots) HWY_ATTR {
                return [&, knots](std::size_t) HWY_ATTR {
                    const cvec first = spread(load(knots + knot));
                    return mul_add(sub(spread(load(knots + knot + 1)), first), weights, first);
                };
            });
        }
        return;
    }
    for (std::size_t i = 0; i < count;) {
        const std::size_t knot = (paths.offset + i) >> shift;
        const std::size_t phase = (paths.offset + i) & (spacing - 1);
        const vec weights =
            hn::Add(places, splat(step * static_cast<float>(static_cast<int>(phase))));
        const auto gains_of = [&](const complex* knots) HWY_ATTR {
            const cvec first = splat(knots[knot]);
            const cvec slope = sub(splat(knots[knot + 1]), first);
            return [=](std::size_t v) HWY_ATTR {
                return mul_add(slope,
                               v == 0
                                   ? weights
                                   : hn::Add(weights, splat(step * static_cast<float>(v * lanes))),
                               first);
            };
        };
        const std::size_t room = std::min(count - i, spacing - phase);
        if (room >= 4 * lanes) {
            weigh_vectors<4>(paths, i, add, out, gains_of);
            i += 4 * lanes;
        } else if (room >= 2 * lanes) {
            weigh_vectors<2>(paths, i, add, out, gains_of);
            i += 2 * lanes;
        } else {
            weigh_vectors<1>(paths, i, add, out, gains_of);
            i += lanes;
        }
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
