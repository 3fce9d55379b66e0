# SPDX-License-Identifier: GPL-3.0-or-later
"""The engine on numpy arrays."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._base.checks import refusal
from .._spec.link import Link
from .._spec.options import Options
from ..profiles import Profile
from .controls import Controls, Samples

_PICKLE_VERSION = 1


class Channel(Controls):
    """A fading channel for numpy arrays. It gives the samples that the blocks give.

    `profile` is a name or a `Profile`. `doppler` is Hz, a Doppler object, or one of those for each
    path. `tx` and `rx` are each a count of antennas, a `spatial.Array`, a correlation matrix, or
    one matrix for each path.

    The options, with their defaults, are path_loss_db=0, noise_db=None, k_db=None,
    los_doppler_hz=None, tx_los_deg=None, rx_los_deg=None, frequency_offset_hz=0, delay_s=0,
    max_delay_s=0, start_sample=0, reverse=False, method="gaussian", rays=None,
    passband_fraction=0.9 and threads=1.

    A channel can be pickled or copied, and the copy goes on from the same sample.
    """

    def __init__(
        self,
        samp_rate: float,
        profile: str | Profile,
        doppler: Any = None,
        *,
        tx: Any = 1,
        rx: Any = 1,
        seed: int = 0,
        **options: Any,
    ) -> None:
        checked = Options.of("Channel", {"seed": seed, **options})
        self._link = Link(samp_rate, profile, doppler, tx, rx, checked).detached()
        self._built = self._link.build()
        self._engine = _native.Engine(self._built.spec)
        self._last_was_flat = self.num_inputs == self.num_outputs == 1

    def __call__(self, x: ArrayLike) -> Samples:
        """Fades the next samples of the stream: (n,) or (inputs, n) in, complex64 out.

        The result is (outputs, n), or (n,) if `x` has one dimension and there is one output.
        """
        samples = self._checked_samples(x)
        with np.errstate(over="ignore"):
            rows = np.ascontiguousarray(np.atleast_2d(samples), np.complex64)
        faded, bad = self._engine.process(rows)
        if bad:
            message = f"{bad} NaN or infinite input samples were counted as zero"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        self._last_was_flat = samples.ndim == 1 and self.num_outputs == 1
        return faded[0] if self._last_was_flat else faded

    def __repr__(self) -> str:
        return (
            f"<Channel {self.profile.name}, {self.num_inputs} in and {self.num_outputs} out, "
            f"{self.samp_rate:g} samples a second, at sample {self.sample_index()}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        kept = {
            name: value for name, value in vars(self).items() if name not in ("_built", "_engine")
        }
        running = (self._built.spec.seed, self._engine.save())
        return {"version": _PICKLE_VERSION, "attributes": kept, "running": running}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise ValueError("this Channel was pickled by a newer release of gr-fading")
        vars(self).update(state["attributes"])
        seed, saved = state["running"]
        self._built = self._link.with_seed(seed).build()
        self._engine = _native.Engine(self._built.spec)
        self._engine.restore(*saved)

    def _tail_is_flat(self) -> bool:
        return self._last_was_flat

    def _checked_samples(self, x: ArrayLike) -> np.ndarray:
        samples = np.asarray(x)
        if samples.dtype.kind not in "biufc":
            raise refusal("x", f"an array of {samples.dtype}", "an array of numbers")
        inputs = self.num_inputs
        if samples.shape[:-1] != (inputs,) and (samples.ndim, inputs) != (1, 1):
            valid = "(n,) or (1, n)" if inputs == 1 else f"({inputs}, n), a row for each input"
            raise refusal("the shape of x", samples.shape, valid)
        return samples
