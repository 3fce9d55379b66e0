# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel, slowly and plainly, in double precision. It shares no code with the engine."""

import math
from fractions import Fraction

import numpy as np
from scipy import interpolate, signal

MASK = 2**64 - 1


def error_db(actual, expected):
    """The power of the difference, relative to that of what was expected."""
    assert np.shape(actual) == np.shape(expected)
    ratio = np.mean(np.abs(actual - expected) ** 2) / np.mean(np.abs(expected) ** 2)
    return 10 * np.log10(ratio + 1e-30)


def white(*shape, seed=0):
    rng = np.random.default_rng(seed)
    return ((rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2**0.5).astype(np.complex64)


class Tones:
    """Sums of tones in the passband. They are known at any time, so any delay of them is exact."""

    def __init__(self, inputs=1, passband=0.9, count=7, seed=0):
        self.cycles = np.linspace(-passband / 2, passband / 2, count)
        self.amplitudes = white(inputs, count, seed=seed).astype(complex)

    def at(self, times):
        return self.amplitudes @ np.exp(2j * np.pi * np.outer(self.cycles, times))


def ideal_output(channel, tones, start, count, extra_delay=0):
    """y[r, n] = sum over paths p and inputs t of H[n, p, r, t] x[t](n - latency - delay[p])"""
    gains = channel.path_gains(start, count).astype(complex)
    times = np.arange(count) - channel.latency() - extra_delay
    delays = channel.profile.delays_s * channel.samp_rate
    return sum(
        np.einsum("nrt,tn->rn", gains[:, path], tones.at(times - delay))
        for path, delay in enumerate(delays)
    )


def moving_output(channel, tones, start, count, gains=None, delays_s=None):
    """The same with delays that move: the channel's own, or these (time, path) with their gains."""
    if gains is None:
        gains, delays_s = channel.path_gains(start, count), channel.path_delays(start, count)
    times = np.arange(count) - channel.latency()
    return sum(
        np.einsum("nrt,tn->rn", gains[:, path], tones.at(times - delays * channel.samp_rate))
        for path, delays in enumerate(np.nan_to_num(delays_s).T)
    )


def convolved(channel, x, start=0):
    """The same sum with the channel's own pulses, which leaves nothing but rounding."""
    gains = channel.path_gains(start, x.shape[1]).astype(complex)
    pulses = channel._resolved.pulses.matrix()
    x, count = np.asarray(x, complex), x.shape[1]
    return sum(
        np.einsum("nrt,tn->rn", gains[:, path], [signal.convolve(row, pulse)[:count] for row in x])
        for path, pulse in enumerate(pulses.T)
    )


def threefry(key, counters):
    """Threefry-2x32-20, from the paper of Salmon and others."""
    keys = [key & 0xFFFFFFFF, key >> 32]
    keys.append(keys[0] ^ keys[1] ^ 0x1BD11BDA)
    counters = np.asarray(counters, np.uint64)
    a = counters.astype(np.uint32) + np.uint32(keys[0])
    b = (counters >> np.uint64(32)).astype(np.uint32) + np.uint32(keys[1])
    for turn in range(20):
        bits = np.uint32((13, 15, 26, 6, 17, 29, 16, 24)[turn % 8])
        a = a + b
        b = ((b << bits) | (b >> (np.uint32(32) - bits))) ^ a
        if turn % 4 == 3:
            step = turn // 4 + 1
            a = a + np.uint32(keys[step % 3])
            b = b + np.uint32((keys[(step + 1) % 3] + step) & 0xFFFFFFFF)
    return a, b


def stream_key(seed, *indices):
    def splitmix(x):
        x = (x + 0x9E3779B97F4A7C15) & MASK
        x = ((x ^ (x >> 30)) * 0xBF58476D1CE4E5B9) & MASK
        x = ((x ^ (x >> 27)) * 0x94D049BB133111EB) & MASK
        return x ^ (x >> 31)

    key = splitmix(seed)
    for index in indices:
        key = splitmix(key ^ index)
    return key


def gaussians(key, first, count):
    a, b = (words.astype(np.int64) for words in threefry(key, first + np.arange(count)))
    uniform = (a * 256 + b % 256 + 0.5) / 2**40
    return np.sqrt(-np.log(uniform)) * np.exp(2j * np.pi * (b // 256) / 2**24)


def filtered_noise(shaping, key, doppler_cycles_per_sample, times):
    """The first path's fader at these rising sample times, with its clock in exact fractions."""
    cycles = [Fraction(doppler_cycles_per_sample) * int(time) for time in times]
    first = math.floor(cycles[0] * Fraction(shaping.rate))
    positions = np.array([float(each * Fraction(shaping.rate) - first) for each in cycles])
    count = int(positions[-1]) + 7
    points = np.convolve(
        gaussians(key, first, count + len(shaping.taps) - 1), shaping.taps, "valid"
    )
    spline = interpolate.BSpline(np.arange(count + 6) - 5.0, points, 5)
    carrier = np.array([float(each * Fraction(shaping.centre) % 1) for each in cycles])
    return spline(positions) * np.exp(2j * np.pi * carrier)
