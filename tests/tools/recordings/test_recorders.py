# SPDX-License-Identifier: GPL-3.0-or-later
"""Files as recorders and design tools write them give the result of their bare samples."""

import os
import struct
import threading
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading._tools.recordings import formats
from gnuradio.fading._tools.recordings.files import Files
from gnuradio.fading._tools.recordings.recording import Hints
from scipy.io import savemat
from tools.recordings.support import (
    CARRIER_HZ,
    FADING,
    RATE,
    WIRE,
    apply,
    chunk,
    error_db,
    expected,
    fmt,
    meta_header,
    metadata,
    noise,
    refused,
    riff,
    sdriq,
    uff,
)

# Multiples of 256, so that 8 bits hold them too.
VALUES = (np.rint(noise(5000).view("f4") * 300) * 256).astype("<i2")
X = (VALUES / 32768).view("c16").astype("c8")
DATA, COUNT = VALUES.tobytes(), len(VALUES)
STEREO, TAGS = fmt(channels=2), chunk(b"LIST", b"INFOINAM\1\0\0\0a")
AUXI = chunk(b"auxi", (bytes(32) + struct.pack("<I", CARRIER_HZ)).ljust(164, b"\0"))
XML = f'<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="{CARRIER_HZ}"/>'
WAV = riff(STEREO, chunk(b"data", DATA))


def cut(size):
    return [DATA[start : start + size] for start in range(0, len(DATA), size)]


def kiwi(size):
    return riff(STEREO, *(chunk(b"kiwi", bytes(10)) + chunk(b"data", each) for each in cut(size)))


def gives_the_twin(name, flags=""):
    said = apply(f"{name} out.cf32 {FADING} {flags}")
    assert error_db(np.fromfile("out.cf32", "c8"), expected(X)) < -80
    return said


HEADED = {
    "auxi": riff(STEREO, AUXI, chunk(b"data", DATA)),
    "auxi as XML": riff(STEREO, chunk(b"auxi", XML.encode("utf-16-le")), chunk(b"data", DATA)),
    "sdriq": sdriq() + DATA,
    "sdriq of 24 bits": sdriq(24) + (VALUES.astype("<i4") << 8).tobytes(),
    "uff": uff(COUNT) + DATA,
    "uff with no count": uff(0) + DATA,
    "uff with no offset": uff(COUNT, length=5000, offset=False) + DATA,
    "short uff with neither": uff(0, offset=False) + DATA,
    "uff of bytes": uff(COUNT, "uint8", 8, "N/A") + (VALUES // 256 + 128).astype("u1").tobytes(),
    "uff of 12 bits, MSB": uff(COUNT, bits=12, ordering="MSB")
    + (VALUES // 16).astype(">i2").tobytes(),
    "uff of Q and I": uff(COUNT, "float32", 32, order="QI")
    + (1j * X.conj()).astype("c8").tobytes(),
    "meta": b"".join(meta_header(len(each)) + each for each in [b"", *cut(3000), b""]),
    "meta of 3.7": meta_header(X.nbytes, True, type=5, size=8) + X.tobytes(),
    "meta that was killed": meta_header(400) + DATA[:400] + meta_header(0) + DATA[400:],
}
NAMED = {
    "gqrx_20240102_030405_433920000_1000000_fc.raw": X.tobytes(),
    "g001_433.92M_1000k.cs16": DATA,
    "door_1000k_433.92M.cf32": X.tobytes(),
    "SDRSharp_20240102_030405Z_433920000Hz_IQ.wav": WAV,
    "SDRSharp_20240102_030405Z_433920kHz_IQ.wav": WAV,
    "baseband_433920000Hz_03-04-05_02-01-2024.wav": WAV,
    "old.sdriq": sdriq(is_old=True) + DATA,
    "late.wav": riff(STEREO, chunk(b"data", DATA), AUXI),
}


@pytest.mark.parametrize("case", [*HEADED, *NAMED])
def test_the_type_rate_and_carrier_that_a_file_states_are_used(case):
    name = case if case in NAMED else "in.bin"
    Path(name).write_bytes((HEADED | NAMED)[case])
    said = apply(f"{name} out.sigmf-meta --speed-kmh 900")
    through = fading.Channel(RATE, "flat", fading.doppler.from_speed(900, CARRIER_HZ))
    assert error_db(np.fromfile("out.sigmf-data", "c8"), expected(X, through)) < -80
    assert "rate as 1000000 S/s" in said and "carrier as 433.92 MHz" in said
    assert "warning" not in said
    assert metadata("out")["captures"][0]["core:frequency"] == CARRIER_HZ


KILLED = riff(STEREO, chunk(b"data", DATA[:400])) + DATA[400:]
PIPED = HEADED | {"kiwi": kiwi(2048), "killed": KILLED.replace(STEREO, STEREO + AUXI)}


@pytest.mark.parametrize("case", PIPED)
def test_a_pipe_is_read_as_the_file_is(case):
    os.mkfifo("pipe")
    writer = threading.Thread(target=Path("pipe").write_bytes, args=[PIPED[case]], daemon=True)
    writer.start()
    gives_the_twin("pipe")
    writer.join()


@pytest.mark.parametrize("size", [4, 6, 2048])
def test_every_data_chunk_of_a_kiwi_file_is_faded_and_none_is_carried_along(size):
    Path("in.wav").write_bytes(kiwi(size))
    assert "warning" not in apply(f"in.wav out.wav {WIRE}")
    assert Path("out.wav").read_bytes() == WAV


@pytest.mark.parametrize("after", [b"", TAGS, b"TAG".ljust(128)], ids=["nothing", "LIST", "ID3"])
@pytest.mark.parametrize("declared", [4, 4096, len(DATA)])
def test_samples_past_the_declared_size_are_faded_and_tags_are_not(declared, after):
    Path("in.wav").write_bytes(riff(STEREO, chunk(b"data", DATA, declared)) + after)
    said = apply(f"in.wav out.wav --wav iq {WIRE}")
    assert ("more samples than its header" in said) == (declared < len(DATA))
    assert Path("out.wav").read_bytes() == riff(
        STEREO, chunk(b"data", DATA), TAGS * (after == TAGS)
    )


def test_samples_that_spell_a_chunk_are_still_samples():
    data = DATA[:400] + b"abcd" + bytes(100) + DATA[400:]
    Path("in.wav").write_bytes(riff(STEREO, chunk(b"data", data, 400)))
    apply(f"in.wav out.ci16 --wav iq {WIRE}")
    assert Path("out.ci16").read_bytes() == data


def test_a_size_that_wrapped_at_4_gb():
    with open("in.wav", "wb") as file:
        file.write(WAV)
        file.seek(2**32, os.SEEK_CUR)
        file.write(TAGS)
    with Files() as files:
        source = formats.read(Path("in.wav"), Hints(is_iq=True), files, print)
    assert (source.length, source.chunks_after[0][0]) == (2**30 + len(X), b"LIST")


@pytest.mark.parametrize(
    ("name", "content", "flags", "stated"),
    [
        (
            "in.wav",
            riff(fmt(channels=2, rate=4000), chunk(b"data", DATA)),
            "--wav iq --samp-rate 1M",
            "4000",
        ),
        (
            "in.wav",
            riff(fmt(channels=2, bits=32), chunk(b"data", X.tobytes())),
            "--in-type cf32",
            "ci32_le",
        ),
        ("a_868M_250k.cs16", DATA, "--samp-rate 1M", "250000"),
        ("a_868M_1000k.cu8", DATA, "--in-type ci16", "cu8"),
        ("SDRSharp_20240102_030405Z_100kHz_AF.wav", WAV, "--wav iq", "audio"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_flag_overrides_the_file_with_a_warning(name, content, flags, stated):
    Path(name).write_bytes(content)
    assert f"{name} says {stated}\n" in gives_the_twin(name, flags)


def test_so_does_a_carrier():
    Path("in.bin").write_bytes(HEADED["sdriq"])
    said = apply("in.bin out.cf32 --speed-kmh 108 --carrier-hz 2997924580")
    assert "Doppler 300 Hz" in said and "in.bin says 433920000" in said


@pytest.mark.parametrize(
    "name", ["lte_10M.cs16", "tone_100k.cs16", "a_1M_2M_3k.cs16", "a_1M_2k.bin"]
)
def test_other_names_are_not_guessed_from(name):
    Path(name).write_bytes(DATA)
    assert "--samp-rate" in refused(f"{name} out.cf32 {FADING} --in-type ci16")


@pytest.mark.parametrize("is_detached", [False, True])
def test_what_the_file_meta_sink_itself_writes(is_detached):
    sink = blocks.file_meta_sink(
        8, "in.dat", RATE, 1, blocks.GR_FILE_FLOAT, True, 700, detached_header=is_detached
    )
    top = gr.top_block()
    top.connect(blocks.vector_source_c(X), sink)
    top.run()
    sink.close()
    assert "warning" not in gives_the_twin("in.dat")
    if is_detached:
        gives_the_twin("in.dat.hdr")
        assert "overwrite the input" in refused(f"in.dat in.dat.hdr {FADING}")


PAIRS = VALUES.reshape(-1, 2)


@pytest.mark.parametrize("ending", ["npy", "npz", "mat"])
@pytest.mark.parametrize(
    ("array", "flags"),
    [
        (X, ""),
        (X.astype(">c16")[:, None], ""),
        (X[None, :], ""),
        (VALUES, "--in-type ci16"),
        (np.asfortranarray(PAIRS), "--in-type ci16"),
        (PAIRS.T / 32768, "--in-type cf64"),
    ],
)
def test_an_array_in_any_order(ending, array, flags):
    np.save("in.npy", array)
    np.savez("in.npz", x=array, fs=3)
    savemat("in.mat", {"x": array, "fs": 3, "note": "text"}, do_compression=True)
    said = gives_the_twin(f"in.{ending}", f"--samp-rate 1M {flags}")
    assert "warning" not in said and ("and not fs" in said) == (ending != "npy")


def test_several_arrays_or_vectors_are_not_guessed_at():
    savemat("in.mat", {"tx": X, "rx": np.stack([X, -X])})
    command = f"in.mat out.cf32 --samp-rate 1M {WIRE}"
    assert "--recording: tx, rx" in refused(command)
    assert "--in-channels 2" in refused(f"{command} --recording rx")
    gives_the_twin("in.mat", "--samp-rate 1M --recording tx")
    apply(f"{command} --recording rx --in-channels 2 --rx 1")
    assert abs(np.fromfile("out.cf32", "c8")).max() < 1e-6


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("in.sdriq", DATA, "no SDRangel header"),
        ("in.uff", uff(COUNT, "int12") + DATA, "UFF Container"),
        ("in.uff", uff(COUNT)[:90] + DATA, "damaged UFF"),
        ("in.dat", meta_header(8) + DATA, "damaged GNU Radio header at byte 179"),
        ("in.dat", meta_header(0, size=8) + DATA, "--in-channels"),
        (
            "in.dat",
            meta_header(4) + bytes(4) + meta_header(0, type=2) + DATA,
            "changes its sample type",
        ),
        ("in.mat", b"MATLAB 7.3 MAT-file" + DATA, "-v7"),
        ("in.npy", b"\x93NUMPY" + DATA, "NumPy"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(name, content, cause):
    Path(name).write_bytes(content)
    assert cause in refused(f"{name} out.cf32 {FADING}")
