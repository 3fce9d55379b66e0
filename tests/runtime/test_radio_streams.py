# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks on a radio's stream: 16-bit samples, and gaps that rx_time tags show."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading import doppler
from support.measures import run_block, tag
from support.slow_channel import error_db, white

RATE = 7.68e6
DATE_S = 1_800_000_000


@pytest.fixture
def logged(capfd):
    return lambda: "".join(capfd.readouterr())


def run_sc16(block, parts, tags=()):
    """Takes and returns (port, sample, I or Q)."""
    graph, sinks = gr.top_block(), [blocks.vector_sink_s(2) for _ in range(block.num_outputs)]
    for port, row in enumerate(parts):
        source = blocks.vector_source_s(row.ravel().tolist(), False, 2, list(tags))
        source.set_min_output_buffer(2**17)
        graph.connect(source, (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    block.set_min_output_buffer(2**17)
    graph.run()
    return np.array([sink.data() for sink in sinks]).reshape(len(sinks), -1, 2)


@pytest.mark.parametrize(
    "make",
    [
        lambda **more: fading.flat_fader(RATE, 500, **more),
        lambda **more: fading.mimo_channel(RATE, "EVA", 70, tx=2, rx=3, noise_db=-40, **more),
        lambda **more: fading.symbol_channel(RATE, "EPA", 70, oversampling=3, **more),
    ],
    ids=["flat", "mimo", "symbol"],
)
def test_sc16_is_the_float_block_rounded(make):
    block, tags = make(sample_type="sc16"), [tag(17_000, "fading_cmd", {"path_loss_db": 6.0})]
    parts = np.random.default_rng(0).integers(-4000, 4000, (block.num_inputs, 20_001, 2))
    exact = run_block(make(), parts @ [1, 1j] / 32768, {0: tags})[0] * 32768
    errors = run_sc16(block, parts, tags) - np.stack([exact.real, exact.imag], axis=-1)
    # Calls of other lengths take other transforms, which round a float differently.
    assert np.abs(errors).max() < 0.52


def test_sc16_passes_every_value_through_a_still_channel(logged):
    parts = np.arange(-32768, 32768).reshape(1, -1, 2)
    block = fading.flat_fader(RATE, doppler.Static(), sample_type="sc16")
    np.testing.assert_array_equal(run_sc16(block, parts), parts)
    assert "saturates" not in logged()


def test_sc16_saturates_and_says_so(logged):
    parts = np.tile([[4000, 0], [-10, -4000], [4000, -4000], [3000, -3000]], (1, 25, 1))
    block = fading.flat_fader(RATE, doppler.Static(), output_gain_db=20, sample_type="sc16")
    np.testing.assert_array_equal(run_sc16(block, parts), np.clip(10 * parts, -32768, 32767))
    assert "saturates, in 75 samples" in logged()


def rx_time(offset, item, rate=RATE):
    """The tag that a radio puts on its item of this number."""
    made, (whole, fraction) = tag(offset, "rx_time"), divmod(0.999 + item / rate, 1)
    made.value = pmt.make_tuple(pmt.from_uint64(DATE_S + int(whole)), pmt.from_double(fraction))
    return made


@pytest.mark.parametrize("most_items", [333, 100_000])
@pytest.mark.parametrize("factor", [1, 2])
def test_after_a_gap_the_samples_are_those_of_the_unbroken_run(factor, most_items):
    def make(**more):
        more |= {"tx": 2, "rx": 2, "noise_db": -20, "frequency_offset_hz": 900}
        if factor == 1:
            block = fading.mimo_channel(RATE, "EVA", 3000, **more)
        else:
            block = fading.symbol_channel(RATE, "EVA", 3000, oversampling=factor, **more)
        block.set_path_loss_db(10, at_sample=5000 * factor, ramp_s=1.2e-3)
        return block

    x, kept = white(2, 16_000), np.r_[:3000, 9001:12_000, 12_001:16_000]
    tags = [rx_time(offset, kept[offset]) for offset in (10, 1000, 3000, 5999)]
    y, passed = run_block(make(follow_time=True), x[:, kept], {0: tags, 1: tags}, most_items)
    whole = run_block(make(), x)[0].reshape(2, -1, factor)[:, kept]
    for filled in np.s_[:3000], np.s_[3300:5999], np.s_[6299:]:
        assert error_db(y.reshape(2, -1, factor)[:, filled], whole[:, filled]) < -90
    assert passed[1] == [(each.offset * factor, "rx_time") for each in tags]


def time_after(tags, block=None):
    block = block or fading.flat_fader(RATE, 70, follow_time=True)
    run_block(block, np.ones(100), {0: tags})
    return block.sample_index()


def test_a_gap_is_not_skipped_unless_that_is_asked_for():
    assert time_after([rx_time(0, 0), rx_time(50, 999)], fading.flat_fader(RATE, 70)) == 100


def test_time_that_runs_backwards_is_reported_and_counted_from(logged):
    assert time_after([rx_time(0, 5000), rx_time(10, 0), rx_time(20, 17)]) == 107
    assert "time ran backwards" in logged()


@pytest.mark.parametrize(
    ("value", "cause"),
    [(3.5, "tuple"), ((1, 2, 3), "tuple"), ((1, np.nan), "tuple"), ((1e300, 0.0), "too long")],
)
def test_a_time_that_cannot_be_followed_is_reported(logged, value, cause):
    assert time_after([rx_time(0, 0), tag(50, "rx_time", value)]) == 100
    assert cause in logged()


def test_a_command_on_the_sample_after_a_gap_starts_there():
    ramp = tag(50, "fading_cmd", {"path_loss_db": 20.0, "ramp_s": 100 / RATE})
    block = fading.flat_fader(RATE, 70, follow_time=True)
    assert time_after([rx_time(0, 0), ramp, rx_time(50, 1050)], block) == 1100
    assert block.settings()["path_loss_db"] == pytest.approx(10)


def test_a_gap_across_a_restart_of_the_flowgraph_is_skipped():
    block = fading.flat_fader(RATE, 70, follow_time=True)
    source, graph = blocks.vector_source_c([1] * 100, tags=[rx_time(0, 0)]), gr.top_block()
    graph.connect(source, block, blocks.null_sink(8))
    graph.run()
    source.set_data([1] * 100, [rx_time(0, 700)])
    graph.run()
    assert block.sample_index() == 800
