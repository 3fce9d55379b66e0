# SPDX-License-Identifier: GPL-3.0-or-later
"""Wrong channels whose tone and delay profile are right, and right ones that look wrong."""

import numpy as np
import pytest
from gnuradio.fading import Channel, doppler, profiles
from gnuradio.fading.analysis import verify
from scipy.signal import lfilter

RATE = 2e3
TWO = profiles.Profile([0, 5e-3], [0, 0])
THREE = profiles.Profile([0, 4e-3, 9e-3], [0, -6, -15])


def missed(described, wrong=None, latency=0, fades=1500):
    rows = verify(described, wrong, latency=latency, fades=fades).rows
    return {name for name, row in rows.items() if row.verdict == "fail"}


def delayed(samples):
    state = np.zeros(samples + 1, complex)

    def stream(x):
        y, state[:] = lfilter(np.eye(samples + 2)[samples], 1, x, zi=state)
        return y

    return stream


def delay_line(profile, motion, gains_of):
    """Whole-sample delays. `gains_of` makes the paths' gains from as many independent faders."""
    lines = [delayed(round(delay_s * RATE)) for delay_s in profile.delays_s]
    faders = [Channel(RATE, "flat", motion, seed=seed) for seed in range(len(lines))]
    sizes = 10 ** (profile.powers_db / 20)

    def stream(x):
        gains = gains_of(*(fader(np.ones(x.size)) for fader in faders))
        paths = zip(sizes / np.linalg.norm(sizes), gains, lines, strict=True)
        return sum(size * gain * line(x) for size, gain, line in paths)

    return stream


@pytest.mark.parametrize("profile", [TWO, THREE])
def test_a_plain_delay_line_passes(profile):
    assert verify(Channel(RATE, profile, 20), delay_line(profile, 20, lambda *g: g), fades=1500)


@pytest.mark.parametrize(
    ("profile", "motion", "gains_of"),
    [
        (TWO, 20, lambda a, b: (a, 1j * a)),
        (TWO, 77, lambda a, b: (a, -1j * a)),  # uncorrelated again by the time of the second echo
        (TWO, 20, lambda a, b: (a, 0.6j * a + 0.8 * b)),
        (TWO, 20, lambda a, b: (a, a.conj())),
        (TWO, 20, lambda a, b, late=delayed(90): (a, late(a))),  # noqa: B008
        (THREE, 20, lambda a, b, c: (a, b, 1j * b)),
        (profiles.Profile([0, 5e-4], [0, 0]), 20, lambda a, b: (a, 1j * a)),
    ],
)
def test_paths_that_share_a_fader_fail(profile, motion, gains_of):
    wrong = delay_line(profile, motion, gains_of)
    assert "Path correlation error" in missed(Channel(RATE, profile, motion), wrong)


@pytest.mark.parametrize(
    "motions",
    [
        [5, 50],
        [20, 26],
        [0, 20],
        [doppler.Gaussian(10), doppler.Gaussian(20)],
        [doppler.HalfBathtub(20), doppler.HalfBathtub(-20)],
        [doppler.Static(5), doppler.Static(-30)],
    ],
    ids=str,
)
def test_paths_with_each_others_motion_fail(motions):
    right, wrong = (Channel(RATE, TWO, each, seed=1) for each in (motions, motions[::-1]))
    assert not missed(Channel(RATE, TWO, motions), right, right.latency())
    assert "Path correlation error" in missed(Channel(RATE, TWO, motions), wrong, wrong.latency())


BENDS = {
    "conjugate": np.conj,
    "real": np.real,
    "magnitude": np.abs,
    "swapped": lambda x: x.imag + 1j * x.real,
    "limited": lambda x: x / np.maximum(np.abs(x), 0.1),
}


@pytest.mark.parametrize("bend", BENDS)
@pytest.mark.parametrize(
    "arguments",
    [(TWO, 20), ("flat", 700), ("flat", 0), (TWO, doppler.Static(3))],
    ids=["paths", "fast", "frozen", "static"],
)
def test_a_channel_that_bends_its_input_fails(arguments, bend):
    inner = Channel(RATE, *arguments, seed=1)
    found = missed(Channel(RATE, *arguments), lambda x: inner(BENDS[bend](x)), inner.latency())
    assert "Linearity error" in found


def test_a_conjugate_on_any_port_fails():
    inner, described = (Channel(RATE, "flat", 20, tx=2, rx=2) for _ in range(2))
    assert "Linearity error" in missed(described, lambda x: inner([x[0], x[1].conj()]))
    assert "Linearity error" in missed(described, lambda x: [(y := inner(x))[0], y[1].conj()])


def test_a_conjugate_fails_where_no_two_pulses_meet_the_same_channel():
    inner, described = (Channel(RATE, TWO, doppler.Gaussian(100)) for _ in range(2))
    assert missed(described, lambda x: inner(x.conj()), inner.latency())


@pytest.mark.parametrize(
    ("arguments", "gain"),
    [
        ({}, 0),
        ({}, 100),
        ({}, 1e-5),
        ({"k_db": 25}, 0.3),
        ({"path_loss_db": 60}, 100),
        ({"rx": 2}, [[1], [0]]),
        ({"profile": THREE}, 1e-2),
        ({"profile": TWO, "doppler": [0, 20]}, 30),
    ],
    ids=str,
)
def test_a_frozen_gain_that_no_draw_gives_fails(arguments, gain):
    arguments = {"samp_rate": RATE, "profile": "flat", "doppler": 0} | arguments
    inner = Channel(**arguments)
    assert verify(Channel(**arguments), inner, latency=inner.latency(), fades=400)
    wrong = missed(Channel(**arguments), lambda x: gain * inner(x), inner.latency(), 400)
    assert "Frozen gain" in wrong


def test_a_frozen_path_that_is_absent_fails():
    assert "Frozen gain" in missed(Channel(RATE, TWO, 0), lambda x: x)


@pytest.mark.parametrize("off_bins", [0, 0.1, 0.3, 0.5, 1, 2.5])
@pytest.mark.parametrize("lines_hz", [[-50, 0, 50], [0, 50], np.arange(-10, 11) * 5], ids=len)
def test_a_line_at_a_direct_rays_shift_is_no_fault(lines_hz, off_bins):
    lines = doppler.Rays(lines_hz)
    off_hz = off_bins * 2**0.5 * lines.spread_hz / 400
    assert not missed(Channel(RATE, "flat", lines, k_db=6, los_doppler_hz=off_hz), fades=400)


def test_a_line_at_a_static_paths_shift_passes_and_a_wrong_line_still_fails():
    def channel(last_hz):
        return Channel(RATE, TWO, [doppler.Rays([-50, 10, last_hz]), doppler.Static(10)])

    assert verify(channel(50), fades=1500)
    assert missed(channel(50), channel(35), channel(35).latency())
