# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds a trace among a file's named arrays: our own, Sionna's, MATLAB's or QuaDRiGa's."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._base.checks import flag, refusal
from ...._text.text import fault
from .. import layouts
from ..snapshots import numbers
from ..trace import VERSION, VERSION_KEY
from .archives import Archive
from .contents import Contents, refuse_link, warn_of_unused

_TIMES = ("times_s", "sampleTimes", "times", "time", "t")
_CARRIER = ("carrier_hz", "CarrierFrequency", "center_frequency", "carrier", "frequency", "fc")
_DELAYS = ("delays_s", "PathDelays", "delays", "delay", "tau")
_QUADRIGA_OWN = re.compile(r"channel_\d{5}_.*|Order")


class _Arrays:
    """Looks names up whatever their case, underscores or structure, and notes which were used."""

    def __init__(self, path: Path, archive: Archive) -> None:
        self._path, self._archive = path, archive
        self.unused = list(archive)

    def get(self, *names: str) -> Any:
        for name in names:
            found = [each for each in self._archive if _key(each) == _key(name)]
            found = [each for each in found if "." not in each] or found
            if len(found) > 1:
                cause = f"{found[0]!r} and {found[1]!r} both give {name}: keep one of them"
                raise fault(self._path, None, cause)
            if found:
                self.unused.remove(found[0])
                return self._archive[found[0]]()
        return None

    def need(self, *names: str) -> Any:
        value = self.get(*names)
        if value is None:
            raise fault(self._path, None, f"there is no array named {names[0]}, for the delays")
        return value

    def squeezed(self, *names: str) -> Any:
        """MATLAB keeps a number or a list as a matrix."""
        value = self.get(*names)
        return None if value is None else value.squeeze()[()]


def read(path: Path, archive: Archive, link: object) -> Contents:
    arrays = _Arrays(path, archive)
    version = arrays.squeezed(VERSION_KEY)
    if version is not None and version.tolist() != VERSION:
        valid = f"{VERSION}, the newest that this gr-fading reads"
        raise refusal("the trace's version", version, valid, name="path")
    stated: dict[str, Any] = {}
    if (gains := arrays.get("gains")) is not None:
        refuse_link(link)
        delays_s = arrays.need(*_DELAYS)
        if delays_s.shape == (1, *gains.shape[1:2]) != gains.shape[:2]:
            delays_s = delays_s[0]
        if (loop := arrays.squeezed("loop")) is not None:
            stated["loop"] = flag("loop", loop)
    elif (gains := arrays.get("pathGains")) is not None:
        refuse_link(link)
        gains, delays_s = layouts.matlab(gains, arrays.need("PathDelays", *_DELAYS))
    elif (gains := arrays.get("a")) is not None:
        gains, delays_s = layouts.sionna(gains, arrays.need("tau"), link)
        stated["match"] = stated["needs_carrier"] = layouts.is_retraced(delays_s)
    elif (gains := arrays.get("coeff")) is not None:
        refuse_link(link)
        gains, delays_s = _quadriga(gains, arrays.need("delay"))
    elif (sizes := arrays.squeezed("ChannelDims")) is not None:
        prefix = _quadriga_prefix(sizes, link)
        gains, delays_s = _quadriga(arrays.get(f"{prefix}Coeffs"), arrays.need(f"{prefix}Delays"))
        stated["carrier_hz"] = arrays.squeezed(f"{prefix}CenterFrequency")
        arrays.unused = [name for name in arrays.unused if not _QUADRIGA_OWN.fullmatch(name)]
    else:
        cause = (
            "there is no array of gains: name it gains, a (Sionna), pathGains (MATLAB) or coeff "
            f"(QuaDRiGa). The file has {', '.join(map(repr, list(archive)[:8])) or 'none'}"
        )
        raise fault(path, None, cause)
    stated = {"carrier_hz": arrays.squeezed(*_CARRIER)} | stated
    contents = Contents(gains, delays_s, arrays.squeezed(*_TIMES), **stated)
    warn_of_unused(path, "arrays", arrays.unused)
    return contents


def has_gains(archive: Archive) -> bool:
    return any(
        _key(name) in ("gains", "pathgains", "a", "coeff", "channeldims") for name in archive
    )


def _key(name: str) -> str:
    return name.rpartition(".")[2].replace("_", "").lower()


def _quadriga_prefix(sizes: NDArray[Any], link: object) -> str:
    """`mat_save` numbers the channels of an array (rx, tx, frequency) in MATLAB's order."""
    counts = numbers("ChannelDims", sizes).ravel().tolist()
    if len(counts) != 4 or not all(1 <= n < 2**16 for n in (*counts, math.prod(counts))):
        raise refusal("ChannelDims", counts, "four counts, of at most 65535 channels in all")
    rx, tx, more = int(counts[0]), int(counts[1]), int(counts[2] * counts[3])
    links = [(t, r, f)[: 2 + (more > 1)] for f, t, r in np.ndindex(more, tx, rx)]
    return f"channel_{links.index(layouts.chosen_link(link, links)) + 1:05}_"


def _quadriga(coeff: object, delay: object) -> layouts.Arrays:
    """From (rx, tx, path, snapshot), with delays of that shape or as (path, snapshot)."""
    gains, delays_s = numbers("coeff", coeff, "iufc"), numbers("delay", delay)
    if not 2 <= gains.ndim <= 4 or not gains.size:
        raise refusal("the shape of <coeff>", gains.shape, "(rx, tx, path, snapshot)")
    gains = gains.reshape(gains.shape + (1,) * (4 - gains.ndim))
    if delays_s.shape + (1,) * (4 - delays_s.ndim) == gains.shape:
        # A path that is not in use has a gain and a delay of zero.
        in_use = np.where(gains != 0, delays_s.reshape(gains.shape), np.nan)
        delays_s = layouts.shared_delays("delay", in_use.transpose(3, 2, 0, 1))
    elif delays_s.shape == gains.shape[2:]:
        delays_s = np.where(gains.any((0, 1)), delays_s, np.nan).T
    else:
        valid = f"that of <coeff>, {gains.shape}, or (path, snapshot)"
        raise refusal("the shape of <delay>", delays_s.shape, valid)
    return layouts.without_lone_pair(gains.transpose(3, 2, 0, 1)), delays_s
