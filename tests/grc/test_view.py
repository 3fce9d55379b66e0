# SPDX-License-Identifier: GPL-3.0-or-later
"""The Channel View: what it reads, what it draws, and its wire."""

import threading
import time

import numpy as np
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading import doppler, profiles
from gnuradio.fading.grc.view import _snapshot
from PyQt5 import QtWidgets


def taken(channel, pair=(0, 0)):
    return _snapshot.take(channel, channel.sample_index(), pair)


def mean_shift_hz(shot):
    return np.average(shot.spectrum.x, weights=shot.spectrum.power)


@pytest.mark.parametrize("reverse", [False, True])
def test_the_plots_are_those_of_the_samples_between_the_chosen_antennas(reverse):
    table = profiles.Profile([0, 3e-6, 7e-6], [0, -3, -6])
    carrier, pulse = (fading.Channel(1e6, table, 100, tx=2, rx=3, reverse=reverse) for _ in "ab")
    x = np.zeros((carrier.num_inputs, 150_000))
    x[1] = 1
    heard = carrier(x)[0]
    shot = taken(carrier, (1, 0))
    times = np.rint(150_000 + shot.envelope.x[:-1] * 1e6).astype(int)
    np.testing.assert_allclose(shot.envelope.power[:-1], abs(heard[times]) ** 2, atol=1e-3)

    pulse.skip(150_000)
    x[1, 1:] = 0
    taps = pulse(x[:, :8])[0]
    # In 7 samples, a gain moves by 0.3 % of its rms.
    np.testing.assert_allclose(shot.paths.x, [0, 3e-6, 7e-6])
    np.testing.assert_allclose(shot.paths.power**0.5, abs(taps[[0, 3, 7]]), atol=0.01)
    response = np.exp(-2j * np.pi * np.outer(shot.response.x / 1e6, np.arange(8))) @ taps
    np.testing.assert_allclose(shot.response.power**0.5, abs(response), atol=0.02)


@pytest.mark.parametrize(("rate", "shift_hz"), [(8e3, -0.5), (122.88e6, 3), (30.72e6, 9000)])
def test_the_spectrum_finds_its_own_scale(rate, shift_hz):
    channel = fading.Channel(
        rate, "flat", doppler.Static(), frequency_offset_hz=shift_hz, path_loss_db=20
    )
    shot = taken(channel)
    assert mean_shift_hz(shot) == pytest.approx(shift_hz, rel=0.01)
    assert shot.spectrum.power.sum() == pytest.approx(0.01, rel=0.01)
    assert shot.spectrum.x[0] == pytest.approx(-2 * abs(shift_hz), rel=0.05)


def test_a_trace_shows_its_moving_delay_and_its_doppler():
    times_s = np.linspace(0, 4, 41)
    delays_s = np.column_stack([1e-6 + 1e-7 * times_s, np.where(times_s < 1, 3e-6, np.nan)])
    gains = np.exp(-2j * np.pi * 3e9 * np.nan_to_num(delays_s))
    channel = fading.Channel(7.68e6, profiles.Trace(times_s, gains, delays_s, carrier_hz=3e9))
    assert len(taken(channel).paths.x) == 2
    channel.skip(2 * 7_680_000)
    shot = taken(channel)
    np.testing.assert_allclose(shot.paths.x, [1.2e-6])
    assert mean_shift_hz(shot) == pytest.approx(-300, rel=0.01)


def test_the_envelope_shortens_to_the_changes_that_are_remembered():
    channel = fading.Channel(1e4, "flat", 1)
    for index in range(10_000):
        channel.set_path_loss_db(index % 2)
        channel.skip(4)
    assert -4 < taken(channel).envelope.x[0] < -0.8


@pytest.fixture
def show(application):
    """Runs a block beside its view, and gives a way to wait for the window's text."""
    views = []

    def shown(block, view, port="view"):
        graph = gr.top_block()
        for index in range(block.num_inputs):
            graph.connect(blocks.vector_source_c([1] * 100_000), (block, index))
        for index in range(block.num_outputs):
            graph.connect((block, index), blocks.null_sink(8))
        graph.msg_connect(block, port, view, "view")
        graph.run()
        views.append(view)
        view.qwidget().show()

    yield shown
    for view in views:
        view.qwidget().close()


def wait_for(view, text):
    deadline = time.monotonic() + 30
    while not any(text in label.text() for label in view.qwidget().findChildren(QtWidgets.QLabel)):
        assert time.monotonic() < deadline, text
        QtWidgets.QApplication.processEvents()
        time.sleep(0.01)


def drawn_db(view, row, column):
    plots = view.qwidget().findChild(QtWidgets.QGraphicsView)
    return plots.getItem(row, column).items[0].getData()[1]


def test_one_wire_draws_the_pair_that_is_picked(show):
    block, view = fading.mimo_channel(1e6, "EVA", 70, tx=2, rx=2), fading.channel_view(0, 5)
    show(block, view)
    wait_for(view, "There is no output 5")
    view.qwidget().findChildren(QtWidgets.QSpinBox)[1].setValue(1)
    wait_for(view, "Channel time 0.1 s")
    true = block.frequency_response(100_000, 1, np.linspace(-5e5, 5e5, 512))[0, :, 1, 0]
    np.testing.assert_allclose(drawn_db(view, 0, 1), 20 * np.log10(abs(true)), atol=1e-3)


def test_a_hidden_window_reads_nothing_and_nothing_waits_for_it(show, monkeypatch):
    block, view = fading.flat_fader(1e6, 70), fading.channel_view()
    show(block, view)
    view.qwidget().hide()
    reads = []
    monkeypatch.setattr(block, "sample_index", lambda: reads.append(1) or 0)
    for _ in range(20):
        QtWidgets.QApplication.processEvents()
        time.sleep(0.01)
    assert reads == []
    view.qwidget().show()
    wait_for(view, "Channel time")
    assert reads


def test_a_window_that_is_stuck_reading_holds_up_no_stream_and_asks_no_more(show, monkeypatch):
    block, view = fading.flat_fader(1e6, 70), fading.channel_view()
    reads, freed, true = [], threading.Event(), block.path_delays
    monkeypatch.setattr(
        block, "path_delays", lambda *times: reads.append(1) or (freed.wait(30) and true(*times))
    )
    for _ in range(5):
        show(block, view)
        time.sleep(0.06)
        QtWidgets.QApplication.processEvents()
    assert (block.sample_index(), reads) == (500_000, [1])
    freed.set()
    wait_for(view, "Channel time 0.5 s")


def test_a_wire_from_another_port_is_named(show):
    block, view = fading.flat_fader(1e6, 70, gains_every=50_000), fading.channel_view()
    show(block, view, "gains")
    wait_for(view, "view port of a fading block")


def test_the_editor_refuses_a_bad_antenna(drop):
    editor = drop("channel_view")
    editor.graph.options_block.params["generate_options"].set_value("qt_gui")
    editor.set()
    assert editor.errors() == []
    editor.set(input_index=-1)
    assert "input_index" in editor.errors()[0]
