# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks, draws, numbers and quadrature, on which all the rest stands."""
