# SPDX-License-Identifier: GPL-3.0-or-later
"""What the requests on the control socket mean."""

import json
import reprlib
from collections import Counter
from collections.abc import Callable
from typing import Any

from ..._base.checks import refusal
from ..._link.changes import Change
from ..._link.options import LIVE
from .control_socket import Answer, failure
from .links import SELECTORS, Links

_KEYS = (*LIVE, "at_sample", "ramp_s", *SELECTORS)


class Commands:
    def __init__(
        self,
        links: Links,
        report: Callable[[], dict[str, Any]],
        warn: Callable[[str, str], None],
    ) -> None:
        self._links = links
        self._report = report
        self._warn = warn

    def answer(self, line: bytes) -> Answer:
        """Does all of a request, or none of it."""
        try:
            request = _parsed(line)
            return self._get(request) if "get" in request else self._set(request)
        except ValueError as error:
            self._warn("refused", f"a command was dropped: {error}")
            return failure(error)

    def _get(self, request: dict[str, Any]) -> Answer:
        if request != {"get": "status"}:
            raise refusal("a query", request, '{"get": "status"}')
        return {"ok": True, **self._report(), "settings": self._links.settings()}

    def _set(self, request: dict[str, Any]) -> Answer:
        for key in request.keys() - set(_KEYS):
            raise ValueError(f"unknown key {reprlib.repr(key)}; the keys are {', '.join(_KEYS)}")
        given = {key: None if value == "none" else value for key, value in request.items()}
        change = Change(
            {name: given[name] for name in LIVE if name in given},
            given.get("at_sample"),
            request.get("ramp_s", 0),
        )
        where = {key: request[key] for key in SELECTORS if key in request}
        at_sample = self._links.apply(change, where)
        is_late = change.at_sample is not None and change.at_sample < at_sample
        if is_late:
            self._warn(
                "late",
                f"late change of {', '.join(change.values)}: it was for sample "
                f"{change.at_sample}, and is applied at {at_sample}",
            )
        return {"ok": True, "at_sample": at_sample, "late": is_late}


def _parsed(line: bytes) -> dict[str, Any]:
    valid = 'a JSON object on one line, such as {"path_loss_db": 20}'
    try:
        request = json.loads(line.decode(), object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError):
        request = None
    if not isinstance(request, dict):
        raise refusal("a request", line.decode(errors="replace"), valid)
    return request


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise ValueError(f"a key must be given once, got {reprlib.repr(key)} {count} times")
    return dict(pairs)
