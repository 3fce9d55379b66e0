# SPDX-License-Identifier: GPL-3.0-or-later
"""The methods that the fading blocks and `Channel` share."""

import logging
import math
import os
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._base.checks import FloatArray, integer, real_vector
from .._spec.link import Built, Link
from .._spec.options import Change, checked_time
from .._text.output import whole_file
from ..angles import Density
from ..profiles import Profile

Samples = NDArray[np.complex64]

_MAX_RESULT_ITEMS = 2**31

log = logging.getLogger("gnuradio.fading")


def apply_change(engine: _native.Engine, change: Change) -> int:
    """Applies all of a change, or raises and applies none. Returns the sample that it lands on."""
    applied: int = engine.apply(change.native())
    if change.at_sample is not None and change.at_sample < applied:
        log.warning(
            "late change of %s: it was for sample %d, and is applied at %d",
            ", ".join(change.values),
            change.at_sample,
            applied,
        )
    return applied


class Controls:
    """Every time is a count of output samples from time zero. All of these are safe while running.

    A setter takes effect at the next output, or exactly at `at_sample`, and ramps over `ramp_s`.
    It raises ValueError, and changes nothing, if a value is not valid.
    """

    _engine: _native.Engine
    _link: Link
    _built: Built

    @property
    def samp_rate(self) -> float:
        """Output samples a second."""
        return float(self._built.spec.limits.samp_rate)

    @property
    def num_inputs(self) -> int:
        return int(self._built.spec.num_inputs)

    @property
    def num_outputs(self) -> int:
        return int(self._built.spec.num_outputs)

    @property
    def profile(self) -> Profile:
        return self._built.profile

    @property
    def tx_angles(self) -> tuple[Density, ...] | None:
        """Each path's angles at the `tx` end, as given or drawn; None unless that is an Array."""
        return self._built.tx.angles

    @property
    def rx_angles(self) -> tuple[Density, ...] | None:
        """Each path's angles at the `rx` end, as given or drawn; None unless that is an Array."""
        return self._built.rx.angles

    def latency(self) -> int:
        """The output samples by which a path of zero delay lags the input. It never changes."""
        return int(self._built.spec.latency)

    def sample_index(self) -> int:
        """The time of the next output."""
        return int(self._engine.now())

    def settings(self) -> dict[str, float | None]:
        """The value of each live parameter at the next output."""
        values = self._engine.current_values()
        return {
            name: None if values[name] == -math.inf else values[name] for name in _native.PARAMETERS
        }

    def set_doppler_hz(self, value: float, at_sample: int | None = None, ramp_s: float = 0) -> None:
        """Scales all paths and direct rays so that the largest `doppler_hz` is this."""
        self._apply(Change({"doppler_hz": value}, at_sample, ramp_s))

    def set_path_loss_db(
        self, value: float, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """Attenuates the signal, but not the noise."""
        self._apply(Change({"path_loss_db": value}, at_sample, ramp_s))

    def set_k_db(
        self, value: float | None, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """The Rician K of the earliest path, or None for no ray. With no ramp it takes 1 ms."""
        self._apply(Change({"k_db": value}, at_sample, ramp_s))

    def set_noise_db(
        self, value: float | None, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """The noise power in each output sample (0 dB is 1.0), or None for no noise."""
        self._apply(Change({"noise_db": value}, at_sample, ramp_s))

    def set_frequency_offset_hz(
        self, value: float, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """Turns the output, with a continuous phase."""
        self._apply(Change({"frequency_offset_hz": value}, at_sample, ramp_s))

    def set_delay_s(self, value: float, at_sample: int | None = None, ramp_s: float = 0) -> None:
        """A delay added to every path, up to `max_delay_s`. It turns no carrier."""
        self._apply(Change({"delay_s": value}, at_sample, ramp_s))

    def path_gains(self, start: int, count: int, step: int = 1) -> Samples:
        """The true gains as (time, path, output, input), without moving the stream.

        They include each path's power, the path loss and the frequency offset, and follow past
        and queued changes. Paths are in the order of `profile.delays_s`.
        """
        gains: Samples = self._engine.path_gains(*self._times(start, count, step, self._num_paths))
        return gains.swapaxes(2, 3) if self._link.options.reverse else gains

    def frequency_response(
        self, start: int, count: int, frequencies_hz: ArrayLike, step: int = 1
    ) -> Samples:
        """The true response as (time, frequency, output, input), with `delay_s` but no latency."""
        frequencies = real_vector("frequencies_hz", frequencies_hz)
        times = self._times(start, count, step, len(frequencies))

        def turns(delays_s: FloatArray) -> Samples:
            return np.exp(-2j * np.pi * np.outer(delays_s, frequencies)).astype(np.complex64)

        response = self._over_paths(turns(self.profile.delays_s).T, *times)
        if self._link.options.max_delay_s > 0:
            response *= turns(self._engine.values("delay_s", *times))[:, :, None, None]
        return response

    def flush(self) -> Samples:
        """The tail of what has gone in: the output for enough zeros to empty the delay line."""
        spec = self._built.spec
        zeros = np.zeros((spec.num_inputs, -(-spec.memory // spec.interpolation)), np.complex64)
        tail: Samples = self._engine.process(zeros)[0]
        return tail[0] if self._tail_is_flat() else tail

    def skip(self, samples: int) -> None:
        """Lets time pass as if zeros went in, at no cost."""
        self._engine.skip(checked_time("samples", samples))

    def reset(self, seed: int | None = None) -> None:
        """Starts again with the constructor's values, or with those and another seed."""
        built = (self._link if seed is None else self._link.with_seed(seed)).build()
        self._engine.restart(built.spec)
        self._built = built

    def save_spec(self, path: str | os.PathLike[str]) -> None:
        """Writes the channel as it was built, for `gr::fading::load_spec` in a C++ flowgraph."""
        with whole_file(Path(path)) as file:
            file.write(self._built.spec.encode())

    @property
    def _num_paths(self) -> int:
        return len(self.profile.delays_s)

    def _apply(self, change: Change) -> int:
        return apply_change(self._engine, change)

    def _tail_is_flat(self) -> bool:
        return self.num_inputs == self.num_outputs == 1

    def _times(self, start: int, count: int, step: int, width: int) -> tuple[int, int, int]:
        """Checks times at each of which `width` gain matrices are wanted."""
        most = _MAX_RESULT_ITEMS // (width * self.num_inputs * self.num_outputs)
        return (
            checked_time("start", start),
            integer("count", count, 0, most),
            integer("step", step, 1, _native.LAST_TIME),
        )

    def _over_paths(self, weights: NDArray, start: int, count: int, step: int) -> Samples:
        """Sums the paths' gains with each row of weights: (time, row, output, input)."""
        sums = np.tensordot(self.path_gains(start, count, step), weights, (1, 1))
        return np.moveaxis(sums, 3, 1).astype(np.complex64, order="C")
