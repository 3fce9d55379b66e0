// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <cstdint>

namespace gr::fading::dsp {

/*!
 * A signed number with 64 bits on each side of the point, which wraps on overflow.
 *
 * Clocks and phases are kept in it. At sample 1e13 a double would be a thousandth of a cycle
 * out; this is within a millionth, and is the same on every CPU.
 */
class fixed
{
public:
    fixed() = default;

    static fixed from_integer(std::int64_t value) { return fixed(static_cast<bits>(value) << 64); }

    //! Needs |value| < 2^63.
    static fixed from_double(double value)
    {
        return fixed(static_cast<bits>(static_cast<signed_bits>(value * 0x1p64)));
    }

    static fixed from_parts(std::uint64_t whole, std::uint64_t fraction)
    {
        return fixed((bits{ whole } << 64) | fraction);
    }

    //! The quotient to the last bit: the remainder of a double's division is exact.
    static fixed ratio(double numerator, double denominator)
    {
        const double quotient = numerator / denominator;
        const double remainder = std::fma(-quotient, denominator, numerator);
        return from_double(quotient) + from_double(remainder / denominator);
    }

    fixed operator+(fixed other) const { return fixed(d_bits + other.d_bits); }
    fixed operator-(fixed other) const { return fixed(d_bits - other.d_bits); }
    fixed operator*(std::int64_t count) const { return fixed(d_bits * static_cast<bits>(count)); }

    //! The product, for a left side that is not negative.
    fixed operator*(fixed other) const
    {
        const bits low = other.fraction();
        return fixed(d_bits * static_cast<bits>(static_cast<std::int64_t>(other.whole())) +
                     whole() * low + ((fraction() * low) >> 64));
    }

    // These two are for numbers that are not negative.
    fixed operator%(fixed other) const { return fixed(d_bits % other.d_bits); }
    bool operator<(fixed other) const { return d_bits < other.d_bits; }

    std::uint64_t whole() const { return static_cast<std::uint64_t>(d_bits >> 64); }
    std::uint64_t fraction() const { return static_cast<std::uint64_t>(d_bits); }

    double to_double() const
    {
        return static_cast<double>(static_cast<signed_bits>(d_bits)) * 0x1p-64;
    }

    //! The distance from the nearest whole number: a phase in cycles, from -0.5 to 0.5.
    float phase() const
    {
        return static_cast<float>(static_cast<std::int32_t>(fraction() >> 32)) * 0x1p-32F;
    }

private:
    __extension__ using bits = unsigned __int128;
    __extension__ using signed_bits = __int128;

    explicit fixed(bits value) : d_bits(value) {}

    bits d_bits = 0;
};

} // namespace gr::fading::dsp
