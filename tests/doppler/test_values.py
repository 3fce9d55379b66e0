# SPDX-License-Identifier: GPL-3.0-or-later
"""Models behave as immutable values, and scale without changing shape."""

import copy
import dataclasses
import itertools
import pickle

import numpy as np
import pytest
from gnuradio.fading import angles, doppler
from numpy.testing import assert_allclose
from support.cases import DENSITIES, MODELS, Notched, each

EVERYTHING = MODELS | {f"{name} density": density for name, density in DENSITIES.items()}


@each("model", EVERYTHING)
def test_copies_are_equal_and_carry_no_cached_tables(model):
    before = pickle.dumps(model)
    model.pdf(0) if isinstance(model, angles.Density) else model.power_below(0)
    assert pickle.dumps(model) == before
    for duplicate in pickle.loads(before), copy.deepcopy(model):
        assert duplicate == model
        assert hash(duplicate) == hash(model)
        assert repr(duplicate) == repr(model)


def test_different_models_differ():
    assert not any(a == b for a, b in itertools.combinations(EVERYTHING.values(), 2))


@pytest.mark.parametrize(
    ("kind", "first", "second"),
    [
        (angles.VonMises, (3, 10), (4, 20)),
        (angles.Laplacian, (3, 10), (4, 20)),
        (angles.Gaussian, (3, 10), (4, 20)),
        (angles.Uniform, (3, 10), (4, 20)),
        (angles.Sector, (70, 20, 0), (65, 30, 5)),
        (angles.Tabulated, ([0, 9], [0, 1]), ([0, 8], [0, 2])),
        (
            angles.Mixture,
            ([angles.Uniform(), angles.Sector()], [1, 2]),
            ([angles.Uniform()] * 2, [1, 1]),
        ),
        (doppler.Scattering, (5, angles.VonMises(3, 10)), (6, angles.VonMises(3, 20))),
        (doppler.Jakes, (5,), (6,)),
        (doppler.Gaussian, (1, 2), (3, 4)),
        (doppler.HalfBathtub, (5,), (-5,)),
        (doppler.Static, (5,), (-5,)),
        (doppler.Rays, ([1, 5],), ([2, 5],)),
        (doppler.Tabulated, ([0, 4], [1, 2]), ([1, 4], [1, 3])),
        (doppler.MobileToMobile, (doppler.Jakes(1),) * 2, (doppler.Jakes(2),) * 2),
        (Notched, (1, 0.1), (2, 0.2)),
    ],
)
def test_every_parameter_counts_in_equality_and_shows_in_repr(kind, first, second):
    model = kind(*first)
    names = vars(doppler) | vars(angles) | {kind.__name__: kind}
    assert eval(repr(model), names) == model == kind(*first)
    for index, value in enumerate(second):
        assert kind(*first[:index], value, *first[index + 1 :]) != model


@each("model", EVERYTHING)
def test_attributes_cannot_change(model):
    for name in "doppler_hz", "mean_deg", "misspelt":
        with pytest.raises(AttributeError, match="immutable"):
            setattr(model, name, 1)
        with pytest.raises(AttributeError, match="immutable"):
            delattr(model, name)


def test_arrays_are_copied_and_locked():
    frequencies_hz = np.array([1.0, 2.0])
    rays = doppler.Rays(frequencies_hz)
    frequencies_hz[0] = 9
    for model in rays, pickle.loads(pickle.dumps(rays)):
        assert model.frequencies_hz.tolist() == [1, 2]
        with pytest.raises(ValueError, match="read-only"):
            model.frequencies_hz[0] = 9


@each("model", MODELS)
def test_scaling_stretches_the_spectrum(model):
    scaled = model.scaled_to(4 * model.doppler_hz)
    assert type(scaled) is type(model)
    assert scaled.doppler_hz == 4 * model.doppler_hz
    assert_allclose(scaled.band_hz, 4 * np.array(model.band_hz))
    assert scaled.acf(0.001) == pytest.approx(model.acf(0.004))
    assert model.scaled_to(model.doppler_hz) == model
    assert model.scaled_to(1).doppler_hz == 1


def test_equal_shapes_are_equal_at_one_hz():
    def shapes(hz):
        return [
            doppler.Jakes(hz),
            doppler.Gaussian(hz, -3 * hz),
            doppler.Tabulated([-hz, 3 * hz], [hz, 2 * hz]),
            doppler.MobileToMobile(doppler.Jakes(20 * hz), doppler.Jakes(11 * hz)),
        ]

    assert len({model.scaled_to(1.0) for model in shapes(7) + shapes(90)}) == 4


def test_scaling_from_zero_hz_and_of_signed_shifts():
    assert doppler.Jakes(0).scaled_to(5) == doppler.Jakes(5)
    assert doppler.Gaussian(0).scaled_to(5) == doppler.Gaussian(5)
    assert doppler.Static(-50).scaled_to(100) == doppler.Static(-100)
    assert doppler.Static().scaled_to(0) == doppler.Static()
    for name in "half bathtub", "table":
        model = MODELS[name]
        assert model.scaled_to(0).scaled_to(model.doppler_hz) == model
    still, moving = (doppler.MobileToMobile(*[doppler.Jakes(hz)] * 2) for hz in (0, 3))
    assert still.scaled_to(6) == moving


def test_a_frozen_dataclass_can_be_a_model():
    @dataclasses.dataclass(frozen=True)
    class Ramp(doppler.Doppler):
        doppler_hz: float

        def relative_psd(self, x):
            return 1 + x

    assert Ramp(3).mean_hz == pytest.approx(1)
    assert Ramp(3).scaled_to(6) == Ramp(6)
