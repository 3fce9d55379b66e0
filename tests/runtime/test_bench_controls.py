# SPDX-License-Identifier: GPL-3.0-or-later
"""SNR, output gain, bypass, a padded latency and a fresh seed, measured on output samples."""

import pickle

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, profiles, scenarios
from support.measures import in_calls, run_block, tag
from support.slow_channel import error_db, white

RATE = 1e6
LOUD = profiles.Profile([0, 2e-6, 5e-6], [6, 3, 0], normalize=False)
ON_SAMPLES = profiles.Profile([0, 1e-6, 4e-6], [0, -1, -2])


def still(kind=fading.Channel, **options):
    return kind(RATE, "flat", doppler.Static(), **options)


def scenario(timeline=(), **link):
    link = {"samp_rate": RATE, "profile": "EVA", "doppler": 70} | link
    return scenarios.Scenario({"version": 1, "link": link, "timeline": list(timeline)})


def power(y):
    return np.mean(np.abs(y) ** 2, dtype=float)


def noise_levels_db(channel, count):
    """Each sample's level, from the same noise at 0 dB."""
    silence = np.zeros(count)
    return 20 * np.log10(np.abs(channel(silence) / still(noise_db=0)(silence)))


@pytest.mark.parametrize(
    ("make", "share"),
    [
        (lambda **more: fading.Channel(RATE, "flat", 2e5, **more), 1),
        (lambda **more: fading.Channel(RATE, ON_SAMPLES, 2e5, tx=4, rx=2, **more), 1),
        (lambda **more: fading.Channel(RATE, "flat", 2e5, tx=4, rx=2, reverse=True, **more), 1),
        (lambda **more: fading.Channel(RATE, LOUD, 2e5, output_gain_db=-7, **more), 1),
        (lambda **more: still(snr_bandwidth_hz=RATE / 4, **more), 1 / 4),
    ],
    ids=["1x1", "4x2", "reverse", "unnormalised", "narrow"],
)
def test_the_snr_of_the_output_is_the_one_asked_for(make, share):
    # 2^17 samples hold 26,000 fades, and a quarter of their band 32,768 bins: sigma is 0.03 dB.
    noisy, clean = make(snr_db=12, signal_db=-20, path_loss_db=5), make(path_loss_db=5)
    x = 0.1 * np.exp(2j * np.pi * np.random.default_rng(0).random((clean.num_inputs, 2**17)))
    signal = clean(x)
    spectrum = np.fft.fft(noisy(x) - signal, norm="ortho")
    in_band = share * power(spectrum[:, np.abs(np.fft.fftfreq(2**17)) <= share / 2])
    assert 10 * np.log10(power(signal) / in_band) == pytest.approx(12, abs=0.1)


def test_the_symbol_channels_snr_counts_its_pulse():
    x = np.exp(2j * np.pi * np.random.default_rng(0).random(20_000))
    clean, noisy = (
        run_block(still(fading.symbol_channel, rolloff=1, oversampling=4, snr_db=snr_db), x)[0]
        for snr_db in (None, 12)
    )
    assert 10 * np.log10(power(clean) / power(noisy - clean)) == pytest.approx(12, abs=0.1)


def test_an_snr_goes_by_the_loss_on_its_own_sample_and_then_the_noise_stays():
    link = {"profile": "flat", "snr_db": 10, "path_loss_db": 1}
    channel = scenario([{"at_sample": 300, "path_loss_db": 7}], **link).channel()
    channel.set_snr_db(20, at_sample=400)
    channel.set_snr_db(30, at_sample=600)
    channel.set_path_loss_db(27, at_sample=500, ramp_s=200 / RATE)
    channel.set_noise_db(-3, at_sample=800)
    channel.set_path_loss_db(2)
    channel = pickle.loads(pickle.dumps(channel))
    expected = np.repeat([-11, -27, -47, -3], [400, 200, 200, 100])
    np.testing.assert_allclose(noise_levels_db(channel, 900), expected, atol=1e-4)
    assert channel.settings()["snr_db"] is None


def test_an_snr_ramps_in_db_and_none_is_no_noise():
    channel = still(snr_db=10)
    channel.set_snr_db(30, ramp_s=100 / RATE)
    np.testing.assert_allclose(noise_levels_db(channel, 101), np.linspace(-10, -30, 101), atol=1e-4)
    channel.set_snr_db(None)
    assert not channel(np.zeros(10)).any()


def test_tags_timelines_spec_files_and_setters_agree(tmp_path):
    changes = {100: {"snr_db": 6, "path_loss_db": 3}, 200: {"bypass": True}}
    changes |= {300: {"output_gain_db": -4, "bypass": False, "ramp_s": 1e-4}}
    x, by_setter = white(600), scenario(signal_db=4).channel()
    by_setter.set_snr_db(6, 100)
    by_setter.set_path_loss_db(3, 100)
    by_setter.set_bypass(True, 200)
    by_setter.set_bypass(False, 300, 1e-4)
    by_setter.set_output_gain_db(-4, 300, 1e-4)
    y = by_setter(x)
    tags = {0: [tag(at, "fading_cmd", values) for at, values in changes.items()]}
    assert error_db(run_block(scenario(signal_db=4).block(), x, tags)[0][0], y) < -100
    timeline = [{"at_sample": at, **values} for at, values in changes.items()]
    scripted = scenario(timeline, signal_db=4).channel()
    assert error_db(scripted(x), y) < -100
    scripted.save_spec(tmp_path / "run.spec")
    engine = _native.Engine(_native.load_spec(str(tmp_path / "run.spec")))
    assert error_db(engine.process(x[np.newaxis])[0][0], y) < -100


def test_an_override_of_either_noise_replaces_the_other():
    assert scenario(noise_db=-3).channel(snr_db=9).settings()["noise_db"] == pytest.approx(-9)
    assert scenario(snr_db=3).replace(noise_db=-9) == scenario(noise_db=-9)
    with pytest.raises(ValueError, match="would have no effect"):
        scenario([{"at_s": 0, "noise_db": -3}]).channel(snr_db=9)


def test_output_gain_scales_signal_noise_and_true_channel_from_its_sample():
    x, plain, scaled = white(3000), scenario(snr_db=3).channel(), scenario(snr_db=3).channel()
    scaled.set_output_gain_db(-6, at_sample=501)
    scaled.set_output_gain_db(14, at_sample=1000, ramp_s=1e-3)
    gain = 10 ** (np.interp(np.arange(3000), [500, 501, 1000, 2000], [0, -6, -6, 14]) / 20)
    assert error_db(in_calls(scaled, x, [333]), gain * plain(x)) < -100
    expected = gain[:, None, None, None] * plain.path_gains(0, 3000)
    assert error_db(scaled.path_gains(0, 3000), expected) < -100


@pytest.mark.parametrize(
    "link",
    [
        {"profile": "flat"},
        {"tx": 2, "rx": 3, "frequency_offset_hz": 900, "delay_s": 3.3e-6},
        {"tx": 2, "rx": 3, "reverse": True, "latency": 5000, "threads": 2},
    ],
)
def test_bypass_lands_on_its_sample_and_keeps_latency_loss_noise_and_gain(link):
    given = scenario(path_loss_db=26, output_gain_db=6, noise_db=-40, **link)
    channel, plain = given.channel(), given.channel()
    x = white(channel.num_inputs, 9000)
    channel.set_bypass(True, at_sample=6001)
    channel.set_bypass(False, at_sample=7000, ramp_s=1e-3)
    wired = [each if each < len(x) else 0 for each in range(channel.num_outputs)]
    passed = 0.1 * np.roll(x[wired], channel.latency(), 1) + given.channel()(0 * x)
    share = np.interp(np.arange(9000), [6000, 6001, 7000, 8000], [0, 1, 1, 0])
    assert error_db(in_calls(channel, x, [777]), share * passed + (1 - share) * plain(x)) < -100
    assert np.array_equal(channel.path_gains(6500, 9), plain.path_gains(6500, 9))
    response = channel.frequency_response(6000, 2, [1e5])[:, 0]
    assert error_db(response[0], plain.frequency_response(6000, 1, [1e5])[0, 0]) < -100
    np.testing.assert_allclose(response[1], 0.1 * np.eye(len(x))[wired], atol=1e-7)


def test_channels_padded_to_one_latency_add_up_aligned():
    x = np.exp(0.5j * np.arange(500)) * np.hanning(500)
    between = profiles.Profile([0, 0.5e-6], [0, -200])
    channels = [
        still(latency=64),
        still(latency=64, max_delay_s=1e-6),
        fading.Channel(RATE, between, doppler.Static(), latency=64),
    ]
    assert [each.latency() for each in channels] == [64] * 3
    total = sum(np.append(each(x), each.flush())[:564] for each in channels)
    assert error_db(total, 3 * np.append(np.zeros(64), x)) < -60


def test_a_fresh_seed_is_kept_by_whatever_repeats_the_run(tmp_path):
    x, given = white(200), scenario(seed="none", snr_db=9)
    channel = given.channel()
    assert len({channel.seed, given.channel(seed=None).seed, still(seed=None).seed}) == 3
    given.save(tmp_path / "run.yaml")
    twins = [scenarios.load(tmp_path / "run.yaml").channel(), pickle.loads(pickle.dumps(channel))]
    twins.append(fading.Channel(RATE, "EVA", 70, snr_db=9, seed=channel.seed))
    y = channel(x)
    channel.reset()
    assert all(np.array_equal(twin(x), y) for twin in [*twins, channel])
    assert fading.awgn(0, seed=None).seed != fading.awgn(0, seed=None).seed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"snr_db": 3, "noise_db": -3}, "snr_db must be left out when noise_db is given"),
        ({"snr_bandwidth_hz": 0}, "snr_bandwidth_hz must be above 0"),
        ({"snr_bandwidth_hz": 2e6}, "at most the sample rate"),
        ({"snr_db": -300, "signal_db": 9}, "the noise of snr_db must be"),
        ({"latency": 19}, "latency must be at least 20"),
        ({"bypass": 0.5}, "bypass must be True or False"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(fading.ParameterError, match=message):
        fading.Channel(RATE, "EVA", 70, **options)


@pytest.mark.parametrize(
    ("timeline", "noise_db"),
    [
        ([{"at_s": 0, "path_loss_db": 9}, {"at_sample": 0, "path_loss_db": 20}], -32),
        ([{"at_s": 0, "path_loss_db": 20, "ramp_s": 1e-3}], -15),
        ([{"at_sample": 1, "path_loss_db": 20}], -15),
        ([{"at_s": 0, "snr_db": 5}, {"at_s": 0, "path_loss_db": 20}], -8),
    ],
)
def test_a_links_snr_goes_by_the_loss_at_time_zero(timeline, noise_db):
    channel = scenario(timeline, snr_db=12, path_loss_db=3).channel()
    # The power of 50,000 samples has a deviation of 0.02 dB.
    assert 10 * np.log10(power(channel(np.zeros(50_000)))) == pytest.approx(noise_db, abs=0.1)


def test_a_links_snr_counts_the_first_loss_of_a_trajectory():
    settings = scenarios.load("leo-pass").channel(samp_rate=RATE, snr_db=12).settings()
    assert settings["path_loss_db"] > 9 and settings["snr_db"] == pytest.approx(12)
