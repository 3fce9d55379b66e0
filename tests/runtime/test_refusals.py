# SPDX-License-Identifier: GPL-3.0-or-later
"""Bad input is refused with its cause, and leaves nothing behind."""

import math
import tracemalloc

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles
from support.measures import run_block
from support.slow_channel import error_db, white

GOOD = {"samp_rate": 1e6, "profile": "EVA", "doppler": 70}


@pytest.mark.parametrize("kind", [fading.Channel, fading.tdl_channel])
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"samp_rate": 0}, "samp_rate must be .*above.*got 0"),
        ({"samp_rate": math.inf}, "samp_rate .*got inf"),
        ({"samp_rate": "1e6"}, "samp_rate .*got '1e6'"),
        ({"doppler": doppler.Gaussian(1, 9e5)}, "mean shift of doppler must be within half"),
        ({"doppler": math.nan}, "doppler .*got nan"),
        ({"doppler": -1}, "doppler .*got -1"),
        ({"doppler": None}, "doppler must be given"),
        ({"doppler": 500_001}, "doppler .*half the sample rate.*500001"),
        ({"doppler": [1, 2]}, "doppler .*9"),
        ({"profile": "EVAA"}, "EVA"),
        ({"profile": []}, "profile"),
        ({"k_db": math.nan}, "k_db .*got nan"),
        ({"k_db": 3, "los_doppler_hz": 6e5}, "los_doppler_hz .*half the sample rate"),
        ({"los_doppler_hz": 5}, "los_doppler_hz .*k_db"),
        ({"path_loss_db": math.inf}, "path_loss_db .*got inf"),
        ({"path_loss_db": -1000}, "path_loss_db must be from -300 to 300, got -1000"),
        ({"path_loss_db": None}, "path_loss_db .*got None"),
        ({"noise_db": math.nan}, "noise_db .*got nan"),
        ({"frequency_offset_hz": 6e5}, "frequency_offset_hz .*half the sample rate"),
        ({"delay_s": 1e-6}, "delay_s .*max_delay_s"),
        ({"max_delay_s": 100}, "max_delay_s.*nanoseconds"),
        ({"seed": 1.5}, "seed .*got 1.5"),
        ({"start_sample": -1}, "start_sample .*got -1"),
        ({"start_sample": 2**63}, "start_sample"),
        ({"method": "jakes"}, "method .*sinusoids.*got 'jakes'"),
        ({"rays": 8}, "rays .*sinusoids"),
        ({"method": "sinusoids", "rays": 0}, "rays .*got 0"),
        ({"passband_fraction": 1}, "passband_fraction .*0.99, got 1"),
        ({"threads": 0}, "threads .*got 0"),
        ({"reverse": "False"}, "reverse must be True or False"),
        ({"profile": profiles.Profile([0, 310], [0, -1])}, "310.*nanoseconds"),
    ],
)
def test_a_bad_parameter_is_named(kind, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        kind(**{**GOOD, **arguments})


def test_a_mistyped_option_is_named():
    with pytest.raises(TypeError, match=r"'pathloss_db'; did you mean path_loss_db"):
        fading.flat_fader(1e6, 70, pathloss_db=3)
    with pytest.raises(TypeError, match=r"did you mean doppler\?"):
        fading.Channel(1e6, "EVA", doppler_hz=70)
    with pytest.raises(TypeError, match="did you mean snr_db"):
        fading.Channel(**GOOD, snr=3)


def paths(count, step_s=1e-6):
    return profiles.Profile(np.arange(count) * step_s, np.zeros(count))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"tx": 65}, "tx .*64"),
        ({"rx": 10**9}, "rx .*64"),
        ({"tx": 64, "rx": 64}, "16384 faders, got 36864"),
        ({"profile": paths(2, 1.1)}, "1048576 samples"),
        ({"profile": paths(4), "tx": 64, "rx": 64, "method": "sinusoids", "rays": 4096}, "2 GB"),
        ({"profile": paths(4), "tx": 64, "rx": 64, "threads": 16}, "2 GB"),
    ],
)
def test_sizes_past_the_limits_are_refused_before_they_are_allocated(arguments, cause):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=cause):
            fading.Channel(**{**GOOD, **arguments})
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("count", "tx", "rx"), [(256, 1, 1), (4, 64, 64)])
def test_sizes_at_the_limits_run(count, tx, rx):
    channel = fading.Channel(1e6, paths(count, 1e-3), 70, tx=tx, rx=rx)
    x = np.zeros((tx, 2), np.complex64)
    x[-1] = 1
    np.testing.assert_allclose(channel(x), channel.path_gains(0, 2)[:, 0, :, -1].T, atol=1e-6)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda c: c.set_doppler_hz(-1), "doppler_hz .*got -1"),
        (lambda c: c.set_doppler_hz(6e5), "doppler_hz must be from 0 to 500000"),
        (lambda c: c.set_doppler_hz(math.nan), "doppler_hz .*got nan"),
        (lambda c: c.set_doppler_hz(doppler.Jakes(1)), "doppler_hz"),
        (lambda c: c.set_path_loss_db("3"), "path_loss_db .*got '3'"),
        (lambda c: c.set_path_loss_db(3, at_sample=-1), "at_sample .*got -1"),
        (lambda c: c.set_path_loss_db(3, ramp_s=-1), "ramp_s .*got -1"),
        (lambda c: c.set_path_loss_db(3, ramp_s=1e300), "ramp_s"),
        (lambda c: c.set_k_db(math.inf), "k_db .*got inf"),
        (lambda c: c.set_delay_s(1e-6), "delay_s .*max_delay_s"),
        (lambda c: c.skip(-1), "samples .*got -1"),
        (lambda c: c.skip(2**61), "samples"),
        (lambda c: c.reset(seed="a"), "seed"),
        (lambda c: c.path_gains(-1, 1), "start .*got -1"),
        (lambda c: c.path_gains(0, 10**12), "count"),
        (lambda c: c.path_gains(0, 1, 0), "step .*got 0"),
        (lambda c: c.path_gains(0, 100, 2**60), "step"),
        (lambda c: c.frequency_response(0, 1, [math.nan]), "frequencies_hz"),
        (lambda c: c(np.ones((2, 5))), r"shape of x must be \(n,\) or \(1, n\), got \(2, 5\)"),
        (lambda c: c(1.0), "shape of x"),
        (lambda c: c(["a"]), "x must be an array of numbers"),
    ],
)
def test_a_failed_call_changes_nothing(call, cause):
    x, channel, untouched = white(500), fading.Channel(**GOOD), fading.Channel(**GOOD)
    channel(x), untouched(x)
    with pytest.raises(ValueError, match=cause):
        call(channel)
    np.testing.assert_array_equal(channel(x), untouched(x))


def test_a_still_channel_has_no_doppler_or_k_to_set():
    channel = fading.Channel(1e6, "EVA", doppler.Static())
    with pytest.raises(ValueError, match="no fading and no shift"):
        channel.set_doppler_hz(5)
    with pytest.raises(ValueError, match=r"k_db .*does not fade"):
        channel.set_k_db(5)


def test_doppler_cannot_scale_a_direct_ray_past_half_the_rate():
    channel = fading.Channel(1000, "flat", 10, k_db=0, los_doppler_hz=100)
    with pytest.raises(ValueError, match="doppler_hz must be from 0 to 50 "):
        channel.set_doppler_hz(51)


def test_a_peak_too_narrow_for_any_filter_gives_a_warning():
    spike = angles.Mixture([angles.VonMises(1e8, 45), angles.Uniform()], [1 - 1e-5, 1e-5])
    with pytest.warns(UserWarning, match="too narrow"):
        fading.Channel(1e6, "flat", doppler.Scattering(70, spike))


def spoilt_and_clean(count=3000):
    clean = white(count)
    spoilt, places = clean.copy(), [0, 17, 1500, count - 1]
    spoilt[places] = [np.nan, complex(1, np.inf), complex(-np.inf, np.nan), complex(2, np.nan)]
    clean[places] = 0
    return spoilt, clean


def test_samples_that_are_not_finite_count_as_zero_and_are_reported(target):
    spoilt, clean = spoilt_and_clean()
    channel, other = fading.Channel(**GOOD), fading.Channel(**GOOD)
    with pytest.warns(RuntimeWarning, match="4 NaN or infinite"):
        np.testing.assert_array_equal(channel(spoilt), other(clean))
    np.testing.assert_array_equal(channel(clean), other(clean))


@pytest.mark.parametrize("doppler_hz", [0, 70, 1e4])
def test_so_they_do_in_a_flat_fader(target, doppler_hz):
    spoilt, clean = spoilt_and_clean()
    channel = fading.Channel(1e6, "flat", doppler_hz)
    with pytest.warns(RuntimeWarning, match="4 NaN or infinite"):
        y = channel(spoilt)
    assert error_db(y, clean * channel.path_gains(0, len(y)).ravel()) < -100


def test_a_block_reports_them_too(capfd):
    spoilt, clean = spoilt_and_clean()
    y, _ = run_block(fading.tdl_channel(**GOOD), spoilt)
    assert error_db(y[0], fading.Channel(**GOOD)(clean)) < -100
    assert "NaN or infinite" in "".join(capfd.readouterr())
