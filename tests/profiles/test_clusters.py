# SPDX-License-Identifier: GPL-3.0-or-later
import pickle

import numpy as np
import pytest
from gnuradio.fading import ParameterError, profiles
from gnuradio.fading.profiles import Clusters

# The circular mean and spread of (aod, aoa, zod, zoa), worked out apart from the package.
MOMENTS_DEG = {
    "CDL-A": [(-2.0538, -164.4029, 97.2731, 87.6845), (71.0345, 86.5739, 28.3115, 20.8759)],
    "CDL-B": [(-4.9614, 176.6051, 105.6415, 71.7628), (41.9923, 60.1122, 5.9616, 10.3884)],
    "CDL-C": [(-19.6808, 149.8943, 99.331, 73.4974), (37.4036, 71.4535, 4.0665, 10.4182)],
    "CDL-D": [(1.986, 178.2103, 98.0902, 81.5213), (14.3881, 15.6059, 2.4451, 1.5375)],
    "CDL-E": [(2.8297, 179.2618, 99.7955, 80.5313), (12.443, 27.5506, 1.4178, 2.3885)],
}
OWN = {
    "delays_s": [0, 0, 120e-9],
    "powers_db": [0, -10, -6.5],
    "aod_deg": [5, 5, -40],
    "aoa_deg": [-175, -175, 110],
    "zod_deg": [95, 95, 100],
    "zoa_deg": [85, 85, 70],
    "spreads_deg": (5, 11, 3, 7),
    "xpr_db": 8,
    "direct": True,
}
TABLE = """\
Cluster;Delay (ns);Power (dB);AOD [°];AOA [°];ZOD [°];ZOA [°];cASD [°];cASA [°];cZSD [°];cZSA [°];\
XPR (dB);LOS
1;0;0;5;-175;95;85;5;11;3;7;8;Yes

1;0;-10;5;-175;95;85;;;;;;
2;120;-6,5;-40;110;100;70;;;;;;
"""


def overall_k_db(profile):
    powers = 10 ** (profile.powers_db / 10)
    shares = [0 if k is None else 1 / (1 + 10 ** (-k / 10)) for k in profile.k_db]
    direct = powers @ np.where([each == "static" for each in profile.doppler], 1, shares)
    return 10 * np.log10(direct / (powers.sum() - direct))


@pytest.mark.parametrize("name", MOMENTS_DEG)
def test_the_tables_have_the_reference_angles_and_their_tdl_s_paths(name):
    clusters, taps = profiles.get(name, 1e-7), profiles.get(name.replace("C", "T", 1), 1e-7)
    moments = clusters.mean_angles_deg, clusters.angle_spreads_deg
    np.testing.assert_allclose(moments, MOMENTS_DEG[name], atol=6e-5)
    np.testing.assert_allclose(clusters.delays_s, taps.delays_s, rtol=5e-4)
    np.testing.assert_allclose(clusters.powers_db, taps.powers_db, atol=1e-9)
    assert clusters.k_db == taps.k_db
    assert len(clusters.aod_deg) == len(clusters.delays_s)


@pytest.mark.parametrize("family", ["CDL", "TDL"])
@pytest.mark.parametrize(
    ("letter", "k_db", "rows", "stretch"),
    [
        ("D", 5, [0.759747, 0.088947, 0.02625], 0.699309),
        ("E", 15, [0.969347, 0.001635, 0.006864], 1.83587),
    ],
)
def test_with_k_is_the_reference(family, letter, k_db, rows, stretch):
    table = profiles.get(f"{family}-{letter}", 3e-8)
    scaled = table.with_k(k_db)
    first, second = 10 ** (scaled.powers_db[:2] / 10)
    k = 10 ** (scaled.k_db[0] / 10)
    np.testing.assert_allclose([first * k / (1 + k), first / (1 + k), second], rows, atol=1e-6)
    assert scaled.rms_delay_spread_s / 3e-8 == pytest.approx(1)
    if table.name != "TDL-E":  # Its last delay is not CDL-E's.
        np.testing.assert_allclose(scaled.delays_s, table.delays_s * stretch, rtol=1e-5)
    assert type(scaled) is type(table)


@pytest.mark.parametrize(
    "profile",
    [
        profiles.Profile([0, 1e-6, 3e-6], [-3, -9, -5], False, k_db=[3, None, 6]),
        profiles.Profile([0, 1e-6], [0, -3], doppler=["static", "classic"]),
        profiles.Profile([0], [0], k_db=2),
        Clusters(**OWN),
        Clusters(**OWN | {"delays_s": [0, 1e-8, 2e-7]}),
    ],
)
def test_with_k_keeps_the_power_and_the_delay_spread(profile):
    scaled = profile.with_k(-4)
    assert overall_k_db(scaled) == pytest.approx(-4)
    assert np.sum(10 ** (scaled.powers_db / 10)) == pytest.approx(
        np.sum(10 ** (profile.powers_db / 10))
    )
    assert scaled.rms_delay_spread_s * 1e9 == pytest.approx(profile.rms_delay_spread_s * 1e9)


@pytest.mark.parametrize("name", ["TDL-A", "CDL-C"])
def test_with_k_needs_a_direct_ray(name):
    with pytest.raises(ParameterError, match="direct ray"):
        profiles.get(name, 1e-7).with_k(5)


def test_with_angles_wraps_the_difference_and_clips_the_zenith():
    table = profiles.get("CDL-B", 1e-7)
    scaled = table.with_angles((None, 20, None, 175), (None, 30, None, 25))
    assert scaled.angle_spreads_deg[1] == pytest.approx(29.7, abs=0.05)
    (_, aoa, _, zoa), (_, asa, _, zsa) = MOMENTS_DEG["CDL-B"]
    before, after = table.table.rays_deg, scaled.table.rays_deg
    turned = 20 + 30 / asa * ((before[..., 1] - aoa + 180) % 360 - 180)
    np.testing.assert_allclose(after[..., 1], turned, atol=1e-3)
    lowered = np.clip(175 + 25 / zsa * (before[..., 3] - zoa), 0, 180)
    np.testing.assert_allclose(after[..., 3], lowered, atol=1e-3)
    np.testing.assert_array_equal(after[..., ::2], before[..., ::2])
    assert scaled.spreads_deg == pytest.approx((10, 22 * 30 / asa, 3, 7 * 25 / zsa), rel=1e-5)


@pytest.mark.parametrize("suffix", [".yaml", ".csv"])
@pytest.mark.parametrize(
    "clusters",
    [profiles.get("CDL-A", 3e-7), profiles.get("CDL-E", 3e-8).with_k(3), Clusters(**OWN)],
)
def test_saved_clusters_load_as_they_were(tmp_path, clusters, suffix):
    clusters.save(tmp_path / f"own{suffix}")
    assert profiles.load(tmp_path / f"own{suffix}").table == clusters.table


def test_scaled_angles_go_in_yaml_and_pickles(tmp_path):
    scaled = Clusters(**OWN).with_angles((30, 0, None, None)).with_angles(None, (5, 60, 2, None))
    scaled.save(tmp_path / "own.yaml")
    assert profiles.load(tmp_path / "own.yaml").table == scaled.table
    assert pickle.loads(pickle.dumps(scaled)) == scaled != Clusters(**OWN)
    with pytest.raises(ParameterError, match="yaml"):
        scaled.save(tmp_path / "own.csv")


def test_a_table_is_read_as_people_type_it(write):
    assert profiles.load(write(TABLE)).table == Clusters(**OWN).table


def test_angles_with_no_spreads_are_a_plain_profile_and_a_warning(write):
    with pytest.warns(UserWarning, match="also needs c_asd_deg, .*xpr_db"):
        found = profiles.load(
            write("delay_ns,power_db,aod_deg,aoa_deg,zod_deg,zoa_deg\n0,0,1,2,3,4")
        )
    assert type(found) is profiles.Profile


def test_a_column_that_clusters_cannot_use_is_named(write):
    with pytest.warns(UserWarning, match="'k_db' is not read"):
        profiles.load(write(TABLE.replace("Cluster", "k_db")))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("70;;", "70;6;", "line 5.*differs"),
        ("70;;;;;;", "70;;;;;;yes", "line 5.*first row"),
        ("Yes", "maybe", "line 2.*neither"),
        ("100;70", "100;-20", "line 5.*outside 0 to 180"),
        ("110;100", ";100", "line 5.*missing"),
        ("AOD [°]", "AOD", "line 1.*no unit"),
        ("1;0;0;", "1;5;0;", "line 2.*shortest delay"),
    ],
)
def test_a_bad_table_names_its_line(write, old, new, cause):
    with pytest.raises(ValueError, match=cause):
        profiles.load(write(TABLE.replace(old, new)))


@pytest.mark.parametrize(
    "change",
    [
        {"aod_deg": [0, 1]},
        {"zoa_deg": [0, 90, 181]},
        {"spreads_deg": 5},
        {"spreads_deg": (1, 2, 3, -1)},
        {"xpr_db": np.inf},
        {"direct": "yes"},
        {"delays_s": [1e-9, 0, 0]},
    ],
)
def test_a_bad_value_is_named(change):
    with pytest.raises(ParameterError) as caught:
        Clusters(**OWN | change)
    assert caught.value.name in change


def test_one_angle_cannot_be_spread():
    line = Clusters(0, 0, 10, 20, 90, 90, spreads_deg=(0, 0, 0, 0), xpr_db=9)
    assert line.with_angles((50, None, None, None)).aod_deg == pytest.approx(50)
    with pytest.raises(ParameterError, match="same zod"):
        line.with_angles(None, (None, None, 5, None))
