# SPDX-License-Identifier: GPL-3.0-or-later
"""The stand-ins take the stock arguments, and give what those were meant to."""

import numpy as np
import pytest
from gnuradio import channels
from gnuradio.fading import compat
from tools.migrate import measure
from tools.migrate.measure import FDTS, TOLERANCE


def test_the_defaults_are_the_stock_ones():
    ours, theirs = compat.fading_model(8), channels.fading_model(8)
    assert (ours.fDTs(), ours.K()) == pytest.approx((theirs.fDTs(), theirs.K()))
    assert ours.settings()["k_db"] == pytest.approx(10 * np.log10(4))


def test_the_flat_fader_has_unit_power_and_the_doppler():
    taps = measure.impulse_responses(compat.fading_model(8, FDTS, False))
    measure.assert_paths(taps, [0], [1])
    measure.assert_jakes(taps[:, 0])


def test_k_is_linear_and_on_the_first_listed_path():
    block = compat.selective_fading_model(
        N=8, fDTs=FDTS, LOS=True, K=4, seed=-3, delays=(3, 0, 5), mags=(1, -0.5, 2), ntaps=8
    )
    taps = measure.impulse_responses(block)
    measure.assert_paths(taps, [3, 0, 5], [1, 0.5, 2])
    measure.assert_jakes(taps[:, 0])
    k, shift = measure.direct_ray(taps[:, 3])
    assert k == pytest.approx(4, rel=TOLERANCE)
    assert shift == pytest.approx(FDTS * compat.los_doppler_ratio(-3), abs=1e-3 * FDTS)
    assert measure.direct_ray(taps[:, 0])[0] < 0.05
    with pytest.raises(ValueError, match="only if the first of delays is the shortest"):
        block.set_K(1)
    assert block.K() == 4


def test_the_setters_work_from_zero():
    block = compat.fading_model(8, 0, True, 0, 5, samp_rate=1e6)
    block.set_fDTs(FDTS)
    block.set_K(9)
    k, shift = measure.direct_ray(measure.impulse_responses(block)[:, 0])
    assert (block.fDTs(), block.K()) == pytest.approx((FDTS, 9))
    assert k == pytest.approx(9, rel=TOLERANCE)
    assert shift == pytest.approx(FDTS * compat.los_doppler_ratio(5), abs=1e-3 * FDTS)


def test_k_does_nothing_without_los():
    block = compat.fading_model(8, FDTS, False)
    block.set_K(9)
    untouched = compat.fading_model(8, FDTS, False)
    assert measure.run(block, [1] * 3000).tolist() == measure.run(untouched, [1] * 3000).tolist()


def test_the_sample_rate_changes_no_sample():
    arguments = (8, 0.003, True, 2, 7, [0, 0.1, 1.3], [1, 0.99, 0], 8)
    outputs = [
        measure.run(compat.selective_fading_model(*arguments, samp_rate=rate), [1, 1j, 0] * 500)
        for rate in (1, 30.72e6)
    ]
    np.testing.assert_allclose(*outputs, atol=1e-4)


def test_the_dynamic_model_has_the_stock_getters_and_setters():
    arguments = (2e5, 0.01, 50, 0.02, 500, 8, 30, True, 4, [0, 0.9], [1, 0.8], 8, 0.1, 7)
    ours, theirs = (m.dynamic_channel_model(*arguments) for m in (compat, channels))
    for name in [name[4:] for name in vars(type(theirs)) if name.startswith("set_")]:
        # The stock block gives back its noise's amplitude in I or Q alone, not what it was given.
        given = 0.1 if name == "noise_amp" else getattr(theirs, name)()
        assert getattr(ours, name)() == pytest.approx(given, rel=1e-6), name
        getattr(ours, f"set_{name}")(value := 2 * getattr(ours, name)())
        assert getattr(ours, name)() == pytest.approx(value), name
    assert ours.fader.fDTs() == pytest.approx(60 / 4e5)
    still = compat.dynamic_channel_model(2e5, 0, *arguments[2:])
    with pytest.raises(ValueError, match="built with no drift"):
        still.set_sro_dev_std(0.01)


def test_a_path_past_ntaps_is_applied_with_a_warning(caplog):
    block = compat.selective_fading_model(8, 0, False, 0, 0, [0, 40], [0, 1], 8)
    assert np.argmax(np.abs(measure.run(block, [1] + [0] * 99))) == 40 + block.latency()
    assert "past ntaps (8)" in caplog.text


@pytest.mark.parametrize(
    "bad",
    [
        {"N": -1},
        {"fDTs": float("nan")},
        {"fDTs": 10},
        {"LOS": "False"},
        {"K": -3},
        {"delays": [0, -1]},
        {"delays": []},
        {"mags": [1]},
        {"ntaps": 0},
    ],
    ids=str,
)
def test_a_refusal_names_the_stock_argument(bad):
    good = {"N": 8, "fDTs": 0.01, "LOS": True, "K": 4, "seed": 0, "ntaps": 8}
    with pytest.raises(ValueError, match=rf"^{next(iter(bad))}\b"):
        compat.selective_fading_model(**good | {"delays": [0, 1], "mags": [1, 1]} | bad)
