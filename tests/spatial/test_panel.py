# SPDX-License-Identifier: GPL-3.0-or-later
import pickle

import numpy as np
import pytest
from gnuradio.fading import ParameterError, angles
from gnuradio.fading.spatial import Panel
from support.cases import table


@pytest.mark.parametrize("row", table("element_fields"))
def test_an_elements_field_is_the_reference(row):
    for model, expected in (2, (row.theta_2, row.phi_2)), (1, (row.theta_1, row.phi_1)):
        panel = Panel(
            slants_deg=row.slant_deg,
            element={"sector": "38.901"}.get(row.element, row.element),
            orientation_deg=(row.bearing_deg, row.downtilt_deg, row.roll_deg),
            polarization_model=model,
        )
        field = panel.response(row.azimuth_deg, row.zenith_deg)
        np.testing.assert_allclose(field, [expected], atol=1e-6)


def test_ports_run_down_along_through_the_slants_and_over_the_panels():
    panel = Panel(2, 2, (0, 90), spacing=(0.8, 0.5), panels=(2, 2), panel_spacing=(2, 1.25))
    y = [-0.875, -0.875, -0.375, -0.375] * 4 + [0.375, 0.375, 0.875, 0.875] * 4
    z = ([1.4, 0.6] * 4 + [-0.6, -1.4] * 4) * 2
    assert len(panel) == 32
    np.testing.assert_allclose(panel.positions, np.transpose([[0] * 32, y, z]), atol=1e-12)
    np.testing.assert_allclose(panel.response(0)[:, 1], ([0] * 4 + [1] * 4) * 4, atol=1e-12)


def test_panels_with_no_spacing_continue_one_grid():
    np.testing.assert_allclose(Panel(1, 2, panels=(1, 3)).positions, Panel(1, 6).positions)


def test_a_subarray_is_its_elements_steered_and_summed():
    shared = {"spacing": (0.7, 0.5), "element": "38.901", "orientation_deg": (20, 9, -30)}
    joined = Panel(6, 2, (45, -45), subarray_rows=3, subarray_zenith_deg=101, **shared)
    azimuth, zenith = np.linspace(-170, 150, 9), np.linspace(10, 175, 9)
    elements = Panel(6, 2, (45, -45), **shared).response(azimuth, zenith).reshape(9, 8, 3, 2)
    weights = np.exp(-2j * np.pi * np.array([0.7, 0, -0.7]) * np.cos(np.radians(101))) / 3**0.5
    np.testing.assert_allclose(joined.response(azimuth, zenith), weights @ elements, atol=1e-12)


def test_a_users_pattern_sees_the_panels_own_angles():
    panel = Panel(element=lambda azimuth, zenith: azimuth - zenith, orientation_deg=(30, 0, 0))
    assert 20 * np.log10(np.linalg.norm(panel.response(100, 80))) == pytest.approx(70 - 80)


def test_a_density_is_a_pattern_in_azimuth_with_a_mean_gain_of_one():
    field = Panel(element=angles.Uniform(45, 10)).response([10, 50, 60, -170], 70)
    np.testing.assert_allclose(np.sum(np.abs(field) ** 2, axis=(1, 2)), [4, 4, 0, 0], atol=1e-9)


def test_model_1_has_a_field_along_its_own_axis():
    assert np.linalg.norm(Panel(1, 1, 90, polarization_model=1).response(90)) == pytest.approx(1)


def test_a_panel_is_a_value():
    panel = Panel(2, 2, [45, -45], element=38.901)
    assert pickle.loads(pickle.dumps(panel)) == panel == Panel(2, 2, (45, -45), element="38.901")
    assert eval(repr(panel)) == panel != Panel(2, 2, (-45, 45), element="38.901")


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ({"rows": 0}, "rows"),
        ({"rows": 8, "columns": 8, "slants_deg": (0, 90)}, "rows"),
        ({"slants_deg": ()}, "slants_deg"),
        ({"spacing": 0.5}, "spacing"),
        ({"columns": 64, "spacing": (1, 100)}, "spacing"),
        ({"panels": (1.5, 1)}, "panels"),
        ({"panel_spacing": (2, 2)}, "panel_spacing"),
        ({"columns": 4, "panels": (1, 2), "panel_spacing": (0, 0.5)}, "panel_spacing"),
        ({"element": "dipole"}, "element"),
        ({"orientation_deg": (0, np.nan, 0)}, "orientation_deg"),
        ({"travel_deg": (0, -10)}, "travel_deg"),
        ({"rows": 4, "subarray_rows": 3}, "subarray_rows"),
        ({"subarray_zenith_deg": 100}, "subarray_zenith_deg"),
        ({"element": lambda azimuth: 0}, "element"),
        ({"element": lambda azimuth, zenith: azimuth * np.nan}, "element"),
        ({"element": lambda azimuth, zenith: azimuth * 1j}, "element"),
    ],
)
def test_a_bad_value_is_named(arguments, name):
    with pytest.raises(ParameterError) as caught:
        Panel(**arguments).response([0, 10])
    assert caught.value.name == name


def test_a_count_of_polarisations_is_not_taken_for_a_slant():
    for count in 1, 2, np.int64(2):
        with pytest.raises(ValueError, match="not the number of polarisations"):
            Panel(2, 4, count)
    assert Panel(2, 4, 45).slants_deg == (45,) and Panel(2, 4, [2]).slants_deg == (2,)


def test_a_panel_shows_only_what_is_not_usual():
    assert repr(Panel(1, 2, element="38.901")) == "Panel(columns=2, element='38.901')"
