# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings on disk or in a pipe, and their way through a channel.

A reader gives a `Recording`, whose blocks `fade` passes through a channel to a writer's `Sink`.
A block is an array with a row for each channel: complex64, or float32 for real samples.
"""
