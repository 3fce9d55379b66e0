# SPDX-License-Identifier: GPL-3.0-or-later
"""Names with a Doppler and a correlation, spreads beside a name, and static paths in phase."""

import pickle
import re
import warnings

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import doppler, profiles, scenarios
from support.slow_channel import white

RATE = 7.68e6


def samples(channel):
    return channel(white(channel.num_inputs, 200))


def scenario(**link):
    return scenarios.Scenario({"version": 1, "link": {"samp_rate": RATE} | link})


@pytest.mark.parametrize(
    ("name", "base", "hz", "level"),
    [
        ("EVA70", "EVA", 70, None),
        ("eva70", "EVA", 70, None),
        ("EPA 5Hz", "EPA", 5, None),
        ("ETU-300 Hz, high", "ETU", 300, "high"),
        ("TDLA30-10", "TDLA30", 10, None),
        ("TDL-C300_100", "TDLC300", 100, None),
        ("TDLD30-7.5", "TDLD30", 7.5, None),
        ("TDLB100-400-Low", "TDLB100", 400, "low"),
        ("TDLA30-10 ULA Medium A", "TDLA30", 10, "medium-A"),
        ("TDLA30-10, cross-polarised medium", "TDLA30", 10, "xp-medium"),
        ("EVA5 High X-Pol", "EVA", 5, "xp-high"),
        ("EVA5 XPL High", "EVA", 5, "xp-high"),
        ("NTN-TDLA100-200 XP High", "NTN-TDLA100", 200, "xp-high"),
    ],
)
def test_a_name_is_its_profile_doppler_and_correlation(name, base, hz, level):
    ends = {"tx": 2, "rx": 2}
    expected = samples(fading.Channel(RATE, base, hz, correlation=level, **ends))
    stored = pickle.loads(pickle.dumps(scenario(profile=profiles.get(name), **ends)))
    for channel in (
        fading.Channel(RATE, name, **ends),
        fading.Channel(RATE, name, hz, correlation=level, **ends),
        scenario(profile=name, **ends).channel(),
        stored.channel(),
    ):
        assert np.array_equal(samples(channel), expected)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("EVA70", {"doppler": 5}, "doppler must be 70 Hz, as EVA70 says"),
        ("EVA70", {"doppler": doppler.Flat(70)}, "doppler must be 70 Hz"),
        ("EVA70-Low", {"correlation": "high"}, "correlation must be low, as in EVA70 low"),
        ("EVA70-Low", {"tx": np.eye(2)}, "tx must be a count"),
        ("TDLC3000", {}, "Nearest: TDLC300"),
        ("TDLA30-10 2x2 XP Medium", {}, "Only a correlation can follow TDLA30 and its Doppler"),
        ("EVA70, medium, 12 dB SNR", {}, "give the antennas and the SNR apart"),
        ("AWGN", {}, "use the profile flat with a static Doppler"),
        ("EVA70km", {}, "Nearest: EVA"),
        ("GSM-TU6-1 50", {}, "Nearest"),
        ("EVA", {"doppler": 5, "delay_spread_s": 1e-7}, "delay_spread_s must be left out"),
        (profiles.get("TDL-A", 1e-7), {"doppler": 5, "delay_spread_s": 1e-7}, "left out unless"),
    ],
)
def test_contradictions_and_near_names_are_refused(name, options, message):
    for make in (lambda **link: fading.Channel(RATE, **link), scenario):
        with pytest.raises(fading.ParameterError, match=message):
            make(profile=name, **options)


def test_a_spread_goes_beside_a_scalable_name():
    expected = samples(fading.Channel(RATE, profiles.get("TDL-C", 3e-7), 70))
    other = scenario(profile={"name": "TDL-C", "delay_spread_s": 1e-8}, doppler=70)
    for channel in (
        fading.Channel(RATE, "TDL-C", 70, delay_spread_s=3e-7),
        scenario(profile="TDL-C", doppler=70, delay_spread_s="300n").channel(),
        other.channel(delay_spread_s=3e-7),
        other.replace(delay_spread_s=3e-7).channel(),
    ):
        assert np.array_equal(samples(channel), expected)


def test_static_paths_in_phase_warn_once_with_the_gain_that_a_tone_gets():
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        channel = scenario(profile="EVA", doppler="static").channel()
        channel.reset()
        fading.Channel(RATE, "flat", doppler.Static())
        for phases_deg in (0, "random"):
            phased = profiles.Profile([0, 1e-6], [0, 0], phases_deg=phases_deg)
            fading.Channel(RATE, phased, doppler.Static())
    (text,) = (str(each.message) for each in said)
    stated_db = float(re.search(r"gains (\S+) dB.*phases_deg", text)[1])
    assert 20 * np.log10(abs(channel(np.ones(200))[-1])) == pytest.approx(stated_db, abs=0.06)


@pytest.mark.parametrize("ending", ["yaml", "csv"])
def test_saving_says_that_a_names_correlation_is_left_out(ending, tmp_path):
    with pytest.warns(UserWarning, match="give the channel correlation xp-high"):
        profiles.get("EVA70 XP High").save(tmp_path / f"p.{ending}")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        profiles.get("EVA70").save(tmp_path / f"p.{ending}")


@pytest.mark.parametrize(("text", "is_on"), [("1", True), ("0", False), ("On", True)])
def test_a_scenario_takes_the_switches_that_a_command_does(text, is_on):
    assert scenario(profile="EVA70", bypass=text).channel().settings()["bypass"] is is_on
