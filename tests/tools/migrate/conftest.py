# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraphs with the stock blocks, before and after the command."""

import pytest
import yaml
from gnuradio.fading import cli
from grc.conftest import generate, platform  # noqa: F401


def block(name, block_id, parameters, state="enabled"):
    states = {"coordinate": [200, 96], "rotation": 0, "state": state}
    return {"name": name, "id": block_id, "parameters": parameters, "states": states}


@pytest.fixture
def flowgraph():
    """A source, a stock block named `fader`, and a sink."""

    def document(kind, variables=None, **parameters):
        options = {"id": "link", "generate_options": "no_gui", "run_options": "run"}
        variables = {"samp_rate": "1e6"} if variables is None else variables
        return {
            "options": {"parameters": options, "states": {"coordinate": [8, 8], "state": True}},
            "blocks": [
                *(block(name, "variable", {"value": text}) for name, text in variables.items()),
                block("source", "blocks_vector_source_x", {"vector": "[1]", "repeat": "False"}),
                block("sink", "blocks_vector_sink_x", {}),
                block("fader", f"channels_{kind}", parameters),
            ],
            "connections": [["source", "0", "fader", "0"], ["fader", "0", "sink", "0"]],
            "metadata": {"file_format": 1},
        }

    return document


@pytest.fixture
def migrate(tmp_path, capsys):
    """Returns the new flowgraph, or None after a failure, and all that was printed, as one line."""

    def migrated(old, *flags):
        source, target = tmp_path / "old.grc", tmp_path / "new.grc"
        source.write_bytes(old if isinstance(old, bytes) else yaml.safe_dump(old).encode())
        target.unlink(missing_ok=True)
        status = cli.main(["migrate", str(source), str(target), *flags])
        assert target.exists() == (status == 0)
        new = yaml.safe_load(target.read_text()) if status == 0 else None
        return new, " ".join("".join(capsys.readouterr()).split())

    return migrated
