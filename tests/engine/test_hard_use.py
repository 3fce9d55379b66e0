# SPDX-License-Identifier: GPL-3.0-or-later
"""Extreme samples, and exits, forks and Ctrl-C in the middle of a call."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, profiles
from support.slow_channel import error_db, white


@pytest.mark.parametrize("size", [1e33, 1e36, -1e37j, 3e38])
@pytest.mark.parametrize("options", [{}, {"max_delay_s": 1e-6}, {"rx": 2, "threads": 2}])
def test_an_input_too_large_to_fade_counts_as_zero(size, options):
    x, clean = white(10_000), white(10_000)
    x[5000:5100], clean[5000:5100] = size, 0
    with pytest.warns(RuntimeWarning, match="^100 "):
        y = fading.Channel(30.72e6, "EVA", 70, **options)(x)
    assert error_db(y, fading.Channel(30.72e6, "EVA", 70, **options)(clean)) < -110


def test_the_largest_input_that_is_allowed_fades_as_any_other():
    profile = fading.profiles.Profile(np.arange(200) * 20.5, np.zeros(200))
    ones = np.full(40_000, 1 + 1j)
    small, large = (fading.Channel(1, profile, 1e-7)(size * ones) for size in (1, 1e32))
    assert error_db(large.astype(complex) / 1e32, small) < -100


@pytest.mark.parametrize("profile", ["flat", "EVA"])
@pytest.mark.parametrize("motion", [doppler.Static(), 70, 1e5])
def test_an_output_too_large_for_a_float_is_zero_and_reported(target, profile, motion):
    with pytest.warns(RuntimeWarning):
        y = fading.Channel(30.72e6, profile, motion, path_loss_db=-300)(np.full(1000, 1e30))
    assert np.isfinite(y).all()


# Two changes in every 1000 samples, for ever: a seek to the end of time never arrives.
PULSES = [{"values": {"path_loss_db": at / 100}, "at_sample": at} for at in (0, 500)]
PULSING = {
    "limits": {"samp_rate": 1e6},
    "paths": [{"pulse": [1], "terms": [{"ray_hz": [0], "ray_cycles": [0]}]}],
    "scripts": [{"changes": PULSES, "period": 1000}],
}
FAR = 2**60


@pytest.mark.parametrize(
    "seek",
    [
        lambda engine: engine.skip(FAR),
        lambda engine: engine.path_gains(FAR, 1, 1),
        lambda engine: engine.values("path_loss_db", 0, 10**7, 10**6),
        lambda engine: engine.restart(_native.Spec(PULSING | {"start_sample": FAR})),
        lambda _: _native.Engine(_native.Spec(PULSING | {"start_sample": FAR})),
    ],
)
def test_ctrl_c_ends_a_long_seek_and_leaves_the_channel_whole(seek):
    engine = _native.Engine(_native.Spec(PULSING))
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    with pytest.raises(KeyboardInterrupt):
        seek(engine)
    signal.signal(signal.SIGALRM, before)
    expected = np.where((engine.now() + np.arange(2000)) % 1000 < 500, 1, 10**-0.25)
    np.testing.assert_allclose(engine.process(np.ones((1, 2000)))[0][0], expected, rtol=1e-6)


def test_a_skip_across_many_slices_ends_where_it_should():
    engine = _native.Engine(_native.Spec(PULSING))
    engine.skip(10**8 + 700)
    assert (engine.now(), engine.current_values()["path_loss_db"]) == (10**8 + 700, 5)


DAEMONS = f"""
import copy, sys, threading, time
import gnuradio, numpy as np
gnuradio.__path__.insert(0, sys.argv[1])
from gnuradio import fading
from gnuradio.fading import _native

c, x = fading.Channel(1e6, "EVA", 70, threads=2), np.ones(10_000, "F")
def repeat(call):
    while True:
        call()
for call in [
    lambda: c(x), lambda: c.skip(9), lambda: c.set_noise_db(0), lambda: c.path_gains(0, 99),
    c.settings, c.sample_index, c.flush, c.reset, lambda: copy.copy(c),
    lambda: _native.Engine(_native.Spec({PULSING})).skip({FAR}),
]:
    threading.Thread(target=repeat, args=[call], daemon=True).start()
time.sleep(0.2)
"""


def test_a_program_ends_cleanly_whatever_its_daemon_threads_are_calling():
    command = [sys.executable, "-c", DAEMONS, Path(fading.__file__).parents[1]]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("threads", [1, 2])
def test_the_child_of_a_fork_during_a_call_goes_on(threads):
    channel = fading.Channel(30.72e6, "EVA", 70, threads=threads)
    x, stop = np.ones(10**6, "F"), threading.Event()
    settled = fading.Channel(30.72e6, "EVA", 70)

    def stream():
        while not stop.is_set():
            channel(x)

    thread = threading.Thread(target=stream)
    thread.start()
    while channel.sample_index() == 0:
        pass
    stop.wait(0.003)
    if (child := os.fork()) == 0:
        right = False
        try:
            signal.alarm(20)
            settled.skip(channel.sample_index() - 1000)
            settled(x[:1000])
            right = error_db(channel(x), settled(x)) < -100
        finally:
            os._exit(0 if right else 1)
    stop.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("place", [0, 8191, 8192, 30_000, 39_999])
def test_a_long_call_counts_a_bad_input_wherever_it_falls(place, threads):
    x, clean = white(2, 41_000), white(2, 41_000)
    x[1, place], clean[1, place] = np.nan, 0
    channel = fading.Channel(30.72e6, "EVA", 70, tx=2, rx=2, threads=threads)
    with pytest.warns(RuntimeWarning, match="^1 "):
        y = np.hstack([channel(x[:, :40_000]), channel(x[:, 40_000:])])
    in_short_calls = fading.Channel(30.72e6, "EVA", 70, tx=2, rx=2)
    assert error_db(y, np.hstack([in_short_calls(part) for part in np.hsplit(clean, 41)])) < -110


@pytest.mark.parametrize(
    ("profile", "options"),
    [
        ("EVA", {"tx": 2, "rx": 7, "_kernel": "faded_inputs"}),
        ("EVA", {"tx": 4, "rx": 4}),
        ("EVA", {"max_delay_s": 1e-4, "delay_s": 5e-5}),
        (profiles.Profile([1e-4, 1.001e-4, 4e-4], [0, 0, 0]), {"_kernel": "fft"}),
    ],
)
@pytest.mark.parametrize("bad", [np.nan, 1e33])
def test_a_check_made_within_the_transforms_misses_no_input(profile, options, bad):
    """Late paths do not read a call's last inputs, which must be checked all the same."""
    spoilt, sound = (fading.Channel(30.72e6, profile, 70, **options) for _ in range(2))
    for place in (0, 5000, 32_767, 65_535, 65_536, 69_000, 69_999):
        x = white(sound.num_inputs, 70_000)
        x[-1, place] = 0
        wanted = sound(x)
        x[-1, place] = bad
        with pytest.warns(RuntimeWarning, match="^1 "):
            assert error_db(spoilt(x), wanted) < -110
