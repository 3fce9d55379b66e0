# SPDX-License-Identifier: GPL-3.0-or-later
"""The doctor. It runs when gr-fading cannot be imported, so it imports nothing else of it."""
