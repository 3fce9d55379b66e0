# SPDX-License-Identifier: GPL-3.0-or-later
"""The progress of long work, on standard error: standard output may hold samples."""

import sys
from typing import Any

_TERMINAL_PERIOD_S, _LOG_PERIOD_S = 0.25, 10


def progress_bar(**options: Any) -> Any:
    """A tqdm bar that quick work never shows, and that is wiped at the end."""
    from tqdm import tqdm

    period_s = _TERMINAL_PERIOD_S if sys.stderr.isatty() else _LOG_PERIOD_S
    return tqdm(delay=period_s, mininterval=period_s, miniters=0, leave=False, **options)
