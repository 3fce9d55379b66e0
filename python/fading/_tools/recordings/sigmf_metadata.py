# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF's JSON, and mends what real recorders get wrong, so that what we write is valid."""

import json
import math
import re
from collections import Counter
from datetime import datetime, timedelta
from typing import Any

from ..._text.text import fault, refuse_lfs_pointer, shown_line
from .recording import Json, Warn, bad_field

NAMESPACE = "gr_fading"
ORIGINAL = f"{NAMESPACE}:original"
START = "core:sample_start"

# None of these changes how the samples are laid out, but for sdrangel:rx_bits, which we read.
_UNDERSTOOD = {NAMESPACE, "sdrangel", "adsb", "antenna", "capture_details", "signal", "spatial"}
_UNDERSTOOD |= {"traceability", "wifi"}

_COUNTS = "num_channels offset trailing_bytes header_bytes sample_start sample_count global_index"
_NUMBERS = "sample_rate frequency freq_lower_edge freq_upper_edge"
_TEXTS = (
    "author collection dataset data_doi description hw license meta_doi recorder sha512 version "
    "datetime label comment generator uuid"
)
_TYPES: dict[str, type] = {
    f"core:{name}": kind
    for kind, names in [(int, _COUNTS), (float, _NUMBERS), (str, _TEXTS), (bool, "metadata_only")]
    for name in names.split()
} | {"core:geolocation": dict}
_SECTIONS = ("global", "captures", "annotations")
_WANTED = {int: "a whole number, at least 0", float: "a number", str: "text"}
# A wrong one of these cannot be set aside: the samples would be misread without it.
_ESSENTIAL = {
    "core:num_channels",
    "core:trailing_bytes",
    "core:header_bytes",
    "core:dataset",
    START,
}
_EDGES = ("core:freq_lower_edge", "core:freq_upper_edge")
_TIME = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)[T ](\d\d):?(\d\d):?([0-5]\d|60)([.,]\d+)? ?"
    r"(?:Z|UTC|([+-])([01]\d|2[0-3]):?([0-5]\d)?Z?)",
    re.ASCII | re.IGNORECASE,
)
_MAX_DEPTH = 100


def parse(name: str, data: bytes, warn: Warn) -> Json:
    """A JSON object, in any Unicode encoding or in Windows' own."""

    def unique(pairs: list[tuple[str, Any]]) -> Json:
        result = dict(pairs)
        if len(result) < len(pairs):
            for key, value in pairs:
                if result[key] != value:
                    raise ValueError(f"{key!r} is given twice, with different values")
        return result

    def finite(text: str) -> float | None:
        if math.isfinite(value := float(text)):
            return value
        not_finite.add(text)
        return None

    refuse_lfs_pointer(name, data)
    not_finite: set[str] = set()
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        warn(f"{name} is not UTF-8, and is read as Windows-1252")
        text = data.decode("cp1252", "replace")
    if not text.strip():
        raise fault(name, None, "the file is empty")
    try:
        document = json.loads(
            text, object_pairs_hook=unique, parse_float=finite, parse_constant=finite
        )
    except json.JSONDecodeError as error:
        cause = f"{error.msg.removesuffix(' at')} at {shown_line(text, error.lineno)}"
        if text[: error.pos].rstrip().endswith(",") and text[error.pos :].startswith(("}", "]")):
            cause = "remove the comma before the closing bracket"
        raise fault(name, error.lineno, f"not JSON: {cause}") from None
    except RecursionError:
        raise _too_deep(name) from None
    except ValueError as error:
        raise fault(name, None, error) from None
    if not isinstance(document, dict):
        raise bad_field(name, "the metadata", document, "a JSON object")
    _check_depth(name, document)
    if not_finite:
        warn(f"{name}: JSON has no {min(not_finite)}, so it is read as null")
    return document


def _check_depth(name: str, document: Json) -> None:
    """What can just be read might be too deep to write, after all the work is done."""
    level: list[Any] = [document]
    for _ in range(_MAX_DEPTH):
        children = (each.values() if isinstance(each, dict) else each for each in level)
        level = [child for each in children for child in each if isinstance(child, dict | list)]
    if level:
        raise _too_deep(name)


def _too_deep(name: str) -> ValueError:
    return ValueError(f"{name} is nested more than {_MAX_DEPTH} deep")


def set_aside(fields: Json, key: str) -> None:
    """Moves a field that cannot stay as it is into our own namespace, so that it is not lost."""
    if key in fields:
        _keep(fields, key, fields.pop(key))


def _keep(fields: Json, key: str, value: Any) -> None:
    earlier = fields.get(ORIGINAL, [])
    kept = earlier if isinstance(earlier, list) else [{"field": ORIGINAL, "value": earlier}]
    fields[ORIGINAL] = [*kept, {"field": key, "value": value}]


def mend(name: str, document: Json, warn: Warn) -> Json:
    """Makes a recording's metadata follow the specification, or says why it cannot."""
    if not isinstance(document.get("global"), dict):
        raise ValueError(f'{name} is not SigMF metadata: it has no "global" object')
    mended: Counter[str] = Counter()
    _mend_fields(name, "", document["global"], mended)
    for key in [key for key in document if key not in _SECTIONS]:
        mended[key] += 1
        _keep(document["global"], f"/{key}", document.pop(key))
    for section in _SECTIONS[1:]:
        segments = document[section] = document.get(section) or []
        if not isinstance(segments, list) or not all(isinstance(each, dict) for each in segments):
            raise bad_field(name, section, segments, "a list of objects")
        start = 0
        for index, segment in enumerate(segments):
            _mend_fields(name, f"{section}[{index}] ", segment, mended)
            if START not in segment:
                mended[START] += 1
            start = segment.setdefault(START, start if section == "captures" else 0)
        segments.sort(key=lambda segment: segment[START])
    if mended:
        warn(f"{name} breaks SigMF's rules for {', '.join(mended)}; the output has them mended")
    mend_extensions(name, document["global"])
    return document


def _mend_fields(name: str, place: str, fields: Json, mended: Counter[str]) -> None:
    for key in [key for key in fields if key in _TYPES]:
        given = fields[key]
        value = _as_valid(key, given)
        if value is None and given is not None and key in _ESSENTIAL:
            raise bad_field(name, place + key, given, _WANTED[_TYPES[key]])
        if value is None or value != given:
            mended[key] += 1
            set_aside(fields, key)
        if value is not None:
            fields[key] = value
    for lone in _EDGES if (_EDGES[0] in fields) != (_EDGES[1] in fields) else ():
        if lone in fields:
            mended[lone] += 1
            set_aside(fields, lone)


def _as_valid(key: str, value: Any) -> Any:
    """The value as the specification wants it, or None if that would take a guess."""
    kind = _TYPES[key]
    if kind is dict:
        return value if _is_point(value) else None
    if kind in (str, bool):
        if not isinstance(value, kind):
            return None
        if key == "core:datetime":
            return _in_utc(str(value))
        return (
            value if key != "core:sha512" or re.fullmatch("[0-9a-fA-F]{128}", str(value)) else None
        )
    if isinstance(value, str) and re.fullmatch(r"\s*[+-]?[0-9]{1,19}\s*", value):
        value = int(value)
    elif isinstance(value, str):
        try:
            value = float(value)
        except ValueError:
            return None
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    if kind is int:
        return int(value) if 0 <= value < 2**63 and value == int(value) else None
    return value if abs(value) <= 1e12 and (value > 0 or key != "core:sample_rate") else None


def _in_utc(text: str) -> str | None:
    """A time with no zone may well be local, so it is not taken for UTC."""
    if not (found := _TIME.fullmatch(text.strip())):
        return None
    year, month, day, hour, minute, second, fraction, sign, hours, minutes = found.groups("")
    ahead = timedelta(hours=int(hours or 0), minutes=int(minutes or 0)) * int(f"{sign}1")
    try:
        # The seconds stay as text: datetime has no leap second, and no nanoseconds.
        moment = datetime(int(year), int(month), int(day), int(hour), int(minute)) - ahead
    except (ValueError, OverflowError):
        return None
    return f"{moment.isoformat(timespec='minutes')}:{second}{fraction.replace(',', '.')}Z"


def _is_point(value: Any) -> bool:
    """True for a GeoJSON point."""

    def count(numbers: Any) -> int:
        is_numbers = isinstance(numbers, list) and all(type(n) in (int, float) for n in numbers)
        return len(numbers) if is_numbers else 0

    return (
        isinstance(value, dict)
        and value.get("type") == "Point"
        and count(value.get("coordinates")) in (2, 3)
        and ("bbox" not in value or count(value["bbox"]) >= 4)
    )


def mend_extensions(name: str, fields: Json) -> None:
    """Puts `core:extensions` in today's form, and refuses one that we need and do not know."""
    listed = fields.get("core:extensions") or []
    if isinstance(listed, dict):
        # Before version 1 it mapped each name to a version, or to "optional".
        listed = [{"name": key, "version": value} for key, value in listed.items()]
    if not isinstance(listed, list):
        raise bad_field(name, "core:extensions", listed, "a list")
    extensions = []
    for each in listed:
        entry = each if isinstance(each, dict) else {"name": each}
        if not isinstance(entry.get("name"), str):
            raise bad_field(name, "each of core:extensions", each, "an object with a name")
        optional = str(entry.get("optional")).lower() != "false"
        if not optional and entry["name"] not in _UNDERSTOOD:
            raise ValueError(
                f"{name} cannot be read without the SigMF extension {entry['name']!r}; "
                'if its samples are ordinary, set that extension\'s "optional" to true'
            )
        extensions.append(extension(entry["name"], str(entry.get("version", "0.0.0")), optional))
    if extensions != fields.get("core:extensions", []):
        set_aside(fields, "core:extensions")
    fields["core:extensions"] = extensions


def extension(name: str, version: str, optional: bool = True) -> Json:
    return {"name": name, "version": version, "optional": optional}
