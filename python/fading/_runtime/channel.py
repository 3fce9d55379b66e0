# SPDX-License-Identifier: GPL-3.0-or-later
"""The engine on numpy arrays."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ParameterWarning, refusal
from .._link.changes import Change
from .._link.link import Link, Resolved
from ..profiles import Profile
from ..profiles.internal import Moving
from .controls import Controls
from .response import Samples
from .signatures import with_options

_PICKLE_VERSION = 2


@with_options("antennas")
class Channel(Controls):
    """A fading channel for numpy arrays. It gives the samples that the blocks give.

    `profile` is a name, a `Profile`, a `Trace`, or a list of them to switch between.
    `doppler` is Hz, a Doppler object, or one of those for each
    path. `tx` and `rx` are each a count of antennas, a `spatial.Array`, a correlation matrix, or
    one matrix for each path.

    A channel can be pickled or copied, and the copy goes on from the same sample.
    """

    def __init__(
        self,
        samp_rate: float,
        profile: str | Profile | Moving | Sequence[str | Profile | Moving],
        doppler: Any = None,
        *,
        tx: Any = 1,
        rx: Any = 1,
        **options: Any,
    ) -> None:
        super().__init__(
            Link.of(samp_rate=samp_rate, profile=profile, doppler=doppler, tx=tx, rx=rx, **options)
        )

    def __call__(self, x: ArrayLike) -> Samples:
        """Fades the next samples of the stream: (n,) or (inputs, n) in, complex64 out.

        The result is (outputs, n), or (n,) if `x` has one dimension and there is one output.
        """
        samples = checked_samples(x, self.num_inputs)
        rows = samples if samples.ndim == 2 else samples[np.newaxis]
        if rows.dtype != np.complex64:
            with np.errstate(over="ignore"):
                rows = np.ascontiguousarray(rows, np.complex64)
        faded, bad = self._process(rows)
        if bad:
            message = f"{bad} NaN or infinite input samples, or too large ones, counted as zero"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        self._last_was_flat = samples.ndim == 1 and self.num_outputs == 1
        return faded[0] if self._last_was_flat else faded

    def __repr__(self) -> str:
        return (
            f"<Channel {self.profile.name}, {self.num_inputs} in and {self.num_outputs} out, "
            f"{self.samp_rate:g} samples a second, at sample {self.sample_index()}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        made = ("_resolved", "_spec", "_engine")
        kept = {name: value for name, value in vars(self).items() if name not in made}
        running = (self.link, self._engine.save())
        return {"version": _PICKLE_VERSION, "attributes": kept, "running": running}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise ValueError("this Channel was pickled by another release of gr-fading")
        link, saved = state["running"]
        super().__init__(link)
        vars(self).update(state["attributes"])
        self._engine.restore(*saved)

    def _forget_calls(self) -> None:
        self._holds = False
        self._last_was_flat = self.num_inputs == self.num_outputs == 1

    def _process(self, rows: ArrayLike) -> tuple[Samples, int]:
        result = self._engine.process(rows)
        if (last := self._resolved.last_snapshot) is not None:
            held, self._holds = self._holds, self.sample_index() - 1 > last
            if self._holds and not held:
                wording = (
                    f"the trace has ended after {last / self.samp_rate:.6g} s, and the channel "
                    "holds its last snapshot; <loop> repeats it"
                )
                warnings.warn(ParameterWarning(wording), stacklevel=3)
        return result

    def _tail_is_flat(self) -> bool:
        return self._last_was_flat


def checked_samples(x: ArrayLike, inputs: int, subject: str = "<x>") -> np.ndarray:
    samples = np.asarray(x)
    if samples.dtype.kind not in "biufc":
        raise refusal(subject, f"an array of {samples.dtype}", "an array of numbers")
    if samples.shape[:-1] != (inputs,) and (samples.ndim, inputs) != (1, 1):
        valid = "(n,) or (1, n)" if inputs == 1 else f"({inputs}, n), a row for each input"
        raise refusal(f"the shape of {subject}", samples.shape, valid)
    return samples


class OpenChannel(Channel):
    """A channel for our own tools, which need more of it than users do."""

    @property
    def resolved(self) -> Resolved:
        return self._resolved

    @property
    def memory(self) -> int:
        """The age, in samples, of the oldest input that an output can depend on."""
        return self._spec.memory

    def apply(self, change: Change) -> int:
        return self._apply(change)

    def process(self, rows: ArrayLike) -> tuple[Samples, int]:
        """Fades (inputs, n) unchecked, and also returns how many inputs were not finite."""
        return self._process(rows)
