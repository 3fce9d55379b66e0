# SPDX-License-Identifier: GPL-3.0-or-later
"""Each block in the editor: its defaults, its drop-downs, its lists and its errors."""

import numpy as np
import pytest
from gnuradio import fading

# Choices that are only valid beside another.
COMPANY = {
    ("scenario", "leo-pass"): {"samp_rate": 1e5},
    ("angles_model", "profile"): {"profile_family": "tgn"},
    ("tx_angles_model", "profile"): {"profile_family": "tgn"},
    ("rx_angles_model", "profile"): {"profile_family": "tgn"},
    ("correlation_level", "xp-medium"): {"num_tx": 2, "num_rx": 2},
    ("correlation_level", "xp-high"): {"num_tx": 2, "num_rx": 2},
    **{
        (f"{end}_panel", pairs): {f"num_{end}": 2}
        for end in ("tx", "rx")
        for pairs in ("sector_cross", "isotropic_dual", "isotropic_cross")
    },
}


def with_files(editor, files):
    """Fills each file picker, which is blank at first."""
    wanted = {
        "profile": "site 7.csv",
        "pattern": "panel.msi",
        "scenario": "link.yaml",
        "network": "radios.yaml",
    }
    pickers = [key for key, row in editor.block.params.items() if row.dtype == "file_open"]
    editor.set(**{key: files[wanted[key.split("_")[-2]]] for key in pickers})
    return editor


def offered(row):
    """The choices of a drop-down or a switch."""
    is_switch = row.dtype == "bool" or row.key in ("normalize_file", "bypass", "reverse")
    return ["False", "True"] if is_switch else list(row.options)


def choices(editor, kind, tried):
    """Steps through every choice of every drop-down, also those that another choice reveals."""
    menus = [key for key, row in editor.shown().items() if len(offered(row)) > 1]
    menus = [key for key in menus if key not in tried]
    tried.update(menus)
    for key in menus:
        row = editor.block.params[key]
        # The blocks share their lists of profiles, so one of them runs them all.
        if row.name == "Profile" and kind != "tdl_channel":
            continue
        for option in [option for option in offered(row) if option != row.value]:
            values = {key: option} | COMPANY.get((key, option), {})
            before = {name: editor.block.params[name].value for name in values}
            editor.set(**values)
            yield f"{key} = {option}"
            yield from choices(editor, kind, tried)
            editor.set(**before)


def assert_runs(editor, case):
    assert editor.errors() == [], case
    output = editor.run(np.ones(600))
    assert output.shape == (editor.streams()[1], 600), case
    assert np.isfinite(output).all(), case
    assert np.abs(output).max(axis=1).min() > 0, case


def test_a_block_runs_as_dropped_in(drop, kind):
    assert_runs(drop(kind), kind)


def test_every_choice_runs_and_uses_exactly_the_rows_that_it_shows(drop, main_kind, files):
    editor, tried = with_files(drop(main_kind), files), set()
    for case in choices(editor, main_kind, tried):
        assert_runs(editor, case)
        assert fading.grc._moved[editor.built]._used == set(editor.shown()) - {"cmd_port"}, case
    assert tried == {key for key, row in editor.block.params.items() if len(offered(row)) > 1}


def test_rare_options_reach_the_canvas_only_when_used(drop):
    def on_canvas():
        return [key for key, row in editor.shown().items() if row.hide == "none"]

    editor = drop("flat_fader")
    assert on_canvas() == ["samp_rate", "doppler_model", "doppler_hz"]
    editor.set(k_db=0, path_loss_db=3, reverse=True)
    assert on_canvas()[3:] == ["k_db", "path_loss_db", "reverse"]


@pytest.mark.parametrize(
    ("delays_s", "powers_db", "taps"),
    [
        ("0, 2 / samp_rate", "0, -20", [1, 0, 0.1]),
        ("[0, 2 / samp_rate]", "[0, -20]", [1, 0, 0.1]),
        ("(0, 2 / samp_rate)", "0, -20,", [1, 0, 0.1]),
        ("1 / samp_rate", "-20", [0, 0.1, 0]),
        ("[1 / samp_rate]", "-20", [0, 0.1, 0]),
    ],
)
def test_a_list_may_be_bare_bracketed_or_one_value(drop, delays_s, powers_db, taps):
    editor = drop(
        "tdl_channel",
        profile_family="custom",
        delays_s=delays_s,
        powers_db=powers_db,
        normalize=False,
        doppler_model="static",
    )
    np.testing.assert_allclose(editor.run(np.array([1.0, 0, 0]))[0], taps, atol=1e-6)


@pytest.mark.parametrize(("array", "count"), [("0", 1), ("0, 1", 2), ("(0, 0), (0, 1), (1, 1)", 3)])
def test_positions_may_be_bare_or_one_value(drop, array, count):
    editor = drop("array_fader", array_layout="positions", array=array, num_elements=count)
    assert_runs(editor, array)


def test_a_field_says_what_none_means_while_it_holds_that(drop):
    editor = drop("flat_fader")
    assert editor.block.params["noise_db"].name == "Noise (dB)\nNone: no noise"
    editor.set(noise_db=-20)
    assert editor.block.params["noise_db"].name == "Noise (dB)"


def test_such_a_label_stays_off_the_canvas(drop):
    editor = drop("tdl_channel", profile_family="hf")
    assert {row.hide for row in editor.shown().values() if "\n" in row.name} == {"part"}


def test_a_blank_optional_value_counts_as_none(drop):
    blank = drop("flat_fader", k_db="", noise_db="", seed="")
    np.testing.assert_array_equal(blank.run(), drop("flat_fader").run())


@pytest.mark.parametrize(
    ("block", "values", "ports"),
    [
        ("mimo_channel", {"num_tx": 4, "num_rx": 3}, (4, 3)),
        ("mimo_channel", {"num_tx": 4, "num_rx": 3, "reverse": True}, (3, 4)),
        ("symbol_channel", {"num_tx": 2, "num_rx": 5}, (2, 5)),
        ("array_fader", {"num_elements": 6}, (1, 6)),
        ("array_fader", {"num_elements": 6, "reverse": True}, (6, 1)),
        ("spatial_coloring", {"num_streams": 5}, (5, 5)),
        ("scenario", {"num_rx": 4}, (1, 4)),
        ("scenario", {"num_tx": 2, "num_rx": 3, "reverse": True}, (3, 2)),
    ],
)
def test_the_ports_follow_the_antenna_counts(drop, block, values, ports):
    editor = drop(block, **values)
    assert editor.streams() == ports
    assert_runs(editor, block)


def test_the_ports_follow_the_sample_type(drop):
    editor = drop("mimo_channel", sample_type="sc16")
    ports = [port for port in editor.block.ports() if port.domain == "stream"]
    assert [(port.dtype, port.item_size) for port in ports] == [("sc16", 4)] * 4


M2M = {"doppler_model": "mobile_to_mobile"}


@pytest.mark.parametrize(
    ("block", "values", "cause"),
    [
        ("flat_fader", {"doppler_hz": -1}, "doppler_hz must be"),
        ("flat_fader", {"doppler_hz": "float('nan')"}, "doppler_hz must be"),
        ("flat_fader", {"doppler_hz": 20000}, "half the sample rate"),
        ("flat_fader", {"samp_rate": 0}, "samp_rate must be"),
        ("flat_fader", {"doppler_unit": "speed", "speed_kmh": -3}, "speed_kmh must be"),
        ("flat_fader", {"doppler_model": "von_mises", "kappa": -1}, "kappa must be"),
        ("flat_fader", M2M | {"rx_kappa": -1}, "rx_kappa must be"),
        ("flat_fader", M2M | {"tx_doppler_hz": -1}, "tx_doppler_hz must be"),
        ("flat_fader", {"los_doppler_hz": 5}, "los_doppler_hz must be"),
        ("flat_fader", {"seed": 1.5}, "seed must be"),
        ("flat_fader", {"frequency_offset_hz": 20000}, "frequency_offset_hz must be"),
        ("flat_fader", {"delay_s": -1}, "\ndelay_s must be"),
        ("flat_fader", {"delay_s": 2e-3, "max_delay_s": 1e-3}, "max_delay_s, which reserves"),
        ("flat_fader", {"gains_every": 0}, "gains_every must be"),
        ("flat_fader", {"antenna": "file"}, "pattern_file must be the name of a file"),
        ("scenario", {"scenario": "leo-pass"}, "half the sample rate"),
        ("scenario", {"samp_rate": None}, "no sample rate"),
        ("scenario", {"num_rx": 65}, "num_rx must be"),
        ("tdl_channel", {"profile_family": "custom", "powers_db": "0"}, "powers_db must be"),
        ("tdl_channel", {"profile_family": "custom", "delays_s": "0, 310, 710"}, "nanoseconds"),
        ("tdl_channel", {"profile_family": "object", "profile": "'EVB'"}, "EVA"),
        ("tdl_channel", {"profile_family": "nr_scalable", "delay_spread_s": 100}, "in seconds"),
        ("tdl_channel", {"profile_family": "hf", "scaled_doppler_hz": -1}, "scaled_doppler_hz"),
        ("mimo_channel", {"num_tx": 10**6}, "num_tx must be"),
        ("mimo_channel", {"correlation_model": "matrix", "num_rx": 3}, "antennas in rx (2)"),
        ("mimo_channel", {"correlation_model": "matrix", "tx": "[1, 1j], [1j, 1]"}, "Hermitian"),
        ("mimo_channel", {"correlation_model": "geometry", "rx_spacing": -1}, "rx_spacing must"),
        ("symbol_channel", {"rolloff": 2}, "rolloff must be"),
        ("array_fader", {"angles_spread_deg": -1}, "angles_spread_deg must be"),
        ("array_fader", {"array_layout": "positions", "num_elements": 2}, "in array (4)"),
        ("spatial_coloring", {"correlation_model": "matrix", "num_streams": 3}, "num_streams"),
        ("awgn", {"noise_db": "float('inf')"}, "noise_db must be"),
    ],
)
def test_a_bad_value_shows_its_cause_until_it_is_mended(drop, block, values, cause):
    editor = drop(block)
    defaults = {key: editor.block.params[key].value for key in values}
    for _ in range(2):
        editor.set(**values)
        (error,) = editor.errors()
        assert cause in error
    editor.set(**defaults)
    assert editor.errors() == []


def test_an_expression_that_fails_is_an_error_and_no_crash(drop, kind):
    editor = drop(kind)
    for key, row in editor.shown().items():
        if row.dtype != "enum":
            before = row.value
            editor.set(**{key: "no_such_variable"})
            assert any("no_such_variable" in error for error in editor.errors()), key
            editor.block.params[key].set_value(before)
