# SPDX-License-Identifier: GPL-3.0-or-later
"""Sums of rays, as two papers publish them."""

import math
import warnings

import numpy as np
from scipy import special

from .._base.checks import integer, refusal
from .._base.draws import checked_seed, uniform
from ..angles import Density, Laplacian
from ..angles.internal import about_mean, wrapped
from ._base import checked_doppler_hz
from ._lines import Rays
from ._mobile import MobileToMobile

_MAX_RAYS = 4096
_MIRRORED = "the rays come in pairs at +-f, so I and Q differ in power or are correlated"


def laplacian_rays(doppler_hz: float, spread_deg: float, mean_deg: float, n: int = 10) -> Rays:
    """The `n` fixed rays that Zhuang and Sayana (2007) put in place of a Laplacian density.

    For the exact spectrum, use `Scattering(doppler_hz, Laplacian(spread_deg, mean_deg))`.
    """
    largest_hz = checked_doppler_hz(doppler_hz)
    density = Laplacian(spread_deg, mean_deg)
    count = _checked_ray_count(n)
    quantiles = -np.log1p(-np.arange(1, count, 2) / (count + 1)) / math.sqrt(2)
    offsets = np.concatenate([-quantiles[::-1], quantiles]) / math.sqrt(np.mean(quantiles**2))
    advice = "move mean_deg, or use Scattering with a Laplacian density"
    if largest_hz and _is_along_motion(density):
        _warn(
            f"at mean_deg={density.mean_deg:g} the {count} rays merge into {count // 2} "
            f"frequencies, so the mean power differs from seed to seed; {advice}"
        )
    elif largest_hz and _is_across_motion(density):
        _warn(f"at mean_deg={density.mean_deg:g} {_MIRRORED}; {advice}")
    angles_deg = wrapped(density.mean_deg) + density.spread_deg * offsets
    return Rays(largest_hz * special.cosdg(angles_deg))


def paired_rays(m2m: MobileToMobile, n: int = 144, seed: int = 0) -> Rays:
    """The generator of Zheng (2006): `n` random rays, in pairs mirrored about the mean angles.

    They match the autocorrelation of `m2m` on average over seeds, not for any one seed.
    """
    if not isinstance(m2m, MobileToMobile):
        raise refusal("m2m", m2m, "a MobileToMobile model")
    count = _checked_ray_count(n)
    draws = uniform(checked_seed(seed), "paired rays", 0, (2, count))
    paired = True
    moving = [end.angles for end in (m2m.tx, m2m.rx) if end.doppler_hz]
    unpaired = f"so {count} unpaired rays are drawn instead"
    if not all(map(_is_symmetric, moving)):
        paired = False
        _warn(f"the published pairs need angles that are symmetric about their mean, {unpaired}")
    elif moving and all(map(_is_along_motion, moving)):
        paired = False
        _warn(f"the published pairs merge when every mean angle is 0 or 180 degrees, {unpaired}")
    elif moving and all(map(_is_across_motion, moving)):
        _warn(f"with every mean angle at +-90 degrees {_MIRRORED}; use the model itself instead")

    frequencies_hz = np.zeros(count)
    for end, shares in zip((m2m.tx, m2m.rx), draws, strict=True):
        offsets_deg = about_mean(end.angles).quantile(shares)
        if paired:
            offsets_deg[1::2] = -offsets_deg[::2]
        frequencies_hz += end.doppler_hz * special.cosdg(wrapped(end.angles.mean_deg) + offsets_deg)
    return Rays(frequencies_hz)


def _checked_ray_count(n: int) -> int:
    count = integer("n", n, 2, _MAX_RAYS)
    if count % 2:
        raise refusal("n", n, "even, because the rays come in pairs")
    return count


def _is_along_motion(angles: Density) -> bool:
    return abs(math.remainder(angles.mean_deg, 180)) < 1e-4


def _is_across_motion(angles: Density) -> bool:
    return abs(math.remainder(angles.mean_deg - 90, 180)) < 1e-4


def _is_symmetric(angles: Density) -> bool:
    offsets_deg = about_mean(angles).quantile((np.arange(64) + 0.37) / 64)
    mirrored = about_mean(angles).share_below(-offsets_deg)
    return bool(np.allclose(mirrored, 1 - about_mean(angles).share_below(offsets_deg), 0, 1e-6))


def _warn(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=3)
