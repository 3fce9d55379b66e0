# SPDX-License-Identifier: GPL-3.0-or-later
"""The Channel View's window."""

import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

# pyqtgraph takes the binding that is already loaded, which must be GNU Radio's.
from PyQt5 import QtCore, QtWidgets

# isort: split
import pyqtgraph

from ..._runtime.controls import Controls
from ._snapshot import Snapshot, take

_TICK_MS = 25
_SHORTEST_FRAME_S = 0.045
_SHARE_OF_A_CORE = 0.2
_INK, _LINE, _WASH = "#303030", "#1f5fbf", "#1f5fbf30"


class _Plot:
    """One curve. Its axes move only when their limits do, so that a user's zoom lasts."""

    def __init__(self, title: str, x_label: str, unit: str, y_label: str) -> None:
        self.item = pyqtgraph.PlotItem()
        self.item.setTitle(title, color=_INK)
        self.item.showGrid(True, True, 0.15)
        self.item.disableAutoRange()
        for side, label in ("bottom", (x_label, unit)), ("left", (y_label,)):
            axis = self.item.getAxis(side)
            axis.setPen(_INK)
            axis.setTextPen(_INK)
            axis.setLabel(*label)
        self.item.getAxis("left").enableAutoSIPrefix(False)
        self.curve = pyqtgraph.PlotCurveItem(pen=_LINE, antialias=True)
        self.item.addItem(self.curve)
        self._limits: object = None

    def frame(self, left: float, right: float, floor_db: float, top_db: float) -> None:
        if self._limits != (limits := (left, right, floor_db, top_db)):
            self._limits = limits
            self.item.setRange(xRange=(left, right), yRange=(floor_db, top_db), padding=0)


class _Plots(pyqtgraph.GraphicsLayoutWidget):
    """The four plots, on axes that hold still while the channel only fades."""

    def __init__(self) -> None:
        super().__init__()
        self.paint_cpu_s = self._longest_s = 0.0
        self._level_db = math.inf
        self._paths = _Plot("Delay profile", "Delay", "s", "Path gain (dB)")
        self._response = _Plot("Frequency response", "Frequency", "Hz", "Gain (dB)")
        self._envelope = _Plot("Envelope", "Time", "s", "Gain at 0 Hz (dB)")
        self._spectrum = _Plot("Doppler spectrum", "Shift", "Hz", "Power (dB)")
        self._tips = pyqtgraph.ScatterPlotItem(pen=None, brush=_LINE, size=7)
        self._paths.item.addItem(self._tips)
        self._spectrum.curve.setBrush(_WASH)
        self.setBackground("w")
        self.setMinimumSize(600, 400)
        for place, plot in enumerate((self._paths, self._response, self._envelope, self._spectrum)):
            self.addItem(plot.item, *divmod(place, 2))

    def paintEvent(self, event: Any) -> None:
        started_s = time.thread_time()
        super().paintEvent(event)
        self.paint_cpu_s = time.thread_time() - started_s

    def draw(self, shot: Snapshot) -> None:
        mean_db = 10 * math.log10(max(shot.spectrum.power.sum(), 1e-100))
        if shot.spectrum.power.any() and abs(mean_db - self._level_db) > 7:
            self._level_db = 5 * round(mean_db / 5)
        level_db = self._level_db if math.isfinite(self._level_db) else 0
        self._longest_s = max(self._longest_s, shot.paths.x.max(initial=0))

        span_s = self._longest_s or 0.5 / shot.response.x[-1]
        floor_db, top_db = level_db - 40, level_db + 12
        self._paths.frame(-0.04 * span_s, 1.06 * span_s, floor_db, top_db)
        self._response.frame(shot.response.x[0], shot.response.x[-1], floor_db, top_db)
        self._envelope.frame(-shot.history_s, 0.02 * shot.history_s, floor_db, top_db)
        self._spectrum.frame(shot.spectrum.x[0], shot.spectrum.x[-1], level_db - 50, level_db + 2)

        tips_db = shot.paths.power_db
        stems_db = np.column_stack([np.minimum(tips_db, floor_db), tips_db]).ravel()
        self._paths.curve.setData(np.repeat(shot.paths.x, 2), stems_db, connect="pairs")
        self._tips.setData(shot.paths.x, tips_db)
        self._response.curve.setData(shot.response.x, shot.response.power_db)
        self._envelope.curve.setData(shot.envelope.x, shot.envelope.power_db)
        self._spectrum.curve.setData(
            shot.spectrum.x, shot.spectrum.power_db, fillLevel=level_db - 50
        )


class Window(QtWidgets.QWidget):
    """Any thread may set `channel`, `pair` and `problem`; the next frame shows them.

    A large array takes seconds to read, so another thread reads, one snapshot at a time.
    """

    def __init__(self, title: str) -> None:
        if QtWidgets.QApplication.instance() is None:
            raise RuntimeError("Channel View needs a QApplication; in GRC, generate a QT GUI")
        super().__init__()
        self.channel: Controls | None = None
        self.pair = (0, 0)
        self.problem = ""
        self._reader = ThreadPoolExecutor(1, "channel_view")
        self._reading: Future[Snapshot] | None = None
        self._asked: object = None
        self._caption = ""
        self._band_hz = self._asked_at_s = self._due_s = 0.0

        self._plots = _Plots()
        heading, self._status = QtWidgets.QLabel(title), QtWidgets.QLabel()
        heading.setStyleSheet("font-weight: bold")
        self._pickers = [QtWidgets.QSpinBox(prefix=text) for text in ("Input ", "Output ")]
        bar = QtWidgets.QHBoxLayout()
        for label, stretch in (heading, 0), (self._status, 1):
            label.setTextFormat(QtCore.Qt.PlainText)
            bar.addWidget(label, stretch)
        for picker in self._pickers:
            picker.valueChanged.connect(self._pick)
            bar.addWidget(picker)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(self._plots, 1)
        QtCore.QTimer(self, timeout=self._tick).start(_TICK_MS)

    def _pick(self) -> None:
        self.pair = self._pickers[0].value(), self._pickers[1].value()

    def _tick(self) -> None:
        if self._reading is not None and self._reading.done():
            self._show(self._reading)
            self._reading = None
        is_seen = self.isVisible() and not self.window().isMinimized()
        if is_seen and self._reading is None and time.monotonic() >= self._due_s:
            channel, pair = self.channel, self.pair
            if self.problem or channel is None:
                self._status.setText(self.problem or "Waiting for a fading block on the view port.")
            elif self._offer(pair, (channel.num_inputs, channel.num_outputs)):
                self._ask(channel, pair)

    def _offer(self, pair: tuple[int, int], counts: tuple[int, int]) -> bool:
        """Sets the boxes, and returns whether the block has this pair."""
        for picker, index, count in zip(self._pickers, pair, counts, strict=True):
            with QtCore.QSignalBlocker(picker):
                picker.setMaximum(max(count - 1, index))
                if picker.value() != index:
                    picker.setValue(index)
            picker.setVisible(picker.maximum() > 0)
        for side, index, count in zip(("input", "output"), pair, counts, strict=True):
            if index >= count:
                self._status.setText(f"There is no {side} {index}: the last is {count - 1}.")
                self._asked = None
                return False
        return True

    def _ask(self, channel: Controls, pair: tuple[int, int]) -> None:
        now, settings = channel.sample_index(), channel.settings()
        if self._asked != (wanted := (now, pair, settings)):
            self._asked, self._asked_at_s = wanted, time.monotonic()
            bypassed = ", bypassed while the paths go on fading" * bool(settings["bypass"])
            self._caption = f"Channel time {now / channel.samp_rate:.1f} s{bypassed}"
            self._reading = self._reader.submit(take, channel, now, pair, self._band_hz)

    def _show(self, reading: Future[Snapshot]) -> None:
        # An exception that left this slot would abort the flowgraph.
        if error := reading.exception():
            self._status.setText(f"The channel cannot be read: {error}")
            return
        shot, started_s = reading.result(), time.thread_time()
        self._band_hz = shot.band_hz
        self._plots.draw(shot)
        self._status.setText(self._caption)
        cpu_s = shot.cpu_s + (time.thread_time() - started_s) + self._plots.paint_cpu_s
        self._due_s = self._asked_at_s + max(_SHORTEST_FRAME_S, cpu_s / _SHARE_OF_A_CORE)
