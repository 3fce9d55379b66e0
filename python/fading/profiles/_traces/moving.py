# SPDX-License-Identifier: GPL-3.0-or-later
"""What every profile with moving paths gives a channel."""

import abc

import numpy as np

from .._profile import MAX_DB, Profile
from .._shapes import STATIC
from .tracks import Tracks


class Moving(abc.ABC):
    """A profile whose gains and delays follow tracks."""

    name: str
    takes_doppler = False
    """True if a channel may also be given a Doppler, for a fader on each path."""

    @property
    def fixes_doppler(self) -> bool:
        """True, because the paths move by themselves."""
        return True

    @property
    def antennas(self) -> tuple[int, int] | None:
        """The counts (rx, tx), or None if the gains are not for any antennas in particular."""
        return None

    @abc.abstractmethod
    def tracks(self, seed: int = 0) -> Tracks:
        """The tables that the engine runs. Their form may change between releases."""

    def mean_profile(self, seed: int = 0) -> Profile:
        """Static paths with the mean power and the mean delay of each moving one."""
        tracks = self.tracks(seed)
        powers_db = 10 * np.log10(np.maximum(tracks.powers, 10 ** (-MAX_DB / 10)))
        return Profile(tracks.mean_delays_s, powers_db.clip(-MAX_DB, MAX_DB), False, doppler=STATIC)
