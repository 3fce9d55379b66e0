# SPDX-License-Identifier: GPL-3.0-or-later
"""Traces and the standard conditions, on output samples."""

import copy
import dataclasses
import pickle
import tracemalloc

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, profiles
from gnuradio.fading._link.link import Link
from gnuradio.fading._link.terms import Track
from gnuradio.fading.profiles import Trace
from gnuradio.fading.profiles.internal import tracks_of
from support import drives
from support.drives import CARRIER_HZ, LIGHT_M_S
from support.measures import in_calls, power_outside_db, run_block
from support.slow_channel import Tones, error_db, moving_output, white

RATE = 7.68e6
SETTLED = 200


def drive(snapshots=11, loop=False, **layout):
    times_s = np.arange(snapshots) * 0.01
    return Trace(times_s, *drives.drive(times_s, **layout), carrier_hz=CARRIER_HZ, loop=loop)


def comings_and_goings():
    """Paths are born and die, and for a while there is none; the next are far from the last."""
    times_s = np.arange(12) * 1e-3
    gains, delays_s = drives.drive(times_s, paths=4, tx=2)
    delays_s[:3, 0] = delays_s[4:, 1] = delays_s[6:8] = np.nan
    delays_s[8:] += 40e-6
    return Trace(times_s, gains, delays_s, carrier_hz=CARRIER_HZ, loop=True)


def ray(speed_m_s, range_m, seconds, step_s=0.01):
    times_s = np.arange(round(seconds / step_s) + 1) * step_s
    delays_s = (range_m - speed_m_s * times_s[:, None]) / LIGHT_M_S
    gains = np.exp(-2j * np.pi * CARRIER_HZ * delays_s)
    return Trace(times_s, gains, delays_s, carrier_hz=CARRIER_HZ)


KINDS = {
    "drive": lambda **more: fading.Channel(RATE, drive(tx=2), **more),
    "looped": lambda **more: fading.Channel(RATE, drive(2, loop=True, speed_m_s=3), **more),
    "births": lambda **more: fading.Channel(RATE, comings_and_goings(), **more),
    "faded": lambda **more: fading.Channel(RATE, drive(), 200, k_db=3, shadowing_db=4, **more),
    "delayed": lambda **more: fading.Channel(RATE, drive(), delay_s=3e-6, max_delay_s=1e-5, **more),
    "padded": lambda **more: fading.Channel(RATE, drive(), latency=77, **more),
    "close knots": lambda **more: fading.Channel(1e5, drive(101), **more),
    "birth-death": lambda **more: fading.Channel(RATE, profiles.birth_death(1e-3), rx=2, **more),
    "moving-path": lambda **more: fading.Channel(RATE, profiles.moving_path(rate_rad_s=90), **more),
    "HST-SFN": lambda **more: fading.Channel(
        RATE, profiles.hst_sfn(spacing_m=1, offset_m=1), **more
    ),
    "HST-DPS": lambda **more: fading.Channel(
        RATE, profiles.hst_dps(spacing_m=1, offset_m=1), **more
    ),
}
COUNT = 90_000


def tones_through(channel, count):
    tones = Tones(channel.num_inputs, count=4)
    return tones, channel(tones.at(np.arange(count)))


@pytest.mark.parametrize("kernel", ["direct", "fft", "faded_inputs"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_output_is_the_true_channel(kind, kernel):
    channel = KINDS[kind](_kernel=kernel, start_sample=0 if kind == "close knots" else 40_000)
    start = channel.sample_index()
    tones, y = tones_through(channel, 30_000)
    wanted = moving_output(channel, tones, start, 30_000)
    assert error_db(y[:, 500:], wanted[:, 500:]) < -60


@pytest.mark.parametrize("kind", ["drive", "looped", "births", "birth-death", "HST-SFN", "HST-DPS"])
def test_the_true_channel_is_the_tracks_up_to_each_jump_and_kink(kind):
    channel = KINDS[kind]()
    # The times are nudged, so that a jump on a sample is not left to rounding.
    gains, delays_s = tracks_of(channel.profile, 0).at((np.arange(0, 200_000, 7) + 1e-6) / RATE)
    found = channel.path_gains(0, len(gains), 7)
    assert np.abs(found - gains).max() < 1.5e-3 * np.abs(gains).max()
    between_rows = np.arange(0, 200_000, 7) % 7680 > 0
    found_s = channel.path_delays(0, len(gains), 7)
    np.testing.assert_allclose(found_s[between_rows], delays_s[between_rows], atol=1e-13)


def test_a_path_has_no_delay_while_it_is_absent():
    channel = KINDS["births"]()
    absent = np.isnan(channel.path_delays(0, 12, 7680))
    assert absent.sum(axis=1).tolist() == [1, 1, 1, 0, 1, 1, 4, 4, 1, 1, 1, 1]
    assert np.isfinite(channel.frequency_response(0, 12, [0, 1e6], 7680)).all()


@pytest.mark.parametrize("kind", KINDS)
def test_any_buffers_threads_seeks_and_copies_give_the_same_samples(kind):
    make = KINDS[kind]
    count = 20_000 if kind == "close knots" else COUNT
    x = white(make().num_inputs, count)
    whole = make()(x)
    assert error_db(in_calls(make(), x, [1, 4096, 33, 9001]), whole) < -100
    assert error_db(make(threads=3)(x), whole) < -100
    cut, tail = count * 2 // 3, slice(count * 2 // 3 + 1000, None)
    assert error_db(make(start_sample=cut)(x[:, cut:])[:, 1000:], whole[:, tail]) < -100
    first = make()
    first(x[:, :cut])
    assert error_db(pickle.loads(pickle.dumps(first))(x[:, cut:]), whole[:, cut:]) < -100


@pytest.mark.parametrize("kind", ["births", "faded", "birth-death"])
def test_a_spec_file_and_a_block_give_the_same_samples(kind, tmp_path):
    channel = KINDS[kind]()
    x = white(channel.num_inputs, 20_000)
    channel.save_spec(tmp_path / "a.spec")
    wanted = channel(x)
    loaded = _native.Engine(_native.load_spec(str(tmp_path / "a.spec")))
    assert error_db(loaded.process(x)[0], wanted) < -100
    assert error_db(run_block(fading.mimo_channel.from_link(channel.link), x)[0], wanted) < -100


@pytest.mark.parametrize("kernel", ["direct", "fft"])
def test_every_instruction_set_places_the_pulses_alike(target, kernel):
    channel = KINDS["drive"](_kernel=kernel)
    tones, y = tones_through(channel, 3000)
    assert error_db(y[:, SETTLED:], moving_output(channel, tones, 0, 3000)[:, SETTLED:]) < -60


def test_a_spec_file_holds_a_table_once(tmp_path):
    trace = drive(1000, paths=24)
    fading.Channel(RATE, trace).save_spec(tmp_path / "a.spec")
    tracks = tracks_of(trace)
    table_bytes = 2 * (tracks.gains.nbytes + tracks.delays_s.nbytes)
    assert (tmp_path / "a.spec").stat().st_size < 1.1 * table_bytes


def test_the_reverse_link_is_the_transpose():
    forward, back = (fading.Channel(RATE, drive(rx=3, tx=2), 50, reverse=r) for r in (False, True))
    assert (back.num_inputs, back.num_outputs) == (3, 2)
    np.testing.assert_array_equal(
        back.path_gains(9, 5, 999), forward.path_gains(9, 5, 999).swapaxes(2, 3)
    )
    tones, y = tones_through(back, 5000)
    assert error_db(y[:, SETTLED:], moving_output(back, tones, 0, 5000)[:, SETTLED:]) < -60


def test_a_drive_is_its_geometry_between_snapshots_many_wavelengths_apart():
    channel, start, count = fading.Channel(RATE, drive(tx=2, speed_m_s=30)), 300_000, 20_000
    channel.skip(start)
    tones, y = tones_through(channel, count)
    truth = drives.drive((start + np.arange(count)) / RATE, tx=2, speed_m_s=30)
    wanted = moving_output(channel, tones, start, count, *truth)
    assert error_db(y[:, SETTLED:], wanted[:, SETTLED:]) < -60
    frequencies_hz = tones.cycles * RATE
    response = channel.frequency_response(start, count, frequencies_hz)
    turns = np.exp(2j * np.pi * np.outer(np.arange(count) - channel.latency(), tones.cycles))
    stated = np.einsum("nfrt,tf,nf->rn", response, tones.amplitudes, turns)
    assert error_db(y[:, SETTLED:], stated[:, SETTLED:]) < -60


@pytest.mark.parametrize(("rate", "doppler_hz"), [(1e6, 70), (RATE, 1000), (1e6, 500)])
def test_a_trace_of_a_channels_own_gains_gives_its_output(rate, doppler_hz):
    channel = fading.Channel(rate, "EVA", doppler_hz, tx=2, rx=2)
    step = int(rate / doppler_hz / 16)
    gains = channel.path_gains(0, 161, step)
    replay = fading.Channel(
        rate, Trace(np.arange(161) * step / rate, gains, channel.profile.delays_s)
    )
    x = white(2, 160 * step)
    assert error_db(replay(x), channel(x)) < -60


@pytest.mark.parametrize("cycles", [0, 0.44])
def test_a_closing_ray_has_its_shift_and_no_spurs(cycles):
    rate, count = 1e6, 400_000
    tone = np.exp(2j * np.pi * cycles * np.arange(count))
    y = (fading.Channel(rate, ray(30, 500, 0.4))(tone) * tone.conj())[SETTLED:]
    shift_hz = np.polyfit(np.arange(len(y)) / rate, np.unwrap(np.angle(y)), 1)[0] / (2 * np.pi)
    assert shift_hz == pytest.approx(350.2, rel=1e-3)
    still = y * np.exp(-2j * np.pi * shift_hz * np.arange(len(y)) / rate)
    assert power_outside_db(still, 20 / rate) < -70


def test_a_delay_that_moves_with_no_carrier_leaves_no_spurs():
    slope, count, cycles = 1e-3, 200_000, 0.44
    trace = Trace([0, 0.1, 0.2], np.ones((3, 1)), [[0], [0.1 * slope], [0.2 * slope]])
    y = fading.Channel(1e6, trace)(np.exp(2j * np.pi * cycles * np.arange(count)))[SETTLED:]
    still = y * np.exp(-2j * np.pi * cycles * (1 - slope) * np.arange(len(y)))
    # Within a sample's travel the pulse's own error goes round, which "exact delays" bounds.
    assert power_outside_db(still, 4.5 * slope) < -70


def test_a_delay_that_wanders_for_an_hour_keeps_the_window_short():
    trace = ray(-30, 100, 3600, step_s=1)
    start, count = int(3599.3 * 30.72e6), 20_000
    channel = fading.Channel(30.72e6, trace, start_sample=start, _kernel="fft")
    assert channel.latency() == 20
    tones, y = tones_through(channel, count)
    delays_s = (100 + 30 * (start + np.arange(count))[:, None] / 30.72e6) / LIGHT_M_S
    gains = np.exp(-2j * np.pi * CARRIER_HZ * delays_s)[..., None, None]
    wanted = moving_output(channel, tones, start, count, gains, delays_s)
    assert error_db(y[:, 12_000:], wanted[:, 12_000:]) < -60


def test_hst_sfn_has_the_standards_powers_shifts_and_delays():
    rate, count = 1e6, 4000
    channel = fading.Channel(rate, profiles.hst_sfn())
    gains, delays_s = channel.path_gains(0, 2, 10)[..., 0, 0], channel.path_delays(0, 1)[0]
    shifts_hz = np.angle(gains[1] / gains[0]) / (2 * np.pi) * rate / 10
    np.testing.assert_allclose(
        20 * np.log10(abs(gains[0])), [-13.99, -0.41, -13.99, -19.86], atol=0.01
    )
    np.testing.assert_allclose(shifts_hz, [-850.7, 0, 850.7, 865.0], atol=0.3)
    np.testing.assert_allclose(delays_s * 1e6, [2.388, 0.5, 2.388, 4.697], atol=1e-3)

    times_s = np.arange(count) / rate
    along_m = 700 * np.arange(-1, 3) - 500 / 3.6 * times_s[:, None]
    ranges_m = np.hypot(along_m, 150)
    amplitudes = 1 / ranges_m / np.sqrt((ranges_m**-2).sum(1, keepdims=True))
    truth = (amplitudes * np.exp(-2j * np.pi * 870 * ranges_m / (500 / 3.6)))[..., None, None]
    tones, y = tones_through(channel, count)
    wanted = moving_output(channel, tones, 0, count, truth, ranges_m / LIGHT_M_S)
    assert error_db(y[:, SETTLED:], wanted[:, SETTLED:]) < -60


def test_birth_death_jumps_on_its_sample_however_late():
    channel = fading.Channel(1e6, profiles.birth_death(), seed=3)
    for jump in (1, 7, 2**15, 5 * 2**15 + 11):
        at = jump * 191_000
        before, after = channel.path_delays(at - 1, 2)
        assert np.count_nonzero(before != after) == 1
        late = fading.Channel(1e6, profiles.birth_death(), seed=3, start_sample=at - 100)
        x = white(200)
        taps = np.rint(np.array([before, after]) * 1e6).astype(int) + late.latency()
        wanted = [x[n - taps[int(n >= 100)]].sum() / 2**0.5 for n in range(40, 200)]
        assert error_db(late(x)[40:], wanted) < -80


def test_a_trace_holds_at_its_end_and_says_so_once(capfd):
    channel = fading.Channel(1e5, drive(3, rx=1))
    channel(np.ones(2001))
    with pytest.warns(UserWarning, match="trace has ended after 0.02 s") as said:
        held = np.concatenate([channel(np.ones(500)), copy.copy(channel)(np.ones(500))])
    assert len(said) == 1
    assert np.abs(held - channel.frequency_response(2000, 1, [0]).item()).max() < 1e-3
    run_block(fading.tdl_channel(1e5, channel.profile), np.ones(9000), most_items=1000)
    assert "".join(capfd.readouterr()).count("trace has ended") == 1


def test_the_end_of_a_trace_is_told_again_after_a_reset(capfd):
    channel = fading.Channel(1e5, drive(3, rx=1))
    block = fading.tdl_channel.from_link(channel.link)
    for _ in range(2):
        with pytest.warns(UserWarning, match="trace has ended"):
            channel(np.ones(3000))
        run_block(block, np.ones(3000))
        assert "".join(capfd.readouterr()).count("trace has ended") == 1
        channel.reset()
        block.reset()


def test_a_doppler_gives_each_path_a_fader_that_the_setter_alone_scales():
    trace = drive(paths=3, tx=2)
    plain, faded = fading.Channel(RATE, trace), fading.Channel(RATE, trace, 400, seed=5)
    ratios = faded.path_gains(0, 40, 16384) / plain.path_gains(0, 40, 16384)
    assert np.abs(ratios - ratios[..., :1, :1]).max() < 1e-4
    assert abs(np.mean(abs(ratios) ** 2) - 1) < 0.5
    assert np.abs(np.diff(ratios, axis=0)).mean() > 0.5
    faded.set_doppler_hz(0)
    frozen = faded.path_gains(0, 40, 16384) / plain.path_gains(0, 40, 16384)
    assert np.abs(frozen - ratios[0]).max() < 1e-4


def test_a_trace_with_no_antennas_takes_any_and_keeps_its_level():
    trace = Trace([0, 1], [[0.5, 0.1]] * 2, [0, 1e-6])
    static = fading.Channel(1e6, trace, tx=2, rx=3)
    assert static.latency() == 0
    np.testing.assert_allclose(static(np.ones((2, 9)))[:, -1], 1.2, rtol=1e-6)
    y = fading.Channel(1e6, trace, 2e4, rx=2)(white(1, 400_000))
    assert np.mean(abs(y) ** 2) == pytest.approx(0.26, rel=0.05)
    assert abs(np.vdot(*y)) < 0.05 * np.vdot(y[0], y[0]).real
    assert fading.Channel(1e6, trace, snr_db=0).settings()["noise_db"] == pytest.approx(
        10 * np.log10(0.26)
    )


def test_a_route_moves_all_paths_and_travel_is_the_clock_of_shadowing():
    route = tracks_of(ray(30, 500, 0.4))
    half_speed = tracks_of(Trace([0, 1, 2], np.ones((3, 1)), [[0], [0.5], [1]]))

    class Routed(Link):
        def _model(self):
            model = super()._model()
            model.route = Track(route)
            model.travel = Track(dataclasses.replace(half_speed, delayed=False))
            return model

    given = {"samp_rate": 1e6, "profile": "EVA", "doppler": 70, "shadowing_db": 6}
    channel = fading.Channel.from_link(Routed.of(**given, shadowing_time_s=0.005))
    tones, y = tones_through(channel, 20_000)
    gains, delays_s = route.at(np.arange(20_000) / 1e6)
    alone = fading.Channel(**given, shadowing_time_s=0.01)
    truth = alone.path_gains(0, 20_000) * gains, alone.profile.delays_s + delays_s
    assert (
        error_db(y[:, SETTLED:], moving_output(channel, tones, 0, 20_000, *truth)[:, SETTLED:])
        < -60
    )


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: fading.Channel(RATE, profiles.hst_sfn(), 70), "doppler"),
        (lambda: fading.Channel(RATE, drive(), rx=3), "rx"),
        (lambda: fading.Channel(RATE, drive(), k_db=3), "k_db"),
        (lambda: fading.Channel(RATE, drive()).set_doppler_hz(5), "doppler_hz"),
        (lambda: fading.Channel(RATE, drive()).covariance(), "profile"),
        (lambda: fading.Channel(500, ray(30, 500, 0.4)), "profile"),
        (lambda: fading.Channel(RATE, Trace([0, 1], [[1], [1]], [5.0])), "profile"),
        (lambda: fading.symbol_channel(1e6, profiles.hst_sfn()), "profile"),
        (
            lambda: fading.array_fader(1e6, None, [0, 0.5], None, profile=profiles.hst_sfn()),
            "profile",
        ),
        (lambda: fading.Channel(1e6, "flat", 5, max_delay_s=33.6), "max_delay_s"),
        (lambda: fading.Channel(1e6, "flat", 5, tx=8, max_delay_s=33.5), "profile"),
    ],
)
def test_what_cannot_play_is_refused_by_name(make, name):
    with pytest.raises(fading.ParameterError) as refused:
        make()
    assert refused.value.name == name


def test_every_channel_gives_its_delays_with_the_added_one():
    channel = fading.Channel(RATE, "EPA", 5, max_delay_s=1e-5, latency=99)
    channel.set_delay_s(1e-5, at_sample=100, ramp_s=200 / RATE)
    wanted = channel.profile.delays_s + np.array([0, 0, 5e-6, 1e-5])[:, None]
    np.testing.assert_allclose(channel.path_delays(0, 4, 100), wanted, rtol=1e-12)


def test_a_geostationary_hop_fits():
    rate, delay_s = 30.72e6, 0.54146 + 1e-8
    channel = fading.Channel(
        rate, "flat", doppler.Static(), delay_s=delay_s, max_delay_s=2**25 / rate
    )
    tones, lag = Tones(), int(delay_s * rate)
    channel(tones.at(np.arange(1000)))
    channel.skip(lag - 1000)
    wanted = tones.at(np.arange(1000) + lag - delay_s * rate - channel.latency())[0]
    assert error_db(channel(np.zeros(1000))[100:], wanted[100:]) < -60


@pytest.mark.parametrize(("count", "frequencies"), [(200_000, 1), (2, 20_000)])
def test_the_response_needs_little_memory_beyond_itself(count, frequencies):
    channel = fading.Channel(1e6, profiles.Profile(np.arange(256) * 1e-7, np.zeros(256)), 70)
    frequencies_hz = np.linspace(1e5, 2e5, frequencies)
    tracemalloc.start()
    response = channel.frequency_response(0, count, frequencies_hz)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < response.nbytes + 40e6
    turns = np.exp(-2j * np.pi * channel.profile.delays_s * 2e5 / (1 + (frequencies == 1)))
    assert response[-1, -1].item() == pytest.approx(
        channel.path_gains(count - 1, 1).ravel() @ turns, abs=1e-4
    )
