# SPDX-License-Identifier: GPL-3.0-or-later
"""Other programs' arrays, as gains (time, path, rx, tx) and delays (time, path)."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import integer, refusal
from .snapshots import numbers

Arrays = tuple[NDArray[Any], NDArray[Any]]

# Light crosses an array of 3 m in this time. Delays that differ by more are of different paths.
_ARRAY_SPAN_S = 10e-9
_SIONNA_SHAPE = "(rx, rx_ant, tx, tx_ant, path, time)"


def chosen_link(link: object, links: Sequence[tuple[int, ...]]) -> tuple[int, ...]:
    """One of the links, which start (tx, rx). It may be left out if there is no choice."""
    if link is None and len(links) == 1:
        return links[0]
    if isinstance(link, tuple | list) or (isinstance(link, np.ndarray) and link.ndim == 1):
        ends = tuple(integer(f"link[{at}]", end, 0, 2**31) for at, end in enumerate(link))
        if ends in links:
            return ends
    listed = ", ".join(map(str, links[:8])) + (", ..." if len(links) > 8 else "")
    raise refusal("link", link, f"the (tx, rx) of one of the links {listed}")


def sionna(a: object, tau: object, link: object) -> Arrays:
    """From results of `cir()`: a list, a stack, or one with its own time axis."""
    if isinstance(a, list | tuple) and a and np.ndim(a[0]) >= 6:
        if not isinstance(tau, list | tuple | np.ndarray) or len(tau) != len(a):
            raise refusal("tau", tau, f"a list with an item for each of the {len(a)} in <a>")
        results = [_sionna_stack(*each, link) for each in zip(a, tau, strict=True)]
        gains, delays_s = stacked(results, "a")
    else:
        gains, delays_s = _sionna_stack(a, tau, link)
    first_s = np.where(delays_s >= 0, delays_s, np.inf).min(1, initial=np.inf)
    if (first_s[first_s < np.inf] == 0).all() and is_retraced(delays_s):
        warnings.warn(
            "every snapshot's first delay is 0, so the paths have lost the delay and the Doppler "
            "that they share: trace them with cir(normalize_delays=False)",
            stacklevel=3,
        )
    return gains, delays_s


def is_retraced(delays_s: NDArray[Any]) -> bool:
    """False if every snapshot has the same delays in the same order, as one result has."""
    return bool((delays_s != delays_s[0]).any())


def matlab(path_gains: object, delays_s: object) -> Arrays:
    """From (time, path, tx, rx), of which MATLAB drops the last axes if they are 1."""
    gains, delays = numbers("path_gains", path_gains, "iufc"), numbers("delays_s", delays_s)
    if not 1 <= gains.ndim <= 4 or not gains.size:
        raise refusal("the shape of <path_gains>", gains.shape, "(time, path, tx, rx)")
    gains = gains.reshape(gains.shape + (1,) * (4 - gains.ndim)).swapaxes(2, 3)
    if delays.shape != gains.shape[:2] and delays.size == gains[0, :, 0, 0].size:
        delays = delays.ravel()
    return without_lone_pair(gains), delays


def strongest(gains: object, delays_s: object, count: int) -> Arrays:
    """With all but the `count` strongest paths of each snapshot made absent."""
    gains, delays = numbers("gains", gains, "iufc"), numbers("delays_s", delays_s)
    if gains.ndim < 2 or not gains.size or delays.shape not in (gains.shape[1:2], gains.shape[:2]):
        return gains, delays
    delays = np.broadcast_to(delays, gains.shape[:2]).astype(float)
    powers = np.square(abs(gains), dtype=float).reshape(*delays.shape, -1).sum(2)
    # A gain that is not a number stays, to be refused.
    ranked = np.lexsort((delays, -np.where(delays >= 0, np.nan_to_num(powers, nan=np.inf), -1)))
    np.put_along_axis(delays, ranked[:, count:], np.nan, 1)
    return gains, delays


def without_lone_pair(gains: NDArray[Any]) -> NDArray[Any]:
    return gains[:, :, 0, 0] if gains.shape[2:] == (1, 1) else gains


def shared_delays(name: str, delays_s: NDArray[Any]) -> NDArray[Any]:
    """One delay for each path, from (time, path, rx, tx). The gains keep each pair's phase."""
    present = delays_s >= 0
    counts = present.sum((2, 3))
    means = np.sum(delays_s, (2, 3), float, where=present) / np.where(counts, counts, np.nan)
    most = float(np.max(abs(delays_s - means[..., None, None]), where=present, initial=0))
    if most > _ARRAY_SPAN_S:
        subject = f"the difference in <{name}> between a path's antenna pairs"
        valid = f"at most {_ARRAY_SPAN_S:g} s, because they share one delay (a synthetic array)"
        raise refusal(subject, most, valid)
    if most > 1e-12:
        warnings.warn(
            f"the antenna pairs share each path's mean delay, from which {name} differs by up to "
            f"{most:.2g} s; their phases are kept",
            stacklevel=4,
        )
    return means


def stacked(parts: Sequence[Arrays], name: str) -> Arrays:
    """Joins stretches of time that have different numbers of paths."""
    antennas = sorted({gains.shape[2:] for gains, _ in parts})
    if len(antennas) > 1:
        raise refusal(f"the antennas of <{name}>", antennas, "the same in every snapshot")
    shape = sum(len(gains) for gains, _ in parts), max(gains.shape[1] for gains, _ in parts)
    all_gains, all_delays = np.zeros(shape + antennas[0], np.complex64), np.full(shape, np.nan)
    start = 0
    for gains, delays_s in parts:
        place = slice(start, start + len(gains)), slice(gains.shape[1])
        all_gains[place], all_delays[place] = gains, delays_s
        start += len(gains)
    return all_gains, all_delays


def _sionna_stack(a: object, tau: object, link: object) -> Arrays:
    gains, delays = numbers("a", a, "iufc"), numbers("tau", tau)
    given = gains.shape
    # Sionna PHY and RT before 1.0 add an axis for the batch.
    if gains.ndim == 8 and given[1] == 1 and delays.shape[1:2] == (1,):
        gains, delays = gains[:, 0], delays[:, 0]
    elif gains.ndim == 6:
        gains, delays = gains[None], delays[None]
    if gains.ndim != 7 or 0 in gains.shape[:5] + gains.shape[6:]:
        raise refusal("the shape of <a>", given, f"{_SIONNA_SHAPE}, or a stack or list of those")
    count, receivers, rx, transmitters, tx, paths, times = gains.shape
    if count > 1 and times > 1:
        valid = f"a stack of {_SIONNA_SHAPE} with one time in each, or one item of a batch"
        raise refusal("the shape of <a>", given, valid)
    if delays.shape not in (gains.shape[:-1], (count, receivers, transmitters, paths)):
        valid = f"(rx, tx, path) or (rx, rx_ant, tx, tx_ant, path), to go with <a>'s {given}"
        raise refusal("the shape of <tau>", np.shape(numbers("tau", tau)), valid)
    source, sink = chosen_link(link, list(np.ndindex(transmitters, receivers)))
    gains = gains[:, sink, :, source].transpose(0, 4, 3, 1, 2).reshape(count * times, paths, rx, tx)
    if delays.ndim == 4:
        delays = delays[:, sink, source]
    else:
        delays = shared_delays("tau", delays[:, sink, :, source].transpose(0, 3, 1, 2))
    return without_lone_pair(gains), np.broadcast_to(delays, gains.shape[:2])
