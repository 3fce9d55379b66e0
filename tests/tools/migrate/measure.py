# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures a block's paths from its output alone."""

import numpy as np
from gnuradio import blocks, gr

PERIOD = 32
FRAMES = 40_000
# The Doppler of the tests: 1/16 of a turn between two impulses, and so 2500 fades in a run.
FDTS = 1 / (16 * PERIOD)
# Five standard deviations. The mean power of a Jakes process over n fades has a variance of
# about (ln(n) + 4.5) / (pi^2 n), and the Doppler spread scatters less than that.
TOLERANCE = 5 * np.sqrt((np.log(2500) + 4.5) / (np.pi**2 * 2500))


def run(block, samples):
    top, sink = gr.top_block(), blocks.vector_sink_c()
    top.connect(blocks.vector_source_c(samples), block, sink)
    top.run()
    return np.array(sink.data())


def impulse_responses(block):
    """The taps, as (time, delay in samples), with the latency taken out."""
    top, sink = gr.top_block(), blocks.vector_sink_c()
    source = blocks.vector_source_c([1] + [0] * (PERIOD - 1), True)
    top.connect(source, blocks.head(gr.sizeof_gr_complex, (FRAMES + 1) * PERIOD), block, sink)
    top.run()
    return np.array(sink.data())[block.latency() :][: FRAMES * PERIOD].reshape(FRAMES, PERIOD)


def assert_paths(taps, delays, mags):
    """The stock meaning: a path at each delay, with `mags` as its rms amplitude."""
    powers = np.mean(np.abs(taps) ** 2, axis=0)
    np.testing.assert_allclose(powers[delays], np.square(mags), rtol=TOLERANCE)
    assert np.delete(powers, delays).sum() < 1e-6 * powers.sum()


def assert_jakes(gains, fdts=FDTS):
    """One step decorrelates a Jakes process by 1 - J0(x), which is x^2 / 4 to 1 % here."""
    step = np.mean(np.abs(np.diff(gains)) ** 2) / np.mean(np.abs(gains) ** 2) / 2
    np.testing.assert_allclose(2 * np.sqrt(step) / (2 * np.pi * PERIOD), fdts, rtol=TOLERANCE / 2)


def direct_ray(gains):
    """The strongest line's power over the rest, and its shift in turns a sample."""
    spectrum = np.abs(np.fft.fft(gains, 16 * gains.size) / gains.size) ** 2
    peak = spectrum.max()
    shift = np.fft.fftfreq(spectrum.size, PERIOD)[spectrum.argmax()]
    return peak / (np.mean(np.abs(gains) ** 2) - peak), shift
