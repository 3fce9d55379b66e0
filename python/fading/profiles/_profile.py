# SPDX-License-Identifier: GPL-3.0-or-later
"""A power delay profile, with each path's spectrum, direct ray and angles."""

import math
import os
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, flag, real, real_vector, refusal
from .._base.draws import uniform
from .._base.model import Model, plain, real_array, replaced
from .._base.per_path import is_list, per_path
from ..angles import Density
from ..angles.internal import checked_density
from ..doppler import Doppler, Jakes, Static
from . import _coherence, _stored
from ._shapes import SHAPES, STATIC

MAX_PATHS = 256
# Far past any use, and small enough that the gains stay within single precision.
MAX_DB = 300.0
MAX_PHASE_DEG = 1e9
RANDOM = "random"


@dataclass(frozen=True)
class Source:
    """Where a named profile's numbers come from, and how far they were confirmed.

    `confirmed` is "one source" or "two sources" (two or more agree). The sources are the public
    implementations in `checked_against`, not the standard itself. `table` is None if unknown.
    """

    standard: str
    table: str | None
    confirmed: str
    checked_against: tuple[str, ...]
    note: str | None
    delay_spread_s: float | None = field(default=None, compare=False, repr=False)
    """What a scalable table's delays were multiplied by."""

    def __str__(self) -> str:
        return f"{self.standard}, {self.table}" if self.table else self.standard


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Profile(Model):
    """The paths of a tapped delay line. Each keyword takes one value, or one for each path.

    Args:
        delays_s: Each path's delay. They may repeat, and come in any order.
        powers_db: Each path's mean power, including any direct ray.
        normalize: Scale the powers to a total of 0 dB.
        k_db: Rician K, or None for Rayleigh fading. One number is the earliest path's K.
        los_doppler_ratio: A direct ray's shift over its path's Doppler, from -1 to 1.
        doppler: The name of a spectrum, which the channel's Doppler in Hz scales: "classic"
            (the default), "flat", "gaussian", "gauss1", "gauss2", "rounded", "bell",
            "wide_bell", "half_bathtub" or "static". Or Hz or a Doppler object, which fixes it.
        tx_angles: The density of departure angles, for an array that has no angles of its own.
        rx_angles: The same for arrival.
        phases_deg: The phase of a static path or a direct ray at time zero, or "random" to draw it
            from the channel's seed. With None, a static path has 0 and a direct ray is random.
    """

    delays_s: FloatArray
    powers_db: FloatArray
    k_db: tuple[float | None, ...]
    los_doppler_ratio: FloatArray
    doppler: tuple[str | Doppler, ...]
    tx_angles: tuple[Density, ...] | None
    rx_angles: tuple[Density, ...] | None
    name: str
    source: Source | None
    phases_deg: tuple[float | str | None, ...]

    def __init__(
        self,
        delays_s: ArrayLike,
        powers_db: ArrayLike,
        normalize: bool = True,
        *,
        k_db: object = None,
        los_doppler_ratio: ArrayLike = 0,
        doppler: object = None,
        tx_angles: object = None,
        rx_angles: object = None,
        phases_deg: object = None,
    ) -> None:
        delays = real_vector("delays_s", delays_s, 0)
        count = delays.size
        if count > MAX_PATHS:
            raise refusal("delays_s", delays, f"at most {MAX_PATHS} paths, not {count}")
        powers = real_vector("powers_db", powers_db, -MAX_DB, MAX_DB)
        if powers.size != count:
            valid = f"one for each of delays_s ({count}, not {powers.size})"
            raise refusal("powers_db", powers, valid)
        if flag("normalize", normalize):
            # A path stays in range, so that the result can be saved and given again.
            powers = np.maximum(powers - _stored.total_db(powers), -MAX_DB)
        spectra = _checked_spectra(doppler, count)
        ratios = per_path("los_doppler_ratio", los_doppler_ratio, count, _checked_ratio)
        super().__init__(
            delays_s=delays,
            powers_db=powers,
            k_db=_checked_rays(k_db, delays, spectra),
            los_doppler_ratio=np.array(ratios),
            doppler=spectra,
            tx_angles=_checked_angles("tx_angles", tx_angles, count),
            rx_angles=_checked_angles("rx_angles", rx_angles, count),
            name="custom",
            source=None,
            phases_deg=per_path("phases_deg", phases_deg, count, _checked_phase),
        )

    @property
    def fixes_doppler(self) -> bool:
        """True if the profile says how fast each path fades, so a channel takes no Doppler."""
        return not any(map(_is_scaled, self.doppler))

    @property
    def mean_delay_s(self) -> float:
        """The delay averaged over the paths' powers."""
        return float(self._shares @ self.delays_s)

    @property
    def rms_delay_spread_s(self) -> float:
        """The standard deviation of the delay over the paths' powers, direct rays included."""
        # Measured from the earliest path, so that equal delays give exactly zero.
        excess_s = self.delays_s - self.delays_s.min()
        return math.sqrt(self._shares @ (excess_s - self._shares @ excess_s) ** 2)

    def frequency_correlation(self, df_hz: ArrayLike) -> ComplexArray:
        """E[H(f + df) H*(f)] over the mean power, for a number or an array of any shape."""
        offsets_hz = real_array("df_hz", df_hz)
        return plain(_coherence.correlation(self.delays_s, self._shares, offsets_hz))

    def coherence_bandwidth_hz(self, level: float = 0.5) -> float:
        """The least offset at which `abs(frequency_correlation)` falls to `level`.

        It is infinite if that does not happen within 1000 / `rms_delay_spread_s`, as when one
        delay holds most of the power.
        """
        level = real("level", level, 0.01, 0.9999)
        return _coherence.bandwidth_hz(self.delays_s, self._shares, self.rms_delay_spread_s, level)

    def with_k(self, k_db: float) -> "Profile":
        """The profile with this much direct power over all the rest, as in TR 38.901 7.7.6.

        The fading parts are scaled alike, and the total power is kept. The delays are then scaled
        so that the rms spread is as before, or is the `delay_spread_s` of a scalable profile.
        """
        k_db = real("k_db", k_db, -MAX_DB, MAX_DB)
        is_static = np.array([_is_static(spectrum) for spectrum in self.doppler])
        factors = np.array([0 if k is None else 10 ** (k / 10) for k in self.k_db])
        fading = np.where(is_static, 0, 10 ** (self.powers_db / 10) / (1 + factors))
        direct = np.where(is_static, 10 ** (self.powers_db / 10), fading * factors)
        if not (direct.any() and fading.any()):
            valid = "one with a direct ray and fading, for with_k (a channel's <k_db> adds a ray)"
            raise refusal("profile", self, valid)
        rise_db = k_db - 10 * math.log10(direct.sum() / fading.sum())
        powers_db = 10 * np.log10(direct + fading * 10 ** (-rise_db / 10))
        powers_db += _stored.total_db(self.powers_db) - _stored.total_db(powers_db)
        rays_db = [k if k is None else min(max(k + rise_db, -MAX_DB), MAX_DB) for k in self.k_db]
        changed = replaced(self, powers_db=powers_db.clip(-MAX_DB, MAX_DB), k_db=tuple(rays_db))
        wanted_s = (self.source and self.source.delay_spread_s) or self.rms_delay_spread_s
        stretch = wanted_s / changed.rms_delay_spread_s if changed.rms_delay_spread_s else 1
        return replaced(changed, delays_s=self.delays_s * stretch)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .yaml or .csv file for `profiles.load`. It appears whole or not at all.

        A table has no room for angles, nor for a Doppler object other than the named spectra.
        """
        _stored.save(self, path)

    @property
    def _shares(self) -> FloatArray:
        powers = 10 ** (self.powers_db / 10)
        return powers / powers.sum()

    def __repr__(self) -> str:
        count = self.delays_s.size
        paths = "1 path" if count == 1 else f"{count} paths"
        return f"<Profile {self.name}: {paths}, rms delay spread {self.rms_delay_spread_s:.4g} s>"


def named(profile: Profile, name: str, source: Source | None) -> Profile:
    return replaced(profile, name=name, source=source)


def earliest_path(delays_s: FloatArray) -> int:
    """The path that a single K belongs to: of equal delays, the first listed."""
    return int(np.argmin(delays_s))


def phase_cycles(profile: Profile, index: int, seed: int, *, is_static: bool) -> float:
    """The phase at time zero of a static path, or else of the path's direct ray."""
    given = profile.phases_deg[index]
    if isinstance(given, float):
        return given / 360 % 1
    if given is None and is_static:
        return 0.0
    return float(uniform(seed, "direct ray", index, (1,))[0])


def checked_k_db(name: str, value: object) -> float | None:
    """A Rician K in dB, or None for no direct ray."""
    return None if value is None else real(name, value, -MAX_DB, MAX_DB)


def hz_or_model(name: str, value: object) -> float | Doppler:
    """A Doppler object as it is, or a Doppler frequency."""
    if isinstance(value, Doppler):
        return value
    try:
        return real(name, value, 0)
    except ValueError:
        valid = "a finite number of Hz, at least 0, or a Doppler object"
        raise refusal(name, value, valid) from None


def _is_scaled(spectrum: str | Doppler) -> bool:
    return isinstance(spectrum, str) and spectrum != STATIC


def _is_static(spectrum: str | Doppler) -> bool:
    return isinstance(spectrum, Static) or spectrum == STATIC


def _checked_ratio(name: str, value: object) -> float:
    return real(name, value, -1, 1)


def _checked_phase(name: str, value: object) -> float | str | None:
    if not isinstance(value, str):
        return None if value is None else real(name, value, -MAX_PHASE_DEG, MAX_PHASE_DEG)
    if value != RANDOM:
        raise refusal(name, value, f'degrees, None or "{RANDOM}"')
    return RANDOM


def _checked_spectrum(name: str, value: object) -> str | Doppler:
    if value is None:
        return "classic"
    if isinstance(value, str):
        if value not in SHAPES:
            raise refusal(name, value, f"Hz, a Doppler object or one of {', '.join(SHAPES)}")
        return str(value)
    given = hz_or_model(name, value)
    return given if isinstance(given, Doppler) else Jakes(given)


def _checked_spectra(doppler: object, count: int) -> tuple[str | Doppler, ...]:
    spectra = per_path("doppler", doppler, count, _checked_spectrum)
    if any(map(_is_scaled, spectra)) and any(isinstance(s, Doppler) for s in spectra):
        valid = 'all names of spectra, or all Hz and Doppler objects ("static" goes with either)'
        raise refusal("doppler", doppler, valid)
    return spectra


def _checked_rays(
    k_db: object, delays_s: FloatArray, spectra: tuple[str | Doppler, ...]
) -> tuple[float | None, ...]:
    if is_list(k_db):
        factors = per_path("k_db", k_db, len(spectra), checked_k_db)
    else:
        factor, earliest = checked_k_db("k_db", k_db), earliest_path(delays_s)
        factors = tuple(factor if index == earliest else None for index in range(len(spectra)))
    for index, (factor, spectrum) in enumerate(zip(factors, spectra, strict=True)):
        if factor is not None and _is_static(spectrum):
            raise refusal("k_db", factor, f"None on path {index}, which is static and never fades")
    return factors


def _checked_angles(name: str, angles: object, count: int) -> tuple[Density, ...] | None:
    return None if angles is None else per_path(name, angles, count, checked_density)
