# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a profile from the properties of MATLAB's fading channels, saved as .mat or JSON."""

import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import FloatArray, ParameterError, flag, real_vector, refusal
from .._text.matlab import check_mat
from .._text.text import fault, read_bytes
from ._profile import MAX_DB, Profile, named
from ._stored import MAX_BYTES, USUAL

# How MATLAB runs a channel, and not what the channel is.
_NO_MATTER = {
    *("samplerate", "seed", "randomstream", "visualization", "pathgainsoutputport"),
    *("fadingtechnique", "numsinusoids", "channelfiltering", "outputdatatype"),
}
_CURES = {
    "maximumdopplershift": " (give it as the channel's Doppler)",
    "directpathdopplershift": " (give it as the channel's los_doppler_hz)",
}
_SPECTRA = {"jakes": "classic", "flat": "flat"}
# Where nrTDLChannel, whose property KFactorFirstTap is, puts its direct ray.
_TDL_RAY_RATIO = 0.7


def variables(path: Path) -> dict[str, Any]:
    from scipy.io import loadmat

    data = read_bytes(path, MAX_BYTES)
    try:
        check_mat(path, file := io.BytesIO(data), 16 * MAX_BYTES)
        found = loadmat(file, simplify_cells=True)
    except Exception:  # Damage comes out of scipy as errors of many kinds.
        cause = "this is not a whole MATLAB file of version 7 or earlier: save it with -v7"
        raise fault(path, None, cause) from None
    return {name: value for name, value in found.items() if not name.startswith("__")}


def read(path: Path, data: Any, normalize: bool | None) -> Profile:
    structs = dict(_structs(data, ""))
    if not structs:
        cure = "save PathDelays and AveragePathGains as variables, or a channel as struct(channel)"
        raise fault(path, None, f"there is no PathDelays: {cure}")
    if len(structs) > 1:
        names = ", ".join(name.lstrip(".")[:60] or "PathDelays" for name in list(structs)[:8])
        raise fault(path, None, f"the file holds {len(structs)} profiles ({names}): save one alone")
    (struct,) = structs.values()
    fields = {key.lower(): value for key, value in struct.items()}
    try:
        profile = _profile(fields, normalize)
    except ParameterError as error:
        raise fault(path, None, error) from None
    unread = [key for key in struct if key.lower() in fields.keys() - _NO_MATTER]
    if unread:
        listed = ", ".join(key[:60] + _CURES.get(key.lower(), "") for key in unread[:40])
        warnings.warn(f"{path}: these fields are not read: {listed}", stacklevel=3)
    return named(profile, path.stem, None)


def _structs(data: Any, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(data, dict):
        if "pathdelays" in map(str.lower, data):
            yield name, data
        for key, value in data.items():
            yield from _structs(value, f"{name}.{key}")
    elif isinstance(data, list):
        for index, value in enumerate(data, 1):
            yield from _structs(value, f"{name}({index})")


def _profile(fields: dict[str, Any], normalize: bool | None) -> Profile:
    """Takes what it uses out of `fields`."""
    if (kind := str(fields.pop("delayprofile", "Custom"))).lower() != "custom":
        raise refusal("DelayProfile", kind, "Custom, as MATLAB ignores PathDelays with any other")
    if "avgpathgaindb" in fields:  # Its name in rayleighchan and ricianchan.
        fields.setdefault("averagepathgains", fields.pop("avgpathgaindb"))
    delays_s = _numbers(fields, "PathDelays", 0)
    powers_db = _numbers(fields, "AveragePathGains", -MAX_DB, MAX_DB, delays_s.size)
    stated = fields.pop("normalizepathgains", True)
    stated = {"true": True, "1": True, "false": False, "0": False}.get(
        str(stated).lower().removesuffix(".0"), stated
    )
    stated = flag("NormalizePathGains", stated)
    spectrum = fields.get("dopplerspectrum")
    shape = (
        _SPECTRA.get(str(spectrum.get("SpectrumType")).lower())
        if isinstance(spectrum, dict)
        else None
    )
    if shape:
        del fields["dopplerspectrum"]
    rays = _direct_rays(fields, delays_s.size)
    return Profile(
        delays_s, powers_db, stated if normalize is None else normalize, doppler=shape, **rays
    )


def _direct_rays(fields: dict[str, Any], count: int) -> dict[str, Any]:
    distribution = str(fields.pop("fadingdistribution", "")).lower()
    if distribution not in ("", "rayleigh", "rician"):
        raise refusal("FadingDistribution", distribution, "Rayleigh or Rician")
    if distribution == "rayleigh":
        return {}
    rays: dict[str, Any]
    if "kfactorfirsttap" in fields:
        k_db = _numbers(fields, "KFactorFirstTap", -MAX_DB, MAX_DB, 1)
        rays = {"k_db": k_db.tolist(), "los_doppler_ratio": [_TDL_RAY_RATIO]}
    elif "kfactor" in fields or distribution:
        factors = _numbers(fields, "KFactor", 0, 1e30)
        rays = {"k_db": [10 * np.log10(k) if k else None for k in factors]}
    else:
        return {}
    size = len(rays["k_db"])
    if size not in (1, count):
        raise refusal("KFactor", factors, f"one value, or one for each of the {count} paths")
    if "directpathinitialphase" in fields:
        rays["phases_deg"] = np.degrees(_numbers(fields, "DirectPathInitialPhase", -1e6, 1e6, size))
    if "directpathdopplershift" in fields:
        # These are copies, as the Doppler is the channel's and stays to be reported.
        shifts_hz = _numbers(dict(fields), "DirectPathDopplerShift", count=size)
        most_hz = _numbers({"maximumdopplershift": 0} | fields, "MaximumDopplerShift", 0, count=1)[
            0
        ]
        if np.abs(shifts_hz).max() <= most_hz:
            rays["los_doppler_ratio"] = shifts_hz / (most_hz or 1)
            del fields["directpathdopplershift"]
    # One value is for the first path that is listed.
    return {key: [*values, *[USUAL[key]] * (count - size)] for key, values in rays.items()}


def _numbers(
    fields: dict[str, Any], name: str, low: float = -np.inf, high: float = np.inf, count: int = 0
) -> FloatArray:
    if name.lower() not in fields:
        raise ParameterError(name, f"{name} is missing")
    value = fields.pop(name.lower())
    try:
        if np.iscomplexobj(value):
            raise TypeError
        values = np.squeeze(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        raise refusal(name, value, "a row or a column of real numbers") from None
    numbers = real_vector(name, values, low, high)
    if count and numbers.size != count:
        raise refusal(name, numbers, f"of length {count}, not {numbers.size}")
    return numbers
