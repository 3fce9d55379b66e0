# SPDX-License-Identifier: GPL-3.0-or-later
"""What verify makes of shadowing, double Rayleigh fading and lists of profiles."""

import pytest
from gnuradio import fading
from gnuradio.fading import analysis, doppler, profiles
from gnuradio.fading._link import link, shadowing

ENDS = doppler.Jakes(100), doppler.Jakes(40)
DOUBLE = doppler.DoubleRayleigh(*ENDS)
SHADOWING = ("Shadowing median", "Shadowing deviation", "Shadowing correlation")


def verdicts(*arguments, **options):
    result = analysis.verify(*arguments, **options)
    return {name: row.verdict for name, row in result.rows.items()} | {"all": result.passed}


def test_shadowing_has_rows_of_its_own():
    channel = fading.Channel(1e4, "flat", 50, shadowing_db=8, shadowing_time_s=30, snr_db=9)
    found = verdicts(channel, fades=1000)
    assert found["all"]
    assert {found[name] for name in (*SHADOWING, "Envelope", "Noise power")} == {"pass"}


@pytest.mark.parametrize(
    ("wrong", "row"), [({"shadowing_db": 1.2}, 1), ({"shadowing_time_s": 1.5}, 2)]
)
def test_wrong_shadowing_fails(wrong, row, monkeypatch):
    def altered(options, *rest):
        scaled = {name: factor * getattr(options, name) for name, factor in wrong.items()}
        return shadowing.shadowing(type(options)(**options.as_dict() | scaled), *rest)

    monkeypatch.setattr(link, "shadowing", altered)
    channel = fading.Channel(1e3, "flat", doppler.Static(), shadowing_db=6, shadowing_time_s=0.1)
    assert verdicts(channel)[SHADOWING[row]] == "fail"


def test_a_block_is_not_measured_against_shadowing():
    with pytest.raises(fading.ParameterError, match="cannot be turned off"):
        analysis.verify(fading.Channel(1e4, "flat", 50, shadowing_db=8), lambda x: x)


def test_double_rayleigh_is_told_from_rayleigh_of_the_same_spectrum():
    double, single = (
        fading.Channel(2e3, "flat", d) for d in (DOUBLE, doppler.MobileToMobile(*ENDS))
    )
    found = verdicts(double, fades=2000)
    assert found["all"] and found["Envelope"] == found["Crossing rate"] == "pass"
    for described, other in (double, single), (single, double):
        found = verdicts(described, other, fades=2000)
        assert found["Envelope"] == found["Crossing rate"] == "fail"


def test_the_envelope_of_several_double_rayleigh_paths_is_not_judged():
    result = analysis.verify(fading.Channel(1e6, "EPA", DOUBLE, rx=2), fades=1000)
    assert result.passed
    assert result.rows["Envelope"].verdict == "skip"


def test_a_list_is_checked_as_the_profile_that_plays():
    two = profiles.Profile([0, 5e-3], [0, 0])
    channel = fading.Channel(2e3, ["flat", two], [80, 20])
    channel.set_profile(1)
    channel.set_doppler_hz(160)
    result = analysis.verify(channel, fades=2000)
    assert result.passed and result.rows["Delay profile"].verdict == "pass"
    assert result.rows["Doppler spread"].expected == pytest.approx(40 / 2**0.5, rel=0.01)
    assert "the others are not checked" in str(result)
    assert not analysis.verify(channel, fading.Channel(2e3, "flat", 40), fades=2000)
