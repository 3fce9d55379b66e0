// SPDX-License-Identifier: GPL-3.0-or-later
// Prints how many floating-point operations one core does in a nanosecond, at the best of some
// rounds of nothing but multiply-adds in its widest registers.
#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>

namespace {

constexpr std::size_t lanes = __BIGGEST_ALIGNMENT__ / sizeof(float);
using vector = float __attribute__((vector_size(lanes * sizeof(float))));
// Enough to hide each one's latency, and few enough to stay in 16 registers.
constexpr std::size_t chains = 12;
constexpr std::size_t steps = 4000000;

// The compiler can neither foresee this nor drop what is stored in it.
volatile float opaque = 0.5F;

double operations_per_ns()
{
    std::array<vector, chains> sums{};
    for (vector& sum : sums) {
        sum += opaque;
    }
    const vector factor = vector{} + opaque;
    const std::clock_t start = std::clock();
    for (std::size_t step = 0; step < steps; ++step) {
#pragma GCC unroll 12
        for (vector& sum : sums) {
            sum = sum * factor + factor;
        }
    }
    for (const vector& sum : sums) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            opaque = sum[lane] / 2;
        }
    }
    const double elapsed_ns = static_cast<double>(std::clock() - start) * 1e9 / CLOCKS_PER_SEC;
    return 2.0 * lanes * chains * steps / elapsed_ns;
}

} // namespace

int main()
{
    double best = 0;
    for (int round = 0; round < 3; ++round) {
        best = std::max(best, operations_per_ns());
    }
    std::printf("%g\n", best);
}
