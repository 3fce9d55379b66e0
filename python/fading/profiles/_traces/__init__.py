# SPDX-License-Identifier: GPL-3.0-or-later
"""Profiles whose paths move: recorded traces, and the standards' moving conditions."""
