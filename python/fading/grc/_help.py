# SPDX-License-Identifier: GPL-3.0-or-later
"""The Documentation tab of each block. GRC wraps the lines, and sets headings in bold."""

from .. import network, scenarios
from .._link.options import LIVE
from ..network.internal import read


def _page(summary: str, *sections: tuple[str, str]) -> str:
    parts = [_unwrapped(summary), *(f"{title}:\n{_unwrapped(text)}" for title, text in sections)]
    return "\n\n".join(parts) + "\n"


def _unwrapped(text: str) -> str:
    return " ".join(text.split())


_DOPPLER = (
    "Doppler",
    """The largest shift, in Hz or from a speed and a carrier. Jakes has power from all around.
    Von Mises gathers it round the mean angle, measured from the direction of motion: kappa 0 is
    Jakes, and kappa 30 is a beam of about 10 degrees rms. Laplacian takes the rms spread instead.
    Mobile to mobile has a speed, kappa and mean angle for each end. Doppler object takes anything
    from fading.doppler, or a list with one for each path.""",
)
_PATTERN = (
    "Antenna pattern",
    """Antenna, or an array's Tx or Rx Pattern, appears once a shape such as Laplacian is chosen
    for the Doppler or the angles. Set it to
    a pattern file, MSI Planet or CSV, to weight the power from each direction.
    Boresight is where the file's 0 degrees points, measured as the mean angle is. The pattern
    shapes the fading, and leaves the mean gain alone.""",
)
_NO_FADING = (
    "No fading",
    """Set Doppler Model to No fading: each path then has a fixed gain and no phase shift, so
    several paths add in phase at the band's centre, unless the profile gives Phases. A
    Doppler of 0 Hz is different: it freezes one random draw, which may be a deep fade.""",
)
_PROFILE = (
    "Profile",
    """Pick a family, then a name; "gr_fading profiles NAME" prints the table. Custom lists may be
    typed as 0, 1e-6 or [0, 1e-6] or as one value. A file is YAML, or a table with a header such as
    "delay_ns, power_db"; a relative name counts from the flowgraph's directory. HF, SUI and
    vehicle-to-vehicle profiles fix their own Doppler, so they have no Doppler Model; a value in
    Doppler (Hz) scales it. A 3GPP condition by name, such as EVA70 or TDLA30-10 Low, gives the
    profile, the Doppler and any correlation at once.""",
)
_LEVELS = (
    "Levels",
    """The mean gain is 0 dB less the path loss. The Rician K is of the first path alone: its
    direct ray's power over its scattered power. The other paths still fade, so the whole channel's
    K is lower. Noise is the power per output sample, where 0 dB is 1.0. Or give the SNR, with the
    Signal Level of each input and, if it is not the whole band, the SNR Bandwidth. A later path
    loss lowers the SNR. Output Gain scales signal and noise alike, and Bypass takes the
    fading out.""",
)
_SEED = (
    "Seed",
    """Equal seeds give equal channels. By default the seed comes from the block's ID, so blocks
    are independent and every run repeats. Type a number, or another block's ID in quotes to take
    that block's default seed. For both directions of one link, give two blocks the same settings
    and seed, and set Reverse Link on one.""",
)
_SLIDERS = (
    "Sliders",
    """Doppler, speed, carrier, Rician K, path loss, noise, SNR, Output Gain, Bypass, Frequency
    Offset and Added Delay follow a slider.
    For a slider on the delay, set Max Added Delay to its top. The rest, and the ratio of
    two moving ends, is fixed when the flowgraph starts: a slider on it logs a warning.""",
)
_MESSAGES = (
    "Messages",
    f"""The view port is for a Channel View. The Live tab reveals two more ports.
    The cmd port takes a (key, value) pair or a dict of
    {", ".join(LIVE)}, with at_sample and
    ramp_s if wanted. A stream tag named fading_cmd holds the same, acts at its own sample, and
    needs no port. The gains port sends the true path gains as a PDU, whose metadata has their
    sample_index and their shape (paths, outputs, inputs).""",
)
_LATENCY = (
    "Latency and bursts",
    """One sample comes out for each that goes in. The latency is 0 if every delay is a whole number
    of samples, else 20 samples at the default Passband Fraction (the part of the band in which
    delays are exact). An Added Delay, or room for one, adds 20 more. Pad each burst with zeros by
    the latency plus the longest delay, or its end stays in the block.
    Tags keep their offsets unless Delay Tags by Latency is set.""",
)
_ANTENNAS = (
    "Antennas",
    """There is an input for each transmit antenna and an output for each receive antenna, or the
    other way round with Reverse Link. Each pair has unit mean power, so an output holds the sum of
    the inputs' powers. Correlation is a 3GPP level; or linear arrays, with spacings in wavelengths
    and angles from broadside; or, for each end, a matrix, a list with one for each path, or a
    fading.spatial.Array; or the full matrix of all pairs. Static Matrix is H for static paths and
    direct rays. Without it or arrays, each output of a static channel is the sum of the inputs.""",
)
_PANELS = (
    "Clusters and panels",
    """A clustered profile, such as CDL-C, has a panel at each end in place of a correlation. Tx is
    the base station, also with Reverse Link. A panel's columns are its antennas over its rows and
    polarisations. It faces +x until it is turned, and arrivals come mostly from 180 degrees. The
    Doppler moves Rx along its direction of travel; Mobile to mobile moves both ends. The mean gain
    over all pairs is 1, unless Keep Antenna Gain is set.""",
)
_FADING = (_DOPPLER, _PATTERN, _NO_FADING)
_RADIOS = (
    "Radios",
    """Sample Type, on the Options tab, gives the block 16-bit ports, where 32768 is 1.0. They
    saturate, so leave headroom with Output Gain. With Follow rx_time Tags, the channel skips the
    time of the samples that a radio lost in an overflow.""",
)
_CONTROLS = (_LEVELS, _SEED, _SLIDERS, _MESSAGES, _RADIOS)

FLAT_FADER = _page(
    "Multiplies the signal by one fading gain, Rayleigh or Rician, which moves every sample.",
    *_FADING,
    *_CONTROLS,
    (
        "Latency and bursts",
        """The latency is 0, so bursts need no padding. With an Added Delay, or room for one, it is
        20 samples: pad each burst with zeros by that plus the delay.""",
    ),
)
TDL_CHANNEL = _page(
    """A frequency-selective fading channel: a tapped delay line whose paths fade independently.
    Delays are exact, also between samples.""",
    _PROFILE,
    *_FADING,
    *_CONTROLS,
    _LATENCY,
)
MIMO_CHANNEL = _page(
    """A multipath fading channel with up to 64 antennas at each end. The antennas correlate as set
    on the Antennas tab, and each pair of them sees the chosen profile.""",
    _ANTENNAS,
    _PANELS,
    _PROFILE,
    *_FADING,
    *_CONTROLS,
    _LATENCY,
)
SYMBOL_CHANNEL = _page(
    """Pulse shaping, multipath fading and the receive filter in one step. Symbols go in, and
    Oversampling samples come out for each.""",
    (
        "Pulse",
        """The response of both filters together: a raised cosine of peak 1, or custom taps at the
        output rate, with time zero at their middle.""",
    ),
    _PROFILE,
    *_FADING,
    _ANTENNAS,
    _PANELS,
    *_CONTROLS,
    (
        "Latency and bursts",
        """The latency is half the pulse's length, and 20 samples more for custom taps with delays
        between samples, and 20 more with an Added Delay or room for one; the block's latency()
        gives it in output samples.
        Pad each burst with zero symbols by the latency plus the longest delay and the
        pulse's tail. A tag at symbol k moves to sample k times Oversampling, and later by the
        latency if Delay Tags by Latency is set.""",
    ),
)
ARRAY_FADER = _page(
    """One transmitter seen by an antenna array, as a fixed set of rays with true directions: for
    beamforming and direction finding. It has an output for each element, or with Reverse Link an
    input for each.""",
    (
        "Antennas",
        """Positions are in wavelengths, each x or (x, y). Angles are from broadside, positive
        towards growing x. With a Heading, the array moves that way, and each ray's Doppler shift
        follows from its angle.""",
    ),
    (
        "As Published",
        """The literal model of Han, Kim and Park, whose Doppler shifts are all positive and tied to
        the angles. Without it the spectrum is the profile's, else Jakes. It takes no Heading.""",
    ),
    (
        "No fading",
        """The rays always interfere. A Doppler of 0 Hz freezes them. For a steady plane wave, give
        a very large Rician K, such as 100 dB.""",
    ),
    _PATTERN,
    *_CONTROLS,
    _LATENCY,
)
SCENARIO = _page(
    """Runs a scenario: a link and its timeline of changes, shipped or from a YAML file. It gives
    the same samples as Channel and the gr_fading commands do with that scenario.""",
    (
        "Settings",
        """The ports follow the scenario's antennas. A value typed here replaces the scenario's own,
        and a count of antennas makes that end uncorrelated. The seed too is the scenario's, so two
        blocks with one scenario fade alike: give one another seed, or set Reverse Link on it for
        the way back. A relative file name counts from the flowgraph's directory.""",
    ),
    ("Time", "The timeline counts samples, so it runs in real time behind a throttle or a radio."),
    (
        _MESSAGES[0],
        f"{_MESSAGES[1]} A command holds until the scenario next sets that parameter.",
    ),
    ("No fading", "Write doppler: static in the file's link."),
    (
        "Latency and bursts",
        """The latency is 20 samples if a path's delay falls between samples, else 0, and 20 more if
        the scenario has a delay_s. Pad each burst with zeros by the latency plus the longest
        delay.""",
    ),
) + "".join(
    ["\nShipped scenarios:\n"]
    + [f"{name}: {scenarios.load(name).description}\n" for name in scenarios.names()]
)
NETWORK = _page(
    """Runs many radios, from a shipped network or a YAML file. Each receiver gets the sum of its
    links, then its noise, then its gain. Places and routes give each link its path loss, delay and
    Doppler. `gr_fading network FILE` checks a file, and draws its map.""",
    (
        "Ports",
        """There is an input for each antenna of a node that transmits, and an output for each
        antenna of a node that receives, in the file's order. Feed a silent node from a Null Source,
        which costs almost nothing. Every input must keep flowing, so pad bursts with zeros. A
        flowgraph may have no loop, so nothing may be wired from an output back to an input.""",
    ),
    (
        "Settings",
        """A value typed here replaces the network's own. Receivers takes a list of names, such as
        ['car'], and runs only those: they get the same samples, so other blocks or machines can run
        the rest. A relative file name counts from the flowgraph's directory.""",
    ),
    (
        "Commands",
        """The cmd port, and stream tags with the key fading_cmd, take a dict such as
        {'from': 'west', 'to': 'car', 'path_loss_db': 20.0}. With 'between': ('west', 'car') it
        changes both directions, and {'node': 'car', 'noise_db': -90.0} sets a receiver's noise.""",
    ),
    ("Latency", "Every link has the same latency, which is 40 samples unless the network says."),
) + "".join(
    ["\nShipped networks:\n"] + [f"{name}: {read(name).description}\n" for name in network.names()]
)
SPATIAL_COLORING = _page(
    """Mixes independent streams of unit power, such as the outputs of your own faders, so that
    they correlate like the antennas of an array. Each output keeps unit power.""",
    (
        "Correlation",
        """A linear array, with its spacing in wavelengths and angles from broadside; one end of a
        3GPP downlink level; or a Hermitian matrix with ones on its diagonal, which may be
        singular.""",
    ),
    _PATTERN,
    ("Sliders", "The spacing, the angles and the matrix follow a slider."),
    ("Latency", "The latency is 0."),
)
AWGN = _page(
    "Adds white Gaussian noise, also while the input is zero.",
    (
        "Noise",
        """The power per sample, where 0 dB is 1.0. At -20 dB, a signal of unit power has an SNR of
        20 dB over the whole sample rate. It follows a slider.""",
    ),
    (
        "Seed",
        """Equal seeds give equal noise. By default the seed comes from the block's ID, so blocks
        are independent and every run repeats.""",
    ),
    ("Latency", "The latency is 0."),
)
CHANNEL_VIEW = _page(
    """Plots the true channel of a fading block as it runs. Wire that block's view port to this
    one; there is nothing else to set. It needs pyqtgraph, and a QT GUI flowgraph.""",
    (
        "Plots",
        """The delay profile and the frequency response are those of the present sample. The
        envelope is the gain at the band's centre, up to that sample. The Doppler spectrum sums all
        paths, over the fades that come next. The noise is not shown.""",
    ),
    (
        "Antennas",
        """Input and Output choose the pair, and can be changed in the window.""",
    ),
    (
        "Speed",
        """No samples pass through the view. It reads the channel up to 20 times a second, and not
        at all while it is hidden, so the stream never waits for it.""",
    ),
)
