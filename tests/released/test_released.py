# SPDX-License-Identifier: GPL-3.0-or-later
"""What was written against a release keeps working, and its seeds keep their channels.

Stored files are beside their readers' tests: scenarios/version-1, and stored/ in profiles, engine
and tools/recordings. grc/test_saved.py opens the saved flowgraph.
"""

import time
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, fading, gr
from released import channels, surface

SAMPLES = np.load(channels.STORED / "samples.npz")
CASES = channels.cases()
# These were inside **options, so no signature showed them.
OPTIONS = {
    "path_loss_db": 0,
    "noise_db": None,
    "k_db": None,
    "los_doppler_hz": None,
    "frequency_offset_hz": 0,
    "delay_s": 0,
    "max_delay_s": 0,
    "start_sample": 0,
    "reverse": False,
    "passband_fraction": 0.9,
    "threads": 1,
}
METHOD = {"method": "gaussian", "rays": None}
ENDS = {"tx_los_deg": None, "rx_los_deg": None}


@pytest.mark.parametrize("name", SAMPLES.files)
def test_a_seed_keeps_its_channel(name):
    assert channels.error_db(channels.trace(CASES[name]()), SAMPLES[name]) < -50


def test_every_name_argument_flag_and_row_is_kept():
    def split(facts):
        needs = [fact.split(" needs ") for fact in facts if " needs " in fact]
        return {f for f in facts if " needs " not in f}, {k: set(v.split()) for k, v in needs}

    old, needed = split((channels.STORED / "surface.txt").read_text().splitlines())
    new, needs = split(surface.facts(Path(__file__).parents[2]))
    assert sorted(old - new) == []
    assert [call for call in needed if not needs[call] <= needed[call]] == []


@pytest.mark.parametrize(
    ("kind", "arguments", "more"),
    [
        ("Channel", {"profile": "EPA", "doppler": 900}, METHOD | ENDS),
        ("flat_fader", {"doppler": 900}, METHOD),
        ("tdl_channel", {"profile": "EPA", "doppler": 900}, METHOD),
        ("mimo_channel", {"profile": "EPA", "doppler": 900, "tx": 2, "rx": 1}, METHOD | ENDS),
        ("symbol_channel", {"profile": "EPA", "doppler": 900}, METHOD | ENDS),
        (
            "array_fader",
            {"doppler_hz": 900, "array": [0, 1], "angles": channels.STREET},
            {"rx_los_deg": None},
        ),
    ],
)
def test_every_option_is_kept_with_its_default(kind, arguments, more):
    make = getattr(fading, kind)
    stated, silent = (make(1e6, **arguments, **given) for given in (OPTIONS | more, {}))
    np.testing.assert_array_equal(channels.through(stated), channels.through(silent))
    assert stated.settings().keys() >= channels.LIVE.keys()


def test_the_gains_message_keeps_its_keys():
    block, store = fading.flat_fader(1e6, 900, gains_every=100_000), blocks.message_debug()
    top = gr.top_block()
    top.connect(blocks.null_source(8), block, blocks.null_sink(8))
    top.msg_connect(block, "gains", store, "store")
    top.start()
    deadline = time.monotonic() + 30
    while not store.num_messages() and time.monotonic() < deadline:
        time.sleep(0.001)
    top.stop()
    top.wait()
    keys, _ = pmt.to_python(store.get_message(0))
    assert (keys["sample_index"], keys["shape"]) == (0, (1, 1, 1))
    assert "cmd" in str(block.message_ports_in())
