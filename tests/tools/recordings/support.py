# SPDX-License-Identifier: GPL-3.0-or-later
"""Signals, the reference that `apply` must match, and files as other programs write them."""

import contextlib
import io
import json
import struct
import warnings
import zlib
from pathlib import Path

import numpy as np
import pmt
import sigmf
from gnuradio import fading
from gnuradio.fading.cli import main

RATE = 1_000_000
CARRIER_HZ = 433_920_000
FADING = "--profile EVA --doppler-hz 900 --seed 7"
WIRE = "--static"  # one path that does not fade: what goes in comes out


def apply(command, status=0):
    """Runs `gr_fading apply` in the current directory, and returns what it said."""
    with contextlib.redirect_stderr(io.StringIO()) as said:
        assert main(["apply", *command.split()]) == status, said.getvalue()
    return said.getvalue()


def refused(command):
    """The one line of a failure, which must leave every file as it was."""

    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    before = files()
    said = apply(command, 1)
    assert said.count("\n") == 1 and "TRACEBACK" not in said, said
    assert files() == before
    return said


def noise(*shape, seed=0):
    rng = np.random.default_rng(seed)
    return (0.05 * (rng.standard_normal(shape) + 1j * rng.standard_normal(shape))).astype("c8")


def channel(**options):
    return fading.Channel(RATE, "EVA", 900, seed=7, **options)


def expected(x, through=None):
    """The definition: sample n is the channel's sample n + latency."""
    through = through or channel()
    latency = through.latency()
    return through(np.pad(x, [(0, 0)] * (x.ndim - 1) + [(0, latency)]))[..., latency:]


def error_db(actual, wanted):
    """The worst sample's error, against the mean power."""
    assert actual.shape == wanted.shape
    return 10 * np.log10(np.max(abs(actual - wanted) ** 2) / np.mean(abs(wanted) ** 2) + 1e-30)


def write_sigmf(name, data, fields=(), captures=((0, {}),), annotations=()):
    """Writes a recording with the reference library."""
    Path(f"{name}.sigmf-data").write_bytes(data.tobytes())
    info = {"core:datatype": "cf32_le", "core:sample_rate": RATE, **dict(fields)}
    recording = sigmf.SigMFFile(data_file=f"{name}.sigmf-data", global_info=info)
    for start, capture in captures:
        recording.add_capture(start, dict(capture))
    for start, count, annotation in annotations:
        recording.add_annotation(start, count, dict(annotation))
    recording.tofile(name, overwrite=True)
    return recording


def write_loose_sigmf(data, fields=(), data_name="in.sigmf-data", **sections):
    """Writes what the reference library would not."""
    Path(data_name).write_bytes(bytes(data))
    info = {"core:datatype": "cf32_le", "core:version": "1.2.0", "core:sample_rate": RATE}
    document = {"global": info | dict(fields), "captures": [], "annotations": [], **sections}
    Path("in.sigmf-meta").write_text(json.dumps(document))


def metadata(name):
    return json.loads(Path(f"{name}.sigmf-meta").read_bytes().decode())


def read_sigmf(name):
    """The samples by the reference library, which checks the hash, schema and namespaces."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Found undeclared")
        recording = sigmf.fromfile(name)
        recording.validate()
        if Path(f"{name}.sigmf-meta").exists():
            # The library fills in some fields as it loads, so the text is checked too.
            sigmf.validate.validate(metadata(name))
    return recording.read_samples().T


def chunk(tag, data, size=None):
    return (
        struct.pack("<4sI", tag, len(data) if size is None else size) + data + bytes(len(data) % 2)
    )


def fmt(code=1, channels=1, bits=16, rate=RATE, extra=b""):
    frame = channels * -(-bits // 8)
    fields = struct.pack("<HHIIHH", code, channels, rate, rate * frame, frame, bits)
    return chunk(b"fmt ", fields + extra)


def sdriq(bits=16, is_old=False):
    fields = struct.pack("<IQQI", RATE, CARRIER_HZ, 1_700_000_000, bits)
    return fields if is_old else fields + struct.pack("<II", 0, zlib.crc32(fields + bytes(4)))


def uff(count, container="int16", bits=16, ordering="LSB", order="IQ", length=2048, offset=True):
    channels = "".join(f'<Channel Value="{each}"/>' for each in order)
    place = f'Offset="{length}"' * offset
    return (
        f'<?xml version="1.0"?>\n<SDR><Sample><Samplerate Value="1000" Unit="KHz"/>'
        f'<Channels Bits="{bits}" Container="{container}" Ordering="{ordering}">{channels}'
        f'</Channels></Sample><Datablocks><Datablock Count="{count}" Unit="Channel" {place}>'
        f'<Frequency Value="433.92" Unit="MHz"/></Datablock></Datablocks></SDR>'
    ).encode().ljust(length, b"\0")  # fmt: skip


def meta_header(data_bytes, is_old=False, **changes):
    """As GNU Radio's File Meta Sink writes for complex shorts. 3.7 marked entries another way."""
    extras = pmt.serialize_str(pmt.to_pmt({"rx_freq": float(CARRIER_HZ)}))
    fields = {"version": 0, "rx_rate": float(RATE), "size": 4, "type": 1, "cplx": True} | changes
    header = pmt.to_pmt(fields)
    for key, value in [
        ("rx_time", pmt.make_tuple(pmt.from_uint64(0), pmt.from_double(0))),
        ("strt", pmt.from_uint64(149 + len(extras))),
        ("bytes", pmt.from_uint64(data_bytes)),
    ]:
        header = pmt.dict_add(header, pmt.intern(key), value)
    data = pmt.serialize_str(header) + extras
    return data.replace(b"\x09\x07\x02", b"\x07\x07\x02") if is_old else data


def riff(*chunks, magic=b"RIFF"):
    return chunk(magic, b"WAVE" + b"".join(chunks))
