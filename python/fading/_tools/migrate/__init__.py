# SPDX-License-Identifier: GPL-3.0-or-later
"""Replaces the stock fading blocks in a GRC flowgraph. It parses expressions, and runs none."""
