// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <type_traits>

// The kernels keep vectors in structs, which vectors of unknown length cannot be. Arm uses NEON.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/kernels.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

// The parts have no include guards, as each target needs its own copy. Each serves later ones.
#include "simd/complex-inl.h"

#include "simd/butterflies-inl.h"
#include "simd/fft-inl.h"

#include "simd/convolution-inl.h"
#include "simd/faders-inl.h"
#include "simd/random-inl.h"
#include "simd/streams-inl.h"
#include "simd/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::fading::dsp::HWY_NAMESPACE {

const kernels* kernel_table()
{
    static constexpr kernels table = [] {
        kernels all{};
        all.lanes = lanes;
        all.copy_within = copy_within;
        all.filter = filter;
        all.multiply_ramp = multiply_ramp;
        all.multiply_ramp_finite = multiply_ramp_finite;
        all.multiply = multiply;
        all.scale = scale;
        all.modulate = modulate;
        all.expand_knots = expand_knots;
        all.matrix_product = matrix_product;
        all.gaussians = gaussians;
        all.add_gaussians = add_gaussians;
        all.shape_noise = shape_noise;
        all.spline = spline;
        all.sum_rays = sum_rays;
        all.sum_pulses = sum_pulses;
        all.slope_taps = slope_taps;
        all.add_pulse = add_pulse;
        all.plan_fft = plan_fft;
        all.fft_forward = fft_forward;
        all.fft_forward_checked = fft_forward_checked;
        all.multiply_spectra = multiply_spectra;
        all.fft_inverse = fft_inverse;
        all.fft_inverse_apart = fft_inverse_apart;
        all.apply_responses = apply_responses;
        all.filter_pair = filter_pair;
        all.pack = pack;
        all.weigh_paths = weigh_paths;
        all.sum_products = sum_products;
        return all;
    }();
    return &table;
}

} // namespace gr::fading::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::fading::dsp {
namespace {

HWY_EXPORT(kernel_table);

//! Read once, because use_simd_target changes what Highway reports.
const std::vector<std::int64_t>& usable_targets()
{
    static const auto targets = hwy::SupportedAndGeneratedTargets();
    return targets;
}

} // namespace

const kernels& best_kernels() { return *HWY_DYNAMIC_DISPATCH(kernel_table)(); }

std::vector<std::string> simd_targets()
{
    std::vector<std::string> names;
    for (const std::int64_t target : usable_targets()) {
        names.emplace_back(hwy::TargetName(target));
    }
    return names;
}

void use_simd_target(const std::string& name)
{
    for (const std::int64_t target : usable_targets()) {
        if (name.empty() || name == hwy::TargetName(target)) {
            hwy::SetSupportedTargetsForTest(name.empty() ? 0 : target);
            return;
        }
    }
    throw std::invalid_argument("this CPU has no instruction set named '" + name + "'");
}

} // namespace gr::fading::dsp
#endif
