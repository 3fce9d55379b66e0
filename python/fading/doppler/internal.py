# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._crossings import rice_fades
from ._mobile import is_isotropic
from ._tabulated import table_arguments
