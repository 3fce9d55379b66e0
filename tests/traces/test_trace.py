# SPDX-License-Identifier: GPL-3.0-or-later
"""A trace as a value, and how its snapshots are joined."""

import copy
import pickle

import numpy as np
import pytest
from gnuradio.fading import ParameterError
from gnuradio.fading._base.model import replaced
from gnuradio.fading.profiles import Trace
from gnuradio.fading.profiles.internal import tracks_of
from scipy.interpolate import CubicSpline
from support.drives import CARRIER_HZ, drive, error_db, response, shuffled

TIMES = np.arange(61) * 0.05
BETWEEN = np.linspace(0, 3, 997)


def slow_gains(times_s, paths=3):
    return np.exp(1j * np.outer(times_s, np.arange(1, paths + 1))) * (2 + np.sin(times_s))[:, None]


@pytest.mark.parametrize("count", [2, 3, 4, 5, 40, 70_000])
def test_snapshots_are_joined_as_scipy_joins_them(count):
    rng = np.random.default_rng(count)
    times = np.cumsum(rng.uniform(0.02, 0.2, count))
    gains, delays = slow_gains(times, 2), 1e-6 * (3 + np.sin(times[:, None] + [0, 1]))
    at = np.linspace(times[0], times[-1], 2 * count + 50)
    found, found_delays = tracks_of(Trace(times, gains, delays)).at(at - times[0])
    assert error_db(found[..., 0, 0], CubicSpline(times, gains)(at)) < -120
    np.testing.assert_allclose(found_delays, CubicSpline(times, delays)(at), rtol=1e-10)


def test_the_carrier_gives_the_right_phase_between_snapshots_nine_wavelengths_apart():
    trace = Trace(TIMES, *drive(TIMES), carrier_hz=CARRIER_HZ)
    assert error_db(tracks_of(trace).at(BETWEEN)[0], drive(BETWEEN)[0]) < -70
    with pytest.warns(UserWarning, match="give carrier_hz"):
        Trace(TIMES, *drive(TIMES))
    with pytest.warns(UserWarning, match="at 2.4e.09 Hz"):
        Trace(TIMES, *drive(TIMES), carrier_hz=2.4e9)


def test_a_path_fades_over_one_interval_while_its_delay_goes_straight_on():
    delays = np.array([[np.nan], [-1], [2e-6], [3e-6], [4e-6], [np.nan], [9e-6]])
    gains = np.array([[np.nan], [7], [1], [1], [1], [0], [1]])
    found, found_delays = tracks_of(Trace(range(7), gains, delays)).at(
        [0.5, 1, 1.5, 3, 4.5, 5, 5.5]
    )
    np.testing.assert_allclose(found.ravel(), [0, 0, 0.5, 1, 0.5, 0, 0.5], atol=1e-7)
    expected = np.array([np.nan, np.nan, 1.5, 3, 4.5, np.nan, 9]) * 1e-6
    np.testing.assert_allclose(found_delays.ravel(), expected)


def test_the_last_snapshot_holds():
    gains, delays = drive(TIMES)
    found, found_delays = tracks_of(Trace(TIMES + 7, gains, delays, carrier_hz=CARRIER_HZ)).at([99])
    assert error_db(found[0], gains[-1]) < -120
    np.testing.assert_allclose(found_delays[0], delays[-1])
    assert tracks_of(Trace([5], [[2j]], [1e-6], loop=True)).at([0, 3])[0].tolist() == [[[[2j]]]] * 2


@pytest.mark.parametrize("count", [16, 300])
def test_a_periodic_trace_loops_with_no_seam(count):
    def true(times):
        turns = np.exp(2j * np.pi * times)[:, None]
        return turns, 1e-6 * (2 + turns.real)

    times, at = np.arange(count) / count, np.linspace(0, 3, 1000)
    trace = Trace(times, *true(times), loop=True)
    gains, delays = tracks_of(trace).at(at)
    assert trace.duration_s == pytest.approx(1)
    assert abs(gains[..., 0, 0] - true(at)[0]).max() < 1e-4
    assert abs(delays - true(at)[1]).max() < 1e-10


def test_a_drive_that_loops_keeps_its_accuracy_and_its_doppler():
    once, looped = (
        tracks_of(Trace(TIMES, *drive(TIMES), carrier_hz=CARRIER_HZ, loop=loop))
        for loop in (False, True)
    )
    inside = BETWEEN[1:-1]
    assert error_db(looped.at(inside + 2 * 3.05)[0], drive(inside)[0]) < -70
    assert looped.speeds.max() < 6 * once.speeds.max()


def test_the_bounds_hold():
    gains, delays = drive(TIMES)
    delays[:20, 0] = delays[40:, 1] = delays[:, 2] = np.nan
    tracks = tracks_of(Trace(TIMES, gains, delays, carrier_hz=CARRIER_HZ))
    found, found_delays = tracks.at(BETWEEN)
    extremes = np.nan_to_num([np.fmin.reduce(found_delays), np.fmax.reduce(found_delays)])
    assert (tracks.delay_range_s[0] <= extremes[0]).all()
    assert (tracks.delay_range_s[1] >= extremes[1] * (1 - 1e-12)).all()
    np.testing.assert_allclose(tracks.delay_range_s, extremes, rtol=0.01)
    speeds = np.nan_to_num(abs(np.diff(found_delays, axis=0))).max(0) / BETWEEN[1]
    np.testing.assert_allclose(tracks.speeds, speeds, rtol=0.02)
    np.testing.assert_allclose(tracks.powers, (abs(found) ** 2).mean((0, 2, 3)), rtol=0.02)
    tone = tracks_of(Trace(TIMES, np.exp(2j * np.pi * TIMES)[:, None], [0]))
    assert tone.gain_rates_hz[0] == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize(("paths", "count", "rx"), [(6, 61, 2), (12, 700, 1), (60, 61, 1)])
def test_matching_finds_every_path_whatever_their_order(paths, count, rx):
    times = np.arange(count) * 0.05
    gains, delays = drive(times, paths, rx)
    # One path ends just as another begins, and a third is hidden for a while.
    delays[30:, 0] = delays[:30, 1] = delays[10:20, 2] = np.nan
    known = Trace(times, gains, delays, carrier_hz=CARRIER_HZ)
    first, second = (
        Trace(times, *shuffled(gains, delays, seed), carrier_hz=CARRIER_HZ, match=True)
        for seed in (1, 2)
    )
    at = np.linspace(0, times[-1], 500)
    assert first == second
    assert error_db(response(*tracks_of(first).at(at)), response(*tracks_of(known).at(at))) < -100


def test_equal_paths_are_followed_as_they_cross():
    delays = 1e-6 + 1e-8 * np.outer(TIMES - 1.5, [1, -1, 0])
    trace = Trace(TIMES, *shuffled(np.ones(delays.shape), delays), match=True)
    np.testing.assert_array_equal(trace.delays_s, delays[:, [0, 2, 1]])


def test_paths_with_one_delay_are_told_apart_by_their_gains():
    gains, delays = np.tile([1, -1, 0.3j], (61, 1)), np.tile(1e-6 + 1e-9 * TIMES, (3, 1)).T
    trace = Trace(TIMES, *shuffled(gains, delays), match=True)
    assert trace == Trace(TIMES, gains, delays, match=True)
    assert (trace.gains == trace.gains[0]).all()


def test_a_thousand_paths_share_the_slots():
    alive = abs(np.arange(400)[:, None] - 0.4 * np.arange(1000)) < 10
    delays = np.where(alive, 1e-9 * np.arange(1000), np.nan)
    trace = Trace(range(400), np.ones(delays.shape), delays)
    assert trace.gains.shape[1] == (alive[1:] | alive[:-1]).sum(1).max()
    gains, found = tracks_of(trace).at(np.arange(399) + 0.5)
    expected = np.nan_to_num(delays[1:]).sum(1) / 2 + np.nan_to_num(delays[:-1]).sum(1) / 2
    np.testing.assert_allclose(np.nansum(gains[..., 0, 0].real * found, 1), expected, rtol=1e-6)


def test_a_trace_is_an_immutable_value():
    gains = slow_gains(TIMES)
    trace = Trace(TIMES, gains, [0, 1e-6, 2e-6])
    same = replaced(Trace(TIMES, gains, np.tile([0, 1e-6, 2e-6], (61, 1))), name="other")
    gains[0] = 0
    for other in (same, copy.deepcopy(trace), pickle.loads(pickle.dumps(trace))):
        assert other == trace and hash(other) == hash(trace)
        assert not other.gains.flags.writeable
    assert trace != Trace(TIMES, gains, [0, 1e-6, 2e-6])
    assert trace != Trace(TIMES, trace.gains, trace.delays_s, loop=True)
    with pytest.raises(AttributeError):
        trace.loop = True


def test_normalize_gives_a_mean_power_of_one_over_uneven_times():
    gains = np.full((3, 2, 2, 2), 1e-9) * np.array([1, 1, 2])[:, None, None, None]
    trace = Trace([0, 9, 10], gains, [0, 1e-6], normalize=True)
    np.testing.assert_allclose(trace.gains[0], (2 * (0.9 + 0.1 * 2.5)) ** -0.5, rtol=1e-6)


def sionna_results(gains, delays):
    """As `cir()` gives them: (rx, rx_ant, tx, tx_ant, path, time) and (rx, tx, path)."""
    return gains.transpose(0, 2, 3, 1)[:, None, :, None, :, :, None], delays[:, None, None]


def test_sionna_results_may_be_stacked_listed_or_batched():
    gains, delays = drive(TIMES, rx=2, tx=3)
    delays[40:, -1] = -1
    expected = Trace(TIMES, gains, delays, carrier_hz=CARRIER_HZ, match=True)
    a, tau = sionna_results(gains, delays)
    ragged = (
        [each[..., : 5 + (row < 40), :] for row, each in enumerate(a)],
        [each[..., : 5 + (row < 40)] for row, each in enumerate(tau)],
    )
    for given in ((a, tau), ragged, (a[:, None], tau[:, None]), (list(a[:, None]), tau[:, None])):
        assert Trace.from_sionna(*given, TIMES, CARRIER_HZ) == expected
    two = np.concatenate([0 * a, a], 1), np.concatenate([tau, tau], 1)
    assert Trace.from_sionna(*two, TIMES, CARRIER_HZ, link=(0, 1)) == expected
    with pytest.raises(ParameterError, match=r"link must .* \(0, 0\), \(0, 1\)"):
        Trace.from_sionna(*two, TIMES, CARRIER_HZ)


def test_one_sionna_result_has_its_own_time_axis():
    gains, delays = slow_gains(TIMES), np.array([3e-7, 0, 1e-7])
    trace = Trace.from_sionna(gains.T[None, None, None, None], delays[None, None], TIMES, 3.5e9)
    assert trace == Trace(TIMES, gains, delays, carrier_hz=3.5e9)


def test_sionnas_normalised_delays_are_noticed():
    gains, delays = drive(TIMES)
    first = delays.min(1, keepdims=True)
    gains = gains * np.exp(2j * np.pi * CARRIER_HZ * first)[..., None, None]
    with pytest.warns(UserWarning, match="normalize_delays=False"):
        Trace.from_sionna(*sionna_results(gains, delays - first), TIMES, CARRIER_HZ)


def test_matlabs_axes_are_tx_then_rx_and_may_be_dropped():
    gains = slow_gains(TIMES)[..., None, None] * np.arange(1, 7).reshape(2, 3)
    delays = np.array([[0, 1e-7, 3e-7]])
    for given, rx in ((gains, 3), (gains[..., 0], 1)):
        trace = Trace.from_matlab(given, delays, TIMES[:, None])
        assert trace == Trace(TIMES, gains.swapaxes(2, 3)[:, :, :rx], delays[0])


GOOD = {"times_s": [0, 1, 2], "gains": np.ones((3, 2)), "delays_s": [0, 1e-6]}
TURNOVER = np.where(np.arange(400) // 200 == np.array([[0], [1], [1]]), 1e-6, np.nan)


@pytest.mark.parametrize(
    ("changes", "name", "says"),
    [
        ({"times_s": [0, 1, 1]}, "times_s", r"times_s\[2\] must be later"),
        ({"times_s": [0, np.nan, 2]}, "times_s", "finite"),
        ({"times_s": []}, "times_s", "at least one"),
        ({"times_s": [0, 1]}, "gains", "the 2 times"),
        ({"gains": [[1, 1], [1, np.nan], [1, 1]]}, "gains", r"gains\[1\]\[1\] must be a finite"),
        ({"gains": np.full((3, 2), 1e200)}, "gains", "300 dB"),
        ({"gains": [[1, 1], [1], [1, 1]]}, "gains", "one length"),
        ({"gains": np.ones((3, 2, 2))}, "gains", "shape"),
        ({"gains": np.ones((3, 2, 65, 1))}, "gains", "64 antennas"),
        ({"gains": np.broadcast_to(1, (3, 9000, 64, 64))}, "delays_s", "shape"),
        ({"delays_s": [0, np.inf]}, "delays_s", "in seconds"),
        ({"delays_s": [0, 300]}, "delays_s", "in seconds"),
        ({"delays_s": [-1, np.nan]}, "delays_s", "at least one path"),
        ({"delays_s": ["0", "1"]}, "delays_s", "real numbers"),
        ({"gains": np.ones((3, 257)), "delays_s": np.zeros(257)}, "delays_s", "at most 256"),
        ({"gains": np.ones((3, 400)), "delays_s": TURNOVER}, "delays_s", "fading out"),
        (
            {"times_s": range(10**4), "gains": np.broadcast_to(1, (10**4, 2, 64, 64))},
            "gains",
            "GiB",
        ),
        ({"gains": np.zeros((3, 2)), "normalize": True}, "normalize", "all zero"),
        ({"carrier_hz": -1}, "carrier_hz", "at least 0"),
        ({"loop": "no"}, "loop", "True or False"),
    ],
)
def test_bad_arrays_are_refused_by_name(changes, name, says):
    with pytest.raises(ParameterError, match=says) as caught:
        Trace(**GOOD | changes)
    assert caught.value.name == name


def test_what_lies_under_a_mask_is_never_played():
    gains, delays = slow_gains(TIMES), np.tile([0, 1e-6, 2e-6], (61, 1))
    hidden = np.zeros(delays.shape, bool)
    hidden[20:, 1] = True
    masked_gains, masked_delays = np.ma.array(gains, mask=hidden), np.ma.array(delays, mask=hidden)
    expected = Trace(TIMES, gains, np.where(hidden, np.nan, delays))
    assert Trace(TIMES, masked_gains, masked_delays) == expected
    with pytest.raises(ParameterError, match=r"gains\[20\]\[1\]"):
        Trace(TIMES, masked_gains, delays)
    with pytest.raises(ParameterError, match=r"times_s\[20\]"):
        Trace(np.ma.array(TIMES, mask=hidden[:, 1]), gains, delays)


def test_a_carrier_of_zero_is_none():
    arrays = TIMES, slow_gains(TIMES), [0, 1e-6, 2e-6]
    assert Trace(*arrays, carrier_hz=0) == Trace(*arrays)


@pytest.mark.parametrize(
    "cycles, cure", [(1, "conjugate them"), (0, "seem not to hold"), (2.1, "Check that they hold")]
)
def test_a_wrong_carrier_term_is_named(cycles, cure):
    # The true term turns by 3.2 cycles in a step for one path, and by 3.4 for the other.
    delays = 1e-6 + np.outer(range(61), [3.2, 3.4]) / CARRIER_HZ
    gains = np.exp(2j * np.pi * cycles * CARRIER_HZ * delays)
    with pytest.warns(UserWarning, match=cure):
        Trace(TIMES, gains, delays, carrier_hz=CARRIER_HZ)
