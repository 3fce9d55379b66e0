# SPDX-License-Identifier: GPL-3.0-or-later
"""Stand-ins for GNU Radio's stock fading blocks, and conversions from their arguments.

The statistics carry over; the sample values do not. Flowgraphs that `gr_fading migrate` wrote call
the conversions, with positional arguments.
"""

import math

import numpy as np
from gnuradio import gr
from numpy.typing import ArrayLike

from ._base import draws
from ._base.checks import ParameterError, flag, integer, real, real_vector, refusal
from ._link.link import Link, checked_rate
from ._runtime.blocks import flat_fader, tdl_channel
from ._runtime.controls import Controls, log
from .profiles import Profile
from .profiles.internal import MAX_DB, earliest_path

__all__ = [
    "dynamic_channel_model",
    "fading_model",
    "k_db",
    "los_doppler_ratio",
    "noise_db",
    "profile",
    "selective_fading_model",
    "selective_fading_model2",
]

_MAX_COUNT = 2**32 - 1
_MAX_RATIO = 10 ** (MAX_DB / 10)
# In samples, because the engine's usual millisecond is less than one at the default rate.
_K_RAMP_SAMPLES = 1000


def k_db(K: float) -> float:
    """A linear Rician K in dB. Zero gives -300 dB, a ray that a slider can still raise."""
    return 10 * math.log10(max(real("K", K, 0, _MAX_RATIO), 1 / _MAX_RATIO))


def noise_db(noise_amp: float) -> float | None:
    """The power of complex noise with this rms amplitude, or None for no noise."""
    amplitude = abs(real("noise_amp", noise_amp))
    return 20 * math.log10(amplitude) if amplitude else None


def los_doppler_ratio(seed: int) -> float:
    """The direct ray's shift over the Doppler, for a direction drawn from the seed."""
    turns = draws.uniform(draws.checked_seed(seed), "stock direct ray", 0, (1,))[0]
    return math.cos(2 * math.pi * turns)


def profile(
    delays: ArrayLike, mags: ArrayLike, samp_rate: float, seed: int = 0, K: float | None = None
) -> Profile:
    """The profile of delays in samples and amplitudes, which are not normalised.

    A linear `K` gives the first listed path a direct ray. The seed draws that ray's direction.
    """
    delays_s = real_vector("delays", delays, 0) / checked_rate("samp_rate", samp_rate)
    largest = math.sqrt(_MAX_RATIO)
    amplitudes = np.abs(real_vector("mags", mags, -largest, largest))
    if amplitudes.size != delays_s.size:
        valid = f"one for each of delays ({delays_s.size}, not {amplitudes.size})"
        raise refusal("mags", mags, valid)
    others = delays_s.size - 1
    return Profile(
        delays_s,
        20 * np.log10(np.maximum(amplitudes, 1 / largest)),
        normalize=False,
        k_db=[None if K is None else k_db(K)] + [None] * others,
        los_doppler_ratio=[los_doppler_ratio(seed)] + [0.0] * others,
    )


class _StockControls(Controls):
    """The stock blocks' getters and setters."""

    _los: bool
    _k: float

    def fDTs(self) -> float:
        """The Doppler over the sample rate."""
        return (self.settings()["doppler_hz"] or 0.0) / self.samp_rate

    def set_fDTs(self, fDTs: float) -> None:
        """Changes the Doppler, given over the sample rate."""
        self.set_doppler_hz(_doppler_hz(fDTs, self.samp_rate))

    def K(self) -> float:
        """The Rician K, as a ratio."""
        return self._k

    def set_K(self, K: float) -> None:
        """Changes the linear K, which has an effect only with LOS."""
        checked = _checked_k(K, self._los)
        if self._los and checked != self._k:
            if earliest_path(self.profile.delays_s) != 0:
                raise ParameterError(
                    "K",
                    "K can change only if the first of delays is the shortest, got K = "
                    f"{checked:g} with delays {(self.profile.delays_s * self.samp_rate).tolist()}",
                )
            self.set_k_db(k_db(checked), ramp_s=_K_RAMP_SAMPLES / self.samp_rate)
        self._k = checked

    def _start_stock(
        self, N: int, fDTs: float, LOS: bool, K: float, samp_rate: float
    ) -> tuple[float, float | None]:
        """Checks what the two blocks share, and returns the Doppler in Hz and any K in use."""
        integer("N", N, 0, _MAX_COUNT)
        self._los = flag("LOS", LOS)
        self._k = _checked_k(K, self._los)
        doppler_hz = _doppler_hz(fDTs, checked_rate("samp_rate", samp_rate))
        return doppler_hz, self._k if self._los else None


class fading_model(_StockControls, flat_fader):
    """`channels.fading_model` on this engine. `N` is unused, as the fader sums no sinusoids.

    `samp_rate` only gives Hz and seconds a meaning, for the methods of `flat_fader`.
    """

    def __init__(
        self,
        N: int,
        fDTs: float = 0.01,
        LOS: bool = True,
        K: float = 4,
        seed: int = 0,
        *,
        samp_rate: float = 1,
    ) -> None:
        doppler_hz, factor = self._start_stock(N, fDTs, LOS, K, samp_rate)
        # Only a profile can tie the ray's shift to a Doppler that starts at zero.
        one_path = profile(0, 1, samp_rate, seed, factor)
        link = Link.of(samp_rate=samp_rate, profile=one_path, doppler=doppler_hz, seed=seed)
        Controls.__init__(self, link)


class selective_fading_model(_StockControls, tdl_channel):
    """`channels.selective_fading_model` on this engine. Its output lags by `latency()` samples.

    `N` and `ntaps` are unused: every delay is applied exactly, however long.
    """

    def __init__(
        self,
        N: int,
        fDTs: float,
        LOS: bool,
        K: float,
        seed: int,
        delays: ArrayLike,
        mags: ArrayLike,
        ntaps: int,
        *,
        samp_rate: float = 1,
    ) -> None:
        doppler_hz, factor = self._start_stock(N, fDTs, LOS, K, samp_rate)
        paths = profile(delays, mags, samp_rate, seed, factor)
        longest = real_vector("delays", delays).max()
        if longest > integer("ntaps", ntaps, 1, _MAX_COUNT) - 1:
            log.warning(
                "the delay of %g samples lies past ntaps (%d): the stock block lost that path, "
                "and this one applies it",
                longest,
                ntaps,
            )
        super().__init__(samp_rate, paths, doppler_hz, seed=seed)


class selective_fading_model2(selective_fading_model):
    """`channels.selective_fading_model2` on this engine, with each delay fixed at its mean."""

    def __init__(
        self,
        N: int,
        fDTs: float,
        LOS: bool,
        K: float,
        seed: int,
        delays: ArrayLike,
        delays_std: ArrayLike,
        delays_maxdev: ArrayLike,
        mags: ArrayLike,
        ntaps: int,
        *,
        samp_rate: float = 1,
    ) -> None:
        drifts = real_vector("delays_std", delays_std), real_vector("delays_maxdev", delays_maxdev)
        super().__init__(N, fDTs, LOS, K, seed, delays, mags, ntaps, samp_rate=samp_rate)
        if all(drift.any() for drift in drifts):
            log.warning("delays_std and delays_maxdev are not used: the delays stay at their means")


class dynamic_channel_model(gr.hier_block2):
    """`channels.dynamic_channel_model`: the stock SRO and CFO models, then `fader` with the noise.

    An SRO model that starts still is left out, as it would only shift the samples.
    """

    def __init__(
        self,
        samp_rate: float,
        sro_std_dev: float,
        sro_max_dev: float,
        cfo_std_dev: float,
        cfo_max_dev: float,
        N: int,
        doppler_freq: float,
        LOS_model: bool,
        K: float,
        delays: ArrayLike,
        mags: ArrayLike,
        ntaps_mpath: int,
        noise_amp: float,
        noise_seed: int,
    ) -> None:
        from gnuradio import channels

        rate, seed = checked_rate("samp_rate", samp_rate), noise_seed
        draws.checked_seed(seed)
        fDTs = real("doppler_freq", doppler_freq, 0, rate / 2) / rate
        los, ntaps = (
            flag("LOS_model", LOS_model),
            integer("ntaps_mpath", ntaps_mpath, 1, _MAX_COUNT),
        )
        sro = real("sro_std_dev", sro_std_dev), real("sro_max_dev", sro_max_dev)
        cfo = real("cfo_std_dev", cfo_std_dev), real("cfo_max_dev", cfo_max_dev)
        stream = gr.io_signature(1, 1, gr.sizeof_gr_complex)
        super().__init__("dynamic_channel_model", stream, stream)
        self.fader = selective_fading_model(
            N, fDTs, los, K, seed, delays, mags, ntaps, samp_rate=rate
        )
        self.set_noise_amp(noise_amp)
        self._sro, self._has_sro = channels.sro_model(rate, *sro, seed), all(sro)
        self._cfo = channels.cfo_model(rate, *cfo, seed)
        self.connect(self, *[self._sro] * self._has_sro, self._cfo, self.fader, self)
        self.K, self.set_K = self.fader.K, self.fader.set_K
        self.samp_rate = self._cfo.samp_rate
        self.sro_dev_std, self.sro_dev_max = self._sro.std_dev, self._sro.max_dev
        self.cfo_dev_std, self.set_cfo_dev_std = self._cfo.std_dev, self._cfo.set_std_dev
        self.cfo_dev_max, self.set_cfo_dev_max = self._cfo.max_dev, self._cfo.set_max_dev

    def noise_amp(self) -> float:
        """The rms amplitude of the noise."""
        level_db = self.fader.settings()["noise_db"]
        return 0.0 if level_db is None else 10 ** (level_db / 20)

    def set_noise_amp(self, noise_amp: float) -> None:
        """Changes the rms amplitude of the noise; 0 turns it off."""
        self.fader.set_noise_db(noise_db(noise_amp))

    def doppler_freq(self) -> float:
        """The Doppler in Hz."""
        return self.fader.fDTs() * self.samp_rate()

    def set_doppler_freq(self, doppler_freq: float) -> None:
        """Changes the Doppler in Hz."""
        rate = self.samp_rate()
        self.fader.set_fDTs(real("doppler_freq", doppler_freq, 0, rate / 2) / rate)

    def set_samp_rate(self, samp_rate: float) -> None:
        """Keeps the Doppler in Hz, and the delays in samples."""
        doppler_hz = self.doppler_freq()
        rate = real("samp_rate", samp_rate, 2 * doppler_hz, above=0)
        self._sro.set_samp_rate(rate)
        self._cfo.set_samp_rate(rate)
        self.set_doppler_freq(doppler_hz)

    def set_sro_dev_std(self, sro_dev_std: float) -> None:
        """Changes the size of each random step of the sample rate offset."""
        self._sro.set_std_dev(self._checked_sro("sro_dev_std", sro_dev_std, self.sro_dev_max()))

    def set_sro_dev_max(self, sro_dev_max: float) -> None:
        """Changes the bound on the sample rate offset."""
        self._sro.set_max_dev(self._checked_sro("sro_dev_max", sro_dev_max, self.sro_dev_std()))

    def _checked_sro(self, name: str, value: float, other: float) -> float:
        if real(name, value) and other and not self._has_sro:
            raise refusal(name, value, "0, as the block was built with no drift of its rate")
        return value


def _doppler_hz(fDTs: float, samp_rate: float) -> float:
    return real("fDTs", fDTs, 0, 0.5) * samp_rate


def _checked_k(K: float, los: bool) -> float:
    return real("K", K, 0, _MAX_RATIO) if los else real("K", K)
