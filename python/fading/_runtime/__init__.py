# SPDX-License-Identifier: GPL-3.0-or-later
"""`Channel`, the blocks, and the methods that they share."""
