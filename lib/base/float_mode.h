// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace gr::fading::dsp {

/*!
 * While this lives, the thread takes denormal numbers as zero, and notes any overflow. Denormals,
 * as at the end of a decaying input, can slow a CPU a hundredfold.
 */
class float_mode
{
public:
    float_mode(const float_mode&) = delete;
    float_mode& operator=(const float_mode&) = delete;

#if defined(__SSE__)
    float_mode() { _mm_setcsr((d_saved | denormals_as_zero) & ~_MM_EXCEPT_OVERFLOW); }
    ~float_mode() { _mm_setcsr(d_saved); }
    static bool overflowed() { return (_mm_getcsr() & _MM_EXCEPT_OVERFLOW) != 0; }

private:
    static constexpr unsigned denormals_as_zero = 0x8040;
    unsigned d_saved = _mm_getcsr();
#else
    float_mode()
    {
        std::feholdexcept(&d_saved);
#if defined(__aarch64__)
        constexpr std::uint64_t flush_to_zero = 1U << 24U;
        std::uint64_t control = 0;
        asm volatile("mrs %0, fpcr" : "=r"(control));
        asm volatile("msr fpcr, %0" : : "r"(control | flush_to_zero));
#endif
    }
    ~float_mode() { std::fesetenv(&d_saved); }
    static bool overflowed() { return std::fetestexcept(FE_OVERFLOW) != 0; }

private:
    std::fenv_t d_saved{};
#endif
};

} // namespace gr::fading::dsp
