# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads users' profiles."""

import os
import re

from .._base.checks import flag
from .._text import yaml_text
from .._text.text import checked_path, fault, read_text
from . import _csv, _matlab, _yaml
from ._catalog import checked_delay_spread_s
from ._profile import Profile
from ._stored import MAX_BYTES
from ._traces.files.load import is_trace_file

_YAML_KEY = re.compile(r'^[ {]*"?delays_\w+"? *: *(\[|#|$)', re.MULTILINE)
_MATLAB_KEY = re.compile(r'(^|[{,])[ \t]*"PathDelays" *:', re.MULTILINE | re.IGNORECASE)


def load(
    path: str | os.PathLike[str],
    *,
    normalize: bool | None = None,
    delay_spread_s: float | None = None,
) -> Profile:
    """A profile from a CSV table, a YAML file, or MATLAB's fields in .json or .mat, up to 1 MiB.

    Args:
        path: The file.
        normalize: Scale the powers to a total of 0 dB. Left out, it is as the file says, else True.
        delay_spread_s: Multiplies a table's normalised delays, as in TR 38.901. Others refuse it.
    """
    file = checked_path(path)
    normalize = None if normalize is None else flag("normalize", normalize)
    spread_s = None if delay_spread_s is None else checked_delay_spread_s(delay_spread_s)
    if file.exists() and is_trace_file(file):
        raise fault(file, None, "this is a trace, whose paths move: use profiles.load_trace")
    if file.suffix.lower() == ".mat":
        profile = _matlab.read(file, _matlab.variables(file), normalize)
    else:
        text = read_text(file, MAX_BYTES)
        if _MATLAB_KEY.search(text):
            profile = _matlab.read(file, yaml_text.parse(text, str(file))[0], normalize)
        elif file.suffix.lower() in (".yaml", ".yml", ".json") or _YAML_KEY.search(text):
            profile = _yaml.read(file, text, normalize)
        else:
            return _csv.read(file, text, normalize, spread_s)
    _csv.refuse_spread(spread_s)
    return profile
