# SPDX-License-Identifier: GPL-3.0-or-later
"""`Channel` on arrays: repeatable, whatever the calls, and a faithful copy of itself."""

import copy
import multiprocessing
import pickle
import sys
import threading

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, profiles
from support.measures import in_calls, run_block
from support.slow_channel import error_db, white

BUSY = {"tx": 2, "rx": 2, "k_db": 4, "los_doppler_hz": 30, "noise_db": -25, "seed": 11}


def busy(kind=fading.Channel, **more):
    return kind(7.68e6, "EVA", 300, **{**BUSY, **more})


@pytest.mark.parametrize("sizes", [[1], [13], [4096], [5000, 1, 77]])
def test_call_sizes_do_not_matter(sizes):
    x = white(2, 12_000)
    assert error_db(in_calls(busy(), x, sizes), busy()(x)) < -100


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_the_cpu_does_not_matter(target, method):
    x = white(2, 20_000)
    here = busy(method=method, start_sample=10**13)(x)
    _native.use_simd_target("")
    assert error_db(here, busy(method=method, start_sample=10**13)(x)) < -100


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_do_not_matter(threads):
    x = white(2, 300_000)
    channels = [busy(max_delay_s=1e-5, threads=count) for count in (1, threads)]
    for channel in channels:
        channel.set_doppler_hz(900, at_sample=100_001, ramp_s=0.01)
        channel.set_delay_s(1e-5, at_sample=50_000, ramp_s=0.02)
    alone, shared = (in_calls(channel, x, [100_000, 100, 30_000]) for channel in channels)
    assert -200 < error_db(shared, alone) < -100


@pytest.mark.parametrize("profile", ["flat", "Vehicular-B"])
def test_a_long_call_may_follow_short_ones_on_threads(profile):
    x = white(200_000)
    alone, shared = (
        in_calls(fading.Channel(1e7, profile, 70, threads=n), x, [5000, 5001, 150_000])
        for n in (1, 2)
    )
    assert error_db(shared, alone) < -100


def test_threads_go_on_in_a_forked_process():
    x, channels = white(2, 100_000), [busy(threads=2), busy(threads=2)]
    expected = channels[0](x)

    def in_child():
        channels.pop()
        channels[0].reset()
        assert error_db(inherited(x), expected) < -100

    inherited = busy(threads=2)
    child = multiprocessing.get_context("fork").Process(target=in_child, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


@pytest.mark.parametrize("most_items", [1, 100, 100_000])
def test_a_block_gives_what_channel_gives(most_items):
    x = white(2, 3000 if most_items == 1 else 30_000)
    y, _ = run_block(busy(fading.mimo_channel), x, most_items=most_items)
    assert error_db(y, busy()(x)) < -100


def test_seeds_differ():
    x = white(2, 5000)
    assert error_db(busy(seed=12)(x), busy()(x)) > -6


@pytest.mark.parametrize("dtype", ["?", "u1", ">i2", "i8", "f2", "f4", ">f8", "c8", ">c8", "c16"])
def test_any_numeric_array_goes_in(dtype):
    x = (np.arange(600) % 7 % 3).astype(dtype)[::-2]
    y = fading.Channel(1e6, "EVA", 70)(x)
    assert y.dtype == np.complex64
    np.testing.assert_array_equal(y, fading.Channel(1e6, "EVA", 70)([complex(v) for v in x]))


def test_shapes():
    def shape(x, **ends):
        return fading.Channel(1e6, "EVA", 70, **ends)(x).shape

    assert shape(np.ones(5)) == (5,)
    assert shape(np.ones((1, 5))) == (1, 5)
    assert shape(np.ones(5), rx=3) == (3, 5)
    assert shape(np.ones((5, 2)).T, tx=2) == (1, 5)
    assert shape([]) == (0,)
    assert fading.Channel(1e6, "EVA", 70, tx=2, rx=3).path_gains(9, 4, 2).shape == (4, 9, 3, 2)
    assert fading.Channel(1e6, "EVA", 70).path_gains(0, 0).shape == (0, 9, 1, 1)


def test_paths_keep_their_order():
    profile = profiles.Profile([5e-6, 0, 2e-6], [-3, -10, 0], normalize=False)
    gains = fading.Channel(1e6, profile, doppler.Static()).path_gains(0, 1).ravel()
    np.testing.assert_allclose(20 * np.log10(abs(gains)), [-3, -10, 0], atol=1e-5)


def test_path_gains_leave_the_stream_alone_and_agree_at_any_step():
    x, asked = white(2, 9000), busy()
    first = asked(x[:, :4000])
    dense = asked.path_gains(100, 60_000)
    for step in (7, 2999):
        assert error_db(asked.path_gains(100, len(dense[::step]), step), dense[::step]) < -100
    assert error_db(np.hstack([first, asked(x[:, 4000:])]), busy()(x)) < -100


@pytest.mark.parametrize("shape", [(500,), (1, 500)])
def test_flush_gives_the_whole_tail(shape):
    x, channel = white(*shape), fading.Channel(30.72e6, "ETU", 70)
    y = np.concatenate([channel(x), channel.flush()], axis=-1).ravel()
    padded = fading.Channel(30.72e6, "ETU", 70)(np.append(x, np.zeros(1000)))
    assert error_db(y, padded[: len(y)]) < -100
    assert np.abs(padded[len(y) :]).max() < 1e-6
    assert channel.sample_index() == len(y)


@pytest.mark.parametrize("gap", [0, 3, 50, 9000, 100_000])
def test_skip_is_silence(gap):
    x, skipping, running = white(2, 300), busy(), busy()
    skipping(x), skipping.skip(gap)
    running(x), running(np.zeros((2, gap)))
    assert error_db(skipping(x), running(x)) < -100


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_reset_restores_the_constructors_values(method):
    x, channel = white(2, 5000), busy(start_sample=77, method=method)
    first = channel(x)
    channel.set_path_loss_db(9)
    channel.set_doppler_hz(5, at_sample=6000)
    channel.reset(seed=4)
    np.testing.assert_array_equal(channel(x), busy(start_sample=77, method=method, seed=4)(x))
    channel.reset()
    np.testing.assert_array_equal(channel(x), first)


def test_reset_forgets_the_shape_of_the_last_call():
    channel = fading.Channel(1e6, "EVA", 70)
    channel(np.ones((1, 10)))
    channel.reset()
    assert channel.flush().ndim == 1


def test_editing_an_argument_afterwards_changes_nothing():
    shifts, matrix = [10, 20], np.array([[1, 0.5], [0.5, 1]])
    channel = fading.Channel(1e3, profiles.Profile([0, 1e-3], [0, 0]), shifts, rx=matrix)
    before = channel.path_gains(0, 100)
    shifts[0], matrix[0, 1] = 99, 7
    channel.reset()
    np.testing.assert_array_equal(channel.path_gains(0, 100), before)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))]
)
def test_a_copy_goes_on_where_it_was(clone):
    x, channel = white(2, 9000), busy(max_delay_s=1e-5)
    channel.reset(seed=5)
    channel.set_doppler_hz(40, at_sample=8990, ramp_s=1e-3)
    channel.set_delay_s(3e-6, ramp_s=1e-2)
    channel.set_frequency_offset_hz(1e3, at_sample=12_000)
    channel(x)
    other = clone(channel)
    assert other.sample_index() == 9000
    assert error_db(other(x), channel(x)) < -100
    other.reset()
    assert error_db(other(x), busy(max_delay_s=1e-5)(x)) < -100


def test_other_threads_run_while_it_works():
    channel, x = fading.Channel(1e6, "EVA", 1e5), np.ones(200_000, np.complex64)
    finished = []
    worker = threading.Thread(target=lambda: finished.append(channel(x)))
    # With no forced switches, this thread can only go on early if the call lets go of the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        worker.start()
        ran_meanwhile = not finished
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile
