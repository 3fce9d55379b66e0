# SPDX-License-Identifier: GPL-3.0-or-later
"""Drives GNU Radio Companion's core in this process, as its editor and its compiler do."""

import inspect
import os
import runpy
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from gnuradio import blocks, gr
from gnuradio.grc.core import Constants
from gnuradio.grc.core.Config import Config
from gnuradio.grc.core.platform import Platform
from PyQt5 import QtWidgets

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def application():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QtWidgets.QApplication.instance() or QtWidgets.QApplication([])


@pytest.fixture(scope="session")
def platform(tmp_path_factory):
    # Later releases of GNU Radio 3.10 must be told their prefix.
    needs_prefix = "install_prefix" in inspect.signature(Config).parameters
    loaded = Platform(
        name="tests",
        prefs=gr.prefs(),
        version=gr.version(),
        version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()),
        **({"install_prefix": gr.prefix()} if needs_prefix else {}),
    )
    # The extractor would import every module of GNU Radio in a second process.
    loaded._docstring_extractor = mock.Mock()
    core = inspect.getmodule(Platform)
    cache = core.Cache(str(tmp_path_factory.mktemp("grc") / "cache.json"))
    with mock.patch.object(core, "Cache", return_value=cache):
        # The checkout comes last, so that it wins over an installed copy.
        loaded.build_library([*loaded.config.block_paths, str(ROOT / "grc")])
    return loaded


@pytest.fixture
def generate(platform, tmp_path, monkeypatch):
    """Generates a flowgraph's Python, and returns its top block."""
    monkeypatch.syspath_prepend(tmp_path)

    def top_block(graph):
        graph.rewrite()
        graph.validate()
        assert graph.get_error_messages() == []
        generator = platform.Generator(graph, str(tmp_path))
        generator.write()
        return runpy.run_path(generator.file_path)[graph.get_option("id")]()

    return top_block


class Editor:
    """A new flowgraph, with one of our blocks dropped in."""

    def __init__(self, platform, generate, kind, name, variables):
        self._generate = generate
        self.built = None
        self.graph = platform.make_flow_graph()
        self.graph.import_data(platform.parse_flow_graph(""))
        self.graph.options_block.params["id"].set_value("flowgraph")
        self.graph.options_block.params["generate_options"].set_value("no_gui")
        for key, value in variables.items():
            known = [block for block in self.graph.blocks if block.name == key]
            variable = known[0] if known else self.add("variable", key)
            variable.params["value"].set_value(value)
        self.block = self.add(f"fading_{kind}", name)
        self.set()

    def set(self, **values):
        for key, value in values.items():
            self.block.params[key].set_value(value)
        self.graph.rewrite()
        self.graph.validate()

    def errors(self):
        """What the dialog shows, but for the ports, which are not connected yet."""
        return [text for owner, text in self.block.iter_error_messages() if not owner.is_port]

    def shown(self):
        """The block's own rows in the dialog."""
        return {
            key: param
            for key, param in self.block.params.items()
            if param.hide != "all" and param.category != Constants.ADVANCED_PARAM_TAB
        }

    def build(self):
        """The generated top block, with nothing connected, and our block within it."""
        for port in self.block.ports():
            port.optional = True
        top = self._generate(self.graph)
        self.built = getattr(top, self.block.name)
        return top, self.built

    def run(self, samples=None):
        """The outputs of the generated block, with the samples on each port that GRC drew."""
        return run_block(self.build()[1], samples, *self.streams())

    def streams(self):
        """How many stream inputs and outputs GRC drew."""
        sides = self.block.sinks, self.block.sources
        return tuple(sum(port.domain == "stream" for port in side) for side in sides)

    def add(self, key, name, **values):
        block = self.graph.new_block(key)
        for row, value in {"id": name, **values}.items():
            block.params[row].set_value(value)
        return block


def run_block(block, samples=None, num_inputs=1, num_outputs=1):
    samples = np.ones(200) if samples is None else samples
    top = gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(num_outputs)]
    is_sc16 = block.input_signature().sizeof_stream_item(0) == 4
    for port in range(num_inputs):
        pack = [blocks.complex_to_interleaved_short(True, 1000)] if is_sc16 else []
        top.connect(blocks.vector_source_c(np.roll(samples, port).tolist()), *pack, (block, port))
    for port, sink in enumerate(sinks):
        unpack = [blocks.interleaved_short_to_complex(True, False, 1000)] if is_sc16 else []
        top.connect((block, port), *unpack, sink)
    top.run()
    return np.array([sink.data() for sink in sinks])


@pytest.fixture(name="run_block")
def run_block_fixture():
    return run_block


@pytest.fixture
def drop(platform, generate):
    """Drops a block into a new flowgraph, and types the values into its dialog."""

    def dropped(kind, name="channel", variables=None, **values):
        editor = Editor(platform, generate, kind, name, variables or {})
        editor.set(**values)
        return editor

    return dropped


@pytest.fixture
def files(tmp_path):
    """A user's files, by name."""
    plane = "".join(f"{deg} {min(abs((deg + 180) % 360 - 180) / 5, 20)}\n" for deg in range(360))
    tilted = "".join(f"{deg} {abs((deg + 170) % 360 - 180) / 4}\n" for deg in range(360))
    contents = {
        "site 7.csv": "delay_us,power_db\n0,0\n1.5,-4\n",
        "beam.csv": "angle_deg,gain_db\n0,0\n60,-6\n120,-20\n180,-25\n240,-20\n300,-3\n",
        "panel.msi": f"NAME panel\nHORIZONTAL 360\n{plane}VERTICAL 360\n{tilted}",
        "radios.yaml": (
            "version: 1\n"
            "samp_rate: 1M\n"
            "nodes: {base: {antennas: 2}, phone: {noise_db: -30}}\n"
            "every_link: {profile: EVA70}\n"
        ),
        "link.yaml": (
            "version: 1\n"
            "link: {samp_rate: 32k, profile: EVA, doppler: 90, tx: 3, rx: 2, seed: 5}\n"
            "timeline:\n"
            "  - {at_s: 2m, path_loss_db: 12, ramp_s: 1m}\n"
        ),
    }
    for name, text in contents.items():
        (tmp_path / name).write_text(text)
    return {name: tmp_path / name for name in contents}


BLOCKS = sorted(path.name[7:-10] for path in ROOT.glob("grc/fading_*.block.yml"))


@pytest.fixture(params=BLOCKS)
def any_kind(request):
    """Each block's Python name in turn."""
    return request.param


@pytest.fixture(params=[name for name in BLOCKS if name != "channel_view"])
def kind(request):
    """The same, for those that work on samples."""
    return request.param


@pytest.fixture(
    params=[
        pytest.param(name, marks=[pytest.mark.slow] * (name in ("array_fader", "symbol_channel")))
        for name in BLOCKS
        if name != "channel_view"
    ]
)
def main_kind(request):
    """The same, for a long test. Two that share most of their rows with others count as slow."""
    return request.param
