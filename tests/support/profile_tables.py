# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference tables for profiles and antennas."""

import csv
from pathlib import Path

import numpy as np


def rows(stem):
    lines = (Path(__file__).parent / "reference" / f"{stem}.csv").read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


PROFILES = {row["name"]: row for row in rows("profiles")}


def spectra(name, doppler_hz):
    """Each path's shape and signed Doppler. `doppler_hz` is for a profile that fixes none."""
    row = PROFILES[name]
    shapes = np.broadcast_to(row["spectra"].split(), int(row["paths"])).tolist()
    rates_hz = [float(hz) for hz in row["doppler_hz"].split()] or [doppler_hz] * len(shapes)
    return list(zip(shapes, rates_hz, strict=True))
