# SPDX-License-Identifier: GPL-3.0-or-later
"""Log-normal shadowing, after Gudmundson: Gaussian in dB, with an exponential correlation."""

import functools
import math
import warnings

from .._base.checks import FloatArray, refusal
from .._base.quadrature import bisect
from ..doppler import Doppler
from .options import OPTIONS, Options
from .terms import Shadow, Track

# An exponential correlation has a spectrum with no end, which would make the gain rough. This cut,
# in corner frequencies, leaves out 2 % of the variance, and the correlation stays within 0.02.
_CUT = 32
_LEAST_SAMPLES = 16


class _Lorentzian(Doppler):
    def relative_psd(self, x: FloatArray) -> FloatArray:
        return 1 / (1 + (_CUT * x) ** 2)


def shadowing(options: Options, samp_rate: float, clock: Track | None) -> tuple[Shadow, ...]:
    """The factor that the options ask for, if any."""
    if options.shadowing_db == 0:
        if options.shadowing_time_s != OPTIONS["shadowing_time_s"].default:
            warnings.warn("shadowing_time_s has no effect, as shadowing_db is 0", stacklevel=2)
        return ()
    if options.shadowing_time_s * samp_rate < _LEAST_SAMPLES:
        valid = f"at least {_LEAST_SAMPLES} samples, which is {_LEAST_SAMPLES / samp_rate:.4g} s"
        raise refusal("shadowing_time_s", options.shadowing_time_s, valid)
    spectrum = _unit_spectrum().scaled_to(_cut_hz_s() / options.shadowing_time_s)
    return (Shadow(spectrum, (1, 1), deviation_db=options.shadowing_db, clock=clock),)


@functools.cache
def _unit_spectrum() -> Doppler:
    return _Lorentzian(1)


@functools.cache
def _cut_hz_s() -> float:
    """The cut's frequency, times the lag at which the correlation is 1 / e."""
    lag = bisect(lambda lag: _unit_spectrum().acf(lag).real <= 1 / math.e, 0.0, float(_CUT))
    # Few enough bits to be the same on every CPU.
    return round(float(lag), 3)
