# SPDX-License-Identifier: GPL-3.0-or-later
"""Notices samples that are read as the wrong type. Any bytes can be read as any type."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import ParameterError
from .recording import Warn
from .sample_types import Bytes, SampleType

# These count words of eight bytes that are not zero: silence is the same in every type.
_FEWEST_WORDS, _MOST_WORDS = 32, 2048


def judged(buffers: Iterator[Bytes], kind: SampleType, name: str, warn: Warn) -> Iterator[Bytes]:
    """The same buffers, unless the first samples after any silence make no sense as `kind`."""
    words, spare = np.empty(0, "u8"), b""
    for buffer in buffers:
        if len(words) < _MOST_WORDS:
            data = spare + buffer.tobytes()
            more = np.frombuffer(data, "u8", len(data) // 8)
            words, spare = np.append(words, more[more != 0])[:_MOST_WORDS], data[more.nbytes :]
            if len(words) >= _FEWEST_WORDS and (other := _other_type(words, kind)):
                raise ParameterError(
                    "in_type",
                    f"{name} does not look like {kind}; say what it holds with <in_type>, "
                    f"such as {other}, or give {kind} if that is right",
                )
        yield buffer
    # Doubles that were made from integers have nothing in their lower halves.
    is_single = kind.dtype == "<f4" and len(words) >= _FEWEST_WORDS
    if is_single and not words.view("<f4")[::2].any():
        warn(f"every other value in {name} is zero; if it holds doubles, say so with --in-type")


def _other_type(words: NDArray[np.uint64], kind: SampleType) -> str | None:
    domain = "c" if kind.is_complex else "r"
    with np.errstate(invalid="ignore"):
        if kind.kind == "f" and _is_wild(words.view(kind.dtype)):
            return ", ".join(domain + each for each in ("i16", "i8", "u8", "f64"))
        if (kind.kind, kind.bits) != ("f", 32) and _is_floats(words, kind):
            return f"{domain}f32"
    return None


def _is_wild(values: NDArray[np.floating]) -> bool:
    """Other types, read as floats, have exponents all over the range, or all at the bottom."""
    sizes = np.abs(values[values != 0])
    return (
        bool(np.mean(~(sizes < 1e15)) > 0.08 or np.mean(sizes < 1e-25) > 0.5)
        if sizes.size
        else False
    )


def _is_floats(words: NDArray[np.uint64], kind: SampleType) -> bool:
    """Whether the words are pairs of ordinary floats, as no signal of the type `kind` would be."""
    pairs = words.view("<f4").reshape(-1, 2)
    sizes = np.abs(pairs)
    if np.mean((sizes == 0) | ((sizes > 1e-10) & (sizes < 1e6))) < 0.99:
        return False
    if kind.kind == "f":
        # A double's lower half has nothing to do with its upper half.
        lower, upper = np.median(sizes, axis=0)
        return len(np.unique(pairs[:, 0])) > 3 and bool(upper / 4 < lower < upper * 4)
    # Integers pass for floats only if they keep near half of full scale, in both halves alike.
    lower_halves = np.abs(words.view("<i2")[::2].astype(float))
    return kind.bits <= 16 and bool(lower_halves.std() > 7000)
