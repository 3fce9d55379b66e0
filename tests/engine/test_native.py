# SPDX-License-Identifier: GPL-3.0-or-later
"""The engine without Python: the C++ example, and the sample loop's discipline."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from support.slow_channel import convolved, error_db, gaussians, stream_key, white

ROOT = Path(__file__).parents[2]
BUILD_DIR = Path(fading.__file__).parents[3]
# scripts/sanitize points this at a build with a sanitizer, and scripts/arm at one for ARM.
STRESS = os.environ.get("GR_FADING_STRESS", BUILD_DIR / "tests" / "native" / "fading-stress")

ARRAY = spatial.linear_array(3, angles=angles.VonMises(5, 20))
CHANNELS = {
    "flat": lambda: fading.flat_fader(1e6, doppler.Scattering(1e4, angles.VonMises(9, 50))),
    "delay line": lambda: fading.tdl_channel(30.72e6, "EVA", 70, max_delay_s=1e-5),
    "far paths": lambda: fading.tdl_channel(1e6, profiles.Profile([0, 0.0101], [0, 0]), 5),
    "threads": lambda: fading.mimo_channel(
        7.68e6, "Pedestrian-A", 5, tx=2, rx=ARRAY, k_db=3, threads=2, reverse=True
    ),
    "moving paths": lambda: fading.tdl_channel(
        1e6,
        [profiles.hst_sfn(spacing_m=9, offset_m=1), profiles.birth_death(0.01), "flat"],
        doppler.DoubleRayleigh(doppler.Jakes(9), doppler.Jakes(5)),
        shadowing_db=4,
        max_delay_s=1e-5,
    ),
    "rays": lambda: fading.array_fader(1e6, 50, ARRAY, None, rays=9),
    "symbols": lambda: fading.symbol_channel(1e6, "flat", 50, oversampling=3, max_delay_s=1e-6),
}


def stress(mode, name, folder, target=""):
    CHANNELS[name]().save_spec(folder / "spec")
    result = subprocess.run([STRESS, mode, folder / "spec", target], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("name", CHANNELS)
def test_the_sample_loop_never_allocates(name, tmp_path):
    stress("allocations", name, tmp_path)


@pytest.mark.parametrize("name", ["flat", "far paths", "threads", "moving paths"])
def test_a_networks_sample_loop_never_allocates(name, tmp_path):
    stress("network", name, tmp_path)


@pytest.mark.parametrize("target", ["best", pytest.param("plainest", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", CHANNELS)
def test_the_output_stays_finite_while_other_threads_use_every_control(name, target, tmp_path):
    stress("races", name, tmp_path, target)


@pytest.fixture(params=["best", "plainest"])
def program(request, tmp_path):
    """Fades in the program, on calls of many sizes."""

    def fade(channel, x):
        channel.save_spec(tmp_path / "spec")
        command = [STRESS, "fade", tmp_path / "spec", request.param]
        result = subprocess.run(command, input=x.astype("F").tobytes(), capture_output=True)
        assert result.returncode == 0, result.stderr
        return np.frombuffer(result.stdout, "F").reshape(channel.num_outputs, -1)

    return fade


@pytest.mark.parametrize(
    ("samp_rate", "profile", "doppler_hz", "options"),
    [
        (30.72e6, "EVA", 70, {"_kernel": "direct"}),
        (30.72e6, "EVA", 70, {"_kernel": "fft"}),
        (10e6, "EVA", 1300, {"_kernel": "paths"}),
        (122.88e6, "Vehicular-B", 500, {"_kernel": "fft", "start_sample": 10**13}),
        (1e6, "ETU", 100, {"tx": 2, "rx": ARRAY, "k_db": 3, "_kernel": "fft"}),
        (1e6, "ETU", 5, {"tx": 4, "rx": 4, "_kernel": "fft"}),
        (1e6, "ETU", 20, {"tx": 2, "rx": 9, "_kernel": "faded_inputs"}),
        (1e6, "EPA", 3000, {"method": "sinusoids", "_kernel": "direct"}),
        (1e6, "flat", 10, {"path_loss_db": 3}),
        (1e6, "flat", doppler.Scattering(1e4, angles.VonMises(9, 50)), {"frequency_offset_hz": 9}),
    ],
)
def test_the_program_convolves_as_the_reference(program, samp_rate, profile, doppler_hz, options):
    channel = fading.Channel(samp_rate, profile, doppler_hz, **options)
    x = white(channel.num_inputs, 9000)
    assert error_db(program(channel, x), convolved(channel, x, channel.sample_index())) < -100


def test_the_program_makes_the_noise_of_the_reference(program):
    y = program(fading.Channel(1, "flat", doppler.Static(), noise_db=0, seed=9), np.zeros(3000))
    assert error_db(y[0], gaussians(stream_key(9, 2, 0), 0, 3000)) < -110


@pytest.mark.parametrize("extreme", [1e-40, 1e30, np.inf, np.nan])
def test_the_program_takes_denormals_and_overflows_as_zero(program, extreme):
    channel = fading.Channel(1, "flat", doppler.Static(), path_loss_db=-200)
    x = np.where(np.arange(300) % 50 == 7, extreme, 1)
    np.testing.assert_allclose(program(channel, x)[0], np.where(x == 1, 1e10, 0), rtol=1e-6)


def test_the_cpp_example_builds_against_the_installed_package_and_fades(tmp_path):
    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    # The library's own script installs no manifest, so a real install's record is left alone.
    prefix = tmp_path / "prefix"
    run("cmake", f"-DCMAKE_INSTALL_PREFIX={prefix}", "-P", BUILD_DIR / "lib/cmake_install.cmake")
    run("cmake", "-S", ROOT / "examples/cpp", "-B.", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", ".")
    channel = fading.Channel(1e6, "EVA", 70, seed=3)
    channel.save_spec(tmp_path / "eva.spec")
    assert "100000 samples, latency 20" in run(tmp_path / "fade_tone", "eva.spec", "out.cf32")
    channel.set_path_loss_db(20, at_sample=50_000)
    assert error_db(np.fromfile(tmp_path / "out.cf32", "c8"), channel(np.ones(100_000))) < -100
