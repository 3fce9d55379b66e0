# SPDX-License-Identifier: GPL-3.0-or-later
"""The Channel View's window."""

import math
import time

import numpy as np

# pyqtgraph takes the binding that is already loaded, which must be GNU Radio's.
from PyQt5 import QtCore, QtWidgets

# isort: split
import pyqtgraph

from ..._base.checks import ParameterError
from ..._runtime.controls import Controls
from . import _snapshot

_FRAME_MS = 50
_REST_PER_WORK = 4
"""So a channel that is dear to read lowers the frame rate, and takes a fifth of a core at most."""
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


class Window(QtWidgets.QWidget):
    """Any thread may set `channel`, `pair` and `problem`; the next frame shows them."""

    def __init__(self, title: str) -> None:
        if QtWidgets.QApplication.instance() is None:
            raise RuntimeError("Channel View needs a QApplication; in GRC, generate a QT GUI")
        super().__init__()
        self.channel: Controls | None = None
        self.pair = (0, 0)
        self.problem = ""
        self._band_hz = self._longest_s = 0.0
        self._level_db = math.inf
        self._drawn: object = None

        self._paths = _Plot("Delay profile", "Delay", "s", "Path gain (dB)")
        self._response = _Plot("Frequency response", "Frequency", "Hz", "Gain (dB)")
        self._envelope = _Plot("Envelope at the band's centre", "Time", "s", "Gain (dB)")
        self._spectrum = _Plot("Doppler spectrum", "Shift", "Hz", "Power (dB)")
        self._tips = pyqtgraph.ScatterPlotItem(pen=None, brush=_LINE, size=7)
        self._paths.item.addItem(self._tips)
        self._spectrum.curve.setBrush(_WASH)
        plots = pyqtgraph.GraphicsLayoutWidget()
        plots.setBackground("w")
        plots.setMinimumSize(480, 360)
        for place, plot in enumerate((self._paths, self._response, self._envelope, self._spectrum)):
            plots.addItem(plot.item, *divmod(place, 2))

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
        layout.addWidget(plots, 1)

        self._timer = QtCore.QTimer(self, singleShot=True, timeout=self._tick)
        self._timer.start(_FRAME_MS)

    def _pick(self) -> None:
        self.pair = self._pickers[0].value(), self._pickers[1].value()

    def _tick(self) -> None:
        started_s = time.thread_time()
        if self.isVisible() and not self.window().isMinimized():
            try:
                self._status.setText(self._refresh())
            except ParameterError as error:
                # An exception here would abort the flowgraph.
                self._status.setText(str(error))
            self.repaint()
        work_ms = 1000 * (time.thread_time() - started_s)
        self._timer.start(max(_FRAME_MS, round(_REST_PER_WORK * work_ms)))

    def _refresh(self) -> str:
        """Draws the present channel, and returns the line of status."""
        channel, pair = self.channel, self.pair
        if self.problem or channel is None:
            return self.problem or "Waiting for a fading block on the view port."
        counts = channel.num_inputs, channel.num_outputs
        for picker, index, count in zip(self._pickers, pair, counts, strict=True):
            with QtCore.QSignalBlocker(picker):
                picker.setMaximum(max(count - 1, index))
                picker.setValue(index)
            picker.setVisible(picker.maximum() > 0)
        for side, index, count in zip(("input", "output"), pair, counts, strict=True):
            if index >= count:
                return f"There is no {side} {index}: the block has {count}, counted from 0."

        now, settings = channel.sample_index(), channel.settings()
        if self._drawn != (wanted := (now, pair, settings)):
            self._draw(channel, now, pair)
            self._drawn = wanted
        bypassed = "   Bypassed: the paths go on fading, unheard." * bool(settings["bypass"])
        return f"Channel time {now / channel.samp_rate:.1f} s{bypassed}"

    def _draw(self, channel: Controls, now: int, pair: tuple[int, int]) -> None:
        shift_hz = _snapshot.shift_hz(channel, now)
        if not 0.4 * self._band_hz < shift_hz < 1.3 * self._band_hz:
            self._band_hz = shift_hz
        shot = _snapshot.take(channel, now, pair, self._band_hz)
        mean_db = 10 * math.log10(max(shot.spectrum.power.sum(), 1e-100))
        if shot.spectrum.power.any() and abs(mean_db - self._level_db) > 7:
            self._level_db = 5 * round(mean_db / 5)
        level_db = self._level_db if math.isfinite(self._level_db) else 0
        self._longest_s = max(self._longest_s, shot.paths.x.max(initial=0))

        span_s = self._longest_s or 1 / channel.samp_rate
        floor_db, top_db = level_db - 40, level_db + 12
        self._paths.frame(-0.04 * span_s, 1.06 * span_s, floor_db, top_db)
        self._response.frame(*shot.response.x[[0, -1]], floor_db, top_db)
        history_s = _snapshot.envelope_span_s(channel, self._band_hz)
        self._envelope.frame(-history_s, 0.02 * history_s, floor_db, top_db)
        self._spectrum.frame(*shot.spectrum.x[[0, -1]], level_db - 50, level_db + 2)

        tips_db = shot.paths.power_db
        stems_db = np.column_stack([np.minimum(tips_db, floor_db), tips_db]).ravel()
        self._paths.curve.setData(np.repeat(shot.paths.x, 2), stems_db, connect="pairs")
        self._tips.setData(shot.paths.x, tips_db)
        self._response.curve.setData(shot.response.x, shot.response.power_db)
        self._envelope.curve.setData(shot.envelope.x, shot.envelope.power_db)
        self._spectrum.curve.setData(
            shot.spectrum.x, shot.spectrum.power_db, fillLevel=level_db - 50
        )
