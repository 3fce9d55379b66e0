# SPDX-License-Identifier: GPL-3.0-or-later
"""Migrated flowgraphs compile in GRC, and their channels are the ones that were meant."""

from pathlib import Path

import numpy as np
import pytest
from gnuradio import channels, gr
from gnuradio.fading import compat
from tools.migrate import measure
from tools.migrate.measure import FDTS, TOLERANCE

EXAMPLE = Path(gr.prefix(), "share/gnuradio/examples/channels/channel_tone_response.grc")
KINDS = ["fading_model", "selective_fading_model", "selective_fading_model2"]
VARIABLES = {"samp_rate": "2e6", "fd": f"{FDTS} * 2e6", "lags": "[0, 2, 5]", "k": "3"}


@pytest.fixture
def opened(platform):
    def graph(document):
        loaded = platform.make_flow_graph()
        assert not loaded.import_data(document)
        return loaded

    return graph


@pytest.fixture
def compiled(migrate, opened, generate):
    return lambda old: generate(opened(migrate(old)[0]))


def detached(top):
    top.disconnect_all()
    return top.fader


@pytest.mark.skipif(not EXAMPLE.exists(), reason="GNU Radio's examples are not installed")
def test_gnu_radios_own_example(migrate, opened, platform, tmp_path):
    new, report = migrate(EXAMPLE.read_bytes())
    assert "doppler_hz = fD" in report
    graph = opened(new)
    graph.validate()
    assert graph.get_error_messages() == []
    generator = platform.Generator(graph, str(tmp_path))
    generator.write()
    code = Path(generator.file_path).read_text()
    compile(code, generator.file_path, "exec")
    assert "fading.grc.make('flat_fader'" in code
    assert "channels.fading_model" not in code
    assert "'doppler_hz': self.fD" in code


@pytest.mark.parametrize("kind", [*KINDS, "dynamic_channel_model"])
def test_each_block_runs_with_its_defaults(flowgraph, compiled, kind):
    top = compiled(flowgraph(kind))
    top.source.set_data([1] * 2000)
    top.run()
    assert len(top.sink.data()) > 1900
    assert 0 < np.mean(np.abs(top.sink.data()) ** 2) < 100


def test_fading_model(flowgraph, compiled):
    top = compiled(flowgraph(KINDS[0], VARIABLES, fDTs="fd/samp_rate", LOS="True", K="k", seed="4"))
    taps = measure.impulse_responses(detached(top))
    measure.assert_paths(taps, [0], [1])
    k, shift = measure.direct_ray(taps[:, 0])
    assert k == pytest.approx(3, rel=TOLERANCE)
    assert shift == pytest.approx(FDTS * compat.los_doppler_ratio(4), abs=1e-3 * FDTS)
    turns = np.exp(2j * np.pi * shift * measure.PERIOD * np.arange(len(taps)))
    measure.assert_jakes(taps[:, 0] - turns * np.mean(taps[:, 0] / turns))


@pytest.mark.parametrize(
    ("kind", "parameters", "delays"),
    [
        (KINDS[1], {"fDTs": "fd/samp_rate", "delays": "lags"}, [0, 2, 5]),
        (KINDS[2], {"fDTs": str(FDTS), "delays": "(4, 1, k + 3)"}, [4, 1, 6]),
        ("dynamic_channel_model", {"fD": "fd", "delays": "0,3,7", "noise_amp": "0"}, [0, 3, 7]),
    ],
)
def test_the_selective_blocks(flowgraph, compiled, kind, parameters, delays):
    old = flowgraph(kind, VARIABLES, mags="1, 0.5, 2", LOS="True", K="k", **parameters)
    taps = measure.impulse_responses(detached(compiled(old)))
    measure.assert_paths(taps, delays, [1, 0.5, 2])
    measure.assert_jakes(taps[:, delays[1]])
    assert measure.direct_ray(taps[:, delays[0]])[0] == pytest.approx(3, rel=TOLERANCE)


def test_a_variable_still_moves_the_doppler(flowgraph, compiled):
    top = compiled(flowgraph(KINDS[1], VARIABLES, fDTs="2 * fd/samp_rate / 4", LOS="True"))
    top.set_fd(100)
    assert top.fader.settings()["doppler_hz"] == pytest.approx(50)


def test_the_dynamic_model_keeps_its_noise(flowgraph, compiled):
    silence = [0] * 20_000
    stock = channels.dynamic_channel_model(1e6, 0, 0, 0, 0, 8, 2, False, 4, [0], [1], 8, 0.3, 0)
    ours = detached(compiled(flowgraph("dynamic_channel_model", noise_amp="0.3")))
    powers = [np.mean(np.abs(measure.run(block, silence)) ** 2) for block in (stock, ours)]
    # The stock noise is drawn from a pool of 8192 values.
    assert powers == pytest.approx([0.09, 0.09], rel=5 * np.sqrt(1 / 8192 + 1 / len(silence)))


def test_a_bypassed_dynamic_model_stays_bypassed(flowgraph, compiled):
    old = flowgraph("dynamic_channel_model")
    old["blocks"][-1]["states"]["state"] = "bypassed"
    top = compiled(old)
    top.run()
    assert top.sink.data() == [1]


@pytest.mark.parametrize("sro_stdev", [0, 0.5])
def test_the_dynamic_stand_in_gives_what_migrate_gives(flowgraph, compiled, sro_stdev):
    shared = {"samp_rate": 2e5, "N": 8, "K": 4, "delays": [0, 0.9], "mags": [1, 0.8]}
    shared |= {"noise_amp": 0.1}
    in_grc = {"sro_stdev": sro_stdev, "sro_maxdev": 50, "cfo_stdev": 2, "cfo_maxdev": 500}
    in_grc |= {"fD": 300, "LOS": True, "ntaps": 8, "seed": 7}
    in_python = {"sro_std_dev": sro_stdev, "sro_max_dev": 50, "cfo_std_dev": 2, "cfo_max_dev": 500}
    in_python |= {"doppler_freq": 300, "LOS_model": True, "ntaps_mpath": 8, "noise_seed": 7}
    typed = {key: str(value) for key, value in (shared | in_grc).items()}
    top, x = compiled(flowgraph("dynamic_channel_model", **typed)), [1, 1j, 0] * 1000
    top.source.set_data(x)
    top.run()
    ours = measure.run(compat.dynamic_channel_model(**shared, **in_python), x)
    np.testing.assert_allclose(ours[:2900], top.sink.data()[:2900], atol=1e-4)


def test_the_drifting_stand_in_gives_what_migrate_gives(flowgraph, compiled, caplog):
    shared = {"N": 8, "fDTs": 0.001, "LOS": True, "K": 2, "seed": 7, "ntaps": 8}
    shared |= {"delays": [1.5, 0], "mags": [1, 0.8]}
    migrated = detached(compiled(flowgraph(KINDS[2], **{k: str(v) for k, v in shared.items()})))
    ours = compat.selective_fading_model2(**shared, delays_std=[1e-4] * 2, delays_maxdev=[0.5] * 2)
    assert "the delays stay at their means" in caplog.text
    x = [1, 1j, 0] * 1000
    np.testing.assert_allclose(measure.run(ours, x), measure.run(migrated, x), atol=1e-4)
