# SPDX-License-Identifier: GPL-3.0-or-later
"""The controls of one link, and of one receiver, of a running network."""

import math
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from .. import _native
from .._base.checks import ComplexArray, FloatArray, ParameterError, refusal
from .._link.changes import Change, LiveLimits
from .._link.link import Resolved
from .._link.options import NOISE
from .._runtime.controls import Controls, apply_change


class LinkControls(Controls):
    """One direction of a network, with the setters and the true channel of a `Channel`.

    The true channel includes the loss and the delay of the distance, and both nodes' gains.
    """

    def __init__(self, engine: Any, current: Callable[[], tuple[Resolved, _native.Spec]]) -> None:
        """`current` gives what the network runs now, which a reset may replace."""
        self._engine, self._current = engine, current

    @property
    def _resolved(self) -> Resolved:  # type: ignore[override]
        return self._current()[0]

    @property
    def _spec(self) -> _native.Spec:  # type: ignore[override]
        return self._current()[1]

    def covariance(self, lag_s: float = 0) -> ComplexArray:
        """As a channel's, between nodes that stand still."""
        if self._resolved.model.route:
            cause = "a link has no covariance in theory while its level follows a route or a trace"
            raise ParameterError("route", cause)
        return super().covariance(lag_s)

    def mean_gain_db(self) -> float:
        """The mean power at an output now, for unit power at each input, without shadowing."""
        model, now = self._resolved.model, self.settings()
        power = self.num_inputs * sum(model.mean_gains())
        if model.route:
            gains, _ = model.route.tracks.at(self.sample_index() / self.samp_rate)
            power *= float(np.abs(gains).item()) ** 2
        power = 1 if now["bypass"] else power
        live_db = (now["output_gain_db"] or 0) - (now["path_loss_db"] or 0)
        return 10 * math.log10(max(power, 1e-300)) + self._resolved.level_db + live_db

    def _of_the_whole(self, *_: Any, **__: Any) -> NoReturn:
        """Raises TypeError: all links share one clock, so call it on the network."""
        raise TypeError("a link cannot flush, skip or reset alone; call that on its network")

    flush = skip = reset = _of_the_whole

    def _apply(self, change: Change) -> int:
        refuse_noise(change.values)
        return super()._apply(change)


class ReceiverControls:
    """The noise of one node, which is added once to the sum of its links."""

    def __init__(self, engine: Any, samp_rate: float) -> None:
        self._engine, self._limits = engine, LiveLimits(samp_rate)

    def set_noise_db(
        self, value: float | None, at_sample: int | None = None, ramp_s: float = 0
    ) -> None:
        """The noise power in each sample, before the node's gain. None turns it off."""
        self._apply(Change({"noise_db": value}, at_sample, ramp_s))

    def settings(self) -> dict[str, float | None]:
        """The `noise_db` that holds now."""
        noise_db = self._engine.current_values()["noise_db"]
        return {"noise_db": None if noise_db == -math.inf else noise_db}

    def _apply(self, change: Change) -> int:
        return apply_change(self._engine, checked_for_receiver(change, self._limits))


class _Open:
    """What our own tools need of a part, beyond what users do."""

    _engine: Any

    def _apply(self, change: Change) -> int:
        raise NotImplementedError

    def apply(self, change: Change) -> int:
        return self._apply(change)

    def values(self, name: str, start: int, count: int, step: int) -> FloatArray:
        values: FloatArray = self._engine.values(name, start, count, step)
        return values


class OpenLink(LinkControls, _Open):
    @property
    def resolved(self) -> Resolved:
        return self._resolved

    def apply(self, change: Change) -> int:
        """Also takes noise, because the bridge gives a receiver's noise to one of its links."""
        return super(LinkControls, self)._apply(change)


class OpenReceiver(ReceiverControls, _Open):
    pass


def checked_for_receiver(change: Change, limits: LiveLimits) -> Change:
    for name in change.values.keys() - {"noise_db"}:
        raise ParameterError(
            name, f"a node can change only its <noise_db>, and <{name}> is not that"
        )
    return limits.checked(change)


def refuse_noise(values: Any) -> None:
    for name in sorted(NOISE & values.keys()):
        valid = (
            "left out of a link, as noise is added once at each receiver: set its node's noise_db"
        )
        raise refusal(name, values[name], valid)
