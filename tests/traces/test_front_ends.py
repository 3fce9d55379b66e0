# SPDX-License-Identifier: GPL-3.0-or-later
"""A trace or a condition gives the same samples from a scenario, from flags and from a record."""

import gc
import json
import pickle
import shutil

import numpy as np
import pytest
from gnuradio.fading import Channel, ParameterError, cli, profiles, scenarios
from gnuradio.fading.profiles import Trace
from gnuradio.fading.scenarios import Scenario
from scipy.optimize import least_squares
from support.drives import CARRIER_HZ, drive
from tools.bridge import rig

RATE_HZ = 1e5
SIGNAL = np.exp(1j * np.arange(2000) ** 2 / 3000).astype(np.complex64)


def trace_of(count, rx=1, **options):
    times = np.arange(count) * 0.002
    gains, delays = drive(times, 3, rx)
    delays[count // 2 :, 0] = np.nan
    return Trace(times, gains, delays, carrier_hz=CARRIER_HZ, **options)


def scenario_of(profile, **link):
    return Scenario({"version": 1, "link": {"profile": profile, **link}})


def played(profile, *doppler):
    return Channel(RATE_HZ, profile, *doppler)(SIGNAL)


@pytest.mark.parametrize(
    ("profile", "files"),
    [
        (trace_of(20, rx=2, loop=True), 1),
        (trace_of(500), 2),
        (profiles.get("birth-death"), 1),
        (profiles.hst_sfn(1667), 1),
    ],
    ids=repr,
)
def test_a_saved_scenario_plays_from_another_folder(tmp_path, profile, files):
    scenario = scenario_of(profile)
    (tmp_path / "old").mkdir()
    scenario.save(tmp_path / "old" / "link.yaml")
    folder = shutil.move(tmp_path / "old", tmp_path / "new")
    assert len(list(folder.iterdir())) == files
    assert len(json.dumps(scenario.to_dict())) < 20_000
    for copy in (scenarios.load(folder / "link.yaml"), pickle.loads(pickle.dumps(scenario))):
        assert copy == scenario
        np.testing.assert_array_equal(copy.channel(samp_rate=RATE_HZ)(SIGNAL), played(profile))


def test_a_large_trace_that_has_left_memory_comes_from_its_file_or_its_pickle(tmp_path):
    scenario = scenario_of(trace_of(501))
    scenario.save(tmp_path / "link.yaml")
    data, pickled = scenario.to_dict(), pickle.dumps(scenario)
    del scenario
    gc.collect()
    with pytest.raises(ValueError, match="only in a program's memory"):
        Scenario(data)
    assert scenarios.load(tmp_path / "link.yaml").profile == trace_of(501)
    gc.collect()
    trace_of(502).save(next(tmp_path.glob("*.npz")))
    with pytest.raises(ValueError, match=r"line \d+: .* does not hold the trace"):
        scenarios.load(tmp_path / "link.yaml")
    assert pickle.loads(pickled).profile == trace_of(501)


def test_a_scenario_names_a_file_with_its_keywords(tmp_path):
    trace = trace_of(500, loop=True, normalize=True)
    np.savez(tmp_path / "bare.npz", gains=trace_of(500).gains, delays_s=trace.delays_s)
    text = "version: 1\nlink:\n  doppler: 30\n  profile: {file: bare.npz, %s}\n"
    (file := tmp_path / "link.yaml").write_text(text % "carrier_hz: 3.5G")
    with pytest.raises(ParameterError, match=r"line 4: .*interval_s"):
        scenarios.load(file)
    file.write_text(text % "carrier_hz: 3.5G, interval_s: 2m, loop: yes, normalize: true")
    found = scenarios.load(file).channel(samp_rate=RATE_HZ)(SIGNAL)
    np.testing.assert_array_equal(found, played(trace, 30))


def test_apply_plays_a_file_and_verify_finds_it_in_the_record(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    trace = trace_of(500, rx=2)
    np.savez("bare.npz", gains=trace.gains, delays_s=trace.delays_s)
    SIGNAL.tofile("in.cf32")
    command = "apply in.cf32 out.sigmf-meta --samp-rate 100k --profile bare.npz"
    assert cli.main(command.split()) != 0
    assert "--trace-interval-s" in capsys.readouterr().err
    assert cli.main(f"{command} --trace-interval-s 2m --trace-carrier-hz 3.5G".split()) == 0
    channel = Channel(RATE_HZ, trace)
    expected = np.hstack([channel(SIGNAL), channel.flush()])[:, channel.latency() :]
    found = np.fromfile("out.sigmf-data", np.complex64).reshape(-1, 2).T
    np.testing.assert_allclose(found, expected[:, : SIGNAL.size], atol=1e-5)
    assert (tmp_path / "out.sigmf-meta").stat().st_size < 4000
    gc.collect()
    assert cli.main(["verify", "out.sigmf-meta", "--fades", "100", "--report", "a.html"]) == 0
    assert "Replay" in (tmp_path / "a.html").read_text()


def test_the_bridge_plays_a_trace_both_ways_and_goes_on_past_its_end(tmp_path):
    times = np.linspace(0, 10_000 / rig.RATE, 200)
    trace = Trace(times, *drive(times, 3, rx=2, tx=2), carrier_hz=CARRIER_HZ)
    trace.save(file := tmp_path / "drive.npz")
    sent = {"base": rig.noise(0, 20_000, 2), "ue1": rig.noise(1, 20_000, 2)}
    with rig.Rig(1, 2) as radios:
        bridge = radios.bridge("--profile", str(file), "--log", str(tmp_path / "run.yaml"))
        playing = {name: radios.radio(name).play(x, (1920,)) for name, x in sent.items()}
        heard = {name: radio.heard() for name, radio in playing.items()}
        bridge.expect("the trace of ue1-uplink has ended")
    with pytest.warns(UserWarning, match="has ended"):
        for source, sink in (("base", "ue1"), ("ue1", "base")):
            expected = Channel(rig.RATE, trace, reverse=source != "base")(sent[source])
            assert rig.error_db(heard[sink], expected) < -100
    assert scenarios.load(tmp_path / "run.yaml").profile == trace


def test_bench_times_a_short_trace_while_it_moves(tmp_path, capsys):
    trace_of(20).save(file := tmp_path / "short.npz")
    assert cli.main(f"bench --profile {file} --samp-rate 1M --duration-s 0.1".split()) == 0
    printed = capsys.readouterr()
    assert "short, 1 in and 1 out, moving paths" in printed.out and "ended" not in printed.err


def test_the_names_give_the_functions_defaults():
    assert profiles.get("hst sfn") == profiles.hst_sfn() != profiles.hst_sfn(1667)
    assert scenario_of({"name": "hst-dps", "doppler_hz": "1k"}).profile == profiles.hst_dps(1000)
    with pytest.raises(ParameterError, match="delay_spread_s"):
        profiles.get("HST-DPS", 1e-7)
    with pytest.raises(ParameterError, match="speed_kmh"):
        profiles.hst_sfn(speed_kmh=0)
    with pytest.raises(ParameterError, match="cannot hold the motion"):
        profiles.get("moving-path").save("moving.yaml")


def test_hst_sfn_gives_its_powers_shifts_and_delays_in_the_output():
    """Pulses part the delays, and the turn from pulse to pulse parts the two that share one."""
    rate, period, count = 30.72e6, 2048, 25
    channel = Channel(rate, "HST-SFN")
    taps = np.arange(period)
    pulse = np.exp(-0.5 * ((taps - 20) / 2) ** 2)
    echoes = channel(np.tile(pulse, count)).reshape(count, period)[:, channel.latency() :][:, :250]
    times_s = np.arange(count) * period / rate

    def fit(unknown):
        shifts_hz, delays_us = unknown.reshape(2, 4)
        shapes = np.exp(-0.5 * ((taps[:250, None] - 20 - delays_us * rate / 1e6) / 2) ** 2)
        basis = (np.exp(2j * np.pi * times_s[:, None, None] * shifts_hz) * shapes).reshape(-1, 4)
        gains = np.linalg.lstsq(basis, echoes.ravel(), rcond=None)[0]
        return gains, (basis @ gains - echoes.ravel()).view(float)

    found = least_squares(lambda x: fit(x)[1], [-700, 50, 700, 700, 2.4, 0.52, 2.37, 4.68]).x
    powers_db = 20 * np.log10(abs(fit(found)[0]))
    np.testing.assert_allclose(powers_db, [-13.99, -0.41, -13.99, -19.86], atol=0.03)
    np.testing.assert_allclose(found[:4], [-850.7, 0, 850.7, 865.0], atol=1)
    np.testing.assert_allclose(found[4:], [2.388, 0.500, 2.388, 4.697], atol=0.001)
