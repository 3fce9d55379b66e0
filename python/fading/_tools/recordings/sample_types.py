# SPDX-License-Identifier: GPL-3.0-or-later
"""How samples are stored, by SigMF's names, and their conversion to and from floats."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import refusal

Block = NDArray[np.inexact]
Bytes = NDArray[np.uint8]

_NAME = re.compile(r"([rc])(f32|f64|i32|i24|i16|i8|u32|u16|u8)(?:_(le|be))?")
# What UHD, SoapySDR, inspectrum, SDRangel and GNU Radio's examples call the same types.
_ALIASES = {
    "cf32": ("fc32", "cfile", "complex", "complex64"),
    "cf64": ("fc64", "complex128"),
    "ci32": ("cs32", "sc32"),
    "ci16": ("cs16", "sc16", "c16", "complex32s"),
    "ci8": ("cs8", "sc8", "c8", "complex16s"),
    "cu8": ("uc8", "complex16u"),
    "rf32": ("f32",),
    "rf64": ("f64",),
    "ri32": ("s32",),
    "ri16": ("s16",),
    "ri8": ("s8",),
    "ru8": ("u8",),
}
_BY_ALIAS = {alias: name for name, aliases in _ALIASES.items() for alias in aliases}


@dataclass(frozen=True)
class SampleType:
    """Integers are scaled so that full scale is 1, and unsigned ones are centred on 2^(bits-1)."""

    is_complex: bool
    kind: str  # f, i or u
    bits: int  # of I or Q alone
    big_endian: bool = False

    def __str__(self) -> str:
        order = "" if self.bits == 8 else "_be" if self.big_endian else "_le"
        return f"{'c' if self.is_complex else 'r'}{self.kind}{self.bits}{order}"

    @property
    def size(self) -> int:
        """The bytes in one sample of one channel."""
        return self.bits // 8 * (2 if self.is_complex else 1)

    def as_complex(self, is_complex: bool) -> "SampleType":
        return replace(self, is_complex=is_complex)

    @property
    def dtype(self) -> np.dtype:
        size = 4 if self.bits == 24 else self.bits // 8
        return np.dtype(f"{'>' if self.big_endian else '<'}{self.kind}{size}")

    @property
    def packed(self) -> slice:
        """Where a 24-bit value lies among the bytes of a 32-bit one, at the top."""
        return slice(0, 3) if self.big_endian else slice(1, 4)

    def decode(self, data: Bytes, channels: int) -> Block:
        """Interleaved bytes as a block, which may share their memory."""
        if self.bits == 24:
            wide = np.zeros((len(data) // 3, 4), np.uint8)
            wide[:, self.packed] = data.reshape(-1, 3)
            data = wide.ravel()
        stored = data.view(self.dtype)
        half = 2.0 ** (8 * stored.itemsize - 1)
        if self.kind == "u":
            # Flipping the top bit centres the value exactly, which float32 could not at 32 bits.
            stored = (stored ^ stored.dtype.type(half)).view(f"i{stored.itemsize}")
        with np.errstate(over="ignore", invalid="ignore"):
            values = stored.astype(np.float32, copy=False)
        if self.kind != "f":
            values *= np.float32(1 / half)
        samples = values.view(np.complex64) if self.is_complex else values
        return np.ascontiguousarray(samples.reshape(-1, channels).T)


CF32 = SampleType(True, "f", 32)


def lookup(text: str) -> SampleType | None:
    """The type with this name or alias. It is little-endian unless the name says otherwise."""
    text = text.strip().lower()
    match = _NAME.fullmatch(_BY_ALIAS.get(text, text))
    if not match:
        return None
    bits = int(match[2][1:])
    return SampleType(match[1] == "c", match[2][0], bits, match[3] == "be" and bits > 8)


def parse(subject: str, text: object, name: str = "") -> SampleType:
    found = lookup(text) if isinstance(text, str) else None
    if found is None:
        valid = "c or r, then one of f32 f64 i32 i16 i8 u32 u16 u8, then _le or _be, as in ci16_le"
        raise refusal(subject, text, valid, name=name)
    return found


class Encoder:
    """Turns blocks into interleaved bytes, and keeps count of what clips."""

    def __init__(self, sample_type: SampleType) -> None:
        self.type = sample_type
        self.clipped = 0
        """Samples, over all channels, whose I or Q did not fit."""
        self.peak = 0.0
        """The largest I or Q that an integer type was asked to hold; full scale is 1."""

    def __call__(self, block: Block) -> Bytes:
        values = np.ascontiguousarray(block.T).ravel().view(np.float32)
        stored = self.type.dtype
        if self.type.kind == "f":
            return values.astype(stored, copy=False).view(np.uint8)
        whole = self._rounded(values).astype(f"i{stored.itemsize}")
        if self.type.bits == 24:
            wide = (whole << 8).astype(stored).view(np.uint8).reshape(-1, 4)
            return wide[:, self.type.packed].ravel()
        if self.type.kind == "u":
            whole ^= np.iinfo(whole.dtype).min
        return whole.view(f"{self.type.kind}{stored.itemsize}").astype(stored, copy=False).view("B")

    def _rounded(self, values: NDArray[np.float32]) -> NDArray:
        half = 2.0 ** (self.type.bits - 1)
        with np.errstate(over="ignore"):
            # float32 cannot hold 2^31 - 1.
            scaled = np.multiply(values, half, dtype="f8" if self.type.bits == 32 else "f4")
        np.rint(scaled, out=scaled)
        low, high = float(scaled.min(initial=0)), float(scaled.max(initial=0))
        self.peak = max(self.peak, -low / half, high / half)
        if not -half <= low <= high < half:
            outside = ~((scaled >= -half) & (scaled < half))
            by_sample = outside.view("u2" if self.type.is_complex else "u1")
            self.clipped += int(np.count_nonzero(by_sample))
            np.clip(scaled, -half, half - 1, out=scaled)
            np.copyto(scaled, 0, where=np.isnan(scaled))
        return scaled
