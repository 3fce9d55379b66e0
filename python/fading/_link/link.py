# SPDX-License-Identifier: GPL-3.0-or-later
"""The one description of a link, and what it comes to."""

import dataclasses
import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from .._base.checks import FloatArray, real, refusal
from .._base.model import altered
from ..profiles import Clusters, Profile, needs_delay_spread
from ..profiles.internal import Moving
from .changes import Change, LiveLimits, Script, name_key
from .clustered import Clustered
from .limits import check_max_delay
from .listed import Listed
from .model import Arguments, ChannelModel
from .motion import Delay, last_snapshot, path_delays
from .options import LIVE, Options
from .paths import checked_profile
from .pulses import Pulses, delay_latency, delay_pulses
from .shadowing import shadowing
from .snr import with_noise, zero_snr_noise_db
from .tapped import Tapped
from .terms import Source
from .traced import Traced

KINDS: dict[type, Callable[[Arguments], ChannelModel]] = {
    Profile: Tapped,
    Moving: Traced,
    Clusters: Clustered,
}
"""The model for each class of profile."""

# The engine follows a spectrum's tails to this many times the sample rate, and no further.
_MAX_TAIL_RATIO = 2

_Link = TypeVar("_Link", bound="Link")


@dataclass(frozen=True, eq=False)
class Link(Arguments):
    """A channel as a frozen value. Python, YAML, flags and GRC dialogs each write one.

    Of its `timeline`, the later script wins at equal times.
    """

    timeline: tuple[Script, ...] = ()

    oversampling = 1

    def __post_init__(self) -> None:
        checked = vars(self) | {"samp_rate": checked_rate("samp_rate", self.samp_rate)}
        vars(self).update({name: frozen(value) for name, value in checked.items()})

    @classmethod
    def of(cls: type[_Link], **arguments: Any) -> _Link:
        """From the fields and the options alike, by keyword."""
        given: dict[str, Any] = {"doppler": None, "tx": 1, "rx": 1} | arguments
        own = {f.name: given.pop(f.name) for f in dataclasses.fields(cls) if f.name in given}
        return cls(**own, options=Options(**{name: frozen(v) for name, v in given.items()}))

    def replace(self: _Link, **arguments: Any) -> _Link:
        own = self.__getstate__()
        return self.of(**own.pop("options").as_dict() | own | arguments)

    def resolve(self) -> "Resolved":
        """Checks every argument, the cheap ones first. It makes no engine."""
        check_max_delay(self.options.max_delay_s, self.samp_rate)
        model, options = self._model(), self.options
        terms = [term for path in model.terms for term in path]
        delays = path_delays(model, self.samp_rate)
        fixed_s = [np.nan if delay.moves else delay.range_s[0] for delay in delays]
        pulses = self._pulses(np.array(fixed_s) * self.samp_rate)
        factors: tuple[Source, ...] = shadowing(options, self.samp_rate, model.travel)
        factors += (model.route,) if model.route else ()
        inputs = (model.rx if options.reverse else model.tx).count
        gain = inputs * self._mean_gain(model, pulses)
        limits = LiveLimits(
            self.samp_rate,
            self._max_doppler_hz(model),
            options.max_delay_s,
            has_k=any(term.role != "none" for term in terms),
            zero_snr_noise_db=zero_snr_noise_db(options, self.samp_rate, gain),
            profile_names=_names(model),
        )
        initial = options.as_dict() | {
            "doppler_hz": max(path.doppler.doppler_hz for path in model.paths),
            "k_db": model.k_db,
            "profile": 0,
        }
        start = with_noise(limits.checked(Change({name: initial[name] for name in LIVE})), limits)
        for script in self.timeline:
            for change in script.changes.extremes():
                limits.checked(change)
        added = delay_latency(options.passband_fraction) if options.max_delay_s > 0 else 0
        if options.latency is not None:
            if options.latency < (least := pulses.latency + added):
                valid = f"at least {least}, the samples that this channel's filters need"
                raise refusal("latency", options.latency, valid)
            pulses = pulses.later(options.latency - least)
        return Resolved(self, model, pulses, pulses.latency + added, limits, start, delays, factors)

    def _model(self) -> ChannelModel:
        is_listed, spread_s = isinstance(self.profile, tuple), self.options.delay_spread_s
        given = self.profile if is_listed else (self.profile,)
        # A list may hold fixed profiles beside the scalable ones that the spread is for.
        scalable = [
            isinstance(each, str) and is_listed and needs_delay_spread(each) for each in given
        ]
        profiles = tuple(
            checked_profile(each, tuple(KINDS), spread_s if needs or not any(scalable) else None)
            for each, needs in zip(given, scalable, strict=True)
        )
        profile = profiles if is_listed else profiles[0]
        link = Arguments(self.samp_rate, profile, self.doppler, self.tx, self.rx, self.options)
        return Listed(link, _model_of) if is_listed else _model_of(link)

    def _pulses(self, delays: FloatArray) -> Pulses:
        return delay_pulses(delays, self.options.passband_fraction)

    def _mean_gain(self, model: ChannelModel, pulses: Pulses) -> float:
        return sum(model.mean_gains())

    def _max_doppler_hz(self, model: ChannelModel) -> float:
        """No direct ray may pass half the sample rate, though the tails of a spectrum may."""
        if not (reference_hz := model.reference_doppler_hz):
            return 0
        shifts_hz = (
            sum(each.fastest_hz for each in term.sources)
            / (2 * _MAX_TAIL_RATIO if term.has_tails else 1)
            for path in model.terms
            for term in path
            if term.follows_doppler
        )
        return self.samp_rate / 2 * (reference_hz / max(reference_hz, *shifts_hz))


@dataclass(frozen=True, eq=False)
class Resolved:
    """A link with nothing left to decide. `start` holds every live option's first value."""

    link: Link
    model: ChannelModel
    pulses: Pulses
    latency: int
    limits: LiveLimits
    start: Change
    delays: list[Delay]
    factors: tuple[Source, ...]
    """Single gains that multiply every path."""
    level_db: float = 0
    """A fixed gain, which a bypass keeps."""
    shadowing_mask: int = 0
    """The shadowing's seed is the link's own with these bits flipped."""

    def redrawn(self, seed: int) -> "Resolved | None":
        """The same for another checked seed, if the model can give that without starting anew."""
        if (model := self.model.redrawn(seed)) is None:
            return None
        link = altered(self.link, options=altered(self.link.options, seed=seed))
        return altered(self, link=link, model=model)

    @functools.cached_property
    def last_snapshot(self) -> int | None:
        """The last sample before a trace starts to hold, if one does."""
        return last_snapshot(self.model, self.link.samp_rate)

    @property
    def num_inputs(self) -> int:
        return (self.model.rx if self.link.options.reverse else self.model.tx).count

    @property
    def num_outputs(self) -> int:
        return (self.model.tx if self.link.options.reverse else self.model.rx).count


def _model_of(link: Arguments) -> ChannelModel:
    return next(KINDS[each] for each in type(link.profile).__mro__ if each in KINDS)(link)


def _names(model: ChannelModel) -> tuple[str, ...]:
    """Profiles of one name are told apart by their places, as in custom#1."""
    names = [each.profile.name.encode(errors="replace").decode() for each in model.sections]
    folded = list(map(name_key, names))
    return tuple(n + f"#{i}" * (folded.count(folded[i]) > 1) for i, n in enumerate(names))


def checked_rate(name: str, rate: object) -> float:
    return real(name, rate, high=1e15, above=1e-9)


def frozen(value: Any) -> Any:
    """A copy that later edits to the caller's lists and arrays cannot reach."""
    if isinstance(value, list | tuple):
        return tuple(map(frozen, value))
    if isinstance(value, np.ndarray):
        value = value.copy()
        value.flags.writeable = False
    return value
