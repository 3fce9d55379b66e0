# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a scenario's times count the samples of a file from which the latency is taken out."""

from dataclasses import replace

from ..._runtime.channel import Channel
from ...scenarios import Scenario


def channel_for_file(scenario: Scenario) -> Channel:
    """The scenario's channel, with every change later by the latency."""
    arguments, link = scenario._completed({})
    scripts, steady = scenario._scripts(link), Channel(**arguments)
    if not scripts:
        return steady
    later = [replace(script, origin=steady.latency()) for script in scripts]
    return Channel(**arguments, _scripts=later)
