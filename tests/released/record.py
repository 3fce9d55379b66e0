# SPDX-License-Identifier: GPL-3.0-or-later
"""Records what a release does, for these tests to hold later ones to.

    PYTHONPATH=RELEASE/build/python python3 tests/released/record.py RELEASE
    PYTHONPATH=build/python python3 tests/released/record.py --compare

stored/ was recorded from commit b1f4a42. Recording it again from anything but a release would
hide the very breaks that it is there to show.
"""

import argparse
from pathlib import Path

import channels
import numpy as np
import surface
from channels import STORED
from gnuradio import gr
from gnuradio.grc.core.platform import Platform

# What was typed into each block's dialog.
FAST = {"doppler_hz": 2000}
DIALOGS = {
    "grc_flat": ("flat_fader", FAST),
    "grc_scattering": (
        "flat_fader",
        {"doppler_model": "von_mises", "doppler_unit": "speed", "speed_kmh": 500, "k_db": 3},
    ),
    "grc_mobile": ("flat_fader", {"doppler_model": "mobile_to_mobile", "tx_doppler_hz": 900}),
    "grc_tdl": ("tdl_channel", FAST | {"noise_db": -20, "delay_s": 1e-6, "max_delay_s": 4e-6}),
    "grc_custom": ("tdl_channel", FAST | {"profile_family": "custom", "method": "sinusoids"}),
    "grc_scalable": ("tdl_channel", {"profile_family": "nr_scalable", "doppler_model": "static"}),
    "grc_mimo": ("mimo_channel", FAST | {"correlation_model": "3gpp", "uplink": True, "seed": 3}),
    "grc_geometry": (
        "mimo_channel",
        FAST | {"correlation_model": "geometry", "rx_angles_model": "random", "num_rx": 3},
    ),
    "grc_matrix": ("mimo_channel", FAST | {"correlation_model": "matrix", "reverse": True}),
    "grc_array": ("array_fader", FAST),
    "grc_symbol": ("symbol_channel", FAST | {"oversampling": 2}),
    "grc_coloring": ("spatial_coloring", {}),
    "grc_awgn": ("awgn", {"noise_db": -3}),
    "grc_scenario": ("scenario", {"start_sample": 5_000_000}),
}


def record_flowgraph(checkout):
    """Saves a flowgraph of every block, and the lines that GRC generates for each."""
    platform = Platform(name="record", prefs=gr.prefs(), version=gr.version())
    platform.build_library([*platform.config.block_paths, str(checkout / "grc")])
    graph = platform.make_flow_graph()
    graph.import_data(platform.parse_flow_graph(""))
    graph.options_block.params["id"].set_value("saved")
    graph.options_block.params["generate_options"].set_value("no_gui")
    graph.get_block("samp_rate").params["value"].set_value(channels.RATE)
    for name, (kind, values) in DIALOGS.items():
        block = graph.new_block(f"fading_{kind}")
        for row, value in {"id": name, **values}.items():
            block.params[row].set_value(value)
    graph.rewrite()
    platform.save_flow_graph(str(STORED / "saved.grc"), graph)
    parts = [
        "\n".join([f"self.{block.name} = {block.templates.render('make')}", *block.get_callbacks()])
        for block in map(graph.get_block, DIALOGS)
    ]
    (STORED / "generated.txt").write_text("\n\n".join(parts) + "\n")


def record(checkout):
    record_flowgraph(checkout)
    (STORED / "surface.txt").write_text("".join(f"{f}\n" for f in sorted(surface.facts(checkout))))
    traces = {name: channels.trace(make()) for name, make in channels.cases().items()}
    np.savez(STORED / "samples.npz", **traces)


def compare():
    recorded = np.load(STORED / "samples.npz")
    errors_db = {
        name: channels.error_db(channels.trace(make()), recorded[name], passband=False)
        for name, make in channels.cases().items()
    }
    for name in sorted(errors_db, key=errors_db.get, reverse=True)[:5]:
        print(f"{errors_db[name]:7.1f} dB  {name}")
    print(f"worst full-band error of {len(errors_db)} channels: {max(errors_db.values()):.1f} dB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("checkout", nargs="?", type=Path, help="of the release that is imported")
    task.add_argument("--compare", action="store_true", help="print the worst full-band errors")
    args = parser.parse_args()
    compare() if args.compare else record(args.checkout)
