# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes the tests import the build tree, seeds the property tests, and shares fixtures."""

import os
import subprocess
import sys
from pathlib import Path

import gnuradio
import pytest
from hypothesis import settings
from hypothesis import strategies as st

BUILD_DIR = Path(os.environ.get("GR_FADING_BUILD_DIR", Path(__file__).parents[1] / "build"))

# A copy installed inside GNU Radio's own directory would otherwise win over the build tree.
gnuradio.__path__.insert(0, str(BUILD_DIR / "python" / "gnuradio"))
# scripts/test installs tests/requirements.txt here. It comes last, so that it shadows nothing.
sys.path.append(str(BUILD_DIR / "test-packages"))

from gnuradio.fading import _native  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

SLIPS = [b"", *(bytes([byte]) for byte in b'\n\t "#,-.0:;[]{}e\x00\xb5'), b"1e999", b"nan"]


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Makes a user's file. This and `damaged` last a session, so that hypothesis can use them."""
    directory = tmp_path_factory.mktemp("files")

    def written(content, name="file.csv"):
        (directory / name).write_bytes(as_bytes(content))
        return directory / name

    return written


@pytest.fixture(scope="session")
def damaged():
    def with_slips(data, content):
        content = as_bytes(content)
        for _ in range(data.draw(st.integers(1, 3))):
            start = data.draw(st.integers(0, len(content)))
            end = start + data.draw(st.integers(0, 8))
            content = content[:start] + data.draw(st.sampled_from(SLIPS)) + content[end:]
        return content

    return with_slips


@pytest.fixture(scope="session")
def python():
    """Runs the checkout's scripts as a user does."""

    def run(*arguments, path=(), **environment):
        environment["PYTHONPATH"] = os.pathsep.join(map(str, (*path, BUILD_DIR / "python")))
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=Path(__file__).parents[1],
            env=os.environ | environment,
            capture_output=True,
            text=True,
            check=False,
        )

    return run


@pytest.fixture(params=_native.simd_targets())
def target(request):
    """Runs a test once for each instruction set that this CPU has."""
    _native.use_simd_target(request.param)
    yield request.param
    _native.use_simd_target("")
