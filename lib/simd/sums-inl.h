// SPDX-License-Identifier: GPL-3.0-or-later
// The sums by which a network's receiver joins its links in frequency.

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

//! One pass over the sums. More products at once would be more streams than a CPU prefetches.
template <std::size_t Count>
HWY_INLINE void add_products(const weighted_product* products,
                             bool add,
                             std::size_t size,
                             float* HWY_RESTRICT at_start,
                             float* HWY_RESTRICT at_end)
{
    std::array<weighted_product, Count> own{};
    std::copy_n(products, Count, own.begin());
    for (std::size_t bin = 0; bin < size; bin += lanes) {
        cvec start = add ? load_packed(at_start, bin) : zeros();
        cvec end = add ? load_packed(at_end, bin) : zeros();
        unrolled<Count>([&](auto i) HWY_ATTR {
            const cvec input = load_packed(own[i].spectrum, bin);
            unrolled<2>([&](auto knot) HWY_ATTR {
                const cvec product = mul(input, load_packed(own[i].responses[knot], bin));
                start = mul_add(product, splat(own[i].start_weights[knot]), start);
                end = mul_add(product, splat(own[i].end_weights[knot]), end);
            });
        });
        store_packed(start, at_start, bin);
        store_packed(end, at_end, bin);
    }
}

inline HWY_FLATTEN void sum_products(const weighted_product* products,
                                     std::size_t count,
                                     std::size_t size,
                                     float* at_start,
                                     float* at_end)
{
    constexpr std::size_t most_at_once = 4;
    for (std::size_t first = 0; first < count; first += most_at_once) {
        unrolled<most_at_once>([&](auto i) HWY_ATTR {
            constexpr std::size_t number = i + 1;
            if (std::min(count - first, most_at_once) == number) {
                add_products<number>(products + first, first > 0, size, at_start, at_end);
            }
        });
    }
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
