# SPDX-License-Identifier: GPL-3.0-or-later
"""Programs as users wrote them for a release. Add to them, but never edit one to suit a change."""

import pickle
import re
import tempfile
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pmt
from gnuradio import blocks, fading, gr
from gnuradio.fading import Channel, angles, cli, compat, doppler, profiles, scenarios, spatial

STORED = Path(__file__).with_name("stored")
COUNT = 2048
RATE = 1e6
LIVE = {
    "doppler_hz": 2500,
    "path_loss_db": 6,
    "k_db": 5,
    "noise_db": -15,
    "frequency_offset_hz": -3e3,
    "delay_s": 4.3e-6,
}


def noise(*shape):
    # RandomState is the generator whose numbers numpy promises to keep.
    normal = np.random.RandomState(1).standard_normal((*shape, 2)) / np.sqrt(2)
    return normal.astype(np.float32).view(np.complex64)[..., 0]


def through(channel, tags=()):
    """The outputs of a Channel or a block, a row for each."""
    x = noise(channel.num_inputs, COUNT)
    if isinstance(channel, Channel):
        return channel(x)
    top = gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(channel.num_outputs)]
    for port, row in enumerate(x):
        top.connect(blocks.vector_source_c(row.tolist(), tags=tags), (channel, port))
    for port, sink in enumerate(sinks):
        top.connect((channel, port), sink)
    top.run()
    return np.array([sink.data()[:COUNT] for sink in sinks])


def changed(ramp_s):
    channel = Channel(RATE, "EVA", 900, k_db=0, max_delay_s=1e-5, seed=3)
    for step, (name, value) in enumerate(LIVE.items(), 1):
        getattr(channel, f"set_{name}")(value, 200 * step, ramp_s)
    return channel


def tagged():
    command = pmt.to_pmt({**LIVE, "at_sample": 700, "ramp_s": 5e-4})
    tag = gr.tag_utils.python_to_tag((300, pmt.intern("fading_cmd"), command))
    return through(fading.tdl_channel(RATE, "EPA", 900, k_db=0, max_delay_s=1e-5), [tag])


def sought():
    channel = Channel(RATE, "ETU", 700, noise_db=-20)
    channel.reset(seed=8)
    channel.skip(10**9)
    return pickle.loads(pickle.dumps(channel))


def true_channel():
    channel = changed(2e-4)
    gains = channel.path_gains(0, 128, 16).ravel()
    return np.r_[gains, channel.frequency_response(0, 128, [-3e5, 0, 1e5], 16).ravel()][None]


def played(name, rate=1e5, **values):
    return scenarios.load(name).channel(samp_rate=rate, **values)


def applied(flags, inputs=1, outputs=1):
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.cf32"), Path(folder, "out.cf32")
        noise(COUNT, inputs).tofile(source)
        given = f"--quiet --samp-rate 1M --in-channels {inputs} {flags}".split()
        assert cli.main(["apply", str(source), str(target), *given]) == 0
        return np.fromfile(target, np.complex64).reshape(-1, outputs).T


def generated(code):
    """Runs a block's lines of a generated flowgraph: its making, then each of its callbacks."""
    top = SimpleNamespace()
    exec(code, {"fading": fading, "self": top, "samp_rate": RATE})
    (block,) = vars(top).values()
    return block


def generated_code():
    parts = (STORED / "generated.txt").read_text().split("\n\n")
    return {re.match(r"self\.(\w+)", part)[1]: part for part in parts}


STREET = angles.Laplacian(20, 30)
TWO_ENDS = doppler.MobileToMobile(
    doppler.Jakes(900), doppler.Scattering(500, angles.VonMises(3, 40))
)
SPECTRA = {
    "jakes": 2000,
    "frozen": 0,
    "bell": doppler.Bell(2000),
    "flat": doppler.Flat(2000),
    "rounded": doppler.Rounded(2000),
    "gaussian": doppler.Gaussian(1000, 300),
    "half_bathtub": doppler.HalfBathtub(-2000),
    "tabulated": doppler.Tabulated([-2000, 0, 500, 1500], [0, 1, 3, 0]),
    "von_mises": doppler.Scattering(2000, angles.VonMises(4, 50)),
    "mixture": doppler.Scattering(2000, angles.Mixture([STREET, angles.Sector()], [1, 2])),
    "mobile": TWO_ENDS,
    "rays": doppler.Rays([-900, 100, 1700]),
    "laplacian_rays": doppler.laplacian_rays(2000, 20, 30),
    "paired_rays": doppler.paired_rays(TWO_ENDS),
    "static": doppler.Static(700),
}
MATRIX = [[1, 0.3 - 0.4j], [0.3 + 0.4j, 1]]
PAIR, LINE = spatial.linear_array(2, 0.5, STREET), spatial.linear_array(3, 0.4, STREET)
DRAWN = spatial.linear_array(2, 0.5, spatial.RandomAngles((-60, 60), 15))
LEVELS = dict(zip(("tx", "rx"), spatial.correlation_3gpp("medium", 2, 4), strict=True))
RAYS = profiles.Profile([2e-6, 0, 5.5e-6], [0, -3, -6], k_db=[3, 6, None], los_doppler_ratio=0.6)

# Each gives a Channel, a block, or the outputs themselves.
CASES = {
    **{f"doppler_{key}": partial(Channel, RATE, "flat", s, seed=1) for key, s in SPECTRA.items()},
    "sinusoids": lambda: Channel(RATE, "EPA", 2000, method="sinusoids", rays=40, tx=2, rx=MATRIX),
    "sinusoids_mobile": lambda: Channel(RATE, "flat", TWO_ENDS, method="sinusoids"),
    "fast": lambda: Channel(RATE, "EPA", 1e5, seed=2**64 - 1),
    "long": lambda: Channel(30.72e6, "ETU", 300, start_sample=12345, threads=2),
    "cost207": lambda: Channel(RATE, "COST207-TU6", 2000, passband_fraction=0.95),
    "hf": lambda: Channel(8000, "High-Disturbed"),
    "sui": lambda: Channel(RATE, "SUI-3", start_sample=10**6),
    "vehicles": lambda: Channel(RATE, "Highway-LOS"),
    "doppler_by_path": lambda: Channel(RATE, RAYS, [500, doppler.Flat(900), 2000]),
    "direct_ray": lambda: Channel(RATE, "EVA", 2000, k_db=4, los_doppler_hz=-700),
    "tdl_d": lambda: Channel(7.68e6, profiles.get("TDL-D", 3e-7), 3000, tx=2, rx=2),
    "static_mimo": lambda: Channel(RATE, "EVA", doppler.Static(), tx=2, rx=3),
    "levels": lambda: Channel(RATE, "EPA", 2000, **LEVELS),
    "matrix_by_path": lambda: Channel(RATE, RAYS, 2000, rx=[MATRIX, np.eye(2), np.ones((2, 2))]),
    "arrays": lambda: Channel(RATE, RAYS, 2000, tx=PAIR, rx=LINE, tx_los_deg=10, rx_los_deg=-40),
    "random_angles": lambda: Channel(RATE, "EVA", 2000, tx=DRAWN, rx=DRAWN, k_db=2, seed=4),
    "reverse": lambda: Channel(RATE, RAYS, 2000, tx=MATRIX, rx=LINE, reverse=True, noise_db=-9),
    "impaired": lambda: Channel(
        RATE, "EPA", 900, rx=2, path_loss_db=3, noise_db=-10, frequency_offset_hz=4e3
    ),
    "steps": partial(changed, 0),
    "ramps": partial(changed, 5e-4),
    "tagged": tagged,
    "sought": sought,
    "true_channel": true_channel,
    "flat_fader": lambda: fading.flat_fader(RATE, 2000, k_db=3, seed=5),
    "tdl_channel": lambda: fading.tdl_channel(RATE, "Vehicular-A", 2000, move_tags=True),
    "mimo_channel": lambda: fading.mimo_channel(RATE, "EVA", 2000, tx=PAIR, rx=2, gains_every=500),
    "array_fader": lambda: fading.array_fader(RATE, 2000, LINE, STREET, profile="EPA", k_db=1),
    "array_published": lambda: fading.array_fader(RATE, 2000, [0, 1], STREET, as_published=True),
    "array_heading": lambda: fading.array_fader(RATE, 2000, LINE, STREET, rays=20, heading_deg=40),
    "symbol_channel": lambda: fading.symbol_channel(RATE, "EVA", 2000, oversampling=2, rx=2),
    "symbol_pulse": lambda: fading.symbol_channel(RATE, "EPA", 900, pulse=[0.5, 1, 0.5], tx=2),
    "spatial_coloring": lambda: fading.spatial_coloring(MATRIX),
    "awgn": lambda: fading.awgn(-3, seed=6),
    "stock_flat": lambda: compat.fading_model(8, 0.002, True, 4, 7),
    "stock_selective": lambda: compat.selective_fading_model(
        8, 0.002, True, 4, 7, (0, 0.9, 2.3), (1, 0.8, 0.3), 8
    ),
    "every_key": lambda: scenarios.load(
        STORED.parents[1] / "scenarios/version-1/every-key.yaml"
    ).block(),
    "drive": partial(played, "drive-out-of-coverage", 1e4, start_sample=149_000),
    "satellite": partial(played, "leo-pass", start_sample=10**7),
    "train": partial(played, "hst-ue", 1e4, start_sample=10**6),
    "moving": partial(played, "lte-moving-1", RATE, start_sample=10**7),
    "flags": partial(
        applied,
        "--profile TDL-C --delay-spread-s 300n --speed-kmh 500 --carrier-hz 4G --seed 9 --k-db 3 "
        "--los-doppler-hz 90 --path-loss-db 2 --noise-db -20 --frequency-offset-hz -1k "
        "--delay-s 1u --max-delay-s 3u --passband-fraction 0.92 --threads 2 --kappa 2 --mean-deg 9",
    ),
    "flags_mimo": partial(
        applied, "--profile EPA --doppler-hz 2k --tx 2 --rx 2 --correlation high", 2, 2
    ),
    "flags_static": partial(applied, "--profile ETU --static"),
    "flags_scenario": partial(applied, "--scenario hst-bs-1 --rx 2 --seed 2", 1, 2),
}


def cases():
    return CASES | {name: partial(generated, code) for name, code in generated_code().items()}


def trace(made):
    """One row that depends on every output and on their order, which keeps the record small."""
    rows = made if isinstance(made, np.ndarray) else through(made)
    return (np.exp(1j * np.arange(len(rows))) @ rows).astype(np.complex64)


def error_db(found, recorded, passband=True):
    assert found.shape == recorded.shape
    error = found - recorded
    if passband:
        # Flat to 0.36 of the rate, and 70 dB down from 0.4, where the narrowest passband ends.
        error = np.convolve(error, 0.76 * np.sinc(0.76 * np.arange(-60, 61)) * np.kaiser(121, 7))
        error = error[120:-120]
    return 10 * np.log10(np.mean(abs(error) ** 2) / np.mean(abs(recorded) ** 2) + 1e-30)
