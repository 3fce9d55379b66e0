# SPDX-License-Identifier: GPL-3.0-or-later
"""The description of a link, and what it comes to. It needs no engine."""
