# SPDX-License-Identifier: GPL-3.0-or-later
"""The GNU Radio blocks. Each describes a channel, and hands it to the one C++ block."""

from typing import Any
from weakref import WeakValueDictionary

import numpy as np
import pmt
from numpy.typing import ArrayLike

from .. import _native
from .._base.checks import refusal
from .._base.draws import checked_seed, fresh_seed
from .._link.array_link import ArrayLink
from .._link.changes import Change, LiveLimits
from .._link.link import Link
from .._link.matrices import root
from .._link.symbol_link import DEFAULT_ROLLOFF, SymbolLink
from .._spec.build import constant_spec
from ..profiles import Profile
from .controls import Controls, apply_change
from .response import Samples
from .signatures import with_options

# Without it, an awgn block would repeat the noise of a fading block with the same seed.
_AWGN_SEED_MASK = int.from_bytes(b"the awgn", "big")

_by_id: WeakValueDictionary[int, Controls] = WeakValueDictionary()


class _FadingBlock(Controls, _native.ChannelBlock):
    def _start(self) -> None:
        options = self.link.options
        _native.ChannelBlock.__init__(
            self,
            self._spec,
            type(self).__name__,
            options.move_tags,
            True,
            options.gains_every or 0,
            options.sample_type == "sc16",
            options.follow_time,
        )
        self._engine = _native.engine_of(self)
        _by_id[self.unique_id()] = self


def announced_block(message: Any) -> Controls | None:
    """The block that sent this from its port "view", if Python still holds it."""
    if pmt.is_pair(message) and pmt.eq(pmt.car(message), pmt.intern("block_id")):
        return _by_id.get(pmt.to_long(pmt.cdr(message)))
    return None


@with_options("blocks", without=("delay_spread_s",))
class flat_fader(_FadingBlock):
    """Multiplies a stream by one fading gain of unit mean power, with no latency.

    `doppler` is Hz (for a Jakes spectrum) or a Doppler object; `doppler.Static()` is no fading.
    The options and methods are those of `Channel`.
    """

    def __init__(self, samp_rate: float, doppler: Any, **options: Any) -> None:
        super().__init__(Link.of(samp_rate=samp_rate, profile="flat", doppler=doppler, **options))


@with_options("blocks")
class tdl_channel(_FadingBlock):
    """A tapped delay line with exact fractional delays, one antenna at each end.

    The output lags by `latency()`, so pad a burst by that plus the longest delay. The arguments,
    options and methods are those of `Channel`.
    """

    def __init__(
        self, samp_rate: float, profile: str | Profile, doppler: Any = None, **options: Any
    ) -> None:
        super().__init__(Link.of(samp_rate=samp_rate, profile=profile, doppler=doppler, **options))


@with_options("blocks", "antennas")
class mimo_channel(_FadingBlock):
    """A tapped delay line with an input for each `tx` antenna and an output for each `rx` one.

    Every antenna pair has the profile's delays, and unit mean power. The arguments, options and
    methods are those of `Channel`.
    """

    def __init__(
        self,
        samp_rate: float,
        profile: str | Profile,
        doppler: Any = None,
        *,
        tx: Any = 1,
        rx: Any = 1,
        **options: Any,
    ) -> None:
        super().__init__(
            Link.of(samp_rate=samp_rate, profile=profile, doppler=doppler, tx=tx, rx=rx, **options)
        )


@with_options(
    "blocks", "antennas", without=("method", "rays", "tx_los_deg", "correlation", "los_matrix")
)
class array_fader(_FadingBlock):
    """One input, and an output for each element of an array, through deterministic rays.

    This is the model of Han, Kim and Park. `array` is a `spatial.Array` or bare positions, and
    `angles` a density or one for each path. The shifts are spread so as to give the profile's
    spectrum, else Jakes, or follow the rays' angles for an array that moves towards `heading_deg`.
    `as_published` keeps the paper's own shifts, which are all positive and rise with the angle.
    `doppler_hz` is None for a profile that fixes its own.
    """

    def __init__(
        self,
        samp_rate: float,
        doppler_hz: float | None,
        array: Any,
        angles: Any,
        *,
        rays: int = 64,
        as_published: bool = False,
        profile: str | Profile = "flat",
        heading_deg: float | None = None,
        **options: Any,
    ) -> None:
        options |= {"profile": profile, "doppler": doppler_hz, "rx": array, "angles": angles}
        options |= {"rays": rays, "as_published": as_published, "heading_deg": heading_deg}
        super().__init__(ArrayLink.of(samp_rate=samp_rate, **options))


@with_options("blocks", "antennas")
class symbol_channel(_FadingBlock):
    """Pulse shaping and a delay line in one: symbols in, `oversampling` samples out for each.

    The pulse is a raised cosine of peak 1, or `pulse`: real taps at the output rate, with time zero
    at their middle (index len // 2). Times, and `latency()`, count output samples.
    """

    def __init__(
        self,
        symbol_rate: float,
        profile: str | Profile,
        doppler: Any = None,
        *,
        rolloff: float = DEFAULT_ROLLOFF,
        pulse: ArrayLike | None = None,
        oversampling: int = 1,
        tx: Any = 1,
        rx: Any = 1,
        **options: Any,
    ) -> None:
        options |= {"profile": profile, "doppler": doppler, "tx": tx, "rx": rx}
        options |= {"rolloff": rolloff, "pulse": pulse}
        super().__init__(SymbolLink.at(symbol_rate, oversampling, **options))

    def taps(self, start: int, count: int) -> Samples:
        """The impulse response h = G alpha, as (time, tap, output, input).

        Tap m is the weight of the symbol that went in m output samples before, so the pulse of a
        path with no delay peaks at tap `latency()`. A live delay, and its latency, are left out.
        """
        pulses = self._resolved.pulses.matrix().astype(np.float32)
        return self._over_paths(pulses, *self._times(start, count, 1, len(pulses)))


class _ConstantBlock(_native.ChannelBlock):
    """A block that does not fade, and has no sample rate, message ports or command tags."""

    def __init__(self, gains: np.ndarray, seed: int = 0) -> None:
        super().__init__(
            constant_spec(gains, seed), type(self).__name__, False, False, 0, False, False
        )
        self._engine = _native.engine_of(self)
        self.num_inputs = self.num_outputs = len(gains)

    def latency(self) -> int:
        """Always 0, because this block delays nothing."""
        return 0

    def sample_index(self) -> int:
        """The time of the next output."""
        return int(self._engine.now())


class spatial_coloring(_ConstantBlock):
    """Mixes N independent streams of equal power into N with this correlation matrix."""

    def __init__(self, correlation: ArrayLike) -> None:
        super().__init__(root("correlation", correlation))

    def set_correlation(self, correlation: ArrayLike) -> None:
        """Takes another matrix of the same size from the next sample on; safe while running."""
        gains = root("correlation", correlation)
        if len(gains) != self.num_inputs:
            raise refusal("the size of <correlation>", len(gains), f"{self.num_inputs}, as before")
        self._engine.restart(constant_spec(gains), keep_time=True)


class awgn(_ConstantBlock):
    """Adds white Gaussian noise of `noise_db` in each sample (0 dB is 1.0), or none for None."""

    def __init__(self, noise_db: float | None, *, seed: int | None = 0) -> None:
        used = fresh_seed() if seed is None else checked_seed(seed)
        super().__init__(np.ones((1, 1), complex), used ^ _AWGN_SEED_MASK)
        self.seed = used
        self.set_noise_db(noise_db)

    def set_noise_db(self, value: float | None, at_sample: int | None = None) -> None:
        """Changes the level at the next sample, or exactly at `at_sample`; safe while running."""
        apply_change(self._engine, LiveLimits(1).checked(Change({"noise_db": value}, at_sample)))
