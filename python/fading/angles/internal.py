# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._density import checked_density, wrapped
from ._product import Product

__all__ = ["Product", "checked_density", "wrapped"]
