# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever a reader is given, it gives samples or names a cause, and what is written is valid."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
import sigmf
from gnuradio.fading._tools.recordings import formats, names, raw, sigmf_output, streams
from gnuradio.fading._tools.recordings.files import Files
from gnuradio.fading._tools.recordings.recording import Hints, Shape
from gnuradio.fading._tools.recordings.sample_types import CF32
from hypothesis import given, settings
from hypothesis import strategies as st
from tools.recordings.support import (
    chunk,
    fmt,
    meta_header,
    noise,
    refused,
    riff,
    sdriq,
    uff,
    write_loose_sigmf,
    write_sigmf,
)

X = noise(60)
EDITS = st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.binary(max_size=4)), max_size=3)
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-1, 70)
    | st.integers()
    | st.floats()
    | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("name"), inner),
    max_leaves=3,
)


def read(name):
    """The recording, checked against its own samples, or None if it is refused by name."""
    with Files() as files:
        try:
            source = formats.read(Path(name), Hints(), files, print)
            blocks = list(source.blocks(17))
        except ValueError as error:
            assert "in." in str(error)
            return None
    assert np.hstack(blocks).shape == (source.channels, source.length)
    return source


def edited(content, edits):
    for where, new in edits:
        at = int(where * len(content))
        content = content[:at] + new + content[at + len(new) :] if new else content[:at]
    return content


def fields(section):
    """Any of the section's core fields, with any value."""
    schema = sigmf.schema.get_schema()["properties"][section]
    return st.dictionaries(
        st.sampled_from(sorted(schema.get("items", schema)["properties"])), VALUES, max_size=2
    )


@settings(max_examples=120)
@given(
    fields("global"),
    st.lists(fields("captures"), max_size=2),
    st.lists(fields("annotations"), max_size=2),
)
def test_any_sigmf_fields_are_refused_or_come_out_valid(given_fields, captures, annotations):
    write_loose_sigmf(X.tobytes(), given_fields, captures=captures, annotations=annotations)
    if source := read("in.sigmf-meta"):
        document = sigmf_output.interleaved(source, Shape(CF32, 1, 1e6), {"input": {}})
        sigmf.validate.validate(json.loads(sigmf_output.encoded(document)))
        assert len(document["annotations"]) == len(annotations)


@settings(max_examples=150)
@given(EDITS)
def test_a_damaged_wav(edits):
    content = riff(
        fmt(), chunk(b"LIST", b"INFO"), chunk(b"data", b"12345678"), chunk(b"cue ", b"a")
    )
    Path("in.wav").write_bytes(edited(content, edits))
    assert read("in.wav") or edits


DATA = b"12345678" * 4
HEADED = {
    "in.wav": riff(
        fmt(), *[chunk(b"kiwi", bytes(10)), chunk(b"data", DATA)] * 3, chunk(b"auxi", DATA * 2)
    ),
    "in.sdriq": sdriq() + DATA,
    "in.uff": uff(16, length=360) + DATA,
    "in.dat": meta_header(32) + DATA + meta_header(0) + DATA,
}


@pytest.mark.parametrize("name", HEADED)
@settings(max_examples=100)
@given(edits=EDITS)
def test_a_damaged_header(name, edits):
    Path(name).write_bytes(edited(HEADED[name], edits))
    assert read(name) or edits


@given(st.lists(st.sampled_from(["_", ".", "0", "25", "9" * 30, "M", "k", "-", " "]), max_size=8))
def test_any_name(parts):
    named = names.read(Path(f"g_{''.join(parts)}_250k.cu8"))
    assert named.samp_rate in (None, 250e3) and (named.carrier_hz or 1) > 0


def test_a_damaged_archive():
    recording = write_sigmf("x", X)
    endings = ("sigmf", "sigmf.gz", "sigmf.xz", "sigmf.zip")
    for ending in endings:
        recording.tofile(f"whole.{ending}")

    @settings(max_examples=150)
    @given(st.sampled_from(endings), EDITS)
    def check(ending, edits):
        Path(f"in.{ending}").write_bytes(edited(Path(f"whole.{ending}").read_bytes(), edits))
        assert read(f"in.{ending}") or edits

    check()


@given(st.binary(max_size=80))
def test_any_raw_bytes(content):
    Path("in.dat").write_bytes(content)
    if source := read("in.dat"):
        assert source.length == len(content) // 8


@given(st.lists(st.integers(1, 50), min_size=1, max_size=5), st.integers(1, 9))
def test_a_pipe_may_deliver_its_bytes_in_any_pieces(sizes, length):
    class Pipe(io.BytesIO):
        def readinto(self, buffer):
            sizes.append(sizes.pop(0))
            return super().readinto(buffer[: sizes[0]])

    x = X.reshape(3, -1)
    pipes = [streams.Stream("pipe", Pipe(rows.T.tobytes()), None) for rows in (x[:2], x[2:])]
    parts = [
        raw.read(pipe, CF32, count, None).blocks(length)
        for pipe, count in zip(pipes, (2, 1), strict=True)
    ]
    assert np.array_equal(np.hstack(list(streams.side_by_side(parts))), x)


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (b"caff\0\1\0\0desc", "audio"),
        (b".snd\0\0\0\x18", "audio"),
        (b"riff.\x91\xcf\x11", "audio"),
        (b"\0\0\0\x20ftypM4A ", "audio"),
        (b"BLUEEEEIEEEI", "Midas BLUE"),
        (b"\xd4\xc3\xb2\xa1\2\0\4\0", "packet capture"),
    ],
)
def test_another_formats_header_is_not_taken_for_samples(start, cause):
    Path("in.dat").write_bytes(start + X.tobytes())
    assert cause in refused("in.dat out.cf32 --samp-rate 1M --static")
