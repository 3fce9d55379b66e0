# SPDX-License-Identifier: GPL-3.0-or-later
"""The controls of one link, and of one receiver, of a running network."""

import math
from typing import Any, NoReturn

import numpy as np

from .. import _native
from .._base.checks import ParameterError, refusal
from .._link.changes import Change, LiveLimits
from .._link.link import Resolved
from .._link.options import NOISE
from .._runtime.controls import Controls, apply_change


class LinkControls(Controls):
    """One direction of a network, with the setters and the true channel of a `Channel`.

    The true channel includes the loss and the delay of the distance, and both nodes' gains.
    """

    def __init__(self, engine: Any, resolved: Resolved, spec: _native.Spec) -> None:
        self._engine = engine
        self.follow(resolved, spec)

    def follow(self, resolved: Resolved, spec: _native.Spec) -> None:
        """The network calls this when it starts again."""
        self._resolved, self._spec = resolved, spec

    @property
    def resolved(self) -> Resolved:
        """For gr-fading's own tools, as is `apply`."""
        return self._resolved

    def apply(self, change: Change) -> int:
        return super()._apply(change)

    def mean_gain_db(self) -> float:
        """The mean power at an output now, for unit power at each input, without shadowing."""
        model, now = self._resolved.model, self.settings()
        power = self.num_inputs * sum(model.mean_gains())
        if model.route:
            gains, _ = model.route.tracks.at(self.sample_index() / self.samp_rate)
            power *= float(np.abs(gains).item()) ** 2
        live_db = (now["output_gain_db"] or 0) - (now["path_loss_db"] or 0)
        return 10 * math.log10(max(power, 1e-300)) + self._resolved.level_db + live_db

    def _of_the_whole(self, *_: Any, **__: Any) -> NoReturn:
        """All links share one clock, so this is the network's own."""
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
        self.apply(Change({"noise_db": value}, at_sample, ramp_s))

    def settings(self) -> dict[str, float | None]:
        noise_db = self._engine.current_values()["noise_db"]
        return {"noise_db": None if noise_db == -math.inf else noise_db}

    def apply(self, change: Change) -> int:
        """For gr-fading's own tools."""
        return apply_change(self._engine, checked_for_receiver(change, self._limits))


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
