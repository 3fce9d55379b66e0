# SPDX-License-Identifier: GPL-3.0-or-later
"""What is valid in a tapped delay line, but may not be what its user meant."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..doppler import Static
from ..profiles import Profile
from .options import Options
from .paths import PathModel

_LEAST_GAIN_DB = 1


def in_phase(profile: Profile, paths: Sequence[PathModel]) -> Iterator[str]:
    if (gain_db := _in_phase_gain_db(profile, paths)) >= _LEAST_GAIN_DB:
        yield (
            f"the static paths of {profile.name} add in phase, so the centre of the band gains "
            f"{gain_db:.1f} dB; give them phases_deg in a profile of your own (degrees, or "
            '"random"), or freeze one random draw with a Doppler of 0 Hz'
        )


def unused(paths: Sequence[PathModel], options: Options) -> Iterator[str]:
    if not any(path.steady_share for path in paths) and options.los_matrix is not None:
        yield "<los_matrix> has no effect until a path is static or has a direct ray, from <k_db>"
    if all(isinstance(path.doppler, Static) for path in paths) and options.correlation is not None:
        yield "<correlation> has no effect, as no path fades; <los_matrix> gives a static H"


def _in_phase_gain_db(profile: Profile, paths: Sequence[PathModel]) -> float:
    """Of the static paths that were given no phase, over the sum of all the paths' powers."""
    amplitudes: dict[float, float] = defaultdict(float)
    others = 0.0
    for path, phase in zip(paths, profile.phases_deg, strict=True):
        if isinstance(path.doppler, Static) and phase is None:
            amplitudes[path.doppler.shift_hz] += math.sqrt(path.power)
        else:
            others += path.power
    centre = others + sum(each**2 for each in amplitudes.values())
    return 10 * math.log10(centre / sum(path.power for path in paths))
