# SPDX-License-Identifier: GPL-3.0-or-later
"""Chooses a reader by a recording's name and content, and a writer by the output's name."""

from dataclasses import dataclass
from pathlib import Path

from ..._base.checks import ParameterError
from . import raw, sample_types, sigmf_reader, sigmf_stores, wav_reader, wav_writer
from .files import STANDARD, Files
from .recording import Json, Recording, Shape, Sink, Warn
from .sample_types import CF32, Encoder, SampleType
from .sigmf_writer import SigmfSink

_WAV_ENDINGS = (".wav", ".wave", ".rf64")
_NOT_WRITTEN = (
    ".aif .aiff .au .caf .flac .m4a .mp3 .ogg .opus .w64 "
    ".csv .gz .h5 .json .mat .npy .npz .txt .xz .yaml .yml .zip"
)


@dataclass(frozen=True)
class Hints:
    """What the user says of the input. Each is for one format, and is refused for another."""

    type: SampleType | None = None
    channels: int | None = None
    is_iq: bool | None = None
    recording: str | None = None


def read(path: Path, hints: Hints, files: Files, warn: Warn) -> Recording:
    ending = sigmf_stores.split(path)[1]
    if hints.recording is not None and ending not in sigmf_stores.ARCHIVES:
        raise ParameterError(
            "recording", f"<recording> is for a SigMF archive, and {path} is not one"
        )
    is_base_name = not path.exists() and Path(f"{path}{sigmf_stores.META}").exists()
    is_bare_data = ending == sigmf_stores.DATA and _lacks_metadata(path) and hints.type
    if (ending or is_base_name) and not is_bare_data:
        source = sigmf_reader.read(path, hints.recording, files, warn)
    else:
        stream = files.open(path)
        raw.refuse_other_formats(stream)
        if stream.head()[:4] in wav_reader.MAGIC or path.suffix.lower() in _WAV_ENDINGS:
            source = wav_reader.read(stream, _is_iq(hints), warn)
        else:
            kind = hints.type or raw.assumed_type(stream, _type_in_name(path))
            source = raw.read(stream, kind, hints.channels or 1, warn)
    _check_hints(hints, source)
    if source.length == 0:
        raise ValueError(f"{source.name} holds no samples")
    return source


def _lacks_metadata(path: Path) -> bool:
    return not path.with_suffix(sigmf_stores.META).exists()


def _is_iq(hints: Hints) -> bool | None:
    return hints.type.is_complex if hints.is_iq is None and hints.type else hints.is_iq


def _check_hints(hints: Hints, source: Recording) -> None:
    if hints.is_iq is not None and source.format != "wav":
        raise ParameterError("wav", f"<wav> is for a WAV file, and {source.name} is not one")
    for name, given, actual in [
        ("in_type", hints.type, source.type),
        ("in_channels", hints.channels, source.channels),
    ]:
        if given not in (None, actual):
            raise ParameterError(name, f"<{name}> is {given}, but {source.name} says {actual}")


def _type_in_name(path: Path) -> SampleType | None:
    return sample_types.lookup(path.suffix[1:])


def output_format(path: Path, asked: str | None, source: Recording) -> str:
    """What the name says, else what was asked for, else the input's format."""
    suffix = path.suffix.lower()
    named = "raw" if _type_in_name(path) else "wav" if suffix in _WAV_ENDINGS else None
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
    named = _type_in_name(path)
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
