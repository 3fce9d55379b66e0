# SPDX-License-Identifier: GPL-3.0-or-later
"""Reference tables, and the models that several test files run through."""

import csv
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from gnuradio.fading import angles, doppler


def table(name):
    lines = (Path(__file__).parent / "reference" / f"{name}.csv").read_text().splitlines()
    return [
        SimpleNamespace(
            **{key: text if text.isalpha() else float(text) for key, text in row.items()}
        )
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
    ]


def each(name, cases):
    return pytest.mark.parametrize(name, cases.values(), ids=cases)


def von_mises(doppler_hz, kappa, mean_deg=0):
    return doppler.Scattering(doppler_hz, angles.VonMises(kappa, mean_deg))


class Cardioid(angles.Density):
    def relative_power(self, angle_deg):
        return 1 + np.cos(np.radians(angle_deg - 40))


class Notched(doppler.Doppler):
    """A user's model with a parameter and steps that the base class is not told about."""

    def __init__(self, doppler_hz, notch):
        super().__init__(doppler_hz, notch=notch)

    def relative_psd(self, x):
        return (x < 0) | (x > self.notch)


DENSITIES = {
    "von Mises": angles.VonMises(3, 150),
    "narrow von Mises": angles.VonMises(1e5, -179.9),
    "Laplacian": angles.Laplacian(60, -40),
    "narrow Laplacian": angles.Laplacian(0.1, 400),
    "Gaussian": angles.Gaussian(80, 50),
    "narrow Gaussian": angles.Gaussian(0.5, 10),
    "isotropic": angles.Uniform(),
    "arc": angles.Uniform(25, 170),
    "sector": angles.Sector(mean_deg=45),
    "table": angles.Tabulated([350, 20, 100, 181], [0, -3, -40, -12]),
    "mixture": angles.Mixture([angles.Laplacian(2, 30), angles.Uniform(50, -90)], [3, 1]),
    "product": angles.Sector(mean_deg=45) * angles.Laplacian(35, -10),
    "subclass": Cardioid(),
}

CONTINUOUS = {
    "Jakes": doppler.Jakes(70),
    "von Mises": von_mises(100, 3, 45),
    "beam ahead": von_mises(100, 1e5),
    "beam behind": von_mises(100, 5000, 180),
    "beam aside": von_mises(100, 1e5, 60),
    "narrowest beam": von_mises(100, 1e8),
    "beam on a floor": doppler.Scattering(
        100, angles.Mixture([angles.VonMises(500, 45), angles.Uniform()], [0.9, 0.1])
    ),
    **{
        f"{name} angles": doppler.Scattering(50, DENSITIES[name])
        for name in ("Laplacian", "narrow Laplacian", "arc", "table", "mixture", "product")
    },
    "flat": doppler.Flat(5),
    "rounded": doppler.Rounded(0.4),
    "bell": doppler.Bell(6),
    "Gaussian": doppler.Gaussian(1.5, -4),
    "GAUS1": doppler.Cost207Gauss1(80),
    "GAUS2": doppler.Cost207Gauss2(80),
    "half bathtub": doppler.HalfBathtub(-295),
    "table": doppler.Tabulated([-30, -10, 0, 5, 80], [1, 4, 0, 0, 2]),
    "subclass": Notched(20, 0.37),
    "two isotropic ends": doppler.MobileToMobile(doppler.Jakes(100), doppler.Jakes(55)),
    "two directional ends": doppler.MobileToMobile(von_mises(100, 3), von_mises(55, 3, 90)),
    "two beams": doppler.MobileToMobile(von_mises(100, 1e5), von_mises(80, 1e5, 180)),
    "beam and isotropic": doppler.MobileToMobile(von_mises(100, 1e5), doppler.Jakes(5)),
    "one still end": doppler.MobileToMobile(doppler.Jakes(0), von_mises(30, 3, 45)),
}

MODELS = CONTINUOUS | {"static": doppler.Static(-50), "rays": doppler.Rays([-20, 3, 3, 41])}
