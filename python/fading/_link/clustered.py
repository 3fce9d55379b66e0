# SPDX-License-Identifier: GPL-3.0-or-later
"""The clustered delay line of TR 38.901, 7.7.1, between two panels.

A ray has four gains, one for each pair of polarisations at its ends. In the standard each has a
fixed random phase. They share the ray's shift, so their cross terms never average out, and one run
misses the covariance by up to 0.2. By default each is instead a slow Gaussian fader of its own.
"""

import math
from dataclasses import replace

import numpy as np

from .._base.checks import ComplexArray, FloatArray, real, refusal
from .._base.draws import uniform
from .._base.per_path import is_list
from ..doppler import Doppler, Flat, Jakes, MobileToMobile, Scattering
from ..doppler.internal import is_isotropic
from ..profiles import Clusters
from ..profiles.internal import RAY_OFFSETS, earliest_path, ray_angles_deg
from ..spatial import Panel
from ..spatial.internal import direction
from . import limits, paths
from .ends import End
from .model import Arguments, ChannelModel
from .terms import Lines, Noise, Term

RAYS = len(RAY_OFFSETS)
# Half the width of a ray's spectrum, over the Doppler. Wider would take more than 1.6 % from the
# correlation at ten periods. Narrower would leave a ray fewer than 1000 draws in 1e5 periods.
_HALF_WIDTH = 0.005
_LEAST_GAIN = 1e-20
# Why each of these options has no place here.
_SETTLED = {
    **dict.fromkeys(("correlation", "los_matrix"), "the rays and the panels give it"),
    **dict.fromkeys(("tx_los_deg", "rx_los_deg"), "the table gives the direct ray's angles"),
}


def coupling(seed: int, path: int) -> np.ndarray:
    """Which of a cluster's offsets each ray takes, as (ray, kind of angle)."""
    return np.argsort(uniform(seed, "coupling", path, (RAYS, 4)), axis=0)


def phases(seed: int, path: int) -> FloatArray:
    """The standard's phases in cycles, as (ray, polarisation at rx, polarisation at tx)."""
    return uniform(seed, "phases", path, (RAYS, 2, 2))


class Clustered(ChannelModel):
    """Each path's power is its mean over the pairs of ports, with the antennas' gains."""

    profile: Clusters

    def __init__(self, link: Arguments) -> None:
        self._options = options = link.options
        self._check_options()
        motion = _motion(link.doppler)
        self.profile = link.profile
        _, bare = paths.resolve(link.profile, motion, options.k_db, options.los_doppler_hz)
        limits.check_paths(bare, link.samp_rate)
        self._panels = _panel("tx", link.tx), _panel("rx", link.rx)
        self.tx, self.rx = (End.of_count(len(panel), len(bare)) for panel in self._panels)
        limits.check_faders(len(bare), self.tx.count, self.rx.count)

        # A channel that starts at 0 Hz is described as it would be at 1 Hz.
        self._is_moving = motion.doppler_hz > 0
        moving = motion if self._is_moving else motion.scaled_to(1)
        self.reference_doppler_hz = moving.doppler_hz
        self._dopplers_hz = _both_hz(moving)
        self.terms, self.paths = self._normalised(bare)
        self.remarks = tuple(
            f"the travel_deg of <{name}> has no effect, as it stands still: a <doppler> in Hz "
            "moves <rx>, and MobileToMobile(Jakes(tx_hz), Jakes(rx_hz)) moves either end"
            for name, panel, hz in zip(("tx", "rx"), self._panels, self._dopplers_hz, strict=True)
            if hz == 0 and panel.travel_deg != Panel().travel_deg
        )

    def _check_options(self) -> None:
        for name, why in _SETTLED.items():
            if (value := getattr(self._options, name)) is not None:
                raise refusal(name, value, f"left out with clusters, as {why}")
        if self._options.rays not in (None, RAYS):
            raise refusal("rays", self._options.rays, f"left out with clusters, which have {RAYS}")

    def _normalised(
        self, bare: tuple[paths.PathModel, ...]
    ) -> tuple[list[list[Term]], tuple[paths.PathModel, ...]]:
        clusters_deg, direct_deg = ray_angles_deg(self.profile)
        terms = [self._cluster(path, angles_deg) for path, angles_deg in enumerate(clusters_deg)]
        gains = np.array([sum(map(_mean_gain, each)) for each in terms])

        # The earliest path's K is live, so it has a ray even while that has no power.
        index = earliest_path(self.profile.delays_s)
        ray, first = self._direct_ray(direct_deg, bare[index])
        k = 0 if first.k_db is None else 10 ** (first.k_db / 10)
        gains[index] = (gains[index] + k * _mean_gain(ray)) / (1 + k)
        terms[index] = [*(replace(term, role="diffuse") for term in terms[index]), ray]

        powers = np.array([path.power for path in bare])
        if not self._options.antenna_gain:
            if (mean := powers @ gains) < _LEAST_GAIN:
                valid = "True where the panels hear none of the rays, as no gain can be scaled to 1"
                raise refusal("antenna_gain", False, valid)
            powers /= mean
        return (
            [
                [replace(term, weight=math.sqrt(power)) for term in each]
                for each, power in zip(terms, powers, strict=True)
            ],
            tuple(
                replace(first if each == index else path, power=float(powers[each] * gains[each]))
                for each, path in enumerate(bare)
            ),
        )

    def _cluster(self, path: int, angles_deg: FloatArray) -> list[Term]:
        seed = self._options.seed
        gains, shifts_hz = self._rays(np.take_along_axis(angles_deg, coupling(seed, path), axis=0))
        crossed = 10 ** (-self.profile.xpr_db / 20)
        gains *= np.array([1, crossed, crossed, 1]) / math.sqrt(RAYS)
        if self._options.method == "sinusoids":
            cycles = phases(seed, path).reshape(-1, 1, 1)
            lines = Lines(shifts_hz.repeat(4).reshape(cycles.shape), cycles)
            return [Term(lines, np.concatenate(gains, axis=1))]
        band = Flat(_HALF_WIDTH * self.reference_doppler_hz)
        return [
            Term(Noise(band, (4, 1), float(shift_hz)), left, has_tails=True)
            for left, shift_hz in zip(gains, shifts_hz, strict=True)
        ]

    def _direct_ray(
        self, angles_deg: FloatArray, path: paths.PathModel
    ) -> tuple[Term, paths.PathModel]:
        """With the path that it lies within, whose shift the angles now give."""
        (gains,), (shift_hz,) = self._rays(angles_deg[np.newaxis])
        # The two ends' unit vectors of azimuth point opposite ways.
        ray = Term(Lines.one(shift_hz), gains @ [[1], [0], [0], [-1]], role="direct")
        if path.k_db is None:
            return ray, path
        if path.los_doppler_ratio is None:
            given = Lines.one(path.los_doppler_hz)
            return replace(ray, source=given, follows_doppler=self._is_moving), path
        ratio = float(shift_hz) / self.reference_doppler_hz
        shift_hz = ratio * path.doppler.doppler_hz
        return ray, replace(path, los_doppler_hz=shift_hz, los_doppler_ratio=ratio)

    def _rays(self, angles_deg: FloatArray) -> tuple[ComplexArray, FloatArray]:
        """Each ray's gains, as (ray, pair of ports, pair of polarisations), and its shift."""
        aod, aoa, zod, zoa = angles_deg.T
        tx, rx = self._panels
        gains = np.einsum("mra,mtb->mrtab", rx.response(aoa, zoa), tx.response(aod, zod))
        tx_hz, rx_hz = self._dopplers_hz
        shifts_hz = tx_hz * _cosines(tx, aod, zod) + rx_hz * _cosines(rx, aoa, zoa)
        return gains.reshape(len(angles_deg), -1, 4), shifts_hz


def _cosines(panel: Panel, azimuth_deg: FloatArray, zenith_deg: FloatArray) -> FloatArray:
    cosines = direction(azimuth_deg, zenith_deg) @ direction(*panel.travel_deg)
    # Rounded, because the last bits of a cosine vary with the CPU and add up over time.
    return np.round(cosines * 2.0**36) / 2.0**36


def _mean_gain(term: Term) -> float:
    assert term.left is not None
    return float(np.sum(np.abs(term.left) ** 2)) / len(term.left)


def _both_hz(motion: Doppler) -> tuple[float, float]:
    if isinstance(motion, MobileToMobile):
        return motion.tx.doppler_hz, motion.rx.doppler_hz
    return 0, motion.doppler_hz


def _motion(doppler: object) -> Doppler:
    """Only each end's speed counts: the rays' angles give the spectrum."""
    if isinstance(doppler, Doppler):
        ends = (doppler.tx, doppler.rx) if isinstance(doppler, MobileToMobile) else (doppler,)
        if all(isinstance(end, Scattering) and is_isotropic(end) for end in ends):
            return doppler
    elif doppler is not None and not is_list(doppler):
        return Jakes(real("doppler", doppler, 0))
    valid = (
        "Hz, which moves <rx> (0 freezes one draw), or MobileToMobile(Jakes(tx_hz), Jakes(rx_hz)), "
        "as the angles of clusters give their spectra"
    )
    raise refusal("doppler", doppler, valid)


def _panel(name: str, end: object) -> Panel:
    if isinstance(end, Panel):
        return end
    if isinstance(end, int | float | np.number) and end is not True and end == 1:
        return Panel()
    valid = (
        "1 or a panel, such as spatial.Panel(1, 2, (45, -45)) or the flag's 1x2x2, as the rays of "
        "clusters need each antenna's place and polarisation"
    )
    raise refusal(name, end, valid)
