# SPDX-License-Identifier: GPL-3.0-or-later
"""Profiles, antenna patterns and scenarios from a file picker."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, scenarios, spatial

RATE_HZ = 32000
SIGNAL = np.exp(1j * np.arange(400) ** 2 / 130)
PICKERS = {
    "site 7.csv": ("tdl_channel", "profile_file", {"profile_family": "file"}),
    "beam.csv": ("flat_fader", "pattern_file", {"antenna": "file"}),
    "panel.msi": ("array_fader", "angles_pattern_file", {"angles_antenna": "file"}),
    "link.yaml": ("scenario", "scenario_file", {"scenario": "file"}),
}


@pytest.fixture
def assert_gives(run_block):
    def check(editor, block):
        expected = run_block(block, SIGNAL, block.num_inputs, block.num_outputs)
        np.testing.assert_allclose(editor.run(SIGNAL), expected, atol=1e-4)

    return check


@pytest.mark.parametrize("normalize", [None, False])
def test_a_table_gives_its_profile(drop, files, assert_gives, normalize):
    rows = {"profile_file": files["site 7.csv"], "normalize_file": normalize}
    editor = drop("tdl_channel", profile_family="file", seed=7, **rows)
    profile = profiles.Profile([0, 1.5e-6], [0, -4], normalize is None)
    assert_gives(editor, fading.tdl_channel(RATE_HZ, profile, 10, seed=7))


def test_a_spread_scales_a_file_of_normalised_delays(drop, tmp_path, assert_gives):
    (path := tmp_path / "tdl.csv").write_text("Normalized delay,power_db\n0,0\n2,-4\n")
    rows = {"profile_file": path, "file_delay_spread_s": 1e-5}
    editor = drop("tdl_channel", profile_family="file", seed=7, **rows)
    profile = profiles.Profile([0, 2e-5], [0, -4])
    assert_gives(editor, fading.tdl_channel(RATE_HZ, profile, 10, seed=7))


def test_a_yaml_profile_that_fixes_its_doppler_has_no_doppler_model(drop, tmp_path, assert_gives):
    profiles.get("SUI-3").save(tmp_path / "mine.yaml")
    editor = drop("tdl_channel", profile_family="file", profile_file=tmp_path / "mine.yaml", seed=7)
    assert {"doppler_model", "scaled_doppler_hz"} & set(editor.shown()) == {"scaled_doppler_hz"}
    assert_gives(editor, fading.tdl_channel(RATE_HZ, "SUI-3", seed=7))


@pytest.mark.parametrize(
    ("model", "antenna", "name", "plane"),
    [
        ("jakes", "file", "beam.csv", None),
        ("von_mises", "file", "panel.msi", None),
        ("von_mises", "file_vertical", "panel.msi", "vertical"),
    ],
)
def test_a_pattern_shapes_the_doppler(drop, files, assert_gives, model, antenna, name, plane):
    rows = {"antenna": antenna, "pattern_file": files[name], "boresight_deg": 130}
    editor = drop("flat_fader", doppler_model=model, doppler_hz=300, seed=7, **rows)
    density = angles.load(files[name], plane=plane, boresight_deg=130)
    if model == "von_mises":
        density *= angles.VonMises(3, 45)
    assert_gives(editor, fading.flat_fader(RATE_HZ, doppler.Scattering(300, density), seed=7))


def test_a_slider_needs_the_file_no_more(drop, files, run_block, capfd):
    rows = {"antenna": "file", "pattern_file": files["beam.csv"], "doppler_hz": "x"}
    expected = drop("flat_fader", variables={"x": 300}, **rows).run()
    top, block = drop("flat_fader", variables={"x": 10}, **rows).build()
    files["beam.csv"].unlink()
    capfd.readouterr()
    top.set_x(300)
    assert "".join(capfd.readouterr()) == ""
    np.testing.assert_allclose(run_block(block), expected, atol=2e-3)


def test_a_pattern_shapes_one_end_of_a_link(drop, files, assert_gives):
    rows = {"antenna": "file", "pattern_file": files["panel.msi"], "boresight_deg": -40}
    rows = {f"rx_angles_{key}": value for key, value in rows.items()}
    editor = drop("mimo_channel", correlation_model="geometry", seed=7, **rows)
    around = angles.Laplacian(10)
    seen = angles.load(files["panel.msi"], boresight_deg=-40) * around
    ends = {"tx": spatial.linear_array(2, 0.5, around), "rx": spatial.linear_array(2, 0.5, seen)}
    assert_gives(editor, fading.mimo_channel(RATE_HZ, "EVA", 10, seed=7, **ends))


def test_a_scenario_gives_the_samples_of_channel(drop, files):
    editor = drop("scenario", scenario="file", scenario_file=files["link.yaml"], samp_rate=None)
    assert editor.streams() == (3, 2)
    expected = scenarios.load(files["link.yaml"]).channel()([np.roll(SIGNAL, i) for i in range(3)])
    np.testing.assert_allclose(editor.run(SIGNAL), expected, atol=1e-5)


def test_a_scenarios_ports_follow_its_file_and_outlast_a_mistake(drop, files):
    path = files["link.yaml"]
    editor, text = drop("scenario", scenario="file", scenario_file=path), path.read_text()
    path.write_text(text.replace("rx: 2", "rx: many"))
    editor.set()
    assert "link.yaml, line 2" in editor.errors()[0]
    assert editor.streams() == (3, 2)
    path.write_text(text.replace("rx: 2", "rx: 10"))
    editor.set()
    assert (editor.errors(), editor.streams()) == ([], (3, 10))


def test_a_saved_flowgraph_keeps_the_wires_of_a_scenario(drop, platform, files):
    editor = drop("scenario", scenario="file", scenario_file=files["link.yaml"])
    sink = editor.add("blocks_null_sink", "sink")
    editor.graph.connect(editor.block.sources[1], sink.sinks[0])
    saved = str(files["link.yaml"].with_name("saved.grc"))
    editor.set(scenario_file="link.yaml")
    platform.save_flow_graph(saved, editor.graph)
    (wire,) = platform.make_flow_graph(saved).connections
    assert wire.source_port.key == "1"


@pytest.mark.parametrize("name", PICKERS)
def test_a_missing_or_bad_file_shows_until_it_is_mended(drop, files, name):
    (block, picker, values), path = PICKERS[name], files[name]
    editor, text = drop(block, **values), path.read_text()

    def error_after(change):
        change()
        editor.set(**{picker: path})
        return "".join(editor.errors())

    assert f"{picker} must be the name of a file" in editor.errors()[0]
    assert error_after(lambda: None) == ""
    assert f"{name}, line" in error_after(
        lambda: path.write_text(text.replace("2", "x?")[:-1] + "y")
    )
    assert f"{picker}: cannot read {path}: No such file" in error_after(path.unlink)
    assert "Is a directory" in error_after(path.mkdir)
    path.rmdir()
    assert error_after(lambda: path.write_text(text)) == ""


@pytest.mark.parametrize("name", PICKERS)
def test_a_relative_name_counts_from_the_flowgraph(drop, files, monkeypatch, name):
    block, picker, values = PICKERS[name]
    editor = drop(block, **values, **{picker: name})
    assert "cannot read" in editor.errors()[0]
    editor.graph.grc_file_path = str(files[name].with_name("mine.grc"))
    editor.set()
    assert editor.errors() == []
    # This is where the editor starts the program.
    monkeypatch.chdir(files[name].parent)
    assert np.abs(editor.run()).max() > 0
