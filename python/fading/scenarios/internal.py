# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._draft import Draft
from ._files import read
from ._scenario import as_entry
