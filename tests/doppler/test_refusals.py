# SPDX-License-Identifier: GPL-3.0-or-later
"""Bad input is refused, by the name of the parameter and with its cause."""

import numpy as np
import pytest
from gnuradio.fading import angles, doppler
from gnuradio.fading.angles import Mixture, Uniform, VonMises
from gnuradio.fading.doppler import Jakes, MobileToMobile

M2M = MobileToMobile(doppler.Scattering(9, VonMises(3, 45)), Jakes(5))

VALID_CALLS = [
    (VonMises, {"kappa": 3, "mean_deg": 0}),
    (VonMises.from_spread, {"spread_deg": 3, "mean_deg": 0}),
    (angles.Laplacian, {"spread_deg": 3, "mean_deg": 0}),
    (angles.Gaussian, {"spread_deg": 3, "mean_deg": 0}),
    (Uniform, {"half_width_deg": 3, "mean_deg": 0}),
    (angles.Sector, {"beamwidth_deg": 70, "floor_db": 20, "mean_deg": 0}),
    (angles.Tabulated, {"angles_deg": [0], "power_db": [0]}),
    (Mixture, {"components": [Uniform()], "weights": [1]}),
    (angles.fit_von_mises, {"density": Uniform(), "components": 1}),
    (Uniform().pdf, {"angle_deg": 0}),
    (Uniform().equal_power_angles, {"n": 2}),
    (Uniform().power_gain, {"environment": Uniform()}),
    *(
        (getattr(doppler, name), {"doppler_hz": 1})
        for name in ("Jakes", "Flat", "Rounded", "Bell", "Cost207Gauss1", "Cost207Gauss2")
    ),
    (doppler.Scattering, {"doppler_hz": 1, "angles": Uniform()}),
    (doppler.Gaussian, {"doppler_hz": 1, "shift_hz": 0}),
    (doppler.HalfBathtub, {"edge_hz": 1}),
    (doppler.Tabulated, {"frequencies_hz": [0, 1], "psd": [1, 1]}),
    (doppler.Static, {"shift_hz": 1}),
    (doppler.Rays, {"frequencies_hz": [1]}),
    (MobileToMobile, {"tx": Jakes(1), "rx": Jakes(1)}),
    (doppler.laplacian_rays, {"doppler_hz": 1, "spread_deg": 9, "mean_deg": 9, "n": 2}),
    (doppler.paired_rays, {"m2m": M2M, "n": 2, "seed": 0}),
    (doppler.from_speed, {"speed_kmh": 1, "carrier_hz": 1e9}),
    *(
        (m.scaled_to, {"doppler_hz": 1})
        for m in (Jakes(1), M2M, doppler.Gaussian(1), doppler.Static(1))
    ),
    *((m.acf, {"tau_s": 1}) for m in (Jakes(1), doppler.Static(1))),
    *((f, {"f_hz": 0}) for f in (Jakes(1).psd, Jakes(1).power_below, doppler.Static().power_below)),
    (Jakes(1).crossing_rate_hz, {"level_db": 0, "k_db": 3, "los_doppler_hz": 0}),
    (Jakes(1).fade_duration_s, {"level_db": 0, "k_db": 3, "los_doppler_hz": 0}),
]


@pytest.mark.parametrize(("call", "arguments"), VALID_CALLS)
def test_every_parameter_refuses_what_is_not_a_real_number(call, arguments):
    call(**arguments)
    for name in arguments:
        for bad in np.nan, [np.nan], "5", 1j, True, [[1], [1, 2]]:
            with pytest.raises(ValueError, match=rf"^{name}\S* must be .*, got "):
                call(**arguments | {name: bad})


def custom(shape):
    return type("Custom", (doppler.Doppler,), {"relative_psd": lambda self, x: shape(x)})(10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: VonMises(-1), "kappa .* at least 0"),
        (lambda: VonMises(1, 1e17), "mean_deg .* at most"),
        (lambda: VonMises(np.inf), "kappa .* finite"),
        (lambda: VonMises.from_spread(110), "spread_deg .* at most 103.9"),
        (lambda: angles.Laplacian(0), "spread_deg .* at least 0.01"),
        (lambda: Uniform(360), "half_width_deg .* at most 180"),
        (lambda: angles.Sector(70, -20), "floor_db .* at least 0"),
        (lambda: angles.Tabulated([0, 90], [0]), "power_db .* each of the 2 angles"),
        (lambda: angles.Tabulated([0, 360], [0, 3]), "power_db .* repeats the direction 0"),
        (lambda: angles.Tabulated([-180, 0, 180], [0, 1, 3]), "power_db .* repeats the direction"),
        (lambda: Mixture([Uniform()] * 2, [2, -1]), r"weights\[1\] .* at least 0"),
        (lambda: Mixture([Uniform()], [0]), "weights .* above 0"),
        (lambda: Mixture([Uniform()], [1, 1]), "weights .* each of the 1 components"),
        (lambda: Mixture([], []), "components .* one or more"),
        (lambda: Uniform(10) * Uniform(10, 90), "must overlap"),
        (lambda: Uniform().equal_power_angles(0), "n .* from 1"),
        (lambda: Jakes(-1), "doppler_hz .* at least 0"),
        (lambda: Jakes(1).acf(np.inf), "tau_s .* got inf"),
        (lambda: doppler.Flat(1).acf(1e9), "tau_s .* Doppler periods"),
        (lambda: Jakes(1).crossing_rate_hz(0, None, 5), "los_doppler_hz .* k_db"),
        (lambda: doppler.Gaussian(0, 5), "shift_hz .* Static"),
        (lambda: doppler.Tabulated([0, 1], [0, 0]), "psd .* has power"),
        (lambda: doppler.Tabulated([0, 1], [0, -20]), r"psd\[1\] .* at least 0"),
        (lambda: doppler.Tabulated([0, 1], [1]), "psd .* each of the 2"),
        (lambda: doppler.Tabulated([1, 0], [1, 1]), "frequencies_hz .* rising"),
        (lambda: doppler.Rays([]), "frequencies_hz .* one or more"),
        (lambda: doppler.Rays([1, 2]).psd(0), "line spectrum"),
        (lambda: doppler.Static().psd(0), "line spectrum"),
        (lambda: doppler.Static().scaled_to(5), "doppler_hz .* no shift"),
        (lambda: doppler.Rays([0, 0]).scaled_to(5), "doppler_hz .* no shift"),
        (lambda: MobileToMobile(Jakes(1), doppler.Flat(1)), "rx .* Jakes or a Scattering"),
        (lambda: doppler.laplacian_rays(1, 35, 45, 9), "n must be even"),
        (lambda: doppler.paired_rays(M2M, 143), "n must be even"),
        (lambda: doppler.from_speed(-3, 2e9), "speed_kmh .* at least 0"),
        (lambda: doppler.from_speed(3, 0), "carrier_hz .* above 0"),
        (lambda: custom(lambda x: x).spread_hz, "Custom.relative_psd .* not negative"),
        (lambda: custom(lambda x: x * np.nan).spread_hz, "Custom.relative_psd .* finite"),
        (lambda: custom(lambda x: 0 * x).spread_hz, "Custom.relative_psd must have some power"),
        (lambda: custom(lambda x: np.sin(1e9 * x) ** 2).spread_hz, "Custom.relative_psd .* rough"),
    ],
)
def test_refusal_gives_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
