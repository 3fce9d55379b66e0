# SPDX-License-Identifier: GPL-3.0-or-later
"""The uninstall target's script. scripts/check-install tries it on a real install."""

import subprocess
from pathlib import Path

TEMPLATE = Path(__file__).parents[3] / "cmake/uninstall.cmake.in"

INSTALLED = [
    "bin/gr_fading",
    "site/gnuradio/fading/__init__.py",
    "lib/cmake/gnuradio-fading/gnuradio-fadingConfig.cmake",
    "share/gnuradio/examples/fading/faded_tone.grc",
]
BYTE_CODE = "site/gnuradio/fading/__pycache__/__init__.pyc"
NOT_OURS = ["bin/grcc", "site/gnuradio/other.py", "share/gnuradio/examples/fading/mine.grc"]


def test_it_removes_what_was_installed_and_its_byte_code_and_nothing_else(tmp_path):
    prefix = tmp_path / "a préfix"
    for name in [*INSTALLED, BYTE_CODE, *NOT_OURS]:
        (prefix / name).parent.mkdir(parents=True, exist_ok=True)
        (prefix / name).touch()
    manifest = "\n".join(str(prefix / name) for name in INSTALLED)
    (tmp_path / "install_manifest.txt").write_text(manifest, encoding="utf-8")
    script = tmp_path / "uninstall.cmake"
    script.write_text(TEMPLATE.read_text().replace("@CMAKE_BINARY_DIR@", str(tmp_path)))

    subprocess.run(["cmake", "-P", script], check=True, capture_output=True)
    assert {path for path in prefix.rglob("*") if path.is_file()} == {prefix / n for n in NOT_OURS}
    assert not (prefix / "site/gnuradio/fading").exists()
    assert not (prefix / "lib/cmake/gnuradio-fading").exists()
