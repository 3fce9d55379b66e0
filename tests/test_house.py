# SPDX-License-Identifier: GPL-3.0-or-later
"""The check of the folders' imports finds each kind of fault."""

import runpy
from pathlib import Path

import pytest

HOUSE = runpy.run_path(str(Path(__file__).parents[1] / "scripts" / "check_house.py"))


def faults(root, files, language):
    for name, text in files.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    return list(HOUSE["faults"](HOUSE[f"{language}_imports"](root), HOUSE[language.upper()]))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("from .._base.checks import real\nfrom ..angles import Uniform", None),
        ("from .. import profiles", "may not import profiles/__init__"),
        ("from .. import _native", "may not import _native"),
        ("from ..angles import _shapes", "private module, angles/_shapes"),
        ("def f():\n    from ._other import g", "an import circle"),
    ],
)
def test_python(tmp_path, text, fault):
    names = ["_base/checks.py", "angles/__init__.py", "angles/_shapes.py", "profiles/__init__.py"]
    files = dict.fromkeys([*names, "_native.pyi"], "")
    files |= {"doppler/_own.py": text, "doppler/_other.py": "from ._own import f"}
    found = faults(tmp_path, files, "python")
    assert [fault in each for each in found] == ([True] if fault else [])


@pytest.mark.parametrize(
    ("header", "fault"),
    [
        ('"base/fixed.h"', None),
        ('"engine/stream.h"', "may not import engine/stream.h"),
        ("<pmt/pmt.h>", "may not import pmt/pmt.h"),
        ('"other.h"', "an import circle"),
    ],
)
def test_cpp(tmp_path, header, fault):
    files = {"gains/own.h": f"#include {header}", "gains/other.h": '#include "own.h"'}
    found = faults(tmp_path, files, "cpp")
    assert [fault in each for each in found] == ([True] if fault else [])
