# SPDX-License-Identifier: GPL-3.0-or-later
"""Each example compiles, runs under Qt, and shows what its note says."""

import time
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, fading
from scipy import signal, special
from support import sdr

EXAMPLES = Path(__file__).parents[2] / "examples"
LIGHT_M_S = 299_792_458


@pytest.fixture
def watch(application, platform, generate):
    """Runs an example with its sliders set, and returns the first items of some blocks' outputs."""

    def outputs(name, count, *taps, once_running=lambda top: None, **sliders):
        top = generate(platform.make_flow_graph(str(EXAMPLES / f"{name}.grc")))
        for slider, value in sliders.items():
            getattr(top, f"set_{slider}")(value)
        if hasattr(top, "throttle"):
            top.throttle.set_sample_rate(4e6)
        sinks = []
        for block_id, port, dtype, width in taps:
            make = blocks.vector_sink_c if dtype is complex else blocks.vector_sink_f
            sinks.append((make(width), width))
            top.connect((getattr(top, block_id), port), sinks[-1][0])
        top.start()
        try:
            once_running(top)
            deadline = time.monotonic() + 60
            while min(sink.nitems_read(0) for sink, _ in sinks) < count:
                assert time.monotonic() < deadline, f"{name} stalled"
                application.processEvents()
                time.sleep(0.01)
        finally:
            top.stop()
            top.wait()
        return [np.array(sink.data()[: count * width]) for sink, width in sinks]

    return outputs


def doppler_moments_hz(samples, samp_rate):
    frequencies, power = signal.welch(samples, samp_rate, nperseg=1024, return_onesided=False)
    mean = np.average(frequencies, weights=power)
    return mean, np.sqrt(np.average((frequencies - mean) ** 2, weights=power))


def test_every_example_has_a_test():
    assert all(f"test_{path.stem}" in globals() for path in EXAMPLES.glob("*.grc"))


def test_faded_tone(watch):
    (tone,) = watch("faded_tone", 200_000, ("channel", 0, complex, 1), speed_kmh=150)
    largest_hz = 150 / 3.6 * 2.4e9 / LIGHT_M_S
    expected_hz = largest_hz * special.i1(2) / special.i0(2) * np.cos(np.pi / 4)
    # Over 25,000 fades, the mean shift scatters by under 1 % of the 170 Hz spread.
    assert doppler_moments_hz(tone, 2000)[0] == pytest.approx(expected_hz, abs=8)


def test_conformance(watch):
    def ready(top):
        assert (top.channel.profile.name, top.channel.settings()["doppler_hz"]) == (
            "TDLC300-100",
            100,
        )
        deadline = time.monotonic() + 30
        while top.view.qwidget().channel is not top.channel:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    taps = ("layer_0", 0, complex, 1), ("channel", 0, complex, 1)
    sent, heard = watch("conformance", 50_000, *taps, once_running=ready, snr_db=20, bypass=True)
    assert np.var(sent) == pytest.approx(1, rel=0.01)
    # Two inputs of unit power are 20 dB over the noise in 624 of the 1024 carriers.
    assert np.var(heard[20:] - sent[:-20]) == pytest.approx(0.02 * 1024 / 624, rel=0.025)


def test_two_vehicles(watch):
    (tone,) = watch("two_vehicles", 200_000, ("channel", 0, complex, 1), speed_kmh=150)
    ends_hz = np.array([150, 75]) / 3.6 * 5.9e9 / LIGHT_M_S
    noise_power = 0.01
    variance = (np.sum(ends_hz**2) / 2 + noise_power * 6000**2 / 12) / (1 + noise_power)
    # Over 30,000 fades, the spread scatters by under 0.5 %.
    assert doppler_moments_hz(tone, 6000)[1] == pytest.approx(np.sqrt(variance), rel=0.02)


def test_beam_sweep(watch):
    (power,) = watch("beam_sweep", 300, ("sweeps", 0, float, 256), doppler_hz=200)
    mean = power.reshape(-1, 256).mean(axis=0)
    # Eight antennas multiply the direct ray's 89 % by eight. The cluster around it is 13 dB down
    # and all but shares its shift, so in this run the peak scatters by 0.6 dB and half a degree.
    assert np.linspace(-90, 90, 256)[mean.argmax()] == pytest.approx(-20, abs=3)
    assert 10 * np.log10(mean.max()) == pytest.approx(8.7, abs=3)


def test_hf_link(watch):
    (audio,) = watch("hf_link", 256 * 3000, ("audio", 0, float, 1), spread_hz=4, noise_db=-70)
    power = np.abs(np.fft.rfft(audio.reshape(-1, 256))[:, 16:80]) ** 2

    def likeness(bins):
        return np.corrcoef(power[:, bins:].ravel(), power[:, :-bins].ravel())[0, 1]

    # Two equal paths 2 ms apart: tones fade together 500 Hz apart, and not at all at 250 Hz.
    # The run holds about 600 independent fades, so the second scatters by about 0.05.
    assert likeness(16) > 0.9
    assert abs(likeness(8)) < 0.25


def test_hf_link_starts_at_the_spread_of_its_profile(application, platform, generate):
    top = generate(platform.make_flow_graph(str(EXAMPLES / "hf_link.grc")))
    assert (
        top.channel.settings()
        == fading.Channel(8000, "CCIR-Poor", noise_db=top.noise_db).settings()
    )


def test_ofdm_link(watch):
    def median_error(**sliders):
        taps = ("qpsk", 0, complex, 1), ("serializer", 0, complex, 1)
        sent, received = watch("ofdm_link", 40_000, *taps, snr_db=50, **sliders)
        return np.median(np.abs(received - sent))

    assert median_error(speed_kmh=0) < 0.03
    assert median_error(speed_kmh=250) > 0.1


@pytest.mark.parametrize(("branches", "theory"), [(1, 0.0642), (2, 0.0118), (4, 5.07e-4)])
def test_receive_diversity(watch, branches, theory):
    taps = ("count", 0, float, 1), ("theory", 0, float, 1)
    errors, shown = watch("receive_diversity", 400, *taps, branches=branches)
    np.testing.assert_allclose(shown, theory, rtol=0.005)
    # Each count spans 20 fades, so the counts are nearly independent.
    rates = errors / 2000
    assert abs(rates.mean() - theory) < 5 * rates.std() / np.sqrt(rates.size)


def test_mimo_2x2(watch):
    taps = [(f"{name}_{i}", 0, complex, 1) for name in ("qpsk", "payload") for i in range(2)]
    streams = np.array(watch("mimo_2x2", 50_000, *taps, snr_db=50))
    assert np.median(np.abs(streams[2:] - streams[:2]), axis=1).max() < 0.03
    assert np.median(np.abs(streams[0] - streams[1])) > 1


def test_direction_finding(watch):
    for scans in watch("direction_finding", 30, ("scan", 0, float, 256), ("scan", 1, float, 256)):
        peak = np.argmax(scans.reshape(-1, 256).mean(axis=0))
        assert np.linspace(-90, 90, 256)[peak] == pytest.approx(20, abs=1)


def test_live_response(watch):
    taps = ("measured", 0, float, 256), ("truth", 0, float, 256)
    shown = watch("live_response", 5, *taps, doppler_hz=5)
    measured, truth = 10 ** (np.reshape(shown, (2, 5, 256))[:, :, 13:-13] / 20)
    # The noise has an amplitude of -35 dB, of which half the power lies along the signal.
    assert np.std(measured - truth) == pytest.approx(10 ** (-35 / 20) / np.sqrt(2), rel=0.15)
    assert np.std(truth[0] - truth[-1]) > 0.1


def test_the_check_box_of_live_response_sets_the_path_loss(watch):
    def tick(top):
        top.obstacle.chkBox.click()
        deadline = time.monotonic() + 30
        while top.channel.settings()["path_loss_db"] == 0 and time.monotonic() < deadline:
            time.sleep(0.01)
        assert top.channel.settings()["path_loss_db"] == 15

    watch("live_response", 1, ("truth", 0, float, 256), once_running=tick)


def test_ideal_equalizer(watch):
    taps = [("qpsk", 0, complex, 1), *(("equalizer", port, complex, 1) for port in (0, 1))]
    sent, received, equalized = watch("ideal_equalizer", 80_000, *taps, snr_db=60)
    # Leakage between carriers at 10 Hz is 44 dB down, which is 0.007.
    assert np.median(np.abs(equalized - sent)) < 0.015
    assert np.median(np.abs(received - sent)) > 0.5


def test_python_block(watch):
    taps = ("qpsk", 0, complex, 1), ("channel", 0, complex, 1), ("channel", 1, complex, 1)
    sent, faded, gain = watch("python_block", 100_000, *taps, doppler_hz=100, snr_db=40)
    assert np.var(faded - gain * sent) == pytest.approx(1e-4, rel=0.02)
    # Over 200 fades, the rms shift scatters by about 3 %.
    shift_hz = np.std(np.diff(gain)) / np.std(gain) * 50e3 / (2 * np.pi)
    assert shift_hz == pytest.approx(100 / np.sqrt(2), rel=0.15)


def test_handover(watch):
    (y,) = watch("handover", 96_000, ("cells", 0, complex, 1))
    net = fading.network.load("handover", samp_rate=48e3)
    frequencies, power = signal.welch(y, 48e3, return_onesided=False, detrend=False)
    for cell, hz in ("west", -8000), ("east", 8000):
        true = np.mean(abs(net.link(cell, "car").frequency_response(0, 16_000, [hz], 6)) ** 2)
        found = power[abs(frequencies - hz) < 1000].sum() * 48e3 / 256
        assert 10 * np.log10(found / true) == pytest.approx(0, abs=0.5)


def test_train_scenario(watch):
    (tone,) = watch("train_scenario", 57_600, ("channel", 0, complex, 1))
    shift_hz = np.angle(tone[1:] / tone[:-1]) * 8000 / (2 * np.pi)
    ahead_m = np.abs((np.arange(len(shift_hz)) + 0.5) / 8000 * 300 / 3.6 - 300) - 150
    np.testing.assert_allclose(shift_hz, 750 * ahead_m / np.hypot(2, ahead_m), atol=7.5)


@pytest.fixture
def radios(watch, monkeypatch):
    """Runs an example between mock radios."""

    def source_and_sink(driver):
        sdr.stand_in_for(driver, monkeypatch)
        tops, sliders = [], {"rx_gain": 11, "tx_gain": 22, "path_loss_db": 18, "noise_db": -100}
        watch(
            f"{driver}_link",
            150_000,
            ("channel", 0, complex, 1),
            once_running=tops.append,
            **sliders,
        )
        (top,) = tops
        twin = fading.Channel(3.84e6, "EVA", 70, path_loss_db=18, seed=zlib.crc32(b"channel"))
        sent = top.sink.samples.data()[:100_000]
        np.testing.assert_allclose(sent, twin(np.full(100_000, 0.5)), atol=1e-4)
        return top.source.calls, top.sink.calls

    return source_and_sink


def test_uhd_link(radios):
    for calls, hertz, gain_db in zip(radios("uhd"), (2.41e9, 2.47e9), (11, 22), strict=True):
        assert calls["set_samp_rate"] == (3.84e6,)
        assert calls["set_center_freq"] == ((hertz, 3.84e6), 0)
        assert calls["set_gain"] == (gain_db, 0)


def test_soapy_link(radios):
    for calls, hertz, gain_db in zip(radios("soapy"), (2.41e9, 2.47e9), (11, 22), strict=True):
        assert calls["set_sample_rate"] == (0, 3.84e6)
        assert calls["set_frequency"] == (0, hertz)
        assert calls["set_gain"] == (0, gain_db)
