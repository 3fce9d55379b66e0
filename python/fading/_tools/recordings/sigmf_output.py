# SPDX-License-Identifier: GPL-3.0-or-later
"""The metadata of a faded recording: all of the input's, and a record of the channel.

What is written here is kept for ever. docs/gr_fading.sigmf-ext.md defines it; a change of meaning
needs a new RECORD_VERSION and EXTENSION_VERSION.
"""

import json
import re

from .recording import Json, Recording, Shape
from .sigmf_metadata import NAMESPACE, START, extension, set_aside

EXTENSION_VERSION = "1.0.0"
RECORD_VERSION = 1
HISTORY = f"{NAMESPACE}:history"

_SIGMF_VERSION = "1.2.5"


def interleaved(source: Recording, shape: Shape, record: Json) -> Json:
    """The metadata of one recording that holds every output."""
    unused = source.documents[1:] + [{"collection": source.collection}] * bool(source.collection)
    return _document(source.documents[:1] or [_blank(source)], unused, shape, record)


def of_output(source: Recording, shape: Shape, record: Json, output: int) -> Json:
    """The metadata of one of a collection's recordings: that of input `output`, else the first."""
    documents = source.documents
    own = documents[output : output + 1] or documents[:1] or [_blank(source)]
    unused = documents[shape.channels :] if output == 0 else []
    single = Shape(shape.type, 1, shape.samp_rate)
    return _document(own, unused, single, {**record, "output": output})


def collection(source: Recording, streams: list[Json]) -> Json:
    fields = dict(source.collection or {})
    earlier = fields.get("core:streams", [])
    fields["core:streams"] = [
        {**(earlier[index] if index < len(earlier) else {}), **stream}
        for index, stream in enumerate(streams)
    ]
    _update_version(fields)
    _declare(fields, [fields, *fields["core:streams"]])
    return {"collection": fields}


def encoded(document: Json) -> bytes:
    # Half of a surrogate pair has no UTF-8, but its Python escape is also its JSON escape.
    text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode(errors="backslashreplace")


def _blank(source: Recording) -> Json:
    carrier = {"core:frequency": source.carrier_hz} if 0 < (source.carrier_hz or 0) <= 1e12 else {}
    return {"global": {}, "captures": [{START: 0, **carrier}], "annotations": []}


def _document(own: list[Json], unused: list[Json], shape: Shape, record: Json) -> Json:
    source = own[0]
    fields = dict(source["global"])
    captures = [dict(capture) for capture in source["captures"]]
    for capture in captures:
        capture.pop("core:header_bytes", None)

    # These describe the input's file. The record keeps them, to say where the samples came from.
    stale = "datatype sha512 dataset trailing_bytes metadata_only collection num_channels"
    origin = {
        name: fields.pop(f"core:{name}") for name in stale.split() if f"core:{name}" in fields
    }
    entry = {"version": RECORD_VERSION, **record, "input": {**origin, **record["input"]}}
    if unused:
        entry["other_metadata"] = [json.dumps(each) for each in unused]

    fields = {"core:datatype": str(shape.type), **fields, "core:num_channels": shape.channels}
    if fields.get("core:sample_rate") != shape.samp_rate:
        set_aside(fields, "core:sample_rate")
    fields.setdefault("core:sample_rate", shape.samp_rate)
    if "sdrangel:rx_bits" in fields and shape.type.kind != "f":
        set_aside(fields, "sdrangel:rx_bits")
        fields["sdrangel:rx_bits"] = shape.type.bits
    _update_version(fields)
    if not isinstance(fields.get(HISTORY, []), list):
        set_aside(fields, HISTORY)
    fields[HISTORY] = [*fields.get(HISTORY, []), entry]
    _declare(fields, [fields, *captures, *source["annotations"]])
    return {**source, "global": fields, "captures": captures}


def _update_version(fields: Json) -> None:
    if not re.fullmatch(r"[1-9]\d*\.\d+\.\d+", str(fields.get("core:version"))):
        set_aside(fields, "core:version")
        fields["core:version"] = _SIGMF_VERSION


def _declare(fields: Json, users: list[Json]) -> None:
    """Lists every namespace in use. Nobody can know the version of one that was not listed."""
    listed = fields.get("core:extensions", [])
    used = {key.partition(":")[0] for each in users for key in each if ":" in key}
    missing = sorted(used - {"core"} - {each["name"] for each in listed})
    fields["core:extensions"] = listed + [
        extension(name, EXTENSION_VERSION if name == NAMESPACE else "0.0.0") for name in missing
    ]
