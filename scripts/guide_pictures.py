#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Redraws the pictures of docs/guide, by running each page's own code. Needs a build.

guide_pictures.py [PAGE.md ...]
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import gnuradio

ROOT = Path(__file__).resolve().parents[1]
build_dir = Path(os.environ.get("GR_FADING_BUILD_DIR", ROOT / "build")).resolve()
gnuradio.__path__.insert(0, str(build_dir / "python" / "gnuradio"))
sys.path.insert(0, str(ROOT / "tests"))
os.environ["MPLBACKEND"] = "agg"

from support import pages  # noqa: E402

chosen = [Path(name).resolve() for name in sys.argv[1:]] or sorted(pages.DOCS.glob("guide/*.md"))
for page in filter(pages.pictures, chosen):
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        pages.run(page)
        for picture in pages.pictures(page):
            shutil.copyfile(picture.name, picture)
            print(picture.resolve().relative_to(ROOT))
        os.chdir(ROOT)
