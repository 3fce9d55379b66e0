# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the standards' tables: one INI file a family, one section a profile.

Lists are separated by spaces, and keep the published order and the published powers.

    family, standard, table, confirmed, note    text; see `Source`
    checked_against      sources, separated by semicolons
    delays_ns            or delays_ms, or delays_per_spread for a scalable profile
    powers_db            one for each path
    spectra              names from `SHAPES`: one for all paths, or one each
    doppler_hz           likewise; only for a profile that fixes its own Doppler
    k_linear             K of the first path, whose power includes the direct ray
    direct_db            or the direct ray's power, which adds to the first path's
    los_doppler_ratio    the direct ray's shift over the Doppler
    clusters             each path's cluster, counted from 1
    tx_mean_deg, tx_spread_deg, rx_mean_deg, rx_spread_deg    each cluster's Laplacian
    aod_deg, aoa_deg, zod_deg, zoa_deg, spreads_deg, xpr_db, direct    those of `Clusters`
"""

import configparser
import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray
from ..angles import Laplacian
from ..doppler import Doppler
from ._cluster_table import ANGLES
from ._clusters import Clusters
from ._profile import Profile, Source, named
from ._shapes import SHAPES

Table = Mapping[str, str]

# In the order that lists and menus show them.
_FILES = "itu lte nr_scalable nr_clustered nr_conformance nr_ntn gsm cost207 tgn sui v2v hf"
_FLAT: Table = {"family": "Flat", "delays_ns": "0", "powers_db": "0", "spectra": "classic"}


def read_all() -> Iterator[tuple[str, Table]]:
    """Every profile's name and table."""
    yield "flat", _FLAT
    for stem in _FILES.split():
        parser = configparser.ConfigParser(interpolation=None)
        parser.read_string((Path(__file__).parent / "tables" / f"{stem}.ini").read_text("utf-8"))
        for name in parser.sections():
            yield name, {key: " ".join(text.split()) for key, text in parser.items(name)}


def is_scalable(table: Table) -> bool:
    """True if the delays are multiples of a delay spread that the user gives."""
    return "delays_per_spread" in table


def build(name: str, table: Table, delay_spread_s: float | None) -> Profile:
    """The table as a profile. `delay_spread_s` is given if and only if it is scalable."""
    if delay_spread_s is not None:
        delays_s = _numbers(table, "delays_per_spread") * delay_spread_s
    elif "delays_ms" in table:
        delays_s = _numbers(table, "delays_ms") / 1e3
    else:
        delays_s = _numbers(table, "delays_ns") / 1e9
    make = _clustered if "xpr_db" in table else _tapped
    profile = make(table, delays_s, _numbers(table, "powers_db"))
    return named(profile, name, _source(table, delay_spread_s))


def _clustered(table: Table, delays_s: FloatArray, powers_db: FloatArray) -> Profile:
    return Clusters(
        delays_s,
        powers_db,
        *(_numbers(table, f"{kind}_deg") for kind in ANGLES),
        spreads_deg=_numbers(table, "spreads_deg"),
        xpr_db=float(table["xpr_db"]),
        direct="direct" in table,
    )


def _tapped(table: Table, delays_s: FloatArray, powers_db: FloatArray) -> Profile:
    k_db = None
    if "k_linear" in table:
        k_db = 10 * math.log10(float(table["k_linear"]))
    elif "direct_db" in table:
        k_db = round(float(table["direct_db"]) - powers_db[0], 9)
        powers_db[0] += 10 * math.log10(1 + 10 ** (k_db / 10))
    ratios = np.zeros(delays_s.size)
    ratios[0] = float(table.get("los_doppler_ratio", 0))
    return Profile(
        delays_s,
        powers_db,
        k_db=k_db,
        los_doppler_ratio=ratios,
        doppler=_spectra(table, delays_s.size),
        tx_angles=_angles(table, "tx"),
        rx_angles=_angles(table, "rx"),
    )


def _numbers(table: Table, key: str) -> FloatArray:
    return np.array(table[key].split(), dtype=np.float64)


def _spectra(table: Table, count: int) -> list[str] | list[Doppler]:
    shapes = np.broadcast_to(table["spectra"].split(), count).tolist()
    if "doppler_hz" not in table:
        return shapes
    rates_hz = np.broadcast_to(_numbers(table, "doppler_hz"), count).tolist()
    return [SHAPES[shape](hz) for shape, hz in zip(shapes, rates_hz, strict=True)]


def _angles(table: Table, end: str) -> list[Laplacian] | None:
    if "clusters" not in table:
        return None
    spreads, means = _numbers(table, f"{end}_spread_deg"), _numbers(table, f"{end}_mean_deg")
    clusters = [Laplacian(spread, mean) for spread, mean in zip(spreads, means, strict=True)]
    return [clusters[int(number) - 1] for number in table["clusters"].split()]


def _source(table: Table, delay_spread_s: float | None) -> Source | None:
    if "standard" not in table:
        return None
    return Source(
        standard=table["standard"],
        table=table.get("table"),
        confirmed=table["confirmed"],
        checked_against=tuple(table["checked_against"].split("; ")),
        note=table.get("note"),
        delay_spread_s=delay_spread_s,
    )
