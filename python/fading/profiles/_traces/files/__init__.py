# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads traces from files. Each format's reader gives the file's `Contents`."""
