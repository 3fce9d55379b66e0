# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._density import Product, about_mean, breaks_deg, checked_density, harmonics, wrapped
from ._mixture import clusters
