# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._report import check_name
from ._sounding import record_stream, steady_tone
from ._style import db, label, require_matplotlib
from ._verify import run
