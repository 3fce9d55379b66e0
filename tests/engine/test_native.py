# SPDX-License-Identifier: GPL-3.0-or-later
"""The engine without Python: spec files, the C++ example, and the sample loop's discipline."""

import os
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, angles, doppler, profiles, spatial
from gnuradio.fading._spec.options import Change, Script
from hypothesis import given
from hypothesis import strategies as st
from support.slow_channel import error_db, white

ROOT = Path(__file__).parents[2]
BUILD_DIR = Path(fading.__file__).parents[3]
# scripts/sanitize points this at a program built with a sanitizer.
STRESS = os.environ.get("GR_FADING_STRESS", BUILD_DIR / "tests" / "native" / "fading-stress")

ARRAY = spatial.linear_array(3, angles=angles.VonMises(5, 20))
CHANNELS = {
    "flat": lambda: fading.flat_fader(1e6, doppler.Scattering(1e4, angles.VonMises(9, 50))),
    "delay line": lambda: fading.tdl_channel(30.72e6, "EVA", 70, max_delay_s=1e-5),
    "far paths": lambda: fading.tdl_channel(1e6, profiles.Profile([0, 0.0101], [0, 0]), 5),
    "threads": lambda: fading.mimo_channel(
        7.68e6, "Pedestrian-A", 5, tx=2, rx=ARRAY, k_db=3, threads=2, reverse=True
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


@pytest.mark.parametrize("target", ["", _native.simd_targets()[-1]], ids=["best", "plainest"])
@pytest.mark.parametrize("name", CHANNELS)
def test_the_output_stays_finite_while_other_threads_use_every_control(name, target, tmp_path):
    stress("races", name, tmp_path, target)


PULSING_LOSS = (Change({"path_loss_db": 9}, 0, 1e-4), Change({"path_loss_db": 0}, 500))


def busy():
    return fading.Channel(
        1e6,
        profiles.Profile([0, 2.3e-6], [0, -3]),
        doppler.Scattering(900, angles.VonMises(50, 45)),
        tx=[[1, 0.5j], [-0.5j, 1]],
        k_db=3,
        los_doppler_hz=200,
        path_loss_db=2,
        noise_db=-30,
        frequency_offset_hz=77,
        delay_s=1e-6,
        max_delay_s=2e-6,
        passband_fraction=0.3,
        start_sample=10**9,
        seed=6,
        _scripts=[
            Script(PULSING_LOSS, period=900, origin=10**9 - 5000),
            Script((Change({"doppler_hz": 300, "k_db": None}, 1500, 1e-3),), origin=10**9),
        ],
    )


def run_file(path, x):
    return _native.Engine(_native.load_spec(str(path))).process(x)[0]


def test_a_spec_file_gives_the_same_samples(tmp_path):
    x, channel = white(2, 3000), busy()
    channel.save_spec(tmp_path / "spec")
    np.testing.assert_array_equal(run_file(tmp_path / "spec", x), channel(x))


def test_a_stored_file_of_format_1_still_gives_its_samples():
    stored = Path(__file__).parent / "stored"
    y = run_file(stored / "format-1.spec", np.ones((2, 3000)))
    assert error_db(y[0, ::100], np.loadtxt(stored / "format-1.txt", complex)) < -100


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("spec") / "link.spec"
    busy().save_spec(path)
    return path, path.read_bytes()


@given(place=st.floats(0, 1, exclude_max=True), bit=st.integers(0, 7), cut=st.booleans())
def test_a_damaged_file_is_refused(saved, place, bit, cut):
    path, whole = saved
    index = int(place * len(whole))
    rest = b"" if cut else bytes([whole[index] ^ 1 << bit]) + whole[index + 1 :]
    path.write_bytes(whole[:index] + rest)
    with pytest.raises(ValueError, match=r"link.spec: (the spec file is damaged|this is not a)"):
        _native.load_spec(str(path))


def test_a_newer_or_missing_file_is_named(saved):
    path, whole = saved
    newer = whole[:16] + b"\x02" + whole[17:-4]
    path.write_bytes(newer + zlib.crc32(newer).to_bytes(4, "little"))
    with pytest.raises(ValueError, match="format version 2, which needs a newer release"):
        _native.load_spec(str(path))
    with pytest.raises(ValueError, match="No such file"):
        _native.load_spec(str(path.with_name("absent")))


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
