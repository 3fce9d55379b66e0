# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV files as audio tools and SDR programs write them."""

import io
import struct
import wave
from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading._tools.recordings import wav_writer
from gnuradio.fading._tools.recordings.recording import Recording, Shape
from gnuradio.fading._tools.recordings.sample_types import CF32
from scipy.io import wavfile
from tools.recordings.support import (
    FADING,
    RATE,
    WIRE,
    apply,
    channel,
    chunk,
    error_db,
    expected,
    fmt,
    noise,
    refused,
    riff,
)

VALUES = np.arange(-500, 500, dtype="<i2") * 50
DATA = VALUES.tobytes()
PCM_GUID = bytes.fromhex("0100000000001000800000aa00389b71")


@pytest.mark.parametrize("dtype", ["u1", "i2", "i4", "f4", "f8"])
def test_iq_keeps_its_type_and_rate(dtype):
    scale = 1 if dtype[0] == "f" else 2 ** (8 * int(dtype[1]) - 1)
    centre = 128 * (dtype == "u1")
    stored = (noise(999).view("f4").astype("f8") * scale + centre).astype(dtype).reshape(-1, 2)
    wavfile.write("in.wav", RATE, stored)
    apply(f"in.wav out.wav --wav iq {FADING}")
    rate, y = wavfile.read("out.wav")
    assert (rate, y.dtype, y.shape) == (RATE, stored.dtype, stored.shape)
    wanted = expected(((stored.ravel().astype("f8") - centre) / scale).view("c16")).view("f4")
    assert (
        abs((y.ravel().astype("f8") - centre) / scale - wanted).max()
        < (scale > 1) * 0.5 / scale + 1e-6
    )


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_a_wire_gives_the_same_file_back(width):
    values = np.random.default_rng(0).integers(0, 256, (334, width), "u1")
    values[:, :-2] = 0  # float32 arithmetic does not keep the lowest of 24 bits
    with wave.open("in.wav", "wb") as file:
        file.setparams((1, width, 8000, 0, "NONE", ""))
        file.writeframes(values.tobytes())
    apply(f"in.wav out.wav {WIRE}")
    written, read = (Path(name).read_bytes() for name in ("in.wav", "out.wav"))
    assert (read[:44], len(read)) == (written[:44], len(written))
    x, y = (wavfile.read(name)[1].astype("f8") for name in ("in.wav", "out.wav"))
    assert abs(x - y).max() <= 2e-7 * 256 ** (4 if width == 3 else width)


def test_stereo_is_not_guessed_at_unless_an_sdr_program_wrote_it():
    x = (VALUES / 32768).view("c16")
    Path("plain.wav").write_bytes(riff(fmt(channels=2), chunk(b"data", DATA)))
    assert "--wav iq or --wav audio" in refused(f"plain.wav out.cf32 {FADING}")
    Path("sdr.wav").write_bytes(
        riff(fmt(channels=2), chunk(b"auxi", bytes(68)), chunk(b"data", DATA))
    )
    apply(f"sdr.wav out.cf32 {FADING}")
    assert error_db(np.fromfile("out.cf32", "c8"), expected(x)) < -80


def test_audio_channels_are_antennas():
    x = np.exp(np.outer([0.3j, 1.1j], np.arange(5000))) * np.hanning(5000)
    wavfile.write("in.wav", RATE, x.real.T.astype("f4"))
    apply(f"in.wav out.wav --wav audio --rx 3 {FADING}")
    assert error_db(wavfile.read("out.wav")[1].T, expected(x, channel(tx=2, rx=3)).real) < -80


DS64 = chunk(b"ds64", struct.pack("<QQQI", 0, len(DATA), len(VALUES), 0))
EXTENSION = struct.pack("<HHI", 22, 16, 4) + PCM_GUID
VARIANTS = {
    "extensible": riff(fmt(0xFFFE, extra=EXTENSION), chunk(b"data", DATA)),
    "12 bits": riff(fmt(bits=12), chunk(b"data", DATA)),
    "odd chunk": riff(chunk(b"JUNK", b"abc"), fmt(extra=bytes(2)), chunk(b"data", DATA)),
    "tags at the end": riff(fmt(), chunk(b"data", DATA), chunk(b"id3 ", b"tag")),
    "RF64": riff(DS64, fmt(), chunk(b"data", DATA, 2**32 - 1), chunk(b"JUNK", b"a"), magic=b"RF64"),
    "never closed": riff(fmt(), chunk(b"data", DATA, 0)),
    "from sox in a pipe": riff(fmt(), chunk(b"data", DATA, 0x7FFFF000)),
    "from ffmpeg in a pipe": riff(fmt(), chunk(b"data", DATA, 2**32 - 1)),
}  # fmt: skip


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_layout_gives_the_same_samples_whatever_the_name(variant):
    Path("in.bin").write_bytes(VARIANTS[variant])
    assert "warning" not in apply(f"in.bin out.ri16 {WIRE}")
    assert np.array_equal(np.fromfile("out.ri16", "<i2"), VALUES)


def test_a_file_that_was_cut_short_is_faded_as_far_as_it_goes():
    Path("in.wav").write_bytes(riff(fmt(), chunk(b"data", DATA))[:-1000])
    assert "cut short" in apply(f"in.wav out.wav {WIRE}")
    assert np.array_equal(wavfile.read("out.wav")[1], VALUES[:500])


def test_tags_and_markers_stay_where_they_were_and_stale_peaks_go():
    before = [fmt(bits=8), chunk(b"LIST", b"INFOINAM\1\0\0\0a")]
    after = [chunk(b"data", b"\1\2\3"), chunk(b"cue ", bytes(4))]
    Path("in.wav").write_bytes(riff(*before, chunk(b"PEAK", bytes(16)), *after))
    apply(f"in.wav out.wav {WIRE}")
    assert Path("out.wav").read_bytes() == riff(*before, *after)


def test_past_4_gb_the_header_is_rf64():
    length, file = 2**29 + 1, io.BytesIO()
    source = Recording("in", "raw", CF32, 1, length, None)
    wav_writer.WavSink(file, False, Shape(CF32, 1, RATE), source)
    header = file.getvalue()
    sizes = (len(header) - 8 + 8 * length, 8 * length, length)
    assert header.startswith(
        b"RF64\xff\xff\xff\xffWAVE" + chunk(b"ds64", struct.pack("<QQQI", *sizes, 0))
    )
    assert header.endswith(b"data\xff\xff\xff\xff")


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (DATA, "", "not a WAV file"),
        (riff(fmt()), "", "no data chunk"),
        (riff(chunk(b"data", DATA)), "", "fmt chunk"),
        (riff(fmt(code=7, bits=8), chunk(b"data", DATA)), "", "format 0x7"),
        (riff(fmt(rate=0), chunk(b"data", DATA)), "", "damaged"),
        (riff(fmt(channels=65), chunk(b"data", DATA)), "", "the limit is 64"),
        (riff(fmt(), chunk(b"LIST", b"", 2**26)), "", "limit of 64 MiB"),
        (riff(fmt(), chunk(b"data", b""), chunk(b"LIST", b"INFO")), "", "holds no samples"),
        (VARIANTS["12 bits"], "--wav iq", "channels in pairs"),
        (VARIANTS["12 bits"], "--out-type ri8", "use ru8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, flags, cause):
    Path("in.wav").write_bytes(content)
    assert cause in refused(f"in.wav out.wav {WIRE} {flags}")
