# SPDX-License-Identifier: GPL-3.0-or-later
"""Noise: its level, its place after the fading, its independence and its tails."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import doppler
from scipy import stats
from support.measures import run_block
from support.slow_channel import error_db, white


def noise(count, **options):
    channel = fading.Channel(1, "flat", doppler.Static(), **{"noise_db": 0, **options})
    return channel(np.zeros((channel.num_inputs, count), np.complex64))


def test_it_is_added_after_fading_and_path_loss():
    x, arguments = white(100_000), (1e6, "EVA", 70)
    quiet = fading.Channel(*arguments, path_loss_db=30)(x)
    added = fading.Channel(*arguments, path_loss_db=30, noise_db=-13)(x) - quiet
    assert np.mean(np.abs(added) ** 2) == pytest.approx(10**-1.3, rel=5 / len(x) ** 0.5)
    assert error_db(added, noise(len(x), noise_db=-13)[0]) < -100


def test_it_is_white_circular_and_independent_between_ports_seeds_and_directions():
    count = 2**16
    rows = np.vstack(
        [
            noise(count, tx=2, rx=2),
            noise(count, tx=2, rx=2, seed=1),
            noise(count, tx=2, rx=2, reverse=True),
            fading.Channel(2, "flat", doppler.Flat(1))(np.ones((1, count))),
        ]
    )
    spectra = np.fft.fft(rows) / count
    for index, own in enumerate(spectra[:-1]):
        others = np.vstack([spectra[index:], np.fft.fft(rows[index].conj()) / count])
        products = np.fft.fft(own * others.conj())
        products[0, 0] -= 1
        assert np.abs(products).max() ** 2 * count < np.log(50 * count / 1e-5)


def test_no_value_repeats():
    assert len(np.unique(noise(500_000))) == 500_000


def count_tails(samples, sigmas):
    channel = fading.Channel(1, "flat", doppler.Static(), noise_db=10 * np.log10(2))
    zeros, counts = np.zeros(2**16, np.complex64), np.zeros(len(sigmas))
    calls = int(samples) // len(zeros) + 1
    for _ in range(calls):
        parts = np.abs(channel(zeros).view(np.float32))
        counts += np.sum(parts[parts > sigmas[0], None] > sigmas, axis=0)
    return counts, 2 * stats.norm.sf(sigmas) * 2 * len(zeros) * calls


@pytest.mark.parametrize(
    ("samples", "sigmas"),
    [(3e8, [3, 4, 4.5, 5]), pytest.param(2e10, [4, 5, 5.5, 6], marks=pytest.mark.slow)],
)
def test_the_tails_are_gaussian(samples, sigmas):
    counts, expected = count_tails(samples, np.array(sigmas))
    print(f"beyond {sigmas} sigma: {counts}, expected {expected.round(1)}")
    assert np.all(np.abs(counts - expected) < 4.5 * np.sqrt(expected))


def test_the_awgn_block():
    x, block = white(5000), fading.awgn(-10, seed=4)
    block.set_noise_db(None, at_sample=3000)
    y, _ = run_block(block, x)
    added, five_sigma = y[0, :3000] - x[:3000], 5 / 3000**0.5
    assert np.mean(np.abs(added) ** 2) == pytest.approx(0.1, rel=five_sigma)
    again, _ = run_block(fading.awgn(-10, seed=4), np.zeros(3000, np.complex64), most_items=7)
    assert error_db(added, again[0]) < -100
    # In series with a channel of the same seed, the two noises must add in power.
    assert abs(np.mean(added * noise(3000, seed=4)[0].conj())) < five_sigma * 0.1**0.5
    np.testing.assert_array_equal(y[0, 3000:], x[3000:])
    with pytest.raises(ValueError, match=r"noise_db .*got nan"):
        fading.awgn(np.nan)
