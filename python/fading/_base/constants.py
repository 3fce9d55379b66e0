# SPDX-License-Identifier: GPL-3.0-or-later
"""Physical constants."""

LIGHT_M_S = 299_792_458.0
