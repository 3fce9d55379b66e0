# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._catalog import name_of
from ._models import LIGHT_M_S, Span
