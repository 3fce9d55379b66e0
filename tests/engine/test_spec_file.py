# SPDX-License-Identifier: GPL-3.0-or-later
"""Specs as named fields, in Python's dicts and in files."""

import re
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native
from hypothesis import given, settings
from hypothesis import strategies as st
from support.slow_channel import error_db, white

STORED = Path(__file__).parent / "stored"
TAPS = np.hanning(64) * np.exp(0.1j * np.arange(64)) / 5


def every_field():
    """A spec in which no field is at its default."""
    noise = {"rows": 2, "columns": 2, "left": np.array([[1, 0.5j], [0, 1]]), "weight": 0.7}
    noise |= {"right": np.ones((3, 2)), "role": "diffuse", "filter": _native.ShapingFilter(TAPS)}
    noise |= {"fastest_hz": 900, "rate_hz": 3000, "centre_hz": 50}
    ray = {"left": np.ones((6, 1)), "right": None, "role": "direct", "follows_doppler": False}
    ray |= {"fastest_hz": 200, "ray_hz": [200, -30], "ray_cycles": [0.1, 0.2], "filter": None}
    changes = [
        {"values": {"path_loss_db": 9, "k_db": -np.inf}, "at_sample": 0, "ramp_s": 1e-4},
        {"values": {"path_loss_db": 0, "k_db": 3, "doppler_hz": 300}, "at_sample": 500},
    ]
    initial = {"doppler_hz": 900, "path_loss_db": 2, "k_db": 3, "noise_db": -30}
    return {
        "limits": {"samp_rate": 1e6, "max_doppler_hz": 1e4, "max_delay_s": 2e-6, "has_k": True},
        **{"num_tx": 3, "num_rx": 2, "reverse": True, "interpolation": 2, "latency": 1},
        **{"seed": 2**63 + 6, "start_sample": 10**9, "threads": 2, "kernel": "direct"},
        "paths": [
            {"pulse": [1], "terms": [noise, ray]},
            {"first_tap": 2, "pulse": np.array([0.5, 0.25]), "terms": [noise]},
        ],
        "reference_doppler_hz": 900,
        "delay_filters": np.array([[0, 1], [1, 0]]),
        "initial": initial | {"frequency_offset_hz": 77, "delay_s": 1e-6},
        "scripts": [{"changes": changes, "origin": 10**9 - 5000, "period": 900}],
    }


def one_ray(**fields):
    path = {"pulse": [1], "terms": [{"ray_hz": [0], "ray_cycles": [0.25]}]}
    return _native.Spec({"limits": {"samp_rate": 1e3}, "paths": [path], **fields})


def run(spec, x):
    return _native.Engine(spec).process(x)[0]


def sealed(body, version=2):
    start = b"gr-fading spec\r\n" + version.to_bytes(4, "little") + body
    return start + zlib.crc32(start).to_bytes(4, "little")


WHOLE = _native.Spec(every_field()).encode()
BODY = WHOLE[20:-4]


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("spec") / "link.spec"

    def load(content):
        path.write_bytes(content)
        return _native.load_spec(str(path))

    return load


def test_a_spec_file_gives_the_same_samples(load):
    x = white(2, 1500)
    np.testing.assert_array_equal(run(load(WHOLE), x), run(_native.Spec(every_field()), x))
    assert load(WHOLE).encode() == WHOLE


@pytest.mark.parametrize(("name", "inputs"), [("format-1", 3000), ("format-2", 1500)])
def test_a_stored_file_still_gives_its_samples(name, inputs):
    y = run(_native.load_spec(str(STORED / f"{name}.spec")), np.ones((2, inputs)))
    assert error_db(y[0, ::100], np.loadtxt(STORED / f"{name}.txt", complex)) < -100


def test_defaults_are_left_out_and_a_shared_table_is_stored_once(load):
    content = one_ray(num_tx=1, initial={"noise_db": -np.inf}).encode()
    assert not re.search(b"num_tx|initial|noise_db|weight|filter", content)
    np.testing.assert_allclose(run(load(content), np.ones((1, 3))), 1j, atol=1e-6)
    assert WHOLE.count(TAPS.real[::-1].astype("<f4").tobytes()) == 1


@pytest.mark.parametrize("known", [b"centre_hz", b"noise_db", b"diffuse", b"latency"])
def test_a_file_that_needs_more_than_the_reader_has_is_refused_by_that_name(load, known):
    with pytest.raises(ValueError, match=f"newer release.*'{known.upper().decode()}'"):
        load(sealed(BODY.replace(known, known.upper())))


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"sede": 1}, "sede"),
        ({"seed": -1}, "seed"),
        ({"kernel": "magic"}, "magic"),
        ({"initial": {"snr": 3}}, "snr"),
    ],
)
def test_a_wrong_key_or_value_in_a_dict_is_named(fields, named):
    with pytest.raises(ValueError, match=f"'{named}'"):
        one_ray(**fields)


def fill_the_queue(engine):
    for at in range(1, 5000):
        engine.apply({"values": {"noise_db": 0}, "at_sample": at})


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("delay_s", lambda engine: engine.apply({"values": {"delay_s": 1}})),
        ("k_db", lambda engine: engine.apply({"values": {"k_db": 1}})),
        ("at_sample", lambda engine: engine.apply({"values": {"noise_db": 0}, "at_sample": -1})),
        ("ramp_s", lambda engine: engine.apply({"values": {"noise_db": 0}, "ramp_s": -1})),
        ("samples", lambda engine: engine.skip(-1)),
        ("start", lambda engine: engine.path_gains(-1, 1, 1)),
        ("step", lambda engine: engine.values("k_db", 0, 1, 0)),
        ("noise_db", fill_the_queue),
    ],
)
def test_the_engine_names_the_argument_that_it_refuses(name, use):
    with pytest.raises(fading.ParameterError) as caught:
        use(_native.Engine(one_ray()))
    assert caught.value.name == name
    assert name.upper() in caught.value.spelt(str.upper)


@given(index=st.integers(0, len(WHOLE) - 1), bit=st.integers(0, 7), cut=st.booleans())
def test_a_damaged_file_is_refused(load, index, bit, cut):
    rest = b"" if cut else bytes([WHOLE[index] ^ 1 << bit]) + WHOLE[index + 1 :]
    with pytest.raises(ValueError, match=r"link.spec: (the spec file is damaged|this is not a)"):
        load(WHOLE[:index] + rest)


# Heads of each kind of item, the extreme numbers, and any other bytes.
PATCHES = st.sampled_from([b"\0", b"\x20", b"\x40", b"\x80", b"\xa0", b"\xf6", b"\xf9\x7e\0"])
PATCHES |= st.sampled_from([b"\x1b" + b"\xff" * 8, b"\xfb\x7f\xe0" + bytes(6), b"\xff" * 8])
PATCHES |= st.binary(min_size=1, max_size=4)
REFUSALS = r"link.spec: (the spec file|the field|inconsistent channel|a command must|\w+ must be)"


@pytest.mark.parametrize("name", ["format-1", "format-2"])
@settings(max_examples=200)
@given(
    place=st.integers(0, 2**20), from_end=st.booleans(), patch=PATCHES, replaced=st.integers(0, 9)
)
def test_any_content_with_a_right_checksum_is_read_or_is_refused(
    load, name, place, from_end, patch, replaced
):
    body = (STORED / f"{name}.spec").read_bytes()[20:-4]
    # The middle of a file of format 1 holds only the taps of its filters.
    index = len(body) - 1 - place % 800 if from_end else place % 1300
    end = index + (replaced if replaced % 2 and name == "format-2" else len(patch))
    content = sealed(body[:index] + patch + body[end:], int(name[-1]))
    try:
        written = load(content).encode()
    except ValueError as error:
        assert re.search(REFUSALS, str(error))
    else:
        assert load(written).encode() == written


# Lists, maps, open-ended lists, text and bytes, tags, and the largest lengths.
@pytest.mark.parametrize(
    "unit", [b"\x81", b"\xa1\x61a", b"\x9f", b"\x7f", b"\x5f", b"\xc6", b"\x9b"]
)
def test_a_deeply_nested_file_is_refused(load, unit):
    with pytest.raises(ValueError, match="the spec file is damaged"):
        load(sealed(unit * 300_000 + b"\0"))


def test_a_newer_or_missing_file_is_named(load):
    with pytest.raises(ValueError, match="format version 3, which needs a newer release"):
        load(sealed(BODY, 3))
    with pytest.raises(ValueError, match="No such file"):
        _native.load_spec(str(STORED / "absent"))
