# SPDX-License-Identifier: GPL-3.0-or-later
"""Decides how long to sound a channel or a user's block, and does it."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.checks import ComplexArray, ParameterError, refusal
from .._link.covariance import covariance
from .._link.options import LAST_TIME
from .._runtime.channel import OpenChannel
from ._estimators import checked_gains
from ._flowgraph import record_block
from ._sounding import Bursts, Progress, record_skipping, record_stream, steady_tone
from ._theory import Theory

_USUAL_FADES = 20_000
_FEWEST_BURSTS = 400
_MOST_BURSTS = 2**21
_MOST_VALUES = 2**24

# Work is counted in rough nanoseconds. It is never timed, so a seed always gives one result.
_BUDGET = 2.5e9
_CALL = 7000
_TERM_KNOT, _TERM_CALL = 30, 250
_BLOCK_SAMPLE = 100
_BLOCK_MEMORY = 256
_LONGEST_BLOCK_FADE = 1e6


class Sounder(ABC):
    """Records bursts from something that should be the channel `described`."""

    latency: int
    memory: int
    """The samples after which an input has left no trace."""
    on_progress: Callable[[str, float], object] | None = None
    """Is told which signal is being sent, and how much of it has gone."""

    def __init__(self, described: OpenChannel, theory: Theory, fades: int | None) -> None:
        self.inputs, self.outputs = described.num_inputs, described.num_outputs
        self.theory, self._fades = theory, fades
        self.fade_samples = theory.fade_s * theory.samp_rate
        self.covariance = functools.partial(covariance, described.resolved, described.settings())
        self.passband_fraction = described.link.options.passband_fraction

    def count(
        self, length: int, period: int, values: int, per_fade: float, strict: bool = True
    ) -> int:
        """How many bursts to send, each of `length` samples, of which `values` are kept.

        More than can be held are refused, or cut down if the count need not be `strict`.
        """
        most = min(_MOST_BURSTS, _MOST_VALUES // values)
        if not self.theory.fading:
            return _FEWEST_BURSTS
        if self._fades is None:
            count = min(_USUAL_FADES * per_fade, _BUDGET / self._cost(length, period), most)
        elif (count := self._fades * per_fade) > most and strict:
            raise refusal("fades", self._fades, f"at most {int(most / per_fade)} for this channel")
        return max(round(min(count, most)), _FEWEST_BURSTS)

    def record(self, signal: str, bursts: Bursts) -> ComplexArray:
        """As (burst, offset, output), scaled so that the theory has unit power."""
        output = self._record(bursts, lambda x: self.on_progress and self.on_progress(signal, x))
        values = checked_gains(output, "the output", ("burst", "offset", "output"))
        return values / np.sqrt(self.theory.power)

    @abstractmethod
    def tone(self, step: int, per_fade: float) -> Bursts:
        """The bursts that give the gain at the centre frequency every `step` samples."""

    @abstractmethod
    def _cost(self, length: int, period: int) -> float: ...

    @abstractmethod
    def _record(self, bursts: Bursts, progress: Progress) -> np.ndarray: ...


class ChannelSounder(Sounder):
    """Skips the time between bursts, where that is cheaper than running through it."""

    def __init__(
        self, channel: OpenChannel, described: OpenChannel, theory: Theory, fades: int | None
    ) -> None:
        super().__init__(described, theory, fades)
        self._paths = len(described.resolved.model.paths)
        self._channel, self.latency = channel, channel.latency()
        spare = channel.link.options.max_delay_s - theory.common_delay_s
        self.memory = channel.memory - int(spare * theory.samp_rate)
        self.has_skipped = False
        # A cluster has a term for each ray, where other paths have one or two.
        self._more_terms = sum(max(len(terms) - 2, 0) for terms in described.resolved.model.terms)

    def tone(self, step: int, per_fade: float) -> Bursts:
        length = min(self.memory + 1, step)
        count = self.count(length, step, 1, per_fade)
        if not self._skips(length, step):
            return steady_tone(self.inputs, step, count, self.memory)
        # Once the delay line is full, the output is what an endless tone would give.
        return Bursts(
            steady_tone(self.inputs, length, 1, 0).pattern, step, count, np.array([length - 1])
        )

    def _skips(self, length: int, period: int) -> bool:
        return self._running_cost(period - length) > self._call_cost

    def _running_cost(self, samples: int) -> float:
        pairs, paths = self.inputs * self.outputs, self._paths
        knots = min(1, 128 * max(map(abs, self.theory.band_hz)) / self.theory.samp_rate)
        taps = 1 if self.memory == 0 else 8 + 40 * paths * min(1, 4 * knots)
        terms = self._more_terms * knots * _TERM_KNOT
        return samples * (2 + terms + pairs * (0.4 * taps + paths * knots * self._gain_cost))

    @property
    def _call_cost(self) -> float:
        return _CALL + self._more_terms * _TERM_CALL

    @property
    def _gain_cost(self) -> float:
        return 4 + (self.theory.sinusoids or 0) / 2

    def _cost(self, length: int, period: int) -> float:
        faders = self.inputs * self.outputs * self._paths
        filtering = (
            faders * 600 * period * float(np.ptp(self.theory.band_hz)) / self.theory.samp_rate
        )
        if self._skips(length, period):
            return (
                filtering
                + self._call_cost
                + 20 * faders * self._gain_cost
                + self._running_cost(length)
            )
        return filtering + self._running_cost(period)

    def _record(self, bursts: Bursts, progress: Progress) -> np.ndarray:
        if self._channel.sample_index() + bursts.total_samples > LAST_TIME:
            raise ParameterError(
                "channel",
                f"the channel fades once in {self.fade_samples:.3g} samples, too slowly to measure "
                f"before its clock ends at {LAST_TIME:.3g}; raise the Doppler",
            )
        if not self._skips(bursts.pattern.shape[1], bursts.period):
            return record_stream(self._channel, bursts, progress)
        self.has_skipped = True
        return record_skipping(self._channel, bursts, progress)


class BlockSounder(Sounder):
    """Runs every sample through a user's GNU Radio block or function."""

    def __init__(
        self, block: Any, latency: int, described: OpenChannel, theory: Theory, fades: int | None
    ) -> None:
        super().__init__(described, theory, fades)
        if hasattr(block, "to_basic_block"):
            self._run = functools.partial(record_block, block, self.outputs)
        elif callable(block):
            # The copy lets the function work in place.
            self._run = functools.partial(record_stream, lambda x: block(x.copy()))
        else:
            raise refusal(
                "block", block, "a GNU Radio block, or a function from samples to samples"
            )
        if theory.fading and self.fade_samples > _LONGEST_BLOCK_FADE:
            raise ParameterError(
                "channel",
                f"a block cannot skip time, so a fade must last at most {_LONGEST_BLOCK_FADE:g} "
                f"samples, got {self.fade_samples:.3g}; raise the Doppler or lower the sample rate",
            )
        self.latency = latency
        longest = int(np.ceil(theory.delays_s.max() * theory.samp_rate))
        # An interpolating filter reaches about as far past its delay as it does before.
        self.memory = 2 * latency + longest + (32 if latency or longest else 0)

    def tone(self, step: int, per_fade: float) -> Bursts:
        count = self.count(step, step, 1, per_fade)
        return steady_tone(self.inputs, step, count, self.memory + _BLOCK_MEMORY)

    def _cost(self, length: int, period: int) -> float:
        return period * _BLOCK_SAMPLE

    def _record(self, bursts: Bursts, progress: Progress) -> np.ndarray:
        return self._run(bursts)
