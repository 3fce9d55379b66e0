# SPDX-License-Identifier: GPL-3.0-or-later
"""Profiles as text, for the command line and the manual."""

import math
import textwrap
from collections.abc import Sequence

from ..angles import Density
from ..profiles import Clusters, Condition, Profile, families, get, needs_delay_spread

# The "nominal" example of TR 38.901 Table 7.7.3-1.
NOMINAL_SPREAD_S = 100e-9

SUMMARY_HEADINGS = ("Name", "Paths", "RMS delay", "Longest", "Doppler", "Direct ray", "Confirmed")

_PREFIXES = {-3: "n", -2: "u", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}
_WIDTH = 96
_ANGLES = ("AoD", "AoA", "ZoD", "ZoA")

_Column = tuple[str, str, list[str]]


def quantity(value: float, unit: str) -> str:
    """Four digits and an SI prefix, such as "356.7 ns"."""
    rounded = float(f"{value:.4g}")
    thousands = math.floor(math.log10(rounded) / 3) if rounded else 0
    if thousands not in _PREFIXES:
        thousands = 0
    return f"{rounded / 1000.0**thousands:.4g} {_PREFIXES[thousands]}{unit}"


def example(name: str) -> Profile:
    """The named profile, at the nominal delay spread if it needs one."""
    return get(name, NOMINAL_SPREAD_S if needs_delay_spread(name) else None)


def summary(name: str) -> tuple[str, ...]:
    """A named profile's entries under `SUMMARY_HEADINGS`."""
    profile = example(name)
    spread, longest = (
        quantity(s, "s") for s in (profile.rms_delay_spread_s, max(profile.delays_s))
    )
    if needs_delay_spread(name):
        spread, longest = "scalable", f"{max(profile.delays_s) / NOMINAL_SPREAD_S:.2f} x"
    fixed_hz = [s.doppler_hz for s in profile.doppler if not isinstance(s, str)]
    shapes = dict.fromkeys(s for s in profile.doppler if isinstance(s, str))
    if isinstance(profile, Clusters):
        shapes = {"by angle": None}
    doppler = f"fixed, {max(fixed_hz):g} Hz" if fixed_hz else ", ".join(shapes)
    doppler = "moving paths" if isinstance(profile, Condition) else doppler
    rays = ", ".join(f"K {k_db:.1f} dB" for k_db in profile.k_db if k_db is not None)
    confirmed = profile.source.confirmed if profile.source else "-"
    return name, str(profile.delays_s.size), spread, longest, doppler, rays or "-", confirmed


def listing() -> str:
    """A line for every named profile, under its family."""
    grouped = families()
    rows = [summary(name) for names in grouped.values() for name in names]
    heading, *lines = aligned([SUMMARY_HEADINGS, *rows], "<>>><<<")
    remaining = iter(lines)
    blocks = [
        "\n".join([title, *(f"  {next(remaining)}" for _ in names)])
        for title, names in grouped.items()
    ]
    return f"  {heading}\n" + "\n\n".join(blocks)


def report(profile: Profile) -> str:
    """The table of paths, the figures that follow from it, and its source."""
    return "\n".join([profile.name, "", *_path_lines(profile), "", *_fact_lines(profile)])


def _path_lines(profile: Profile) -> list[str]:
    unit, per_s = ("ms", 1e3) if max(profile.delays_s) >= 1e-4 else ("ns", 1e9)
    columns = [
        ("Path", ">", [str(index) for index in range(profile.delays_s.size)]),
        (f"Delay ({unit})", ">", _decimals([delay_s * per_s for delay_s in profile.delays_s])),
        ("Power (dB)", ">", [f"{power_db:.2f}" for power_db in profile.powers_db]),
    ]
    columns += _cluster_columns(profile) if isinstance(profile, Clusters) else _tap_columns(profile)
    rows = list(zip(*([heading, *cells] for heading, _, cells in columns), strict=True))
    return aligned(rows, "".join(side for _, side, _ in columns))


def _cluster_columns(clusters: Clusters) -> list[_Column]:
    angles = clusters.aod_deg, clusters.aoa_deg, clusters.zod_deg, clusters.zoa_deg
    columns = [
        (f"{name} (deg)", ">", [f"{angle:.1f}" for angle in values])
        for name, values in zip(_ANGLES, angles, strict=True)
    ]
    rays = ["" if k_db is None else f"K {k_db:.2f} dB" for k_db in clusters.k_db]
    return columns + [("Direct ray", "<", rays)] * clusters.direct


def _tap_columns(profile: Profile) -> list[_Column]:
    columns = [("Spectrum", "<", [str(spectrum) for spectrum in profile.doppler])]
    if any(k_db is not None for k_db in profile.k_db):
        rays = zip(profile.k_db, profile.los_doppler_ratio, strict=True)
        columns.append(("Direct ray", "<", [_ray(k_db, ratio) for k_db, ratio in rays]))
    if any(phase is not None for phase in profile.phases_deg):
        phases = [f"{p:g}" if isinstance(p, float) else p or "" for p in profile.phases_deg]
        columns.append(("Phase (deg)", ">", phases))
    for end, angles in (("Departure", profile.tx_angles), ("Arrival", profile.rx_angles)):
        if angles is not None:
            columns.append((f"{end} (deg)", ">", [_direction(density) for density in angles]))
    return columns


def _decimals(values: list[float]) -> list[str]:
    """The values with the fewest decimals, up to four, that show them all."""
    places = max(len(f"{value:.4f}".rstrip("0").partition(".")[2]) for value in values)
    return [f"{value:.{places}f}" for value in values]


def _ray(k_db: float | None, ratio: float) -> str:
    if k_db is None:
        return ""
    return f"K {k_db:.2f} dB, at " + (f"{ratio:g} of the Doppler" if ratio else "0 Hz")


def _direction(density: Density) -> str:
    spread_deg = getattr(density, "spread_deg", None)
    return repr(density) if spread_deg is None else f"{density.mean_deg:.1f} +- {spread_deg:.1f}"


def _fact_lines(profile: Profile) -> list[str]:
    facts = {
        "RMS delay spread": quantity(profile.rms_delay_spread_s, "s"),
        "Coherence bandwidth": "; ".join(_bandwidth(profile, level) for level in (0.9, 0.5)),
        "Doppler": "fixed by the profile" if profile.fixes_doppler else "set by the channel",
    }
    if isinstance(profile, Condition):
        facts["Motion"] = f"the paths move; the figures above are for time zero of {profile!r}"
    if isinstance(profile, Clusters):
        facts |= {
            "Mean angles": _four(profile.mean_angles_deg),
            "Angle spreads": _four(profile.angle_spreads_deg),
            "Within a cluster": _four(profile.spreads_deg),
            "XPR": f"{profile.xpr_db:g} dB",
        }
    if source := profile.source:
        facts["Source"] = str(source)
        facts["Confirmed"] = f"{source.confirmed}, from: {'; '.join(source.checked_against)}"
        facts["Note"] = source.note or ""
    return fact_lines(facts)


def fact_lines(facts: dict[str, str]) -> list[str]:
    return [
        line
        for label, text in facts.items()
        for line in textwrap.wrap(
            text, _WIDTH, initial_indent=f"{label + ':':22}", subsequent_indent=" " * 22
        )
    ]


def _four(angles_deg: Sequence[float]) -> str:
    listed = zip(_ANGLES, angles_deg, strict=True)
    return ", ".join(f"{name} {angle:.1f}" for name, angle in listed) + " deg"


def _bandwidth(profile: Profile, level: float) -> str:
    bandwidth_hz = profile.coherence_bandwidth_hz(level)
    shown = quantity(bandwidth_hz, "Hz") if math.isfinite(bandwidth_hz) else "unlimited"
    return f"{shown} at a correlation of {level}"


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    specs = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, specs)).rstrip() for row in rows]
