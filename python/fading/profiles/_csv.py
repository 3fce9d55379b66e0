# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a profile from a table with a row for each path."""

import itertools
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import FloatArray, ParameterError, refusal
from .._text import levels
from .._text.headings import Layout, Quantity, words
from .._text.table import Column, Table, read_table, several
from .._text.text import fault, line_at
from ..doppler import Static
from . import _cluster_csv
from ._clusters import Clusters, check_normalised
from ._profile import MAX_DB, MAX_PATHS, MAX_PHASE_DEG, RANDOM, Profile, named
from ._shapes import SHAPES, STATIC
from ._stored import AS_GIVEN, UNITS_PER_S, VERSION, VERSIONS

# A spreadsheet keeps these comments, though it may quote them and add separators.
_VERSION_LINE = re.compile(r'^"?# gr-fading profile version ([^\s",;]+)', re.MULTILINE)
_AS_GIVEN_LINE = re.compile(f'^"?{AS_GIVEN}', re.MULTILINE | re.IGNORECASE)

_K_NAMES = (
    *("k", "kfactor"),
    *(rice + k for rice in ("rice", "rician", "ricean") for k in ("k", "kfactor", "factor")),
)
_SPECTRUM_NAMES = (
    *("spectrum", "spectrumtype", "spectrumshape", "dopplerspectrum", "dopplerspectrumtype"),
    *("dopplercategory", "dopplerclass", "dopplermodel", "dopplershape", "dopplertype"),
    *("fading", "fadingdistribution", "fadingmodel", "fadingspectrum", "fadingtype"),
)
# A bare "Doppler shift" is not here: many tables mean by it an offset of the path, not a spread.
_DOPPLER_NAMES = (
    *("doppler", "dopplerfreq", "dopplerfrequency", "dopplermax"),
    *(
        f"{most}doppler{noun}"
        for most in ("max", "maximum")
        for noun in ("", "freq", "frequency", "shift")
    ),
)
_HZ_PER_UNIT = {"hz": 1, "khz": 1e3}
_LAYOUT = Layout(
    "profiles",
    (
        Quantity("delay", ("delay", "timedelay", "delaytime", "tau", "time"), tuple(UNITS_PER_S)),
        *levels.QUANTITIES,
        Quantity("K factor", _K_NAMES, ("db", "linear")),
        Quantity("direct ray's Doppler", ("losdopplerratio",), ("",)),
        Quantity("spectrum", _SPECTRUM_NAMES, ("",)),
        Quantity("Doppler", _DOPPLER_NAMES, tuple(_HZ_PER_UNIT)),
        Quantity("phase", ("phase", "initialphase", "phaseshift", "phaseoffset"), ("deg", "rad")),
    ),
    ("delay", "power"),
    "delay_ns,power_db",
    MAX_PATHS,
)
_CLUSTER_LAYOUT = replace(
    _LAYOUT, quantities=(_LAYOUT.quantities[0], *levels.QUANTITIES, *_cluster_csv.QUANTITIES)
)
_SPECTRA = {name.replace("_", ""): name for name in SHAPES} | {
    **dict.fromkeys(("jakes", "class", "classical", "clarke", "rayleigh"), "classic"),
    **dict.fromkeys(("los", "lineofsight", "direct"), STATIC),
    "gaus1": "gauss1",
    "gaus2": "gauss2",
}
_RICIAN = ("rice", "rician", "ricean")
_NAMES_A_PROFILE = re.compile(
    r"((channel|delay) ?)?(model|profile|channel|scenario|environment)( ?(name|id|type))?"
)
# What the words of an unread heading may be about, and what to write. The first match counts.
_CURES = {
    r"\bphases?\b": "phase_deg or phase_rad for the phase of a static path or a direct ray",
    r"\b(los|direct) doppler": "los_doppler_ratio for the direct ray's share of the Doppler",
    r"spectr(um|a)|doppler.* (type|shape)": "spectrum for the names of Doppler spectra",
    r"doppler|\bf ?d\b": "doppler_hz for a path's largest Doppler, or a static path's shift",
    # A temperature's K is the kelvin.
    r"^(?!.*temp).*\bk\b|kfactor|\bric(e|ian|ean)": "k_db or k_linear for the K factor",
    r"fading|\bfade|rayleigh|\bn?los\b": "spectrum for a kind of fading, or k_db for a ray",
}


def read(path: Path, text: str, normalize: bool | None, spread_s: float | None) -> Profile:
    if (stated := _VERSION_LINE.search(text)) and stated[1] != str(VERSION):
        raise fault(path, line_at(text, stated.start()), refusal("version", stated[1], VERSIONS))
    if normalize is None:
        normalize = not _AS_GIVEN_LINE.search(text)
    table = read_table(path, text, _LAYOUT)
    delays_s, powers_db = _delays_s(table, spread_s), levels.powers_db(table)
    _refuse_stacked(table, delays_s)
    present = np.isfinite(powers_db)
    if (beyond := np.flatnonzero(present & (np.abs(powers_db) > MAX_DB))).size:
        cause = f"the power {powers_db[beyond[0]]:g} dB is outside -{MAX_DB:g} to {MAX_DB:g} dB"
        raise fault(path, table.lines[beyond[0]], cause)
    if _cluster_csv.has_clusters(table, _CLUSTER_LAYOUT):
        rest = _cluster_csv.arguments(read_table(path, text, _CLUSTER_LAYOUT), present)
        try:
            check_normalised(normalize)
            return named(Clusters(delays_s[present], powers_db[present], **rest), path.stem, None)
        except ParameterError as error:
            raise fault(path, table.lines[0], error) from None
    k_column = _optional(table, "K factor", "write k_db or k_linear, whichever it holds")
    spectra = _spectra(table, k_column)
    per_path: dict[str, list[Any]] = {
        "k_db": _k_db(table, k_column, spectra),
        "los_doppler_ratio": _ray_ratios(table),
        "doppler": _with_doppler_hz(table, spectra),
        "phases_deg": _phases_deg(table),
    }
    kept: dict[str, Any] = {
        name: [values[row] for row in np.flatnonzero(present)] for name, values in per_path.items()
    }
    profile = Profile(delays_s[present], powers_db[present], normalize, **kept)
    _warn_of_unread(table)
    return named(profile, path.stem, None)


def refuse_spread(spread_s: float | None) -> None:
    if spread_s is not None:
        valid = "left out for a file whose delays have a unit, and so are fixed"
        raise refusal("delay_spread_s", spread_s, valid)


def _refuse_stacked(table: Table, delays_s: FloatArray) -> None:
    for heading, values in table.unknown.items():
        kinds = {"".join(words(value)) for value in values} - {*_SPECTRA, *_RICIAN, "nlos"}
        plain = " ".join(words(heading))
        if len(kinds) > 1 and (
            _NAMES_A_PROFILE.fullmatch(plain)
            or ("cluster" not in plain and _each_starts_afresh(values, delays_s))
        ):
            raise several(table.path, 0, f"profiles under {heading!r}", map(repr, values), "rows")


def _each_starts_afresh(labels: list[str], delays_s: FloatArray) -> bool:
    """Whether each label has one run of rows, whose delays rise from the table's least."""
    lengths = [len(list(run)) for _, run in itertools.groupby(labels)]
    if len(labels) != len(delays_s) or len(lengths) != len(set(labels)):
        return False
    runs = np.split(delays_s, np.cumsum(lengths[:-1]))
    return all(run[0] == delays_s.min() < run[-1] for run in runs)


def _delays_s(table: Table, spread_s: float | None) -> FloatArray:
    first, *others = table.find("delay")
    if first.heading.has_unit:
        refuse_spread(spread_s)
        delays_s = table.numbers(first) / UNITS_PER_S[first.heading.unit]
    elif first.heading.unit or not re.search("norm", first.heading.text, re.IGNORECASE):
        cure = f"write it as delay_ns or Delay (us), with one of {', '.join(UNITS_PER_S)}"
        raise table.bad_unit(first, f"{cure}, or as normalized_delay for multiples of a spread")
    elif spread_s is None:
        wording = "<delay_spread_s> must be given, such as 100e-9, to scale the normalised delays"
        raise ParameterError("delay_spread_s", wording, got=f" of {table.path}")
    elif others:
        raise table.clash(first, others[0])
    else:
        delays_s = table.numbers(first) * spread_s
    table.require(first, delays_s >= 0, "is negative: count delays from the earliest path")
    for other in others:
        other_s = table.numbers(other) / UNITS_PER_S[other.heading.unit]
        if not np.allclose(other_s, delays_s, rtol=0, atol=0.01 * delays_s.max()):
            raise table.clash(first, other)
    return delays_s


def _optional(table: Table, role: str, cure: str | None = None) -> Column | None:
    """The one column in a role. With another word for a unit, it is some other column."""
    found = [c for c in table.find(role) if c.heading.has_unit or not c.heading.unit]
    if role == "phase":  # With no unit it is reported, as a fading path has no use for it.
        found = [column for column in found if column.heading.has_unit]
    if len(found) > 1:
        raise table.clash(*found[:2])
    if found and cure and not found[0].heading.has_unit:
        raise table.bad_unit(found[0], cure)
    return found[0] if found else None


def _warn_of_unread(table: Table) -> None:
    """Any column may be ignored, but one about the fading was probably meant to count."""
    roles = {quantity.role for quantity in _LAYOUT.quantities} - set(_LAYOUT.required)
    used = [_optional(table, role) for role in roles]
    used += [column for role in _LAYOUT.required for column in table.find(role)]
    unused = [c.heading.text for c in table.columns if c not in used and any(table.texts(c))]
    for text in (*unused, *table.unknown):
        plain = " ".join(words(text[:200]))
        if cure := next((cure for about, cure in _CURES.items() if re.search(about, plain)), None):
            cause = f"the column {text[:60]!r} is not read: use the heading {cure}"
            warnings.warn(str(fault(table.path, table.header_line, cause)), stacklevel=4)


def _spectra(table: Table, k_column: Column | None) -> list[str]:
    column, other = _optional(table, "spectrum"), _doppler_column_of_names(table)
    if column and other:
        raise table.clash(column, other)
    column = column or other
    if column is None:
        return ["classic"] * len(table.lines)
    keys = [
        "".join(word for word in words(text or "classic") if word not in ("path", "ray", "fading"))
        for text in table.texts(column)
    ]
    if k_column is not None:
        rows = zip(keys, table.texts(k_column), strict=True)
        keys = ["classic" if key in _RICIAN and k else key for key, k in rows]
    cause = f"is not one of the spectra {', '.join(SHAPES)} (a k_db column adds a direct ray)"
    table.require(column, [key in _SPECTRA for key in keys], cause)
    return [_SPECTRA[key] for key in keys]


def _doppler_column_of_names(table: Table) -> Column | None:
    column = _optional(table, "Doppler")
    named = column and not column.heading.unit and any(c[:1].isalpha() for c in column.cells)
    return column if named else None


def _with_doppler_hz(table: Table, spectra: list[str]) -> list[Any]:
    if _doppler_column_of_names(table):
        return spectra
    column = _optional(table, "Doppler", "write doppler_hz")
    if column is None:
        return spectra
    rates_hz = table.numbers(column, optional=True) * _HZ_PER_UNIT[column.heading.unit]
    models = []
    for row, (shape, hz) in enumerate(zip(spectra, rates_hz.tolist(), strict=True)):
        if np.isnan(hz) and shape != STATIC:
            raise table.bad_cell(column, row, "is missing, and a path that fades needs it")
        try:
            models.append(
                Static(0 if np.isnan(hz) else hz) if shape == STATIC else SHAPES[shape](hz)
            )
        except ValueError as error:
            raise table.bad_cell(column, row, f"is refused: {error}") from None
    return models


def _k_db(table: Table, column: Column | None, spectra: list[str]) -> list[float | None]:
    if column is None:
        return [None] * len(spectra)
    # Minus infinity is how programs write no direct ray.
    cells = tuple("" if cell.lower() in ("-inf", "-\u221e") else cell for cell in column.cells)
    values = table.numbers(Column(column.heading, cells), optional=True)
    if column.heading.unit == "linear":
        table.require(column, ~(values < 0), "is negative, which a linear K cannot be")
        values = 10 * np.log10(np.where(values > 0, values, np.nan))
    table.require(column, ~(np.abs(values) > MAX_DB), f"is outside -{MAX_DB:g} to {MAX_DB:g} dB")
    fades = np.array(spectra) != STATIC
    table.require(column, fades | np.isnan(values), "is on a static path, which never fades")
    return [None if np.isnan(value) else value for value in values.tolist()]


def _phases_deg(table: Table) -> list[float | str | None]:
    column = _optional(table, "phase")
    if column is None:
        return [None] * len(table.lines)
    unit_deg = np.degrees(1) if column.heading.unit == "rad" else 1
    drawn = [cell.lower() == RANDOM for cell in column.cells]
    cells = tuple("" if cell.lower() == RANDOM else cell for cell in column.cells)
    phases = table.numbers(Column(column.heading, cells), optional=True)
    table.require(column, ~(np.abs(phases) > MAX_PHASE_DEG / unit_deg), "is too large for a phase")
    phases_deg = (phases * unit_deg).tolist()
    given = (None if np.isnan(phase) else phase for phase in phases_deg)
    return [RANDOM if is_drawn else phase for is_drawn, phase in zip(drawn, given, strict=True)]


def _ray_ratios(table: Table) -> list[float]:
    column = _optional(table, "direct ray's Doppler")
    if column is None:
        return [0.0] * len(table.lines)
    ratios = np.nan_to_num(table.numbers(column, optional=True))
    table.require(column, np.abs(ratios) <= 1, "is outside -1 to 1")
    return ratios.tolist()
