# SPDX-License-Identifier: GPL-3.0-or-later
"""Real samples are faded as their analytic signal."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading._tools.recordings.analytic import analytic, edge_hz
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import wavfile
from scipy.signal import hilbert
from tools.recordings.support import apply, error_db, expected, read_sigmf


def tone(frequency_hz, rate, length):
    return 0.1 * np.exp(2j * np.pi * frequency_hz / rate * np.arange(length))


def test_a_tone_comes_out_with_a_rayleigh_envelope():
    rate, length, doppler_hz = 8000, 2**19, 200
    wavfile.write("in.wav", rate, np.rint(tone(1500, rate, length).real * 32768).astype("i2"))
    apply(f"in.wav out.wav --doppler-hz {doppler_hz}")
    out_rate, y = wavfile.read("out.wav")
    assert (out_rate, y.dtype, y.shape) == (rate, np.int16, (length,))
    power = abs(hilbert(y / 32768) / 0.1) ** 2
    # Five standard deviations, counting only one independent sample to a Doppler period. A real
    # gain, the likely mistake, would put 25 % of the samples below -10 dB, and not 9.5 %.
    count = length / rate * doppler_hz
    assert power.mean() == pytest.approx(1, abs=5 * np.sqrt(2 / count))
    for level in (0.01, 0.1, 1, 3):
        share = 1 - np.exp(-level)
        tolerance = 5 * np.sqrt(share * (1 - share) / count)
        assert np.mean(power < level) == pytest.approx(share, abs=tolerance)


def test_real_output_is_the_real_part_of_the_complex_output():
    rate, length = 48_000, 150_000
    x = (tone(400, rate, length) + tone(2700, rate, length)) * np.hanning(length)
    wavfile.write("in.wav", rate, x.real.astype("f4"))
    wanted = expected(x, fading.Channel(rate, "ETU", 3, frequency_offset_hz=-50))
    flags = "--profile ETU --doppler-hz 3 --frequency-offset-hz -50"
    apply(f"in.wav out.wav {flags}")
    apply(f"in.wav out.sigmf-meta {flags}")
    assert error_db(wavfile.read("out.wav")[1], wanted.real) < -80
    assert error_db(read_sigmf("out"), wanted) < -80


def test_noise_has_the_stated_power_and_one_snr_in_real_and_complex_output():
    length = 50_000
    x = tone(1000, 8000, length)
    x.real.astype("f4").tofile("in.rf32")
    for name in ("out.rf32", "out.cf32"):
        apply(f"in.rf32 {name} --samp-rate 8k --static --noise-db -20")
    real, both = np.fromfile("out.rf32", "f4"), np.fromfile("out.cf32", "c8")
    assert error_db(both.real, real) < -100
    tolerance = 5 * np.sqrt(2 / length)
    assert np.mean((real - x.real) ** 2) == pytest.approx(0.01, rel=tolerance)
    # An analytic signal has twice the power of its real part, and so has this noise.
    assert np.mean(abs(both - x) ** 2) == pytest.approx(0.02, rel=tolerance)
    below, above = np.split(abs(np.fft.fftshift(np.fft.fft(both - x))) ** 2, 2)
    assert below.sum() < 0.005 * above.sum()


@pytest.mark.parametrize(("rate", "edge"), [(1000, 5), (8000, 25), (192_000, 25), (1e7, 1000)])
def test_the_image_is_90_db_down_right_to_the_stated_edges(rate, edge):
    assert edge_hz(rate) == edge
    frequencies_hz = [*np.linspace(edge, 2 * edge, 9), rate / 4, rate / 2 - edge]
    x = np.array([tone(each, rate, 40_000) for each in frequencies_hz])
    y = np.hstack(list(analytic(iter([x.real.astype("f4")]), len(x), rate)))
    assert error_db(y[:, 18_000:22_000], x[:, 18_000:22_000]) < -90


@given(st.integers(1, 1500), st.lists(st.integers(0, 1500), max_size=5))
def test_the_analytic_signal_does_not_depend_on_how_the_stream_is_cut(length, cuts):
    x = np.random.default_rng(length).standard_normal((2, length), "f4")
    whole, pieces = (
        np.hstack(list(analytic(iter(np.split(x, sorted(at), axis=1)), 2, 8000)))
        for at in ([], cuts)
    )
    assert np.array_equal(pieces.real, x)
    assert error_db(pieces, whole) < -100
