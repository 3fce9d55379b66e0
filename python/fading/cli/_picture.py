# SPDX-License-Identifier: GPL-3.0-or-later
"""What --plot does in every command."""

import importlib.util
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .._base.checks import ParameterError
from .._text.output import whole_file
from .._tools.home import writable_home

_SUFFIXES = (".png", ".svg", ".pdf")


def save_picture(draw: Callable[[], Any], path: Path, stack: ExitStack) -> None:
    """`draw` imports matplotlib, and gives a figure. The file appears when `stack` closes well."""
    if path.suffix.lower() not in _SUFFIXES:
        raise ParameterError(
            "plot", f"--plot must end in one of {', '.join(_SUFFIXES)}", got=f", got {path}"
        )
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError("--plot needs matplotlib (on Debian: apt install python3-matplotlib)")
    picture = stack.enter_context(whole_file(path))
    with writable_home():
        draw().savefig(picture, format=path.suffix[1:].lower())
