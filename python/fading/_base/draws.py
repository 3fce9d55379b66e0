# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded draws for the parts of a channel that are fixed at construction."""

import math
import secrets
import zlib

import numpy as np

from .checks import FloatArray, integer


def checked_seed(seed: object) -> int:
    """The seed as 64 unsigned bits. A negative one, common in flowgraphs, wraps around."""
    return integer("seed", seed, -(2**63), 2**64 - 1) % 2**64


def fresh_seed() -> int:
    """Few enough bits for a double, and so for any reader of JSON, to keep them all."""
    return secrets.randbits(48)


def uniform(seed: int, purpose: str, index: int, shape: tuple[int, ...]) -> FloatArray:
    """Numbers in (0, 1), independent for each seed, purpose and index (a path's, say).

    They come from the generator's raw bits, which numpy keeps the same between versions;
    it makes no such promise for its distributions.
    """
    entropy = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(purpose.encode()), index))
    bits = np.asarray(np.random.PCG64(entropy).random_raw(math.prod(shape)))
    return (((bits >> np.uint64(12)).astype(np.float64) + 0.5) * 2.0**-52).reshape(shape)
