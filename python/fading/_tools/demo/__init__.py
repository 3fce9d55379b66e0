# SPDX-License-Identifier: GPL-3.0-or-later
"""The parts of `gr_fading demo`: `scenario` runs the `link` and draws the `picture`."""
