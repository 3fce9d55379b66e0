# SPDX-License-Identifier: GPL-3.0-or-later
"""Signals, the reference that `apply` must match, and files as other programs write them."""

import contextlib
import io
import json
import struct
import warnings
from pathlib import Path

import numpy as np
import sigmf
from gnuradio import fading
from gnuradio.fading.cli import main

RATE = 1_000_000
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


def riff(*chunks, magic=b"RIFF"):
    return chunk(magic, b"WAVE" + b"".join(chunks))
