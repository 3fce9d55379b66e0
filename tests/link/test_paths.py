# SPDX-License-Identifier: GPL-3.0-or-later
"""How a channel's Doppler and direct-ray arguments combine with a profile's own."""

import math

import pytest
from gnuradio.fading import profiles
from gnuradio.fading._link.paths import PathModel, resolve
from gnuradio.fading.doppler import Flat, Jakes, MobileToMobile, Static

UNSORTED = profiles.Profile([1e-6, 0], [0, 10], False, doppler=["flat", "classic"])


def paths(profile, doppler, k_db=None, los_doppler_hz=None):
    return resolve(profile, doppler, k_db, los_doppler_hz)[1]


def test_hz_scales_each_paths_shape_and_k_goes_to_the_earliest():
    assert paths(UNSORTED, 70, k_db=3) == (
        PathModel(1e-6, 1, Flat(70), None, 0, None),
        PathModel(0, 10, Jakes(70), 3, 0, 0),
    )


def test_an_object_replaces_the_shape_and_a_list_may_mix_both():
    assert [path.doppler for path in paths(UNSORTED, Jakes(5))] == [Jakes(5)] * 2
    assert [path.doppler for path in paths(UNSORTED, [9, Static(2)])] == [Flat(9), Static(2)]


def test_a_static_shape_stays_static_beside_scaled_and_fixed_paths():
    for second, given in (("flat", 9), (Flat(9), None)):
        profile = profiles.Profile([0, 1e-6], [0, 0], doppler=["static", second])
        assert [path.doppler for path in paths(profile, given)] == [Static(), Flat(9)]


@pytest.mark.parametrize(
    ("doppler", "options", "ray"),
    [
        (100, {}, (8.2556, 70, 0.7)),
        (0, {}, (8.2556, 0, 0.7)),
        (MobileToMobile(Jakes(60), Jakes(40)), {}, (8.2556, 70, 0.7)),
        (100, {"k_db": 0}, (0, 70, 0.7)),
        (100, {"los_doppler_hz": 0}, (8.2556, 0, None)),
        (100, {"k_db": -3, "los_doppler_hz": -250}, (-3, -250, None)),
        (Static(), {}, (None, 0, None)),
    ],
)
def test_k_and_the_rays_shift_each_default_to_the_profiles_own(doppler, options, ray):
    first = paths("COST207-RA4", doppler, **options)[0]
    found = (first.k_db, first.los_doppler_hz, first.los_doppler_ratio)
    assert found == pytest.approx(ray, abs=1e-4)
    assert first.power == pytest.approx(1 / (1 + 10**-0.2 + 0.1 + 0.01))


def test_rays_on_later_paths_follow_their_own_doppler():
    profile = profiles.Profile([0, 1e-6], [0, 0], k_db=[1, 2], los_doppler_ratio=[1, -0.5])
    found = paths(profile, [10, 40], k_db=9, los_doppler_hz=3)
    assert [(path.k_db, path.los_doppler_hz) for path in found] == [(9, 3), (2, -20)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1e-6], 70), "profile must be a name"),
        (("TDL-A", 70), "delay_spread_s must be given"),
        (("EVA", None), "doppler must be given for the EVA profile"),
        (("CCIR-Poor", 0), "CCIR-Poor profile fixes each path's own Doppler"),
        (("SUI-1", Static()), "SUI-1 profile fixes"),
        (("EVA", -1), "doppler must be a finite number of Hz, at least 0, .* got -1"),
        (("EVA", math.nan), "doppler must be .* got nan"),
        (("EVA", "70"), "doppler must be .* got '70'"),
        (("EVA", [70, 5]), r"doppler must be .* \(9, not 2\)"),
        ((UNSORTED, [70, None]), r"doppler\[1\] must be"),
        (("EVA", 70, math.nan), "k_db must be a finite"),
        (("EVA", Static(), 3), "k_db must be left out when the earliest path is static"),
        (("Highway-LOS", None, 3), "k_db must be left out"),
        (("EVA", 70, None, 0), "los_doppler_hz must be left out .* no direct ray"),
        (("COST207-RA4", Static(), None, 5), r"los_doppler_hz .*a shift of its own"),
        (("EVA", 70, 3, math.inf), "los_doppler_hz must be a finite"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        paths(*arguments)
