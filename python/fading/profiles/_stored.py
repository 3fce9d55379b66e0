# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a profile's two file formats. Every later release must read what this writes.

`Profile.save` calls it, so it knows a profile by its attributes alone.
"""

import os
import warnings
from typing import Any

import numpy as np

from .._base.checks import FloatArray, ParameterError, ParameterWarning, refusal
from .._plain.encode import plain
from .._text import yaml_text
from .._text.output import whole_file
from .._text.text import checked_path
from ..doppler import Doppler, Static
from ._cluster_table import ClusterTable
from ._conditions import condition_of
from ._shapes import SHAPES, STATIC

MAX_BYTES = 2**20
VERSION = 1
VERSIONS = f"{VERSION}, the newest that this gr-fading reads"
UNITS_PER_S = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9, "ps": 1e12}
AS_GIVEN = "# normalize: false"
# The optional arguments that have a value for each path, and the value that is left unsaid.
USUAL = {"k_db": None, "los_doppler_ratio": 0, "doppler": "classic"}
USUAL |= {"tx_angles": None, "rx_angles": None, "phases_deg": None}
SPREAD_HEADINGS = ("c_asd_deg", "c_asa_deg", "c_zsd_deg", "c_zsa_deg")


def total_db(powers_db: FloatArray) -> float:
    return float(10 * np.log10(np.sum(10 ** (powers_db / 10))))


def unusual(profile: Any) -> dict[str, Any]:
    given = {key: values for key in USUAL if (values := getattr(profile, key)) is not None}
    return {key: list(all_) for key, all_ in given.items() if any(v != USUAL[key] for v in all_)}


def save(profile: Any, path: str | os.PathLike[str], clusters: ClusterTable | None = None) -> None:
    file = checked_path(path)
    write = {".yaml": _as_yaml, ".yml": _as_yaml, ".csv": _as_table}.get(file.suffix.lower())
    if write is None:
        raise refusal("a profile's file", str(file), "named .yaml, .yml or .csv", name="path")
    # Whole nanoseconds, if those give the same floats back.
    delays_s = (clusters or profile).delays_s
    whole_ns = (np.minimum(delays_s, 1) * 1e9).round()
    is_whole = whole_ns.max() < 1e9 and (whole_ns / 1e9 == delays_s).all()
    unit, delays = ("ns", whole_ns.astype(int)) if is_whole else ("s", delays_s)
    content = write(profile, clusters, unit, delays.tolist()).encode()
    if len(content) > MAX_BYTES:
        cause = f"{file} would be over the {MAX_BYTES >> 20} MiB that can be loaded"
        raise _unsaved(f"{cause}: give the paths shorter tables of angles or Doppler")
    with whole_file(file) as output:
        output.write(content)
    if (condition := condition_of(profile)) and condition.level:
        wording = (
            f"a profile's file has no place for the correlation of {profile.name}: "
            f"give the channel <correlation> {condition.level}, or save a scenario"
        )
        warnings.warn(ParameterWarning(wording), stacklevel=3)


def _unsaved(cause: str) -> ParameterError:
    return ParameterError("path", "", got=cause)


def _as_yaml(profile: Any, clusters: ClusterTable | None, unit: str, delays: list[float]) -> str:
    data: dict[str, Any] = {"version": VERSION, "name": profile.name}
    if profile.source:
        data["description"] = f"From {profile.source}"
    if clusters:
        rows = {f"delays_{unit}": delays} | plain(clusters.arguments(), "profile")
        return yaml_text.dump(data | rows)
    # Normalising again could move the last bits of the powers.
    data |= {"normalize": False, f"delays_{unit}": delays, "powers_db": profile.powers_db.tolist()}
    for key, values in plain(unusual(profile), "profile").items():
        # A lone K would belong to the earliest path, and not to all.
        is_shared = key != "k_db" and all(each == values[0] for each in values)
        data[key] = values[0] if is_shared else values
    return yaml_text.dump(data)


def _as_table(profile: Any, clusters: ClusterTable | None, unit: str, delays: list[float]) -> str:
    if profile.tx_angles or profile.rx_angles or (clusters and clusters.scalings):
        raise _unsaved(f"a table cannot hold the angles of {profile.name}: save it as .yaml")
    columns = {f"delay_{unit}": delays}
    columns |= _cluster_columns(clusters) if clusters else _path_columns(profile)
    lines = [f"# gr-fading profile version {VERSION}"]
    if abs(total_db(profile.powers_db)) > 1e-9:
        lines.append(AS_GIVEN)
    for row in [columns, *zip(*columns.values(), strict=True)]:
        lines.append(",".join("" if cell is None else str(cell) for cell in row))
    return "\n".join(lines) + "\n"


def _path_columns(profile: Any) -> dict[str, Any]:
    columns = {"power_db": profile.powers_db.tolist()} | unusual(profile)
    if "phases_deg" in columns:
        columns["phase_deg"] = columns.pop("phases_deg")
    if columns.pop("doppler", None):
        spectra, rates_hz = zip(*map(_spectrum_and_hz, profile.doppler), strict=True)
        columns |= {"spectrum": spectra} if set(spectra) != {"classic"} else {}
        columns |= {"doppler_hz": rates_hz} if set(rates_hz) != {None} else {}
    return columns


def _cluster_columns(clusters: ClusterTable) -> dict[str, Any]:
    given, count = plain(clusters.arguments(), "profile"), len(clusters.delays_s)
    shared = dict(zip(SPREAD_HEADINGS, given.pop("spreads_deg"), strict=True))
    shared["xpr_db"] = given.pop("xpr_db")
    direct = {"direct": ["yes"] + ["no"] * (count - 1)} if given.pop("direct") else {}
    columns = {"power_db": given.pop("powers_db")} | given
    return columns | {heading: [value] * count for heading, value in shared.items()} | direct


def _spectrum_and_hz(spectrum: str | Doppler) -> tuple[str, float | None]:
    if isinstance(spectrum, str):
        return spectrum, None
    if isinstance(spectrum, Static):
        return STATIC, spectrum.shift_hz
    hz = getattr(spectrum, "edge_hz", spectrum.doppler_hz)
    for name, shape in SHAPES.items():
        if type(shape(0)) is type(spectrum) and shape(hz) == spectrum:
            return name, hz
    raise _unsaved(f"a table cannot hold {spectrum!r}: save the profile as .yaml")
