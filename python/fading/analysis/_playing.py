# SPDX-License-Identifier: GPL-3.0-or-later
"""The profile of a list that is playing, as a channel of its own, which gives the theory."""

from .._link.link import Link, Resolved
from .._link.listed import Listed
from ._live import Live


def playing(resolved: Resolved, live: Live) -> tuple[Link, Live] | None:
    """Its link, and what the list's live changes come to for it. None if there is no list."""
    if not isinstance(model := resolved.model, Listed):
        return None
    changes = dict(live)
    member = model.members[int(changes.pop("profile", 0) or 0)]
    link = Link(
        member.samp_rate, member.profile, member.doppler, member.tx, member.rx, member.options
    )
    own = link.resolve()
    if not own.limits.has_k:
        changes.pop("k_db", None)
    doppler_hz = changes.pop("doppler_hz", None)
    if doppler_hz is not None and own.model.reference_doppler_hz:
        # The list's Doppler is that of its fastest profile.
        share = own.model.reference_doppler_hz / model.reference_doppler_hz
        changes["doppler_hz"] = doppler_hz * share
    return link, changes
