# SPDX-License-Identifier: GPL-3.0-or-later
"""Right channels of many kinds, as the arguments of `Channel`."""

from gnuradio.fading import angles, doppler, profiles, spatial

_BEAM = doppler.Scattering(100, angles.VonMises(3, 45))
_MEDIUM_TX, _MEDIUM_RX = spatial.correlation_3gpp("medium", 2, 2)
_TWO_PATHS = profiles.Profile([0, 9e-6], [3, -4], normalize=False)
_OFF_CENTRE = spatial.Array([0.3, 1], [angles.Laplacian(5, 10 * path) for path in range(9)])
_CDL_D = profiles.get("CDL-D", 3e-8)
_SECTORS = spatial.Panel(1, 1, (45, -45), element="38.901", orientation_deg=(10, 5, 20))
_TERMINAL = spatial.Panel(1, 2, (0, 90), travel_deg=(65, 90))


def _array(count, mean_deg):
    return spatial.linear_array(count, angles=angles.Laplacian(10, mean_deg))


def _kind(samp_rate, profile, motion=None, **options):
    return {"samp_rate": samp_rate, "profile": profile, "doppler": motion, **options}


KINDS = {
    "Jakes": _kind(1e4, "flat", 100),
    "von Mises": _kind(1e4, "flat", _BEAM),
    "narrow beam": _kind(1e4, "flat", doppler.Scattering(100, angles.VonMises(5000, 45))),
    "beam ahead": _kind(1e4, "flat", doppler.Scattering(100, angles.VonMises(50))),
    "two vehicles": _kind(1e4, "flat", doppler.MobileToMobile(doppler.Jakes(40), _BEAM)),
    "Rician": _kind(1e4, "flat", 100, k_db=6, los_doppler_hz=70),
    "weak ray": _kind(1e4, "flat", 100, k_db=-15),
    "strong ray": _kind(1e4, "flat", 100, k_db=30),
    "ray on the edge": _kind(1e4, "flat", 100, k_db=3, los_doppler_hz=100),
    "ray just outside": _kind(1e4, "flat", doppler.Flat(100), k_db=-15, los_doppler_hz=-105),
    "ray far outside": _kind(1e5, "flat", 100, k_db=3, los_doppler_hz=2000),
    "static": _kind(1e6, "flat", doppler.Static(50)),
    "static paths": _kind(7.68e6, "EVA", doppler.Static()),
    "static shifts": _kind(1e6, "GSM-TI2", [doppler.Static(30), doppler.Static(-200)]),
    "static array": _kind(1e6, "ETU", doppler.Static(), rx=_OFF_CENTRE),
    "part static": _kind(1e6, _TWO_PATHS, [doppler.Static(20), 300]),
    "part frozen": _kind(1e6, _TWO_PATHS, [0, 300]),
    "frozen": _kind(1e4, "flat", 0),
    "frozen paths": _kind(7.68e6, "EVA", 0, tx=_MEDIUM_TX, rx=_MEDIUM_RX, k_db=3),
    "frozen sinusoids": _kind(1e6, _TWO_PATHS, 0, method="sinusoids", rays=2),
    "line on a ray": _kind(2e3, "flat", doppler.Rays([-50, 0, 50]), k_db=6),
    "two speeds": _kind(1e6, _TWO_PATHS, [30, 300]),
    "ten rays": _kind(1e4, "flat", doppler.laplacian_rays(100, 35, 67.5)),
    "paired rays": _kind(1e4, "flat", doppler.paired_rays(doppler.MobileToMobile(_BEAM, _BEAM))),
    "sinusoids": _kind(1e4, "flat", 100, method="sinusoids"),
    "few sinusoids": _kind(1e6, "EPA", 1000, method="sinusoids", rays=32),
    "very slow": _kind(122.88e6, "flat", 0.01),
    "very fast": _kind(1e4, "flat", 5e3),
    "fast paths": _kind(1e6, "ETU", 2e4),
    "122.88 MS/s": _kind(122.88e6, "TDL-A30", 10),
    "options": _kind(
        1e6,
        "EPA",
        300,
        path_loss_db=60,
        frequency_offset_hz=-2e4,
        noise_db=-70,
        start_sample=10**13,
    ),
    "live delay": _kind(1e6, "EPA", 300, delay_s=20.3e-6, max_delay_s=1e-4),
    "narrow passband": _kind(1e6, "ETU", 300, passband_fraction=0.3),
    "not normalised": _kind(1e6, _TWO_PATHS, [300, _BEAM]),
    "3GPP antennas": _kind(1.92e6, "EPA", 300, tx=_MEDIUM_TX, rx=_MEDIUM_RX),
    "arrays": _kind(1e4, "flat", _BEAM, tx=_array(2, -40), rx=_array(4, 20)),
    "reversed arrays": _kind(1e4, "flat", 100, tx=_array(2, -40), rx=_array(3, 20), reverse=True),
    "Rician arrays": _kind(1e4, "flat", 100, tx=_array(2, -40), rx=_array(2, 20), k_db=6),
    "CDL-C": _kind(3.84e6, profiles.get("CDL-C", 3e-7), 300, tx=_SECTORS, rx=_TERMINAL),
    "CDL-D uplink": _kind(1e5, _CDL_D, 300, tx=_SECTORS, rx=_TERMINAL, reverse=True),
    "frozen clusters": _kind(1e6, _CDL_D, 0, tx=_SECTORS, antenna_gain=True),
    "64 antennas": _kind(1e4, "flat", 100, rx=_array(64, 20)),
}
