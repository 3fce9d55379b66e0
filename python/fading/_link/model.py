# SPDX-License-Identifier: GPL-3.0-or-later
"""What a kind of channel is given, and what it gives."""

from dataclasses import dataclass
from typing import Any

from .._base.checks import ComplexArray
from .._base.model import Model
from ..profiles import Profile
from ..profiles.internal import Moving, Tracks, earliest_path
from .ends import End
from .options import Options
from .paths import PathModel
from .terms import Term, Track


@dataclass(frozen=True, eq=False)
class Arguments(Model):
    """Those of `Channel`. The profile, Doppler and ends are as the user gave them."""

    samp_rate: float
    profile: Any
    doppler: Any
    tx: Any
    rx: Any
    options: Options


@dataclass(frozen=True, eq=False)
class Section:
    """The paths of one profile. With `tracks`, each follows a slot in turn."""

    profile: Profile | Moving
    paths: range
    tracks: Tracks | None = None


class ChannelModel:
    """A kind of channel. Its constructor takes `Arguments`, checks them, and sets these.

    Attributes:
        terms: For each path, the terms that add up to its gains.
        reference_doppler_hz: The `doppler_hz` at which the terms have their frequencies, or 0 if
            there is nothing for it to scale.
        route: A gain that multiplies all paths, and a delay that adds to them.
        travel: The clock of any shadowing, in place of real time.
    """

    profile: Profile
    paths: tuple[PathModel, ...]
    tx: End
    rx: End
    terms: list[list[Term]]
    reference_doppler_hz: float
    pairs_root: ComplexArray | None = None
    """Colours the fading of all antenna pairs, by rows of H, if the ends' own roots do not."""
    los_matrix: ComplexArray | None = None
    """H of static paths and direct rays, as (rx, tx), if the ends do not give it."""
    remarks: tuple[str, ...] = ()
    """Warnings to give once, as a channel is made, and not each time that its link is checked."""
    route: Track | None = None
    travel: Track | None = None

    @property
    def sections(self) -> tuple[Section, ...]:
        """One for each profile that `set_profile` can choose."""
        return (Section(self.profile, range(len(self.paths))),)

    @property
    def k_db(self) -> float | None:
        """The first value of the live K."""
        return self.paths[earliest_path(self.profile.delays_s)].k_db

    def redrawn(self, seed: int) -> "ChannelModel | None":
        """Itself for another seed, if that changes only its noise and the phases of lone rays."""
        return None

    def mean_gains(self) -> list[float]:
        """Each path's power, averaged over time and antenna pairs, as an SNR counts it."""
        return [path.power for path in self.paths]
