# SPDX-License-Identifier: GPL-3.0-or-later
"""The time and the memory that a trace of a million path snapshots takes to load."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from gnuradio.fading import profiles
from gnuradio.fading.profiles.internal import tracks_of
from harness import heading, judged, row

CARRIER_HZ = 3.5e9
ENTRIES = 10**6
# A complex64 gain and a float64 delay.
OWN_BYTES = 16 * ENTRIES
MOST_S, MOST_MEMORY = 2, 5


def _write(path: Path, paths: int, is_retraced: bool) -> None:
    rng = np.random.default_rng(0)
    times_s = np.arange(ENTRIES // paths) * 0.01
    swing = np.sin(times_s[:, None] / 5 + rng.uniform(0, 7, paths))
    delays_s = rng.uniform(1e-6, 4e-6, paths) + 5e-7 * swing
    turns = np.exp(2j * np.pi * (rng.random(paths) - CARRIER_HZ * delays_s))
    gains = (rng.uniform(0.1, 1, paths) * turns).astype(np.complex64)
    if is_retraced:
        order = np.arange(times_s.size)[:, None], rng.random(gains.shape).argsort()
        a, tau = gains[order][:, None, None, None, None, :, None], delays_s[order][:, None, None]
        np.savez(path, a=a, tau=tau, times_s=times_s)
    elif path.suffix == ".npz":
        np.savez(path, times_s=times_s, gains=gains, delays_s=delays_s)
    else:
        columns = np.broadcast_arrays(
            times_s[:, None], range(paths), delays_s * 1e9, gains.real, gains.imag
        )
        header = "time_s,path,delay_ns,gain_re,gain_im"
        np.savetxt(path, np.stack(columns, 2).reshape(-1, 5), "%.9g", ",", header=header)


def run() -> None:
    title = "Loading a million path snapshots, to the engine's tables"
    heading(title, "File", "CPU seconds", "Under", "Peak memory over their own", "Under")
    for name, suffix, paths, is_retraced in (
        ("our own, 24 paths", ".npz", 24, False),
        ("Sionna's, 24 paths to match", ".npz", 24, True),
        ("Sionna's, 256 paths to match", ".npz", 256, True),
        ("a table, 24 paths", ".csv", 24, False),
    ):
        with tempfile.TemporaryDirectory() as folder:
            _write(file := Path(folder, "trace" + suffix), paths, is_retraced)
            start = time.process_time()
            tracks_of(profiles.load_trace(file, carrier_hz=CARRIER_HZ))
            seconds = time.process_time() - start
            tracemalloc.start()
            tracks_of(profiles.load_trace(file, carrier_hz=CARRIER_HZ))
            ratio = tracemalloc.get_traced_memory()[1] / OWN_BYTES
            tracemalloc.stop()
        quick = judged(f"loading {name}", seconds < MOST_S, str(MOST_S))
        small = judged(f"memory of {name}", ratio < MOST_MEMORY, str(MOST_MEMORY))
        row(name, f"{seconds:.2f}", quick, f"{ratio:.1f}", small)
