# SPDX-License-Identifier: GPL-3.0-or-later
"""`verify` of channels with the bench's controls."""

import pytest
from gnuradio import fading
from gnuradio.fading.analysis import verify


def channel(**options):
    return fading.Channel(2e3, "flat", options.pop("doppler", 100), **options)


def test_the_theory_has_the_snr_gain_and_latency():
    built = channel(snr_db=10, output_gain_db=-6, latency=30)
    assert verify(built, fades=2000).rows["Noise power"].verdict == "pass"
    built.set_path_loss_db(3)
    built.set_snr_db(20)
    built.set_output_gain_db(9)
    found = verify(built, fades=2000)
    assert found.passed
    assert "noise_db=-23, snr_db=20" in str(found)
    built.set_bypass(True)
    with pytest.raises(fading.ParameterError, match="bypass must be off"):
        verify(built)


@pytest.mark.parametrize(
    "options",
    [
        {"correlation": "xp-high"},
        {"correlation": "xp-medium", "los_matrix": [[2j, 0], [1, -1]], "k_db": 3, "reverse": True},
        {"los_matrix": [[0.5j, 1], [1, 0]], "doppler": fading.doppler.Static(20)},
    ],
)
def test_matrices_pass_and_a_channel_without_them_fails(options):
    assert verify(channel(tx=2, rx=2, **options), fades=2000).passed
    plain = {k: v for k, v in options.items() if k not in ("correlation", "los_matrix")}
    assert not verify(channel(tx=2, rx=2, **options), channel(tx=2, rx=2, **plain), fades=2000)
