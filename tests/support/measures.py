# SPDX-License-Identifier: GPL-3.0-or-later
"""Estimators for the tests, and ways to feed a channel."""

import itertools

import numpy as np
import pmt
from gnuradio import blocks, gr
from scipy import fft, signal


def in_calls(channel, x, sizes):
    """Feeds x in calls of these sizes, over and over."""
    pieces, done = [], 0
    for size in itertools.cycle(sizes):
        if done >= x.shape[-1]:
            return np.concatenate(pieces, axis=-1)
        pieces.append(channel(x[..., done : done + size]))
        done += size


def tag(offset, key, value=None):
    made = gr.tag_t()
    made.offset, made.key, made.value = offset, pmt.intern(key), pmt.to_pmt(value)
    return made


def run_block(block, x, tags=None, most_items=100_000, also=None):
    """Returns the outputs as rows, and each output's tags as (offset, key)."""
    graph = gr.top_block()
    for port, row in enumerate(np.atleast_2d(x)):
        own = (tags or {}).get(port, [])
        graph.connect(blocks.vector_source_c(row.tolist(), False, 1, own), (block, port))
    sinks = [blocks.vector_sink_c() for _ in range(block.num_outputs)]
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    if also:
        also(graph)
    graph.run(most_items)
    found = [sorted((t.offset, str(t.key)) for t in sink.tags()) for sink in sinks]
    return np.array([sink.data() for sink in sinks], np.complex64), found


def autocorrelation(g, lags):
    """E[g(n) g*(n - lag)] for lags from 0, averaged over blocks to keep the transforms short."""
    size = 2**15
    block = size - lags
    rows = g[: len(g) // block * block].reshape(-1, block)
    power = np.mean(np.abs(fft.fft(rows, size)) ** 2, axis=0, dtype=float)
    return fft.ifft(power)[:lags] / (block - np.arange(lags))


def spread_hz(g, rate_hz):
    """The rms width of the spectrum, from the part of g(n) that g(n - 1) does not explain."""
    g = g.astype(complex)
    rho = abs(np.vdot(g[:-1], g[1:])) / (np.linalg.norm(g[:-1]) * np.linalg.norm(g[1:]))
    return rate_hz * np.sqrt(2 * (1 - rho)) / (2 * np.pi)


def crossing_rate_hz(g, level_db, rate_hz):
    below = np.abs(g) < 10 ** (level_db / 20)
    return np.count_nonzero(below[1:] & ~below[:-1]) * rate_hz / len(g)


def power_outside_db(y, cycles):
    """The share of the power beyond +-cycles per sample, through a window with no leakage."""
    power = np.abs(fft.fft(y * signal.windows.kaiser(len(y), 16))) ** 2
    return 10 * np.log10(power[np.abs(fft.fftfreq(len(y))) > cycles].sum() / power.sum())


def correlation_sigma(model, seconds):
    """The rms correlation of two ideal independent faders over this time, from their theory."""
    step_s = 1 / (8 * model.doppler_hz)
    lags_s = step_s * np.arange(1, min(seconds / step_s, 2**15))
    squares = np.abs(model.acf(lags_s)) ** 2 * (1 - lags_s / seconds)
    return np.sqrt(step_s * (1 + 2 * squares.sum()) / seconds)
