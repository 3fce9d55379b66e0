# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the channel that `apply` wrote into a SigMF recording."""

from pathlib import Path
from typing import Any

from ..._text.inputs import note_input
from ...scenarios import Scenario
from . import sigmf_metadata, sigmf_reader
from .files import Files
from .recording import Hints, Warn, bad_field
from .sigmf_output import HISTORY, RECORD_VERSION
from .sigmf_stores import ARCHIVES, COLLECTION, DATA, META, Store, split


def recorded_scenario(path: Path, files: Files, warn: Warn) -> Scenario:
    """The last channel that the recording went through."""
    fields = _global_fields(path, files, warn)
    history = fields.get(HISTORY) if isinstance(fields, dict) else None
    if not (history and isinstance(history, list) and isinstance(history[-1], dict)):
        raise ValueError(f"{path} records no channel; give the output of gr_fading apply")
    if (version := history[-1].get("version")) != RECORD_VERSION:
        valid = f"{RECORD_VERSION}, the newest that this gr-fading reads"
        raise bad_field(str(path), f"the version of {HISTORY}", version, valid)
    if len(history) > 1:
        warn(f"{path} was faded {len(history)} times, and only the last channel is verified")
    try:
        scenario = Scenario(history[-1].get("scenario", {}))
    except ValueError as error:
        raise ValueError(f"{path}: in {HISTORY}: {error}") from None
    if scenario.samp_rate is None:
        raise ValueError(f"{path}: in {HISTORY}: the channel has no samp_rate")
    return scenario


def _global_fields(path: Path, files: Files, warn: Warn) -> Any:
    base, ending = split(path)
    if ending in (*ARCHIVES, COLLECTION):
        return sigmf_reader.read(path, Hints(), files, warn).documents[0]["global"]
    # Only the metadata is read, so it can be passed on without its samples.
    folder, name = Store(path.parent, files), path.name if ending == META else base + META
    if not (ending or folder.has(name)):
        path.stat()
        raise ValueError(
            f"{path} is not SigMF, the only format that records its channel; "
            "describe the channel with the flags that faded it, or with --scenario"
        )
    note_input(data := path.parent / (base + DATA), data)
    return sigmf_metadata.parse(folder.label(name), folder.metadata(name), warn).get("global")
