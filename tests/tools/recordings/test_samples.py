# SPDX-License-Identifier: GPL-3.0-or-later
"""The samples that `apply` writes are `Channel`'s, whatever their type and timeline."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading._tools.recordings import sample_types
from hypothesis import given
from hypothesis import strategies as st
from tools.recordings.support import (
    FADING,
    RATE,
    WIRE,
    apply,
    channel,
    error_db,
    expected,
    noise,
    refused,
)

RAW = f"--samp-rate 1M {FADING}"
INTEGERS = [f"{kind}{bits}_{order}" for kind in "iu" for bits in (16, 32) for order in ("le", "be")]
INTEGERS += ["i8", "u8", "i24_le", "i24_be"]


@pytest.mark.parametrize("length", [1, 7, 2**17, 300_001])
def test_sample_n_is_the_channels_sample_n_plus_latency(length):
    x = noise(length)
    x.tofile("in.cf32")
    said = apply(f"in.cf32 out.cf32 {RAW} --noise-db -40")
    assert channel().latency() > 7
    assert error_db(np.fromfile("out.cf32", "c8"), expected(x, channel(noise_db=-40))) < -80
    assert f"{length:,} samples" in said and "seed 7" in said and "warning" not in said


def test_a_pulse_stays_on_its_sample():
    np.eye(1, 200, 100, dtype="c8").tofile("in.cf32")
    apply("in.cf32 out.cf32 --samp-rate 1M --static --max-delay-s 10u")
    assert np.argmax(abs(np.fromfile("out.cf32", "c8"))) == 100


@pytest.mark.parametrize(
    ("inputs", "flags", "outputs"), [(2, "", 2), (1, "--rx 3", 3), (4, "--rx 1", 1)]
)
def test_channels_are_antennas(inputs, flags, outputs):
    x = noise(inputs, 70_000)
    x.T.copy().tofile("in.cf32")
    apply(f"in.cf32 out.cf32 {RAW} --in-channels {inputs} {flags}")
    y = np.fromfile("out.cf32", "c8").reshape(-1, outputs).T
    assert error_db(y, expected(x, channel(tx=inputs, rx=outputs))) < -80


def losses_db(timeline, flags=""):
    """The loss at each of a file's samples, through a channel that has latency."""
    link = {"profile": "flat", "doppler": "static", "max_delay_s": 1e-5}
    Path("s.yaml").write_text(json.dumps({"version": 1, "link": link, **timeline}))
    np.ones(1000, "c8").tofile("in.cf32")
    apply(f"in.cf32 out.cf32 --samp-rate 1M --scenario s.yaml {flags}")
    assert fading.Channel(RATE, "flat", 0, max_delay_s=1e-5).latency() > 10
    return np.rint(-20 * np.log10(abs(np.fromfile("out.cf32", "c8"))))


def test_scenario_times_count_the_files_samples():
    steps = [{"at_sample": 300, "path_loss_db": 20}, {"at_s": 5e-4, "path_loss_db": 40}]
    assert losses_db({"timeline": steps}).tolist() == [0] * 300 + [20] * 200 + [40] * 500


@pytest.mark.parametrize(("period", "up", "down"), [(100, 30, 60), (100, 30, 98), (5, 2, 4)])
def test_so_do_those_of_a_repeat_even_within_the_latency_of_its_end(period, up, down):
    steps = [{"at_sample": up, "path_loss_db": 20}, {"at_sample": down, "path_loss_db": 40}]
    phase = np.arange(1000) % period
    wanted = np.where((phase >= up) & (phase < down), 20, 40)
    wanted[:up] = 0
    repeat = {"every_samples": period, "timeline": steps}
    assert losses_db({"repeat": repeat}).tolist() == wanted.tolist()


def layout(name):
    order = "big" if name.endswith("be") else "little"
    return int(name[1:].partition("_")[0]), order, name[0] == "i"


@given(st.sampled_from(INTEGERS), st.integers(1, 3), st.data())
def test_integers_are_read_as_fractions_of_full_scale(name, channels, data):
    bits, order, signed = layout(name)
    half = 2 ** (bits - 1)
    count = 4 * channels
    values = data.draw(st.lists(st.integers(-half, half - 1), min_size=count, max_size=count))
    stored = [(v + half * (not signed)).to_bytes(bits // 8, order, signed=signed) for v in values]
    block = sample_types.lookup(f"c{name}").decode(np.frombuffer(b"".join(stored), "B"), channels)
    wanted = (np.array(values) / half).view("c16").astype("c8").reshape(-1, channels).T
    assert np.array_equal(block, wanted)


@given(st.sampled_from(INTEGERS), st.lists(st.floats(-2, 2, width=32), min_size=8, max_size=8))
def test_integers_are_rounded_and_clip_without_wrapping(name, values):
    bits, order, signed = layout(name)
    half = 2 ** (bits - 1)
    rounded = [round(value * half) for value in values]
    held = [min(max(value, -half), half - 1) for value in rounded]
    encoder = sample_types.Encoder(sample_types.lookup(f"c{name}"))
    written = encoder(np.array(values, "f4").view("c8").reshape(2, 2).T).tobytes()
    stored = [(v + half * (not signed)).to_bytes(bits // 8, order, signed=signed) for v in held]
    assert written == b"".join(stored)
    assert encoder.clipped == sum(held[i : i + 2] != rounded[i : i + 2] for i in range(0, 8, 2))


@pytest.mark.parametrize(
    ("name", "flags", "dtype", "scale", "centre"),
    [
        ("in.cu8", "", "u1", 128, 128),
        ("in.CS8", "", "i1", 128, 0),
        ("in.sc16", "", "<i2", 32768, 0),
        ("in.cfile", "", "<f4", 1, 0),
        ("in.dat", "", "<f4", 1, 0),
        ("in.cf64", "", "<f8", 1, 0),
        ("in.bin", "--in-type cf32_be", ">f4", 1, 0),
        ("in.sigmf-data", "--in-type ci16_be", ">i2", 32768, 0),
    ],
)
def test_the_type_comes_from_the_name_or_the_flag_and_is_kept(name, flags, dtype, scale, centre):
    stored = (noise(500).view("f4") * scale + centre).astype(dtype)
    stored.tofile(name)
    apply(f"{name} out.bin {RAW} {flags}")
    x = ((stored.astype("f8") - centre) / scale).view("c16")
    wanted = expected(x).view("f4") * scale + centre
    assert abs(np.fromfile("out.bin", dtype) - wanted).max() < (0.51 if scale > 1 else 1e-6)


@pytest.mark.parametrize("silence", [0, 8192, 3 * 2**20])
@pytest.mark.parametrize("dtype", ["i1", "u1", "<i2", "<i4", "<f8", ">f4"])
def test_another_type_under_a_vague_name_is_not_taken_for_floats(dtype, silence):
    scale = 1 if "f" in dtype else np.iinfo(dtype).max
    stored = (noise(2000).view("f4").astype("f8") * scale + 127 * (dtype == "u1")).astype(dtype)
    Path("in.dat").write_bytes(bytes(silence) + stored.tobytes())
    assert "--in-type" in refused(f"in.dat out.cf32 {RAW}")


@pytest.mark.parametrize("name", ["in.dat", "in.cf64", "in.ci16"])
def test_ordinary_signals_are_not_doubted(name):
    symbols = np.sign(noise(3000).view("f4")).astype(float).view("c16")
    pulse = np.exp(-(np.linspace(-12, 12, 3000) ** 2)) + 0j
    for x in (noise(3000), 1e-6 * noise(3000), symbols / 2, symbols / 2 + noise(3000) / 5, pulse):
        values = np.pad(x, (5000, 0)).astype("c16").view("f8")
        dtype, scale = {"in.dat": ("f4", 1), "in.cf64": ("f8", 1), "in.ci16": ("i2", 32767)}[name]
        (values * scale).astype(dtype).tofile(name)
        assert "warning" not in apply(f"{name} out.cf32 {RAW}")


def test_doubles_that_could_pass_for_floats_are_warned_of():
    (np.rint(noise(500) * 32768) / 32768).astype("c16").tofile("in.dat")
    assert "if it holds doubles" in apply(f"in.dat out.cf32 {RAW}")


def test_clipping_is_counted_and_reported_even_when_quiet():
    np.array([0.5, 2, -1, 0.5 - 1.5j, 3 + 4j] + [0] * 95, "c8").tofile("in.cf32")
    said = apply(f"in.cf32 out.ci16 --samp-rate 1M {WIRE} --quiet")
    assert said.count("\n") == 1 and "3 samples (3%) clipped, by up to 12.0 dB" in said
    wanted = [16384, 0, 32767, 0, -32768, 0, 16384, -32768, 32767, 32767]
    assert np.fromfile("out.ci16", "<i2")[:10].tolist() == wanted
    assert apply(f"in.cf32 out.ci16 --samp-rate 1M {WIRE} --quiet --path-loss-db 12.1") == ""


@pytest.mark.parametrize("kind", ["cf32", "rf32"])
def test_bad_samples_count_as_zero_and_are_reported(kind):
    x = noise(3000) if kind == "cf32" else noise(3000).real.copy()
    for name, values in [("bad", [np.nan, np.inf]), ("clean", 0)]:
        x[[100, 2000]] = values
        x.tofile(f"{name}.{kind}")
        said = apply(f"{name}.{kind} {name}.out {RAW}")
        assert ("2 NaN or infinite samples" in said) == (name == "bad")
    assert error_db(np.fromfile("bad.out", "f4"), np.fromfile("clean.out", "f4")) < -100


def test_half_a_sample_at_the_end_is_left_out_and_reported():
    x = noise(100)
    Path("in.cf32").write_bytes(x.tobytes() + b"abc")
    assert "ends with 3 of the 8 bytes" in apply(f"in.cf32 out.cf32 {RAW}")
    assert error_db(np.fromfile("out.cf32", "c8"), expected(x)) < -80


@pytest.mark.parametrize("kind", ["cf32", "rf32", "cf64", "cf32_be"])
def test_integers_under_a_name_for_floats_are_refused_unless_the_type_is_given(kind):
    np.rint(noise(1000).view("f4") * 32768).astype("<i2").tofile(f"in.{kind}")
    command = f"in.{kind} out.cf32 {RAW}"
    assert f"does not look like {kind}" in refused(command)
    assert "1,000 samples" in apply(f"{command} --in-type ci16")
    apply(f"{command} --in-type {kind}")


def test_samples_too_large_to_fade_are_not_just_called_nan():
    np.array([1, 1e37, 1], "c8").tofile("in.cf32")
    assert "too large to fade" in apply(f"in.cf32 out.cf32 {RAW} --in-type cf32")
