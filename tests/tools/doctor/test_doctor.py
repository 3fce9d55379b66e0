# SPDX-License-Identifier: GPL-3.0-or-later
"""The doctor, run as a user runs it, on a copy of the build that each test breaks in one way."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import gnuradio
import pytest
from gnuradio import fading

BUILD_DIR = Path(fading.__file__).parents[3]


class Install:
    """A prefix, and a shell that is set up for it. Nothing installed on the machine comes first."""

    def __init__(self, top):
        self.command = top / "prefix/bin/gr_fading"
        self.site = top / "prefix/python"
        self.package = self.site / "gnuradio/fading"
        self.blocks = top / "prefix/share/gnuradio/grc/blocks"
        self.own_directory = top / "system/gnuradio"
        self.bin = top / "bin"
        for path in (self.command.parent, self.package, self.blocks, self.own_directory, self.bin):
            path.mkdir(parents=True)

        shutil.copy(BUILD_DIR / "bin/gr_fading", self.command)
        link_contents(Path(fading.__file__).parent, self.package)
        link_contents(Path(gnuradio.__file__).parent, self.own_directory)
        (self.blocks / "fading_test.block.yml").write_text("id: fading_test\n")
        write_program(self.bin / "grcc", f"#!{sys.executable}\n")
        (self.extension,) = self.package.glob("_native.*.so")
        self.env = {
            "HOME": str(top),
            "PATH": str(self.bin),
            "PYTHONPATH": f"{self.own_directory.parent}:{self.site}",
            "GRC_BLOCKS_PATH": str(self.blocks),
            "OPENBLAS_NUM_THREADS": "1",
        }

    def run(self, *arguments):
        command = [self.command, *arguments]
        return subprocess.run(command, env=self.env, capture_output=True, text=True)

    def fault(self, python=sys.executable):
        """The first fault, with its cure."""
        result = self.run("doctor", "--python", python)
        assert (result.returncode, result.stderr) == (1, "")
        return re.search(r"FAULT (.*\n(?: {8}.*\n)+)", result.stdout)[1]

    def cure(self, fault):
        """Runs the `export` line of a cure in a shell, and expects it to leave no fault."""
        script = re.search("export .*", fault)[0] + '; "$0" doctor --python "$1"'
        command = ["/bin/sh", "-c", script, self.command, sys.executable]
        result = subprocess.run(command, env=self.env, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout
        assert "No fault found" in result.stdout

    def patch_extension(self, pattern, replacement):
        patched, count = re.subn(pattern, replacement, self.extension.read_bytes())
        assert count > 0
        self.extension.unlink()
        self.extension.write_bytes(patched)

    def put_first(self, directory):
        self.env["PYTHONPATH"] = f"{directory}:{self.env['PYTHONPATH']}"


def link_contents(source, target):
    for entry in source.iterdir():
        if entry.name not in ("fading", "__pycache__"):
            (target / entry.name).symlink_to(entry)


def write_program(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path / "a b")


def test_a_python_without_gnuradio_is_the_wrong_one(install):
    write_program(install.bin / "python3", f'#!/bin/sh\nexec "{sys.executable}" -I -S "$@"\n')
    fault = install.fault("python3")
    assert re.match("Wrong interpreter.*No module named 'gnuradio'", fault)
    assert "gr_fading doctor --python /" in fault


def test_a_venv_that_hides_the_system_is_told_how_to_see_it(install, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "v"], check=True)
    del install.env["PYTHONPATH"]
    fault = install.fault(tmp_path / "v/bin/python")
    assert f"-m venv --system-site-packages {tmp_path / 'v'}" in fault


def test_a_build_for_another_python_is_named(install):
    install.extension.rename(install.package / "_native.cpython-39-x86_64-linux-gnu.so")
    assert re.match("Wrong interpreter.*this copy has _native.cpython-39", install.fault())


def test_another_pybind11_is_an_abi_mismatch_and_other_commands_point_to_the_doctor(install):
    install.patch_extension(rb"(__pybind11_internals_v)\d", rb"\g<1>0")
    assert re.match(r"ABI mismatch: this copy has pybind11's v0.*has v[1-9]", install.fault())
    result = install.run("profiles")
    assert result.returncode == 1
    assert re.fullmatch(r"gr_fading: .*unknown base type.*gr_fading doctor.*\n", result.stderr)


def test_a_build_for_another_gnuradio_is_an_abi_mismatch(install):
    install.patch_extension(rb"libgnuradio-runtime\.so\.3", b"libgnuradio-runtime.so.2")
    assert re.match("ABI mismatch.*libgnuradio-runtime.so.2", install.fault())


def test_a_numpy_that_gnuradio_refuses_is_an_abi_mismatch(install, tmp_path):
    write_program(tmp_path / "pip/numpy.py", "raise AttributeError('_ARRAY_API not found')")
    install.put_first(tmp_path / "pip")
    fault = install.fault()
    assert fault.startswith("ABI mismatch")
    assert str(tmp_path / "pip/numpy.py") in fault


@pytest.mark.parametrize("module", ["tqdm", "charset_normalizer", "yaml"])
def test_a_missing_dependency_is_named_even_if_it_is_imported_late(install, tmp_path, module):
    write_program(tmp_path / "s/sitecustomize.py", f"import sys; sys.modules[{module!r}] = None")
    install.put_first(tmp_path / "s")
    assert f"apt install python3-{module.replace('_', '-')} " in install.fault()


def test_the_doctor_outlives_an_import_that_crashes(install):
    (install.package / "__init__.py").unlink()
    (install.package / "__init__.py").write_text("import os; os.kill(os.getpid(), 9)")
    assert "does not load (it ended with status -9)" in install.fault()


def test_a_copy_earlier_on_the_path_shadows_until_cured(install, tmp_path):
    write_program(tmp_path / "old/gnuradio/fading/__init__.py", "")
    install.env["PYTHONPATH"] = f"{install.own_directory.parent}:{tmp_path / 'old'}:{install.site}"
    fault = install.fault()
    assert re.match(f"Shadowing copy.*{tmp_path}/old/gnuradio/fading", fault)
    install.cure(fault)


def test_a_copy_in_gnuradios_own_directory_must_be_removed(install):
    write_program(install.own_directory / "fading/__init__.py", "")
    fault = install.fault()
    assert re.match("Shadowing copy.*system/gnuradio/fading", fault)
    assert "export" not in fault


def test_a_copy_off_the_path_is_put_on_it(install):
    install.env["PYTHONPATH"] = str(install.own_directory.parent)
    install.cure(install.fault())


def test_blocks_that_grc_cannot_see_are_found_and_cured(install):
    del install.env["GRC_BLOCKS_PATH"]
    fault = install.fault()
    assert fault.startswith(f"GRC cannot see the blocks in {install.blocks}")
    install.cure(fault)


def test_stale_blocks_later_on_grcs_path_shadow(install, tmp_path):
    write_program(tmp_path / "old/fading_test.block.yml", "id: fading_test\nlabel: Old\n")
    install.env["GRC_BLOCKS_PATH"] += f"{os.pathsep}{tmp_path / 'old'}"
    assert install.fault().startswith(f"Shadowing copy: GRC loads {tmp_path}/old/fading_test")


def test_wrong_usage_is_one_line(install):
    result = install.run("doctor", "--pyton", "x")
    assert result.returncode == 2
    assert re.fullmatch(r"gr_fading doctor: .*--pyton.*\n", result.stderr)
