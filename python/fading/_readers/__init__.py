# SPDX-License-Identifier: GPL-3.0-or-later
"""What the files of scenarios and networks share: a link's arguments, and timelines."""
