# SPDX-License-Identifier: GPL-3.0-or-later
"""The methods that the fading blocks and `Channel` share."""

import logging
import math
import os
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._base.checks import ComplexArray, FloatArray, ParameterWarning, integer, real, real_vector
from .._base.draws import checked_seed
from .._link.changes import Change, checked_time
from .._link.covariance import covariance
from .._link.link import Link
from .._link.options import LAST_TIME, LIVE
from .._link.terms import Lines
from .._spec.build import build_spec, command
from .._text.output import whole_file
from .._text.text import checked_path
from ..angles import Density
from ..profiles import Profile
from ..profiles.internal import Moving
from .response import Samples, Times, sum_delayed, time_pieces, turns, weighted

_MAX_RESULT_ITEMS = 2**31
_FREQUENCIES_AT_ONCE = 2**12
_Controls = TypeVar("_Controls", bound="Controls")

log = logging.getLogger("gnuradio.fading")


def apply_change(engine: _native.Engine, change: Change) -> int:
    """Applies all of a checked change, or raises and applies none. Returns its sample."""
    applied: int = engine.apply(command(change))
    if change.at_sample is not None and change.at_sample < applied:
        log.warning(
            "late change of %s: it was for sample %d, and is applied at %d",
            ", ".join(change.values),
            change.at_sample,
            applied,
        )
    return applied


def _setter(name: str) -> Callable[..., None]:
    def setter(
        self: "Controls", value: float | None, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        self._apply(Change({name: value}, at_sample, ramp_s))

    setter.__name__ = setter.__qualname__ = f"set_{name}"
    setter.__doc__ = LIVE[name].sentence + " None turns it off." * bool(LIVE[name].none)
    return setter


class Controls:
    """Every time is a count of output samples from time zero. All of these are safe while running.

    A setter takes effect at the next output, or exactly at `at_sample`, and ramps over `ramp_s`.
    It raises ParameterError, and changes nothing, if a value is not valid.
    """

    _engine: _native.Engine

    def __init__(self, link: Link) -> None:
        self._first_link, self._resolved = link, link.resolve()
        self._spec = build_spec(self._resolved)
        self._start()
        for remark in self._resolved.model.remarks:
            warnings.warn(ParameterWarning(remark), stacklevel=2)

    @classmethod
    def from_link(cls: type[_Controls], link: Link) -> _Controls:
        """A new one that runs the `link` of another channel or block, or of a scenario."""
        made = cls.__new__(cls)
        Controls.__init__(made, link)
        return made

    @property
    def link(self) -> Link:
        """The channel as it was described, for `from_link`. What it holds is private."""
        return self._resolved.link

    @property
    def samp_rate(self) -> float:
        """Output samples a second."""
        return self.link.samp_rate

    @property
    def seed(self) -> int:
        """The seed in use, which repeats the run. For `seed=None` it is the one that was drawn."""
        return int(self.link.options.seed)

    @property
    def num_inputs(self) -> int:
        """The number of antennas that send into the channel."""
        return self._resolved.num_inputs

    @property
    def num_outputs(self) -> int:
        """The number of antennas that receive from it."""
        return self._resolved.num_outputs

    @property
    def profile(self) -> Any:
        """The `Profile` or `Trace`. For a list, one `Profile` with all their paths in turn."""
        return self.profiles[0] if len(self.profiles) == 1 else self._resolved.model.profile

    @property
    def profiles(self) -> tuple[Profile | Moving, ...]:
        """Those that `set_profile` chooses between."""
        return tuple(section.profile for section in self._resolved.model.sections)

    @property
    def tx_angles(self) -> tuple[Density, ...] | None:
        """Each path's angles at the `tx` end, as given or drawn; None unless that is an Array."""
        return self._resolved.model.tx.angles

    @property
    def rx_angles(self) -> tuple[Density, ...] | None:
        """Each path's angles at the `rx` end, as given or drawn; None unless that is an Array."""
        return self._resolved.model.rx.angles

    def latency(self) -> int:
        """The output samples by which a path of zero delay lags the input. It never changes."""
        return self._resolved.latency

    def sample_index(self) -> int:
        """The time of the next output."""
        return int(self._engine.now())

    def settings(self) -> dict[str, float | None]:
        """The value of each live parameter at the next output.

        `snr_db` is None unless an SNR set the noise. It falls with any loss since then.
        """
        values = self._engine.current_values()
        values["profile"] = int(values["profile"])
        if values["bypass"] in (0, 1):
            values["bypass"] = bool(values["bypass"])
        return {name: None if values[name] == -math.inf else values[name] for name in LIVE}

    set_doppler_hz = _setter("doppler_hz")
    set_path_loss_db = _setter("path_loss_db")
    set_k_db = _setter("k_db")
    set_noise_db = _setter("noise_db")
    set_snr_db = _setter("snr_db")
    set_output_gain_db = _setter("output_gain_db")
    set_bypass = _setter("bypass")
    set_frequency_offset_hz = _setter("frequency_offset_hz")
    set_delay_s = _setter("delay_s")

    def set_profile(
        self, name_or_index: str | int, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """Switches to another profile of the channel's list. A ramp keeps the mean power."""
        self._apply(Change({"profile": name_or_index}, at_sample, ramp_s))

    def path_gains(self, start: int, count: int, step: int = 1) -> Samples:
        """The true gains as (time, path, output, input), without moving the stream.

        They include each path's power, the path loss, the frequency offset and the output gain, and
        follow past and queued changes. Paths are in the order of `profile.delays_s`. They go on
        fading under `bypass`.
        """
        gains: Samples = self._engine.path_gains(*self._times(start, count, step, self._num_paths))
        return gains.swapaxes(2, 3) if self.link.options.reverse else gains

    def path_delays(self, start: int, count: int, step: int = 1) -> FloatArray:
        """The true delays in seconds as (time, path), with `delay_s` but no latency.

        A path of a trace is NaN while it is absent.
        """
        return self._engine.path_delays(*self._times(start, count, step, self._num_paths))

    def frequency_response(
        self, start: int, count: int, frequencies_hz: ArrayLike, step: int = 1
    ) -> Samples:
        """The true response as (time, frequency, output, input), with `delay_s` but no latency."""
        frequencies = real_vector("frequencies_hz", frequencies_hz)
        whole = self._times(start, count, step, len(frequencies))
        pairs = self.num_outputs, self.num_inputs
        response = np.empty((whole[1], len(frequencies), *pairs), np.complex64)
        delays = self._resolved.delays
        moves, fixed_s = any(each.tracks for each in delays), np.array([d.fixed_s for d in delays])
        width = max(len(delays), min(len(frequencies), _FREQUENCIES_AT_ONCE))
        for rows, times in time_pieces(whole, width * math.prod(pairs)):
            part = response[rows]
            delays_s = self._engine.path_delays(*times) if moves else fixed_s
            sum_delayed(self.path_gains(*times), delays_s, frequencies, part)
            if not moves and self.link.options.max_delay_s > 0:
                part *= turns(self._engine.values("delay_s", *times), frequencies)[:, :, None, None]
            self._add_bypass(part, times)
        return response

    def covariance(self, lag_s: float = 0) -> ComplexArray:
        """The theory of `path_gains`: E[vec H(t) vec H(t - lag_s)^H], as (path, N, N).

        vec stacks the columns, so a pair's index is input * num_outputs + output. It includes
        direct rays, and holds the live parameters at their present `settings()`.
        """
        return covariance(self._resolved, self.settings(), real("lag_s", lag_s, -1e15, 1e15))

    def flush(self) -> Samples:
        """The tail of what has gone in: the output for enough zeros to empty the delay line."""
        length = -(-self._spec.memory // self.link.oversampling)
        zeros = np.zeros((self.num_inputs, length), np.complex64)
        tail: Samples = self._engine.process(zeros)[0]
        return tail[0] if self._tail_is_flat() else tail

    def skip(self, samples: int) -> None:
        """Lets time pass as if zeros went in, at no cost."""
        self._engine.skip(checked_time("samples", samples))

    def reset(self, seed: int | None = None) -> None:
        """Starts again with the constructor's values, or with those and another seed."""
        seed = self._first_link.options.seed if seed is None else checked_seed(seed)
        if seed == self.seed:
            self._spec = self._engine.redraw(seed, [])
        elif resolved := self._resolved.redrawn(seed):
            drawn = () if resolved.model is self._resolved.model else resolved.model.terms
            sources = (term.source for path in drawn for term in path)
            cycles = [each.cycles.item() for each in sources if isinstance(each, Lines)]
            self._resolved, self._spec = resolved, self._engine.redraw(seed, cycles)
        else:
            resolved = self._first_link.replace(seed=seed).resolve()
            spec = build_spec(resolved)
            self._engine.restart(spec)
            self._resolved, self._spec = resolved, spec
        self._forget_calls()

    def save_spec(self, path: str | os.PathLike[str]) -> None:
        """Writes the channel as it was built, for `gr::fading::load_spec` in a C++ flowgraph."""
        with whole_file(checked_path(path)) as file:
            file.write(self._spec.encode())

    @property
    def _num_paths(self) -> int:
        return len(self._resolved.delays)

    def _start(self) -> None:
        self._engine = _native.Engine(self._spec)
        self._forget_calls()

    def _forget_calls(self) -> None:
        """Clears what a subclass remembers of the samples so far."""

    def _apply(self, change: Change) -> int:
        return apply_change(self._engine, self._resolved.limits.checked(change))

    def _add_bypass(self, response: Samples, times: Times) -> None:
        def values(name: str) -> FloatArray:
            return self._engine.values(name, *times)[:, None, None, None]

        if (share := values("bypass")).any():
            wired = [each if each < self.num_inputs else 0 for each in range(self.num_outputs)]
            level_db = self._resolved.level_db + values("output_gain_db") - values("path_loss_db")
            level = 10 ** (level_db / 20)
            response[...] = (1 - share) * response + share * level * np.eye(self.num_inputs)[wired]

    def _tail_is_flat(self) -> bool:
        return self.num_inputs == self.num_outputs == 1

    def _times(self, start: int, count: int, step: int, width: int) -> Times:
        """Checks times at each of which `width` gain matrices are wanted."""
        most = _MAX_RESULT_ITEMS // (width * self.num_inputs * self.num_outputs)
        return (
            checked_time("start", start),
            integer("count", count, 0, most),
            integer("step", step, 1, LAST_TIME),
        )

    def _over_paths(self, weights: NDArray, start: int, count: int, step: int) -> Samples:
        """Sums the paths' gains with each row of weights: (time, row, output, input)."""
        pairs = self.num_outputs, self.num_inputs
        sums = np.empty((count, len(weights), *pairs), np.complex64)
        for rows, times in time_pieces((start, count, step), max(weights.shape) * math.prod(pairs)):
            sums[rows] = weighted(self.path_gains(*times), weights)
        return sums
