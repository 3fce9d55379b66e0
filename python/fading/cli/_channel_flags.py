# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags with which every command describes a channel."""

import argparse
import functools
import os
import re
from collections.abc import Mapping
from typing import Any

from .. import angles, profiles
from .._base.si_numbers import number, whole_number
from .._link.option import Option
from .._link.options import public
from .._text import yaml_text
from ..profiles.internal import is_file_name
from ..scenarios import Scenario, names
from ..scenarios.internal import Draft, read
from . import _trace_flags

_OPTIONS = {name: row for name, row in public("antennas").items() if name != "delay_spread_s"}
# The element, and the slants of two polarisations, at a base station and at a terminal.
_USUAL_PANELS = {"tx": ("38.901", [45, -45]), "rx": ("isotropic", [0, 90])}


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def given(args: argparse.Namespace) -> list[str]:
    """The names of the channel flags that were used."""
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    return [
        name for name, unused in vars(parser.parse_args([])).items() if vars(args)[name] != unused
    ]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("channel", "A flag replaces the scenario's own value.")
    add = group.add_argument
    add("--samp-rate", type=number, metavar="RATE", help="samples a second, such as 7.68M")
    add("--scenario", metavar="FILE", help=f"a scenario file, or one of {', '.join(names())}")
    add(
        "--profile",
        metavar="NAME",
        help="from `gr_fading profiles`, as EVA or EVA70; a file; or a list, as EPA,ETU",
    )
    add(
        "--delay-spread-s",
        type=number,
        metavar="S",
        help="such as 100n, for a scalable profile or a file of normalised delays",
    )
    motion = group.add_mutually_exclusive_group().add_argument
    motion("--doppler-hz", type=number, metavar="HZ", help="the largest shift; 0 freezes one draw")
    motion("--speed-kmh", type=number, metavar="KMH", help="the Doppler, with --carrier-hz")
    motion("--static", action="store_true", help="no fading")
    add("--carrier-hz", type=number, metavar="HZ", help="goes with --speed-kmh")
    add("--kappa", type=number, metavar="K", help="von Mises scattering; 0 is from all round")
    add("--mean-deg", type=number, metavar="DEG", help="its angle from the direction of motion")
    add("--antenna", metavar="FILE", help="an antenna pattern, which weights the scattering")
    add("--boresight-deg", type=number, metavar="DEG", help="where it points, from the motion")
    for end, kind in ("tx", "transmit"), ("rx", "receive"):
        text = f"{kind} antennas (default 1); or a panel, as ROWSxCOLUMNSxPOLARISATIONS or {{YAML}}"
        add(f"--{end}", type=functools.partial(_antennas, end), metavar="N", help=text)
    for name, row in _OPTIONS.items():
        default = (row.none if row.default is None else str(row.default)).lower()
        text = f"{row.sentence[0].lower()}{row.sentence[1:-1]} (default: {default})"
        add(flag_of(name), help=text.replace("%", "%%"), **_parsing(row))
    _trace_flags.add_arguments(parser)


def _antennas(end: str, text: str) -> Any:
    """A count, or a panel as a scenario holds it."""
    if layout := re.fullmatch(r"(\d+)x(\d+)x([12])", text.lower()):
        rows, columns, polarisations = map(int, layout.groups())
        element, pair = _USUAL_PANELS[end]
        slants = {"slants_deg": pair} if polarisations == 2 else {}
        return {"model": "panel", "rows": rows, "columns": columns, "element": element} | slants
    try:
        if text.startswith("{"):
            return {"model": "panel"} | yaml_text.parse(text, "the panel")[0]
        return whole_number(text)
    except (ValueError, TypeError, argparse.ArgumentTypeError) as error:
        forms = "a panel is 2x4x2, with 1 or 2 polarisations last, or '{rows: 2, columns: 4}'"
        raise argparse.ArgumentTypeError(f"{error}; {forms}") from None


def _name_or_matrix(text: str) -> Any:
    if not text.lstrip().startswith("["):
        return text
    try:
        return yaml_text.parse(text, "the matrix")[0]
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{error}; write it as '[[1, 1j], [-1j, 1]]'") from None


def _parsing(row: Option) -> dict[str, Any]:
    if row.kind is bool:
        return {"action": argparse.BooleanOptionalAction}
    if row.name in ("correlation", "los_matrix"):
        return {"type": _name_or_matrix, "metavar": "NAME|MATRIX"}
    parse: Any = {int: whole_number, str: str}.get(row.kind, number)
    unit = row.name.rpartition("_")[2].upper()
    return {
        # A scenario reads the word as None, which here would mean that the flag was left out.
        "type": lambda text: "none" if row.none and text.lower() == "none" else parse(text),
        "metavar": unit
        if unit in ("DB", "HZ", "S", "DEG")
        else {int: "N", str: "NAME"}.get(row.kind, "X"),
    }


def scenario(
    args: argparse.Namespace,
    *,
    samp_rate: float | None = None,
    default_samp_rate: float | None = None,
    defaults: Mapping[str, Any] | None = None,
) -> Scenario:
    """The channel that the flags describe, checked and with a sample rate.

    `samp_rate` is known from elsewhere, so a flag or file that contradicts it is refused.
    `defaults` are link values for when there is no --scenario.
    """
    if args.scenario is None:
        base = Draft.of_link({"profile": "flat", **(defaults or {})})
    else:
        base = read(args.scenario)
    link = base.to_dict()["link"]
    plain = ("samp_rate", "tx", "rx", *_OPTIONS)
    values = {name: v for name in plain if (v := getattr(args, name)) is not None}
    if (rate := _rate(args, base.samp_rate, samp_rate, default_samp_rate)) != base.samp_rate:
        values["samp_rate"] = rate
    values |= _profile(args, link) | _doppler(args)
    _check_correlation(args, link | values)
    if isinstance(values.get("profile"), dict):
        # Once read, a large trace is a reference to this one, and is not loaded again.
        loaded = Draft.of_link({"profile": values["profile"]})
        values["profile"] = loaded.data["link"]["profile"]
        if isinstance(trace := loaded.profiles[0], profiles.Trace) and trace.antennas:
            values = dict(zip(("rx", "tx"), trace.antennas, strict=True)) | values
    if "doppler" not in values and ("profile" in values or args.scenario is None):
        chosen = Draft.of_link({"profile": (link | values)["profile"]})
        if all(each.fixes_doppler for each in chosen.profiles):
            values["doppler"] = None
        elif link.get("doppler") is None:
            raise ValueError(
                "say how fast the channel fades: give --doppler-hz, --speed-kmh with --carrier-hz, "
                "--static or --scenario"
            )
    return Scenario(base.replace(values))


def _rate(
    args: argparse.Namespace, in_file: float | None, known: float | None, default: float | None
) -> float:
    stated = in_file if args.samp_rate is None else args.samp_rate
    if known is not None and stated is not None and stated != known:
        source = f"{args.scenario} has samp_rate" if args.samp_rate is None else "--samp-rate is"
        raise ValueError(f"{source} {stated:.12g}, but the samples are at {known:.12g} a second")
    for rate in (known, stated, default):
        if rate is not None:
            return rate
    raise ValueError("the sample rate is not known: give --samp-rate, such as 7.68M")


def _profile(args: argparse.Namespace, link: dict[str, Any]) -> dict[str, Any]:
    name = args.profile
    if name is not None and "," in name and not os.path.exists(name):
        _trace_flags.keywords(args, None)
        return {"profile": _listed([each.strip() for each in name.split(",")], args.delay_spread_s)}
    if (keywords := _trace_flags.keywords(args, name)) is not None:
        if args.delay_spread_s is not None:
            raise ValueError("--delay-spread-s must be left out for a trace")
        return {"profile": {"file": name, **keywords}}
    if args.delay_spread_s is None:
        if name is not None and _is_scalable(name):
            raise ValueError(f"the profile {name} needs --delay-spread-s, such as 100n")
        return {} if name is None else {"profile": name}
    if name is None:
        name = link["profile"].get("name") if isinstance(link["profile"], dict) else None
    if name is None:
        raise ValueError("--delay-spread-s goes with a scalable --profile, such as TDL-A")
    kept = {"file" if is_file_name(name) else "name": name} if args.profile else link["profile"]
    return {"profile": kept | {"delay_spread_s": args.delay_spread_s}}


def _listed(names: list[str], spread_s: float | None) -> list[Any]:
    """Profiles to switch between. The spread is for those that are scalable."""
    if any(map(_is_scalable, names)) != (spread_s is not None):
        raise ValueError("--delay-spread-s and a scalable --profile, such as TDL-A, go together")
    return [{"name": n, "delay_spread_s": spread_s} if _is_scalable(n) else n for n in names]


def _is_scalable(name: str) -> bool:
    try:
        return profiles.needs_delay_spread(name)
    except ValueError:
        return False


def _doppler(args: argparse.Namespace) -> dict[str, Any]:
    if (args.speed_kmh is None) != (args.carrier_hz is None):
        traces = "; a trace's own is --trace-carrier-hz" * (args.speed_kmh is None)
        raise ValueError(f"--speed-kmh and --carrier-hz go together{traces}")
    doppler = args.doppler_hz
    if args.speed_kmh is not None:
        doppler = {"speed_kmh": args.speed_kmh, "carrier_hz": args.carrier_hz}
    if (density := _angles(args)) is not None:
        if doppler is None:
            flag = "--antenna" if args.kappa is None else "--kappa"
            raise ValueError(f"{flag} needs --doppler-hz or --speed-kmh")
        doppler = {"model": "scattering", "doppler_hz": doppler, "angles": density}
    if args.static:
        doppler = "static"
    return {} if doppler is None else {"doppler": doppler}


def _angles(args: argparse.Namespace) -> Any:
    if args.mean_deg is not None and args.kappa is None:
        raise ValueError("--mean-deg needs --kappa")
    if args.boresight_deg is not None and args.antenna is None:
        raise ValueError("--boresight-deg needs --antenna")
    around = {"model": "von_mises", "kappa": args.kappa, "mean_deg": args.mean_deg or 0}
    if args.antenna is None:
        return None if args.kappa is None else around
    antenna = angles.load(args.antenna, boresight_deg=args.boresight_deg or 0)
    if args.kappa is None:
        return antenna
    return {"model": "product", "antenna": antenna, "environment": around}


def _check_correlation(args: argparse.Namespace, link: dict[str, Any]) -> None:
    if args.correlation not in (None, "none") and link.get("tx", 1) == link.get("rx", 1) == 1:
        raise ValueError("--correlation needs counts of antennas, as in --tx 2 --rx 2")
