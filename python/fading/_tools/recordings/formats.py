# SPDX-License-Identifier: GPL-3.0-or-later
"""Chooses a reader by a recording's name and content, and a writer by the output's name."""

import os
from dataclasses import replace
from pathlib import Path

from ..._base.checks import ParameterError
from . import (
    arrays,
    meta_sink,
    names,
    raw,
    sdriq,
    sigmf_reader,
    sigmf_stores,
    uff,
    wav_reader,
    wav_writer,
)
from .files import STANDARD, Files
from .recording import Hints, Json, Recording, Shape, Sink, Warn, overridden
from .sample_types import CF32, Encoder, SampleType
from .sigmf_writer import SigmfSink

_WAV_ENDINGS = (".wav", ".wave", ".rf64")
_NOT_WRITTEN = (
    ".aif .aiff .au .caf .flac .m4a .mp3 .ogg .opus .w64 "
    ".csv .gz .h5 .json .mat .npy .npz .sdriq .txt .uff .xz .yaml .yml .zip"
)


def read(path: Path, hints: Hints, files: Files, warn: Warn) -> Recording:
    ending, named = sigmf_stores.split(path)[1], names.read(path)
    is_base_name = not path.exists() and Path(f"{path}{sigmf_stores.META}").exists()
    is_bare_data = ending == sigmf_stores.DATA and _lacks_metadata(path) and hints.type
    if (ending or is_base_name) and not is_bare_data:
        source = sigmf_reader.read(path, hints, files, warn)
    else:
        source = _by_content(path, named, hints, files, warn)
    has_parts = ending in sigmf_stores.ARCHIVES or path.suffix.lower() in (".mat", ".npz")
    if hints.recording is not None and not has_parts:
        wording = f"<recording> is for a SigMF archive, .mat or .npz, and {path} is not one"
        raise ParameterError("recording", wording)
    if hints.is_iq is not None and source.format != "wav":
        raise ParameterError("wav", f"<wav> is for a WAV file, and {source.name} is not one")
    if source.length == 0:
        raise ValueError(f"{source.name} holds no samples")
    if named.samp_rate and not source.samp_rate:
        source = replace(source, samp_rate=named.samp_rate, named=("samp_rate",))
    if named.carrier_hz and not source.carrier_hz:
        source = replace(source, carrier_hz=named.carrier_hz, named=(*source.named, "carrier_hz"))
    return source


def _by_content(
    path: Path, named: names.Named, hints: Hints, files: Files, warn: Warn
) -> Recording:
    stream, suffix = files.open(path), path.suffix.lower()
    head = stream.head()
    if meta_sink.is_header(head):
        if suffix == ".hdr":
            return meta_sink.read(files.open(path.with_suffix("")), stream, hints, warn)
        return meta_sink.read(stream, None, hints, warn)
    if uff.is_header(head):
        return uff.read(stream, hints, warn)
    if arrays.is_array(path, head):
        return arrays.read(path, stream, hints, warn)
    if sdriq.is_header(head):
        return sdriq.read(stream, hints, warn)
    raw.refuse_other_formats(stream)
    if head[:4] in wav_reader.MAGIC or suffix in _WAV_ENDINGS:
        return wav_reader.read(stream, named.is_iq, hints, warn)
    if suffix == ".sdriq":
        return sdriq.read(stream, hints, warn)
    beside = Path(f"{path}.hdr")
    if path != STANDARD and os.path.isfile(beside):
        headers = files.open(beside)
        if meta_sink.is_header(headers.head()):
            return meta_sink.read(stream, headers, hints, warn)
    kind = overridden("--in-type", hints.type, named.type, f"the name {path.name}", warn) or CF32
    return raw.read(stream, kind, hints.channels or 1, warn, is_in_doubt=not hints.type)


def _lacks_metadata(path: Path) -> bool:
    return not path.with_suffix(sigmf_stores.META).exists()


def output_format(path: Path, asked: str | None, source: Recording) -> str:
    """What the name says, else what was asked for, else the input's format."""
    suffix = path.suffix.lower()
    named = "raw" if names.type_in(path) else "wav" if suffix in _WAV_ENDINGS else None
    named = "sigmf" if sigmf_stores.split(path)[1] else named
    if named and asked not in (None, named):
        raise ParameterError(
            "out_format", f"<out_format> is {asked}, but the name {path} says {named}"
        )
    if not (named or asked) and suffix in _NOT_WRITTEN.split():
        raise ParameterError(
            "output", f"cannot write a {suffix} file; end the name in .sigmf-meta, .wav or .cf32"
        )
    is_stream = path == STANDARD or (path.exists() and not path.is_file() and not path.is_dir())
    if is_stream and "sigmf" in (named, asked):
        raise ParameterError("output", f"SigMF is written to files, and {path} is not one")
    # Several files cannot go down a pipe, and nobody expects them from a name such as out.bin.
    is_bare = (suffix and not is_stream) or (is_stream and source.format == "sigmf")
    return named or asked or ("raw" if is_bare else source.format)


def output_type(path: Path, form: str, asked: SampleType | None, source: Recording) -> SampleType:
    named = names.type_in(path)
    if named and asked not in (None, named):
        raise ParameterError("out_type", f"<out_type> is {asked}, but the name {path} says {named}")
    usual = {"sigmf": CF32, "wav": wav_writer.nearest_type(source.type), "raw": source.type}
    kind = asked or named or usual[form]
    if source.type.is_complex and not kind.is_complex:
        raise ParameterError(
            "out_type",
            f"{source.name} is complex, and {kind} would fold its spectrum; "
            f"use {kind.as_complex(True)}",
        )
    return kind


def write(
    path: Path, form: str, files: Files, shape: Shape, source: Recording, record: Json
) -> Sink:
    """Only SigMF has a place for `record`."""
    if form == "sigmf":
        return SigmfSink(path, files, shape, source, record)
    file = files.create(path)
    if form == "wav":
        return wav_writer.WavSink(file, files.can_seek(file), shape, source)
    return raw.RawSink(file, Encoder(shape.type))
