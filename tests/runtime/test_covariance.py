# SPDX-License-Identifier: GPL-3.0-or-later
"""`covariance()` against closed forms, and against the gains of each kind of channel."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from scipy import special
from support.cases import each
from support.cluster_cases import vec

RATE, DOPPLER_HZ = 800, 100
TX = spatial.linear_array(2, angles=angles.VonMises(4, 40))
RX = spatial.linear_array(3, 0.3, angles.Laplacian(30, -20))
RICIAN = profiles.Profile([0, 1 / RATE], [0, -3], k_db=[2, -1], los_doppler_ratio=[0.7, -0.4])
SKEWED = doppler.Scattering(DOPPLER_HZ, angles.VonMises(1, 30))
ARRAY = [0, 0.4, 1], angles.Laplacian(20, 25)

KINDS = {
    "arrays": lambda: fading.Channel(RATE, RICIAN, SKEWED, tx=TX, rx=RX),
    "reverse": lambda: fading.mimo_channel(RATE, RICIAN, SKEWED, tx=TX, rx=RX, reverse=True),
    "static": lambda: fading.Channel(RATE, "flat", doppler.Static(-30), tx=TX, rx=RX),
    "rays": lambda: fading.flat_fader(RATE, doppler.Rays([-70, 11, 42]), path_loss_db=2),
    "symbols": lambda: fading.symbol_channel(RATE / 2, RICIAN, SKEWED, oversampling=2, tx=TX),
    "array fader": lambda: fading.array_fader(RATE, DOPPLER_HZ, *ARRAY, rays=16, k_db=0),
    "heading": lambda: fading.array_fader(RATE, DOPPLER_HZ, *ARRAY, rays=16, heading_deg=120),
}


def largest_error(channel, start=0):
    gains = vec(channel.path_gains(start, 80_000)).astype(complex)
    errors = []
    for lag in (0, 1, 5):
        products = gains[lag:].transpose(1, 2, 0) @ gains[: len(gains) - lag].conj().swapaxes(0, 1)
        errors.append(products / (len(gains) - lag) - channel.covariance(lag / RATE))
    return np.abs(errors).max()


# Over 1e4 periods of this spectrum, a product of unit power scatters by about 0.016, and no path
# has more than 0.67 of the power.
ROOM = 5 * 0.016 * 0.67


@each("make", KINDS)
def test_the_gains_have_the_covariance(make):
    assert largest_error(make()) < ROOM


def test_it_follows_the_live_parameters():
    channel = fading.Channel(RATE, RICIAN, SKEWED.scaled_to(30), rx=RX, los_doppler_hz=9)
    channel.set_doppler_hz(DOPPLER_HZ)
    channel.set_k_db(-4)
    channel.set_path_loss_db(4)
    channel.set_output_gain_db(3)
    channel.set_frequency_offset_hz(45)
    channel.skip(100)
    assert largest_error(channel, 100) < ROOM


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_a_tapped_delay_line_has_the_kronecker_product(method):
    tx, rx = spatial.correlation_3gpp("medium", 4, 2)
    channel = fading.Channel(1e6, "EPA", 70, tx=tx, rx=rx, method=method)
    powers = 10 ** (channel.profile.powers_db / 10) * special.j0(2 * np.pi * 70 * 3e-3)
    expected = np.multiply.outer(powers, np.kron(tx, rx))
    np.testing.assert_allclose(channel.covariance(-3e-3), expected, atol=1e-9)


def test_a_frozen_draw_keeps_its_power_at_every_lag():
    assert fading.Channel(1e6, "flat", 0).covariance(10) == pytest.approx(1)


def test_the_lag_is_one_number():
    with pytest.raises(fading.ParameterError, match="lag_s"):
        fading.Channel(1e6, "flat", 5).covariance([0, 1])
