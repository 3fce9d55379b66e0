# SPDX-License-Identifier: GPL-3.0-or-later
"""The path loss models that have names."""

from .._base.checks import refusal, suggestion
from ._models import FreeSpace, PathLoss, TwoRay
from ._tr38901 import InH, RMa, UMa, UMi

_NAMED: dict[str, PathLoss] = {"free-space": FreeSpace(), "two-ray": TwoRay()} | {
    f"{kind.__name__.lower()}-{sight}": kind(sight == "los")
    for kind in (UMa, UMi, RMa, InH)
    for sight in ("los", "nlos")
}


def names() -> tuple[str, ...]:
    """Every name that `get`, and a link's `path_loss`, take."""
    return tuple(_NAMED)


def get(name: str) -> PathLoss:
    """The model with this name, in any case."""
    if not isinstance(name, str):
        raise refusal("path_loss", name, 'a name, such as "free-space", or a model from pathloss')
    plain = name.strip().lower().replace("_", "-").replace(" ", "-")
    if plain not in _NAMED:
        raise refusal("path_loss", name, f"the name of a model ({suggestion(plain, _NAMED)})")
    return _NAMED[plain]


def name_of(model: PathLoss) -> str | None:
    return next((name for name, each in _NAMED.items() if each == model), None)
