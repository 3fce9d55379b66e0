# SPDX-License-Identifier: GPL-3.0-or-later
"""Places and routes give a link its level, its delay and its Doppler."""

import numpy as np
import pytest
from gnuradio.fading import doppler, pathloss, profiles
from gnuradio.fading.network import Network, Node
from scipy import special
from support.measures import autocorrelation, power_outside_db
from support.slow_channel import error_db

LIGHT_M_S, CARRIER_HZ = 299_792_458, 2.4e9
WAVELENGTH_M = LIGHT_M_S / CARRIER_HZ


def pair(samp_rate, a, b, **link):
    return Network(samp_rate, {"a": a, "b": b}, **{"carrier_hz": CARRIER_HZ} | link)


def range_m(net, times_s):
    ends = [node.position_at(times_s) for node in net.nodes.values()]
    return np.linalg.norm(ends[0] - ends[1], axis=-1)


@pytest.mark.parametrize(("speed_m_s", "offset_m"), [(30, 10), (140, 0.5), (7500, 3e5)])
def test_a_drive_past_has_the_level_delay_and_shift_of_free_space(speed_m_s, offset_m):
    rate, half_s = 2e6, 6 * offset_m / speed_m_s
    route = [(0, -6 * offset_m, offset_m, 2), (2 * half_s, 6 * offset_m, offset_m, 2)]
    net = pair(rate, Node((0, 0, 2)), Node(route=route))
    settled, count, cycles = 14_000, 64, np.array([-0.2, 0.2])
    tones = np.exp(2j * np.pi * np.outer(cycles, np.arange(settled + count)))
    for share in 0.1, 0.8, 0.97, 1, 1.02, 1.3, 1.9:
        start, heard = round(share * half_s * rate) - settled, []
        for tone in tones:
            net.reset()
            net.skip(max(start, 0))
            heard.append(net({"a": tone})["b"][settled:] / tone[settled:])
        times_s = (max(start, 0) + settled + np.arange(count)) / rate
        distance_m = range_m(net, times_s)
        level_db = 20 * np.log10(abs(np.array(heard)) * 4 * np.pi * distance_m / WAVELENGTH_M)
        assert abs(level_db).max() < 0.05

        delay = net.latency() + distance_m / LIGHT_M_S * rate
        missed = np.angle(heard[0] / heard[1] * np.exp(-0.8j * np.pi * delay)) / (0.8 * np.pi)
        assert abs(missed).max() < 0.01
        # The two tones' own phases cancel, and leave twice the carrier's.
        shift_hz = np.diff(np.unwrap(np.angle(heard[0] * heard[1]))).mean() * rate / (4 * np.pi)
        true_hz = -np.diff(distance_m).mean() * rate / WAVELENGTH_M
        assert abs(shift_hz - true_hz) < 1e-3 * speed_m_s / WAVELENGTH_M


def test_the_gain_of_a_ray_is_the_carriers_turn_over_the_whole_route():
    route = [(0.5, -20, 3, 1), (2.0137, 15, 3, 1), (3, 15, 3, 1), (4.2, 15, -30, 9)]
    net = pair(1e5, Node(route=[(0, 0, 0, 5), (3.3, 4, -9, 5)]), Node(route=route))
    distance_m = range_m(net, np.arange(5000) * 101 / 1e5)
    true = WAVELENGTH_M / (4 * np.pi * distance_m) * np.exp(-2j * np.pi * distance_m / WAVELENGTH_M)
    link = net.link("b", "a")
    assert abs(link.path_gains(0, 5000, 101).ravel() / true - 1).max() < 2e-3
    np.testing.assert_allclose(link.path_delays(0, 5000, 101)[:, 0], distance_m / LIGHT_M_S, 1e-5)


def test_a_route_is_smooth():
    net = pair(1e5, Node((0, 0, 2)), Node(route=[(0, -30, 5, 2), (2, 30, 5, 2)]))
    y = net({"a": np.ones(190_000)})["b"][1000:]
    assert power_outside_db(y, 1.5 * 30 / WAVELENGTH_M / 1e5) < -70


def test_still_nodes_have_the_same_ray_and_a_covariance():
    net = pair(
        1e6, Node((0, 0, 25), tx_gain_db=20), Node((300, 400, 25), rx_gain_db=3), path_loss_db=5
    )
    link = net.link("a", "b")
    true = (
        10 ** (18 / 20) * WAVELENGTH_M / (4 * np.pi * 500) * np.exp(-1000j * np.pi / WAVELENGTH_M)
    )
    np.testing.assert_allclose(link.path_gains(10**9, 1).ravel(), true, 1e-5)
    np.testing.assert_allclose(link.path_delays(0, 1), 500 / LIGHT_M_S)
    np.testing.assert_allclose(link.covariance().ravel(), abs(true) ** 2, 1e-6)
    assert link.mean_gain_db() == pytest.approx(20 * np.log10(abs(true)))


def test_the_nulls_of_two_rays_fall_where_the_paths_differ_by_whole_wavelengths():
    rate, speed_m_s, high, low = 1e4, 20, 10, 1.5
    route = [(0, 30, 0, low), (15, 330, 0, low)]
    net = pair(rate, Node((0, 0, high)), Node(route=route), path_loss="two-ray")
    y = net({"a": np.ones(150_000)})["b"]
    ground_m = 30 + speed_m_s * np.arange(150_000) / rate
    straight, bounced = np.hypot(ground_m, high - low), np.hypot(ground_m, high + low)
    true = sum(
        s * np.exp(-2j * np.pi * d / WAVELENGTH_M) / d for s, d in [(1, straight), (-1, bounced)]
    )
    assert error_db(y[100:], WAVELENGTH_M / (4 * np.pi) * true[100:]) < -60
    for turns in range(1, 7):
        excess = turns * WAVELENGTH_M
        null_m = np.sqrt((2 * high * low / excess - excess / 2) ** 2 - (high - low) ** 2)
        near = abs(ground_m - null_m) < 2
        assert ground_m[near][abs(y[near]).argmin()] == pytest.approx(null_m, abs=0.02)


# ns-3's test values at 5 GHz, as (base station's height, {ground distance: (LOS, NLOS)}).
TR_38901 = {
    "rma": (35, {100: (87.30, 95.77), 1000: (108.56, 133.52)}),
    "uma": (25, {100: (86.24, 106.14), 1000: (109.73, 144.76)}),
    "umi": (10, {100: (88.41, 107.94), 1000: (119.31, 143.19)}),
    "inh": (3, {100: (80.98, 111.31)}),
}


@pytest.mark.parametrize("scenario", TR_38901)
@pytest.mark.parametrize("sight", ["los", "nlos"])
def test_the_losses_of_tr_38901(scenario, sight):
    name, (height_m, losses) = f"{scenario}-{sight}", TR_38901[scenario]
    for ground_m, both_db in losses.items():
        true_db = pytest.approx(both_db[sight == "nlos"], abs=0.02)
        assert pathloss.get(name).loss_db(ground_m, 5e9) == true_db
        ends = Node((ground_m, 0, 1.5)), Node((0, 0, height_m))
        net = pair(1e6, *ends, carrier_hz=5e9, path_loss=name, shadowing_db=0)
        assert -20 * np.log10(abs(net({"a": np.ones(200)})["b"][-1])) == true_db


def test_losses_beyond_a_breakpoint_grow_by_40_db_a_decade():
    for model in pathloss.RMa(True), pathloss.TwoRay():
        losses_db = model.loss_db([4000, 8000], 0.7e9)
        assert np.diff(losses_db) == pytest.approx(40 * np.log10(2), abs=0.02)
    assert pathloss.TwoRay().loss_db(1e5, 1e9, (2, 10)) == pytest.approx(
        200 - 20 * np.log10(20), abs=0.01
    )
    assert pathloss.LogDistance(3.5, 60, at_m=10).loss_db(1000, 1e9) == pytest.approx(130)


def test_a_models_range_is_warned_of_once():
    nodes = {name: Node((3 * i, 0, 1.5 + 20 * (i == 0))) for i, name in enumerate("abcd")}
    with pytest.warns(
        UserWarning, match="UMa path loss holds for a ground distance from 10"
    ) as caught:
        Network(1e6, nodes, carrier_hz=2e9, path_loss="uma-los")
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="closer than that"):
        net = pair(1e5, Node((0, 0, 1)), Node(route=[(0, -1, 0, 1), (1, 1, 0, 1)]))
    assert 0.5 < abs(net({"a": np.ones(100_000)})["b"]).max() < 1.1


def test_shadowing_is_the_models_own_and_follows_the_distance_travelled():
    def shadow_db(route, count, step):
        ends = Node((0, 0, 10)), Node(route=route)
        gains = [
            pair(1e4, *ends, carrier_hz=6e8, path_loss="umi-nlos", **own)
            .link("a", "b")
            .path_gains(0, count, step)
            for own in ({}, {"shadowing_db": 0})
        ]
        return 20 * np.log10(abs(gains[0] / gains[1]).ravel())

    corners = [(50, -2000), (50, 2000)] * 5
    found = shadow_db([(40 * i, x, y, 1.5) for i, (x, y) in enumerate(corners)], 36_000, 100)
    # 36 km hold 1385 stretches of twice the correlation distance; this allows four deviations.
    assert found.std() == pytest.approx(7.82, rel=4 / (2 * 1385) ** 0.5)
    assert np.corrcoef(found[13:], found[:-13])[0, 1] == pytest.approx(
        1 / np.e, abs=4 / 1385**0.5 * 0.6
    )

    halting = shadow_db(
        [(0, 50, -2000, 1.5), (1, 50, -1950, 1.5), (2, 50, -1950, 1.5), (3, 50, -1900, 1.5)],
        150,
        200,
    )
    np.testing.assert_allclose(halting, [*found[:50], *[found[50]] * 50, *found[50:100]], atol=0.02)


@pytest.mark.parametrize("speeds_m_s", [(0, 20), (20, 0), (15, 5)])
def test_the_scattered_paths_follow_both_speeds(speeds_m_s):
    ends = [
        Node(route=[(0, 0, 9 * i, 2), (500, 500 * v, 9 * i, 2)]) for i, v in enumerate(speeds_m_s)
    ]
    net = pair(4000, *ends, profile="flat", path_loss="none")
    gains = net({"a": np.ones(800_000)})["b"]
    radians = 2 * np.pi * np.arange(60) / 4000 / WAVELENGTH_M
    true = special.j0(radians * speeds_m_s[0]) * special.j0(radians * speeds_m_s[1])
    # 32,000 periods of the Doppler leave each lag a deviation of about 0.007.
    assert abs(autocorrelation(gains, 60) - true).max() < 0.035


def test_the_doppler_changes_with_the_speed_unless_the_link_states_its_own():
    ends = Node((0, 0, 9)), Node(route=[(1, 50, 0, 2), (2, 60, 0, 2), (4, 60, 60, 2)])
    for own, expected in [({}, np.array([0, 10, 30, 0]) / WAVELENGTH_M), ({"doppler": 7}, [7] * 4)]:
        net, found = pair(1e4, *ends, profile="EPA", **own), []
        for step in 5000, 10_000, 15_000, 20_000:
            net.skip(step)
            found.append(net.link("b", "a").settings()["doppler_hz"])
        np.testing.assert_allclose(found, expected)


@pytest.mark.parametrize(
    "profile",
    [{"profile": "flat", "k_db": 80}, {"profile": profiles.get("CDL-D", 1e-8).with_k(80)}],
)
def test_a_direct_ray_follows_the_range(profile):
    ends = Node((0, 0, 9)), Node(route=[(0, -20, 5, 2), (2, 20, 5, 2)])
    ray, faded = (
        pair(1e4, *ends, **own).link("a", "b").path_gains(0, 400, 47) for own in ({}, profile)
    )
    ratios = (faded[:, 0] / ray[:, 0]).ravel()
    assert abs(ratios / ratios[0] - 1).max() < 3e-3
    assert abs(ratios[0]) == pytest.approx(1, abs=0.01)


def test_a_stated_shift_and_a_trace_keep_their_own():
    ends = Node((0, 0, 9)), Node(route=[(0, 1000, 0, 9), (2, 1040, 0, 9)])
    link = {"profile": "flat", "k_db": 200, "los_doppler_hz": 11, "doppler": doppler.Jakes(20)}
    gains = pair(1e4, *ends, **link).link("a", "b").path_gains(0, 2, 100).ravel()
    assert np.angle(gains[1] / gains[0]) / (2 * np.pi * 0.01) == pytest.approx(11, abs=0.02)

    trace = profiles.Trace([0, 9], [[1e-3], [1e-3]], [2e-6])
    own = pair(1e6, *ends, profile=trace).link("a", "b")
    np.testing.assert_allclose(
        [own.path_gains(0, 1).item(), own.path_delays(0, 1).item()], [1e-3, 2e-6], 1e-6
    )
    added = pair(1e6, *ends, profile=trace, path_loss=pathloss.LogDistance(2, 0)).link("a", "b")
    assert abs(added.path_gains(0, 1).item()) == pytest.approx(1e-6)
    assert added.path_delays(0, 1).item() == pytest.approx(2e-6 + 1000 / LIGHT_M_S)
