# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' files: reading text as people really save it, and writing whole. No channels here."""
