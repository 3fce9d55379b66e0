# SPDX-License-Identifier: GPL-3.0-or-later
"""What every profile with moving paths gives a channel."""

import functools

from .tracks import Tracks


class Moving:
    """A profile whose gains and delays follow tracks."""

    name: str

    @property
    def fixes_doppler(self) -> bool:
        """True, because the paths move by themselves."""
        return True

    @property
    def antennas(self) -> tuple[int, int] | None:
        """The counts (rx, tx), or None if the gains are not for any antennas in particular."""
        return None


@functools.singledispatch
def tracks_of(moving: Moving, seed: int = 0) -> Tracks:
    """The tables that the engine runs. Each kind registers its own: a method would be public."""
    raise NotImplementedError
