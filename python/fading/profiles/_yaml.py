# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a profile from YAML: the arguments of `Profile`, with models written as in a scenario."""

import re
from pathlib import Path

from .._plain.catalog import parameters
from .._plain.decode import read_numbers
from .._text import yaml_text
from .._text.place import Origin, Place
from .._text.text import fault, line_at
from ._as_data import ARGUMENTS, has_clusters, stored_clusters
from ._clusters import check_normalised
from ._profile import Profile, named
from ._stored import UNITS_PER_S, USUAL, VERSION, VERSIONS

_DELAYS = {f"delays_{unit}": per_s for unit, per_s in UNITS_PER_S.items()}
_HEADER = ("version", "name", "description", *_DELAYS)
# Each argument after the delays, and whether it must be given.
_PATH_KEYS = dict.fromkeys(("powers_db", "normalize", *USUAL), False)
_CLUSTER_KEYS = dict(list(parameters(stored_clusters).items())[1:])
_LIST = re.compile(r"^(?:delays_\w+|powers_db|\w+_deg): *\[([^\]#]*)", re.MULTILINE)


def read(path: Path, text: str, normalize: bool | None) -> Profile:
    data, lines = yaml_text.parse(text, str(path))
    root = Place.of(data, Origin(str(path), path.parent, lines))
    if not isinstance(data, dict):
        raise root.error("a profile in YAML needs keys, as in `delays_ns: [0, 310]`")
    # A later version may have other keys, so this comes before any complaint about those.
    if "version" in data and root["version"].number() != VERSION:
        raise root["version"].refusal(VERSIONS)
    if "link" in data:
        raise root["link"].error("this is a scenario, not a profile: give it as the scenario")
    _refuse_commas_in_numbers(path, text)
    keys = _CLUSTER_KEYS if has_clusters(root) else _PATH_KEYS
    delays_s = _delays_s(root, [*_HEADER, *keys])
    fields = root.fields([*_HEADER, *keys], [key for key in keys if keys[key]])
    arguments = {
        key: ARGUMENTS.get(key, read_numbers)(fields[key]) for key in keys if key in fields
    }
    with root.blamed():
        if has_clusters(root):
            check_normalised(normalize)
            profile: Profile = stored_clusters(delays_s, **arguments)
        else:
            given = {} if normalize is None else {"normalize": normalize}
            profile = Profile(delays_s, **arguments | given)
    return named(profile, fields["name"].text() if "name" in fields else path.stem, None)


def _refuse_commas_in_numbers(path: Path, text: str) -> None:
    """[0, 0,31] and [0, -1,5] would pass for three paths."""
    for match in _LIST.finditer(text):
        if ", " in match[1] and (pair := re.search(r"[^\s,]{0,20}\d,\d+", match[1])):
            cause = f"{pair[0]} could be one number or two: write 1.5 for 1,5 and 1000 for 1,000"
            raise fault(path, line_at(text, match.start()), f"{cause}, or add a space")


def _delays_s(root: Place, known: list[str]) -> list[float]:
    cure = f"write delays_ns, or one of {', '.join(_DELAYS)}"
    if "delays" in root.value:
        raise root["delays"].error(f"the key delays has no unit: {cure}")
    keys = [key for key in root.fields(known) if key in _DELAYS]
    if not keys:
        raise root.error(f"the delays are missing: {cure}")
    if len(keys) > 1:
        raise root[keys[1]].error(f"{keys[0]} and {keys[1]} both give the delays: remove one")
    if "powers_db" not in root.value:
        raise root.error("the powers are missing: write powers_db")
    place, per_s = root[keys[0]], _DELAYS[keys[0]]
    items = place.items() if isinstance(place.value, list) else [place]
    for item in items:
        if per_s != 1 and str(item.value)[-1:].isalpha():
            raise item.refusal("plain numbers, since the key has the unit")
        if item.number() < 0:
            raise item.refusal("at least 0: count delays from the earliest path")
    return [item.value / per_s for item in items]
