# SPDX-License-Identifier: GPL-3.0-or-later
"""A network's file, its routes, its command, and what is refused."""

import json
import re
import tracemalloc

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import cli, network, pathloss
from gnuradio.fading._tools.network_picture import draw
from gnuradio.fading._tools.network_survey import Survey
from gnuradio.fading.network import Network, Node
from gnuradio.fading.network.internal import read, to_dict
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import image
from support.networks import noise_for

FILE = """\
version: 1
samp_rate: 1M
carrier_hz: 2.4G
seed: 7
nodes:
  base: {position_m: [0, 0, 10], antennas: 2, tx_gain_db: 30}
  car:
    route: [[0, 100, 0, 1.5], [10, 300, 0, 1.5]]
    noise_db: -90
  spy: {position_m: [5, 40], transmits: no}
every_link: {profile: EPA, k_db: 3}
links:
  - between: [base, car]
    path_loss: umi-los
  - {between: [car, spy], path_loss: {model: log_distance, exponent: 3, loss_db: 40}}
timeline:
  - {at_s: 1m, from: car, to: base, path_loss_db: 6, ramp_s: 1m}
  - {at_sample: 900, node: car, noise_db: -80}
"""
ROUTE = [[0, 100, 0, 1.5], [10, 300, 0, 1.5]]


def test_a_file_is_the_call_that_it_spells(write):
    nodes = {
        "base": Node((0, 0, 10), antennas=2, tx_gain_db=30),
        "car": Node(route=ROUTE, noise_db=-90),
        "spy": Node((5, 40), transmits=False),
    }
    links = {
        ("base", "car"): {"path_loss": "UMi LOS"},
        ("car", "spy"): {"path_loss": pathloss.LogDistance(3, 40)},
    }
    net = Network(1e6, nodes, links, carrier_hz=2.4e9, seed=7, profile="EPA", k_db=3)
    net.link("car", "base").set_path_loss_db(6, 1000, 1e-3)
    net.receiver("car").set_noise_db(-80, 900)
    loaded, x = network.load(write(FILE, "net.yaml")), noise_for(net, 3000)
    assert dict(loaded.nodes) == nodes
    np.testing.assert_equal(loaded(x), net(x))


def test_a_saved_file_needs_no_other_and_keeps_a_drawn_seed(write, tmp_path):
    route = write("Time (ms);x_km;y;z\n0;0,1;0;1,5\n10000;0,3;0;1,5\n", "route.csv")
    text = FILE.replace(str(ROUTE), route.name).replace("seed: 7", "seed: none")
    net = network.load(write(text, "net.yaml"))
    np.testing.assert_array_equal(net.nodes["car"].route, ROUTE)
    net.save(tmp_path / "saved.yaml")
    again, x = network.load(tmp_path / "saved.yaml"), noise_for(net, 3000)
    np.testing.assert_equal(again(x), net(x))
    again.save(tmp_path / "again.yaml")
    assert (tmp_path / "again.yaml").read_text() == (tmp_path / "saved.yaml").read_text()
    json.dumps(to_dict(read(tmp_path / "saved.yaml")))


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("version: 1", "version: 2", 1, "the newest that this gr-fading reads"),
        ("samp_rate: 1M", "samp_rate: -1", 2, "samp_rate must be"),
        ("carrier_hz: 2.4G", "carrier_hz: 2.4", 3, "carrier_hz must be"),
        ("seed: 7", "latency: 3", 4, "latency must be at least 20"),
        ("seed: 7", "noise_db: 3", 4, "unknown key 'noise_db'"),
        ("antennas: 2", "antenas: 2", 6, "did you mean antennas"),
        ("[10, 300", "[0, 300", 8, "later than the one before"),
        (str(ROUTE), "missing.csv", 8, "missing.csv"),
        ("[5, 40]", "[5]", 10, r"\(x, y, z\)"),
        ("k_db: 3", "k_db: 3, snr_db: 9", 11, "set its node's noise_db"),
        ("k_db: 3", "k_db: 3, seed: 9", 11, "fade alike"),
        ("k_db: 3", "k_db: 3000", 11, "between base and car: k_db must be"),
        ("[base, car]", "[base, cat]", 13, "the choices are base, car"),
        ("[base, car]", "[base, base]", 13, "two different nodes"),
        ("umi-los", "umi", 14, "the name of a model"),
        ("path_loss: umi-los", "tx: 3", 14, "must be 2, as base has"),
        ("path_loss: umi-los", "direction: both", 14, '"one-way"'),
        ("path_loss: umi-los", "reverse: true", 14, "which ways it runs"),
        ("[car, spy]", "[car, base]", 15, "given once"),
        ("{model: log_distance, exponent: 3, loss_db: 40}", "two-ray", 15, "above the ground"),
        ("to: base", "to: bass", 17, "did you mean base"),
        ("from: car, to: base", "from: base, to: spy", 17, "no link runs from base to spy"),
        ("from: car, ", "", 17, "a change is for one direction"),
        ("path_loss_db: 6", "noise_db: 6", 17, "set its node's noise_db"),
        ("path_loss_db: 6", "doppler_hz: 6G", 17, "doppler_hz must be"),
        ("noise_db: -80", "k_db: -80", 18, "only its noise_db"),
    ],
)
def test_a_mistake_has_its_line(write, old, new, line, cause):
    assert old in FILE
    with pytest.raises(ValueError, match=rf"net.yaml, line {line}: .*{cause}"):
        network.load(write(FILE.replace(old, new), "net.yaml"))


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(data=st.data())
def test_a_damaged_file_runs_or_is_refused(data, write, damaged):
    try:
        net = network.load(write(damaged(data, FILE), "net.yaml"))
    except ValueError as error:
        assert "net.yaml" in str(error)
    else:
        assert all(np.isfinite(y).all() for y in net(noise_for(net, 300), 300).values())


@pytest.mark.parametrize(
    "text",
    [
        "time_s,x_m,y_m,z_m\n0,100,0,1.5\n10,300,0,1.5\n",
        "0,100,0,1.5\n10,300,0,1.5\n",
        "A drive\n\nHeight [m]\tNorth\tEast\tT\r\n1.5\t0\t100\t0\r\n1.5\t0\t300\t10\r\n",
    ],
)
def test_a_route_as_people_save_it(write, text):
    assert Node(route=write(text)) == Node(route=ROUTE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t,x,y\n0,0,0\n5,1,1\n4,2,2\n", "line 4: .*later than the one before"),
        ("t,x_miles,y\n0,0,0\n", "unknown unit"),
        ("t,x,y,alt\n0,0,0,9\n", "'alt' is not known"),
        ("time,lat,lon\n0,51.5,-0.1\n", "time_s,x_m,y_m,z_m"),
    ],
)
def test_a_route_that_could_be_misread_is_refused(write, text, cause):
    with pytest.raises(ValueError, match=cause):
        Node(route=write(text))


TWO = {"a": Node(), "b": Node()}
PLACED = {"a": Node((0, 0, 2)), "b": Node((9, 0, 2))}


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: Node((0, 0), route=ROUTE), "position_m"),
        (lambda: Node((0, np.nan)), "position_m"),
        (lambda: Node(route=[(0, 0, 0, 0), (1e-9, 9, 0, 0)]), "route"),
        (lambda: Node(route=[(-1, 0, 0, 0)]), "route"),
        (lambda: Node(route=[(1.7e9, 0, 0, 0)]), "route"),
        (lambda: Node(route=[(0, 0, 0), (100, 0, 1.5)]), "route"),
        (lambda: Node(ROUTE), "position_m"),
        (lambda: Network(1e6, PLACED, carrier_hz=1e9, path_loss=80), "path_loss"),
        (lambda: Node(antennas=0), "antennas"),
        (lambda: Node(transmits="no"), "transmits"),
        (lambda: Network(1e6, ["a", "b"]), "nodes"),
        (lambda: Network(1e6, {1: Node()}), "nodes"),
        (lambda: Network(1e6, {"a": (0, 0, 0)}), "nodes"),
        (lambda: Network(1e6, TWO, [("a", "b")]), "links"),
        (lambda: Network(1e6, TWO, {"ab": {}}), "links"),
        (lambda: Network(1e6, TWO, {("a", "b"): "EVA"}), "links"),
        (lambda: Network(1e6, TWO, {("a", "b"): {"latency": 50}}), "latency"),
        (lambda: Network(1e6, TWO, noise_db=-20), "noise_db"),
        (lambda: Network(1e6, TWO, doppler=70), "doppler"),
        (lambda: Network(1e6, TWO, profile="EVA"), "doppler"),
        (lambda: Network(1e6, TWO, path_loss="free-space"), "path_loss"),
        (lambda: Network(1e6, TWO, rx=2), "rx"),
        (lambda: Network(1e6, TWO, receivers=["c"]), "receivers"),
        (lambda: Network(1e6, PLACED), "carrier_hz"),
        (lambda: Network(1e9, PLACED | {"b": Node((1e8, 0))}, carrier_hz=1e9), "nodes"),
        (lambda: Network(100, PLACED | {"b": Node(route=ROUTE)}, carrier_hz=1e9), "carrier_hz"),
        (lambda: Network(1e6, TWO)({"c": [1]}), "x"),
        (lambda: Network(1e6, TWO)({"a": [1], "b": [1, 2]}), "x"),
        (lambda: Network(1e6, TWO)({"a": [[1], [2]]}), "x"),
        (lambda: Network(1e6, TWO)({}), "count"),
        (lambda: Network(1e6, TWO).link("a", "a"), "sink"),
        (lambda: Network(1e6, TWO).link("a", "b").set_snr_db(9), "snr_db"),
        (lambda: pathloss.FreeSpace().loss_db(-1, 1e9), "distance_m"),
    ],
)
def test_a_bad_value_is_named(make, name):
    with pytest.raises(fading.ParameterError) as refused:
        make()
    assert refused.value.name == name


def test_what_would_be_dropped_is_named(write):
    with pytest.warns(UserWarning, match="not used: speed"):
        Node(route=write("t,x,y,z,speed\n0,0,0,1,9\n"))
    with pytest.warns(UserWarning, match="only a has a place") as caught:
        Network(1e6, PLACED | {"c": Node()}, carrier_hz=1e9, path_loss="two-ray")
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="carries nothing"):
        Network(1e6, dict.fromkeys("ab", Node(receives=False)), {("a", "b"): {}})


def test_a_misspelt_option_is_named():
    with pytest.raises(TypeError, match="did you mean path_loss"):
        Network(1e6, TWO, pathloss="two-ray")


@pytest.mark.parametrize(
    ("count", "link", "cause"),
    [
        (network.MAX_NODES + 1, {}, "at most 128 nodes"),
        (65, {}, "at most 4096 links"),
        (40, {"antennas": 16}, "at most 4 GB"),
    ],
)
def test_too_large_a_network_is_refused_before_it_is_allocated(count, link, cause):
    nodes = dict.fromkeys(map(str, range(count)), Node(**link))
    tracemalloc.start()
    with pytest.raises(fading.ParameterError, match=cause):
        Network(1e6, nodes, profile="EVA70")
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 20e6


@pytest.mark.slow
def test_a_full_mesh_of_64_runs():
    net = Network(1e6, {f"n{i}": Node(tx_gain_db=20 * np.log10(i + 1)) for i in range(64)})
    y = net({name: np.ones(50) for name in net.nodes})
    np.testing.assert_allclose([each[-1] for each in y.values()], 2080 - np.arange(1, 65), 1e-5)


def test_both_ways_may_be_links_of_their_own():
    links = {("a", "b"): {"doppler": 5}, ("b", "a"): {"doppler": 5, "path_loss_db": 9}}
    net = Network(1e6, TWO, links, profile="flat", direction="one-way")
    assert [net.link(*way).settings()["path_loss_db"] for way in links] == [0, 9]
    assert net.link("a", "b").seed != net.link("b", "a").seed


def test_the_command_prints_each_links_loss_delay_and_doppler(write, capsys):
    assert cli.main(["network", str(write(FILE, "net.yaml"))]) == 0
    row = re.search(r"^base +car +EPA +(.*)", capsys.readouterr().out, re.MULTILINE)[1]
    ranges_m = np.hypot([100, 300], 8.5)
    losses_db = pathloss.get("umi-los").loss_db([100, 300], 2.4e9)
    expected = [*ranges_m, *losses_db, *(33.01 - losses_db[::-1]), *ranges_m / 299.792458, 160.1]
    np.testing.assert_allclose([float(n) for n in re.findall(r"[-\d.]+", row)[:9]], expected, 2e-3)


@pytest.mark.parametrize("name", network.names())
def test_a_shipped_network_runs_and_is_drawn(name):
    survey = Survey(read(name))
    map_axes, *panels = draw(survey, name).axes
    assert {text.get_text() for text in map_axes.texts} >= set(survey.topology.nodes)
    assert len(panels) == len(survey.network.outputs)
    for way in survey.ways:
        start_db = survey.network.link(way.source, way.sink).mean_gain_db()
        assert way.level_db[0] == pytest.approx(start_db, abs=0.01)


def test_the_command_draws_and_reports_a_mistake(write, tmp_path, capsys):
    unplaced = "version: 1\nsamp_rate: 1k\nnodes: {$a$: , '$\\b$': {noise_db: -9}}\n"
    assert (
        cli.main(["network", str(write(unplaced, "n.yaml")), "--plot", str(tmp_path / "n.png")])
        == 0
    )
    assert image.imread(tmp_path / "n.png").std() > 0.02
    assert cli.main(["network", str(write(FILE.replace("EPA", "EPS"), "n.yaml"))]) == 1
    assert "n.yaml, line 11" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "role"),
    [("tx_gain_db", "transmits"), ("rx_gain_db", "receives"), ("noise_db", "receives")],
)
def test_a_level_that_a_node_cannot_use_is_pointed_out(name, role):
    with pytest.warns(UserWarning, match=f"{name} has no effect while {role} is False"):
        Node(**{name: -3, role: False})
