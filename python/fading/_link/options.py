# SPDX-License-Identifier: GPL-3.0-or-later
"""The table of options, from which every front end takes them."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any

from .._base.checks import refusal, suggestion
from .._base.draws import checked_seed, fresh_seed
from .._base.model import Model
from ..profiles.internal import MAX_DB
from .option import Option

LAST_TIME = 2**61
MAX_LATENCY = 2**19
MAX_RAYS = 4096
DEFAULT_RAYS = 256

# fmt: off
_TABLE = (
    Option("doppler_hz", float, None, "Doppler (Hz)",
           "Scales all paths and direct rays together, so that the largest Doppler is this.",
           is_live=True, scope="setter"),
    Option("profile", object, 0, "Playing Profile",
           "Switches to another profile of the channel's list, by its name or its place from 0.",
           is_live=True, scope="setter"),
    Option("path_loss_db", float, 0, "Path Loss (dB)",
           "Attenuates the signal, but not the noise.",
           low=-MAX_DB, high=MAX_DB, is_live=True, tab="General"),
    Option("k_db", float, None, "First Path's K (dB)",
           "The Rician K of the first path alone: a direct ray within the earliest path's power.",
           low=-MAX_DB, high=MAX_DB, none="The profile's own", is_live=True, tab="General"),
    Option("los_doppler_hz", float, None, "Direct Ray Shift (Hz)",
           "The shift of that direct ray.",
           none="Profile's, else 0"),
    Option("tx_los_deg", object, None, "Tx Direct Ray (deg)",
           "The direct ray's angle at a transmitting array, or one angle for each path.",
           none="The mean angle", tab="Antennas", scope="antennas"),
    Option("rx_los_deg", object, None, "Rx Direct Ray (deg)",
           "The direct ray's angle at a receiving array, or one angle for each path.",
           none="The mean angle", tab="Antennas", scope="antennas"),
    Option("antenna_gain", bool, False, "Keep Antenna Gain",
           "With clusters, keeps element gain and polarisation loss, in place of a mean gain of 1.",
           tab="Antennas", scope="antennas"),
    Option("correlation", object, None, "Correlation",
           "With counts of antennas: low, medium, medium-A, high, xp-medium, xp-high, or the "
           "matrix of vec(H).",
           none="As the ends say", tab="Antennas", scope="antennas"),
    Option("los_matrix", object, None, "Static Matrix",
           'H of static paths and direct rays: "identity", "3gpp", or a row for each receiver.',
           none="As the ends say", tab="Antennas", scope="antennas"),
    Option("delay_spread_s", float, None, "Delay Spread (s)",
           "The rms delay spread of a scalable profile that is given by name, such as TDL-A.",
           none="Not scalable", tab="General"),
    Option("noise_db", float, None, "Noise (dB)",
           "The noise power in each output sample, where 0 dB is 1.0.",
           low=-MAX_DB, high=MAX_DB, none="No noise", is_live=True, tab="General"),
    Option("snr_db", float, None, "SNR (dB)",
           "Sets the noise this far below the mean signal power at an output.",
           low=-MAX_DB, high=MAX_DB, none="Not used", is_live=True, tab="General"),
    Option("signal_db", float, 0, "Signal Level (dB)",
           "The power of each input while it is on, to which an SNR refers; 0 dB is 1.0.",
           low=-MAX_DB, high=MAX_DB, tab="General"),
    Option("snr_bandwidth_hz", float, None, "SNR Bandwidth (Hz)",
           "The band in which an SNR counts the noise.",
           none="The whole band"),
    Option("seed", int, 0, "Seed",
           "Equal seeds give equal channels, any others independent ones, and None a fresh seed.",
           low=-(2**63), high=2**64 - 1, none="A fresh seed", tab="General"),
    Option("output_gain_db", float, 0, "Output Gain (dB)",
           "Scales the signal and the noise alike.",
           low=-MAX_DB, high=MAX_DB, is_live=True, tab="Live"),
    Option("bypass", bool, False, "Bypass",
           "Passes each input to its output unfaded, with the latency, loss, noise and gain kept.",
           is_live=True, tab="Live"),
    Option("frequency_offset_hz", float, 0, "Frequency Offset (Hz)",
           "Turns the output, with a continuous phase.",
           is_live=True, tab="Live"),
    Option("delay_s", float, 0, "Added Delay (s)",
           "A delay added to every path. It turns no carrier.",
           is_live=True, tab="Live"),
    Option("max_delay_s", float, 0, "Max Added Delay (s)",
           "The room that is reserved for the added delay.",
           low=0, tab="Live"),
    Option("shadowing_db", float, 0, "Shadowing (dB)",
           "The standard deviation of log-normal shadowing, which all paths and antennas share.",
           low=0, high=30),
    Option("shadowing_time_s", float, 1, "Shadowing Time (s)",
           "The lag at which the correlation of the shadowing has fallen to 1/e.",
           low=1e-9, high=1e9),
    Option("method", str, "gaussian", "Method",
           'The faders are filtered noise, "gaussian", or sums of stratified rays, "sinusoids".',
           choices={"gaussian": "Filtered noise", "sinusoids": "Sum of sinusoids"}),
    Option("rays", int, None, "Rays",
           "The number of sinusoids in each fader, with that method.",
           low=1, high=MAX_RAYS, none=str(DEFAULT_RAYS)),
    Option("passband_fraction", float, 0.9, "Passband Fraction",
           "The central part of the band in which delays are exact.",
           low=0.05, high=0.99),
    Option("latency", int, None, "Latency (samples)",
           "Pads the latency to this many samples, so that several channels line up.",
           low=0, high=MAX_LATENCY, none="The least"),
    Option("start_sample", int, 0, "Start Sample",
           "The time of the first output.",
           low=0, high=LAST_TIME),
    Option("reverse", bool, False, "Reverse Link",
           "The same link from its other end: inputs and outputs swap, and the noise is new."),
    Option("move_tags", bool, False, "Delay Tags by Latency",
           "Tags follow the zero-delay path, and so move by the latency.",
           scope="blocks"),
    Option("follow_time", bool, False, "Follow rx_time Tags",
           "Skips the time of samples that a radio lost, as its `rx_time` tags show.",
           scope="blocks"),
    Option("sample_type", str, "fc32", "Sample Type",
           'The ports carry complex floats, "fc32", or 16-bit I and Q, "sc16", where 32768 is 1.0.',
           choices={"fc32": "Complex float32", "sc16": "Complex int16"}, scope="blocks"),
    Option("threads", int, 1, "Threads",
           "Spreads long calls over cores, with the same samples.",
           low=1, high=64),
    Option("gains_every", int, None, "Gains Every (samples)",
           "Publishes the true gains on the message port `gains`, once in this many samples.",
           low=1, high=LAST_TIME, none="No port", tab="Live", scope="blocks"),
    Option("_kernel", str, "cheapest", "", "Tests and benchmarks pin the convolution kernel.",
           choices=dict.fromkeys(("cheapest", "direct", "fft", "paths", "faded_inputs"), "")),
)
# fmt: on

OPTIONS = {row.name: row for row in _TABLE}
LIVE = {row.name: row for row in _TABLE if row.is_live}
NOISE = frozenset({"noise_db", "snr_db"})
"""The two ways to set the noise. A value for either replaces one for the other."""


def public(*scopes: str) -> dict[str, Option]:
    """The options that every channel takes, with those of these scopes."""
    return {row.name: row for row in _TABLE if row.scope in ("", *scopes) and row.label}


def check_names(owner: str, given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known and name != "_kernel":
            raise TypeError(f"{owner} has no option {name!r}; {suggestion(name, known)}")


class Options(Model):
    """A checked value for each row of the table, as an attribute."""

    def __init__(self, **given: Any) -> None:
        values = {row.name: row.default for row in _TABLE if row.scope != "setter"}
        check_names("a channel", given, values)
        values |= {name: OPTIONS[name].checked(value) for name, value in given.items()}
        if values["method"] != "sinusoids" and values["rays"] is not None:
            raise refusal("rays", values["rays"], 'left out unless <method> is "sinusoids"')
        seed = fresh_seed() if values["seed"] is None else checked_seed(values["seed"])
        super().__init__(**values | {"seed": seed})

    def as_dict(self) -> dict[str, Any]:
        return self.__getstate__()

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...
