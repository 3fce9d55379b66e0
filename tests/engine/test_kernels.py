# SPDX-License-Identifier: GPL-3.0-or-later
"""Every kernel, on every instruction set, against the slow reference."""

from fractions import Fraction

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from gnuradio.fading._base import draws
from gnuradio.fading._spec.shaping import shaping_for
from hypothesis import given
from hypothesis import strategies as st
from support import slow_channel as reference
from support.measures import in_calls
from support.slow_channel import error_db, white

ROUNDING_DB = -110
ODD_SIZES = [1, 7, 16, 33, 1000, 2, 4097, 129]
FAR_APART = profiles.Profile([0, 3.3e-6, 700.5e-6, 5000e-6], [0, -1, -2, -3])


def test_the_reference_generator_gives_the_published_answers():
    assert [int(w[0]) for w in reference.threefry(0, [0])] == [0x6B200159, 0x99BA4EFE]
    ones = reference.MASK
    assert [int(w[0]) for w in reference.threefry(ones, [ones])] == [0x1CB996FC, 0xBB002BE7]


@pytest.mark.parametrize("kernel", ["direct", "fft", "paths", "faded_inputs"])
@pytest.mark.parametrize(
    ("samp_rate", "profile", "doppler_hz", "tx", "rx"),
    [
        (30.72e6, "EVA", 70, 1, 1),
        (30.72e6, "Vehicular-B", 500, 1, 2),
        (1e6, "ETU", 100, 3, 2),
        (1e6, "flat", 2000, 2, 3),
        (1e6, "ETU", 400, 1, 1),
        (10e6, "EVA", 1300, 2, 2),
        (1e6, profiles.get("TDL-C", 5e-6), 800, 2, 1),
        (1e6, "EPA", 4e5, 1, 1),
        (1e6, FAR_APART, 5, 1, 1),
    ],
)
def test_convolution(target, kernel, samp_rate, profile, doppler_hz, tx, rx):
    x = white(tx, 2000 if doppler_hz > 1000 else 14_000)
    channel = fading.Channel(samp_rate, profile, doppler_hz, tx=tx, rx=rx, _kernel=kernel)
    y = in_calls(channel, x, [*ODD_SIZES, 8200])
    assert error_db(y, reference.convolved(channel, x)) < ROUNDING_DB


@pytest.mark.parametrize("longest", [1, 20, 60, 150, 300, 800, 1500, 4000])
def test_every_fft_size(target, longest):
    """The size follows the delays and the call, and the passes differ with the size."""
    delays = np.unique(np.linspace(0, longest, 40).round())
    profile = profiles.Profile(delays, np.zeros(len(delays)))
    channel = fading.Channel(1, profile, 1e-7, _kernel="fft")
    x = white(1, 20_000)
    y = in_calls(channel, x, [70, 8192, 1001, 4096])
    assert error_db(y, reference.convolved(channel, x)) < ROUNDING_DB


@pytest.mark.parametrize("kernel", ["fft", "faded_inputs"])
@pytest.mark.parametrize(("tx", "rx"), [(17, 5), (3, 11), (4, 4), (9, 9)])
def test_blocks_and_outputs_that_share_their_products(target, kernel, tx, rx):
    profile, x = profiles.Profile([0, 20.5e-6], [0, 0]), white(tx, 3000)
    channel = fading.Channel(1e6, profile, 5, tx=tx, rx=rx, _kernel=kernel)
    y = in_calls(channel, x, [1500, 100, 650, 450])
    assert error_db(y, reference.convolved(channel, x)) < ROUNDING_DB


@pytest.mark.parametrize("kernel", ["fft", "paths", "faded_inputs"])
def test_the_kernels_are_not_one(kernel):
    x = white(5000)
    direct, other = (fading.Channel(30.72e6, "EVA", 70, _kernel=k)(x) for k in ("direct", kernel))
    assert -200 < error_db(other, direct) < ROUNDING_DB


def test_the_inputs_are_faded_where_they_are_few():
    x = white(2, 20_000)
    chosen, on_inputs, on_outputs = (
        fading.Channel(30.72e6, "EVA", 70, tx=2, rx=16, _kernel=kernel)(x)
        for kernel in ("cheapest", "faded_inputs", "fft")
    )
    assert error_db(chosen, on_inputs) < error_db(chosen, on_outputs) < ROUNDING_DB


@pytest.mark.parametrize("start", [0, 10**13])
@pytest.mark.parametrize(
    ("model", "spacing"),
    [
        (doppler.Jakes(20_000), 1),
        (doppler.Jakes(480_000), 1),
        (doppler.Scattering(70, angles.VonMises(50, 45)), 128),
    ],
)
def test_filtered_noise(target, model, spacing, start):
    y = fading.Channel(1e6, "flat", model, seed=5, start_sample=start)(np.ones(600 * spacing))
    expected = reference.filtered_noise(
        shaping_for(model.scaled_to(1)),
        reference.stream_key(5, 1, 0, 0, 0, 0),
        Fraction(model.doppler_hz) / 10**6,
        start + np.arange(600) * spacing,
    )
    assert error_db(y[::spacing], expected) < -100


@pytest.mark.parametrize("start", [0, 10**13 // 8192 * 8192])
@pytest.mark.parametrize(("largest_hz", "spacing"), [(30_000, 1), (1, 8192)])
@pytest.mark.parametrize("count", [1, 10, 145])
def test_rays(target, count, largest_hz, spacing, start):
    shifts_hz = largest_hz * np.cos(np.arange(count))
    channel = fading.Channel(1e6, "flat", doppler.Rays(shifts_hz), seed=3, start_sample=start)
    y = channel(np.ones(40 * spacing))[::spacing]
    at_start = [float(Fraction(hz) * start / 10**6 % 1) for hz in shifts_hz]
    cycles = at_start + draws.uniform(3, "phases", 0, (count,))
    turns = cycles + np.outer(np.arange(40) * spacing / 1e6, shifts_hz)
    assert error_db(y, np.exp(2j * np.pi * turns).sum(axis=1) / count**0.5) < -100


@pytest.mark.parametrize("start", [0, 2**32 - 100])
def test_noise(target, start):
    channel = fading.Channel(1, "flat", doppler.Static(), noise_db=-20, seed=9, start_sample=start)
    y = in_calls(channel, np.zeros(6000), ODD_SIZES)
    expected = 0.1 * reference.gaussians(reference.stream_key(9, 2, 0), start, 6000)
    assert error_db(y, expected) < ROUNDING_DB


@pytest.mark.parametrize("doppler_hz", [10, 20_000])
def test_mixing(target, doppler_hz):
    tx = spatial.correlation([0, 0.5, 1.3], angles.VonMises(4, 30))
    rx = spatial.correlation([0, 0.4], angles.VonMises(9, -50))

    def root(matrix):
        values, vectors = np.linalg.eigh(matrix)
        return vectors * values**0.5 @ vectors.conj().T

    plain = fading.Channel(1e6, "EPA", doppler_hz, tx=3, rx=2).path_gains(0, 3000)
    coloured = fading.Channel(1e6, "EPA", doppler_hz, tx=tx, rx=rx).path_gains(0, 3000)
    assert error_db(coloured, root(rx) @ plain @ root(tx).T) < ROUNDING_DB


@given(
    delays=st.lists(st.floats(0, 3000), min_size=1, max_size=5),
    log_doppler=st.floats(-7, -0.31),
    antennas=st.tuples(st.integers(1, 3), st.integers(1, 3)),
    sizes=st.lists(st.integers(1, 3000), min_size=1, max_size=4),
    kernel=st.sampled_from(["cheapest", "fft", "paths", "faded_inputs"]),
    start=st.integers(0, 2**60),
)
def test_any_channel_in_any_calls(delays, log_doppler, antennas, sizes, kernel, start):
    profile = profiles.Profile([0, *delays], np.zeros(len(delays) + 1))
    tx, rx = antennas
    channel = fading.Channel(
        1, profile, 10**log_doppler, tx=tx, rx=rx, start_sample=start, _kernel=kernel
    )
    x = white(tx, 3500)
    y = in_calls(channel, x, [*sizes, 300])
    assert error_db(y, reference.convolved(channel, x, start)) < -100
