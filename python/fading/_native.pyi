# SPDX-License-Identifier: GPL-3.0-or-later
"""The types of the extension module, which is built from bindings/."""

import enum
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

PARAMETERS: tuple[str, ...]
LAST_TIME: int
VERSION: str

class Matrix:
    def __init__(self, values: ArrayLike) -> None: ...

class ShapingFilter:
    def __init__(self, taps: ArrayLike) -> None: ...

class RicianRole(enum.Enum):
    none = 0
    diffuse = 1
    direct = 2

class Kernel(enum.Enum):
    cheapest = 0
    direct = 1
    fft = 2

class Term:
    rows: int
    columns: int
    left: Matrix
    right: Matrix
    weight: float
    role: RicianRole
    follows_doppler: bool
    fastest_hz: float
    filter: ShapingFilter | None
    rate_hz: float
    centre_hz: float
    ray_hz: NDArray[np.float64]
    ray_cycles: NDArray[np.float64]

class Command:
    def __init__(self, values: dict[str, float], at_sample: int | None, ramp_s: float) -> None: ...

class Limits:
    samp_rate: float
    max_doppler_hz: float
    max_delay_s: float
    has_k: bool

class Spec:
    limits: Limits
    num_tx: int
    num_rx: int
    reverse: bool
    interpolation: int
    latency: int
    seed: int
    start_sample: int
    reference_doppler_hz: float
    delay_filters: Sequence[Sequence[float]]
    initial: Sequence[float]
    threads: int
    kernel: Kernel
    @property
    def num_inputs(self) -> int: ...
    @property
    def num_outputs(self) -> int: ...
    @property
    def memory(self) -> int: ...
    def add_path(self, first_tap: int, pulse: ArrayLike, terms: Sequence[Term]) -> None: ...
    def add_script(self, changes: Sequence[Command], origin: int, period: int) -> None: ...
    def encode(self) -> bytes: ...

class NewSpec:
    def __init__(self, fields: dict[str, Any]) -> None: ...
    @property
    def memory(self) -> int: ...
    def encode(self) -> bytes: ...

class Engine:
    def __init__(self, spec: Spec | NewSpec) -> None: ...
    def restart(self, spec: Spec | NewSpec, keep_time: bool = False) -> None: ...
    def now(self) -> int: ...
    def skip(self, count: int) -> None: ...
    def apply(self, command: Command | dict[str, Any]) -> int: ...
    def current_values(self) -> dict[str, float]: ...
    def process(self, samples: ArrayLike) -> tuple[NDArray[np.complex64], int]: ...
    def path_gains(self, start: int, count: int, step: int) -> NDArray[np.complex64]: ...
    def values(self, name: str, start: int, count: int, step: int) -> NDArray[np.float64]: ...
    def save(self) -> tuple[Any, ...]: ...
    def restore(self, *state: Any) -> None: ...

class ChannelBlock:
    _engine: Engine
    def __init__(
        self, spec: Spec | NewSpec, name: str, move_tags: bool, live: bool, gains_every: int
    ) -> None: ...

def engine_of(block: ChannelBlock) -> Engine: ...
def load_spec(path: str) -> NewSpec: ...
def levels(samples: NDArray[np.complex64]) -> tuple[float, float]: ...
def simd_targets() -> list[str]: ...
def use_simd_target(name: str) -> None: ...
