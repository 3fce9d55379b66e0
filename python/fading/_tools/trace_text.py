# SPDX-License-Identifier: GPL-3.0-or-later
"""What a trace holds, as text for the command line."""

import numpy as np

from ..profiles import Trace
from ..profiles.internal import tracks_of
from .profile_text import fact_lines, quantity


def report(trace: Trace) -> str:
    tracks, count = tracks_of(trace), trace.times_s.size
    present = np.atleast_2d(~np.isnan(trace.delays_s))
    alive, births = present.sum(1), (present[1:] & ~present[:-1]).sum()
    low_s, high_s = np.nanmin(trace.delays_s), np.nanmax(trace.delays_s)
    facts = {"Snapshots": "1, which holds"}
    if count > 1:
        steps_s = np.diff(trace.times_s)
        apart = " to ".join(dict.fromkeys(quantity(s, "s") for s in (min(steps_s), max(steps_s))))
        end = "loops" if trace.loop else "holds"
        facts["Snapshots"] = (
            f"{count}, {apart} apart; it {end} at {quantity(trace.duration_s, 's')}"
        )
    counts = " to ".join(map(str, dict.fromkeys((alive.min(), alive.max()))))
    facts["Paths"] = f"{counts} at once" + (f"; {births} appear on the way" if births else "")
    facts["Antennas"] = "{1} tx, {0} rx".format(*trace.antennas or (1, 1))
    facts["Delays"] = f"{quantity(low_s, 's')} to {quantity(high_s, 's')}"
    facts["Mean power"] = f"{10 * np.log10(max(tracks.powers.sum(), 1e-60)):.1f} dB"
    facts["Carrier"] = "none, so the gains are joined as they are"
    if trace.carrier_hz:
        fastest = quantity(trace.carrier_hz * tracks.speeds.max(), "Hz")
        facts["Carrier"] = f"{quantity(trace.carrier_hz, 'Hz')}, with a Doppler of up to {fastest}"
    return "\n".join([trace.name, "", *fact_lines(facts)])
