# SPDX-License-Identifier: GPL-3.0-or-later
"""The clustered channels of reference/clusters.txt, and their values."""

from pathlib import Path

import numpy as np
from gnuradio.fading import doppler, profiles
from gnuradio.fading.spatial import Panel

CROSS, UPRIGHT = (45, -45), (0, 90)


def sector(*layout, **more):
    return Panel(*layout, element="38.901", **more)


SETUPS = {
    "A": {
        "profile": profiles.get("CDL-A", 30e-9),
        "doppler": 100,
        "tx": sector(1, 2, CROSS),
        "rx": Panel(1, 1, UPRIGHT),
    },
    "B": {
        "profile": profiles.get("CDL-B", 100e-9),
        "doppler": 200,
        "tx": sector(2, 2, (-45, 45), spacing=(0.8, 0.5), orientation_deg=(20, 10, 5)),
        "rx": Panel(1, 1, UPRIGHT, orientation_deg=(135, 20, 30), travel_deg=(65, 90)),
    },
    "C-uplink": {
        "profile": profiles.get("CDL-C", 300e-9),
        "doppler": 50,
        "tx": sector(
            1, 1, CROSS, panels=(2, 2), panel_spacing=(1.5, 2), orientation_deg=(-15, 8, 0)
        ),
        "rx": Panel(1, 2, 30, orientation_deg=(70, 0, 0), travel_deg=(-120, 80)),
        "reverse": True,
    },
    "D": {
        "profile": profiles.get("CDL-D", 30e-9).with_k(5),
        "doppler": 400,
        "tx": sector(2, 1, CROSS, orientation_deg=(10, 6, 0)),
        "rx": sector(1, 2, UPRIGHT, orientation_deg=(160, -10, 25), travel_deg=(30, 70)),
    },
    "C-subarrays": {
        "profile": profiles.get("CDL-C", 100e-9),
        "doppler": doppler.MobileToMobile(doppler.Jakes(40), doppler.Jakes(100)),
        "tx": sector(
            *(4, 2, CROSS),
            spacing=(0.8, 0.5),
            orientation_deg=(0, 3, 0),
            travel_deg=(80, 90),
            subarray_rows=4,
            subarray_zenith_deg=97,
        ),
        "rx": Panel(1, 1, CROSS, orientation_deg=(180, 0, 0), travel_deg=(200, 90)),
    },
}


def reference(setup):
    lines = (Path(__file__).parent / "reference" / "clusters.txt").read_text().splitlines()
    rows = (line.split() for line in lines if line.startswith(f"{setup} "))
    return {name: np.array(list(map(complex, values))) for _, name, *values in rows}


def fixed_coupling(row):
    """The offsets that the reference's rays take, as (ray, kind of angle)."""
    starts = np.array([0, row + 3, 2 * row + 5, 3 * row + 1])
    return (np.outer(np.arange(20), [1, 7, 3, 11]) + starts) % 20


def fixed_phases(row):
    k = 80 * row + np.arange(80).reshape(20, 2, 2)
    return (k**2 + 7 * k) % 1009 / 1009


def vec(gains):
    """Stacks the columns of each (output, input) matrix."""
    return gains.swapaxes(-1, -2).reshape(*gains.shape[:-2], -1)
