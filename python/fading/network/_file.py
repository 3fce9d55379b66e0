# SPDX-License-Identifier: GPL-3.0-or-later
"""A network's YAML file."""

import os
from pathlib import Path
from typing import Any

from .. import pathloss
from .._base.checks import refusal
from .._base.si_numbers import exact_number
from .._link.options import check_names
from .._plain.decode import Reader, called, optional_number, read_model, read_numbers
from .._plain.encode import as_data, plain
from .._readers.link import LINK_READERS, read_end, read_link_keys
from .._readers.shipped import find_file, shipped_names
from .._text import yaml_text
from .._text.place import Origin, Place
from .._text.text import read_text
from ..pathloss.internal import name_of
from ._limits import check_nodes
from ._node import Node
from ._route import load_route
from ._timeline import NetworkTimeline, read_pair
from ._topology import LINK_KEYS, Topology, refuse_others

VERSION = 1
MAX_FILE_BYTES = 64 * 2**20

_SHIPPED = Path(__file__).with_name("shipped")
_SETTINGS = ("samp_rate", "carrier_hz", "seed", "threads", "latency", "start_sample")
_SECTIONS = ("version", "description", *_SETTINGS, "nodes", "every_link", "links", "timeline")


def names() -> tuple[str, ...]:
    """The name of every shipped network."""
    return shipped_names(_SHIPPED)


def read(path_or_name: str | os.PathLike[str], **overrides: Any) -> Topology:
    """Its links are checked only as they are made, but their mistakes still have their lines."""
    check_names("a network's file", overrides, _SETTINGS)
    path, name = find_file(path_or_name, _SHIPPED, "network")
    data, lines = yaml_text.parse(read_text(path, MAX_FILE_BYTES), name)
    origin = Origin(name, path.parent, lines, frozenset((key,) for key in overrides))
    return from_dict(data, origin, overrides)


def from_dict(data: Any, origin: Origin, overrides: dict[str, Any]) -> Topology:
    root = Place.of(data, origin)
    # A later version may have other keys, so this comes before any complaint about those.
    if isinstance(data, dict) and "version" not in data:
        raise root.error(f"a network needs its format version, as `version: {VERSION}`")
    if isinstance(data, dict) and root["version"].number() != VERSION:
        raise root["version"].refusal(f"{VERSION}, the newest that this gr-fading reads")
    if isinstance(data, dict) and "link" in data and "nodes" not in data:
        raise root["link"].error("this is a scenario of one link, and a network needs `nodes`")
    fields = root.fields(_SECTIONS, required=["nodes", *{"samp_rate"} - overrides.keys()])
    settings = {key: optional_number(fields[key]) for key in _SETTINGS if key in fields}
    if "samp_rate" in overrides and "timeline" in fields:
        _check_same_rate(fields["timeline"], settings.get("samp_rate"), overrides["samp_rate"])
    nodes, bridge = _nodes(fields["nodes"])
    every_link = _arguments(fields["every_link"]) if "every_link" in fields else {}
    if "seed" in every_link:
        raise fields["every_link"]["seed"].error(
            "one seed would make all links fade alike; give it at the top"
        )
    return Topology(
        nodes=nodes,
        links=_links(fields["links"]) if "links" in fields else None,
        every_link=every_link,
        timeline=NetworkTimeline.read(fields.get("timeline") or Place.of([], origin)),
        description=fields["description"].text() if "description" in fields else "",
        bridge=bridge,
        origin=origin,
        **settings | overrides,
    )


def to_dict(topology: Topology) -> dict[str, Any]:
    """As in a file that needs no other, and fit for JSON. The timeline comes last."""
    usual = {"threads": 1, "start_sample": 0}
    data: dict[str, Any] = {"version": VERSION, "description": topology.description or None}
    data |= {key: vars(topology)[key] for key in _SETTINGS}
    data["nodes"] = {
        name: plain(node, name)
        | ({"bridge": topology.bridge[name]} if name in topology.bridge else {})
        for name, node in topology.nodes.items()
    }
    data["every_link"] = topology.every_link or None
    if topology.links is not None:
        data["links"] = [{"between": pair, **own} for pair, own in topology.links.items()]
    data["timeline"] = topology.timeline.to_list() or None
    return {
        key: plain(each, key) for key, each in data.items() if each not in (None, usual.get(key))
    }


@as_data.register
def _node_data(node: Node, _: str) -> dict[str, Any]:
    given, usual = plain(node.__getstate__(), "node"), Node().__getstate__()
    return {key: each for key, each in given.items() if each != usual[key]}


@as_data.register
def _loss_data(model: pathloss.PathLoss, key: str) -> str | dict[str, Any]:
    if type(model) is pathloss.LogDistance:
        own = {"exponent": model.exponent, "loss_db": model.reference_db, "at_m": model.at_m}
        return {"model": "log_distance"} | own
    if name := name_of(model):
        return name
    raise refusal(key, model, "one of gr-fading's own models, to go in a file")


def _check_same_rate(timeline: Place, own: float | None, given: object) -> None:
    """Times in samples would mean other moments at another rate."""
    entries = timeline.value if isinstance(timeline.value, list) else []
    keys = {key for entry in entries if isinstance(entry, dict) for key in entry}
    if own not in (None, given) and keys & {"at_sample", "ramp_samples"}:
        raise refusal("samp_rate", given, f"{own:.12g}, at which this network counts its samples")


def _nodes(place: Place) -> tuple[dict[str, Node], dict[str, Any]]:
    if not isinstance(place.value, dict):
        raise place.refusal("a mapping of names to nodes, such as `a: {position_m: [0, 0, 1.5]}`")
    with place.blamed():
        check_nodes(len(place.value))
    nodes, bridge = {}, {}
    for name in place.value:
        if (own := place[name]).value in (None, ""):
            own.store({})
        if isinstance(own.value, dict) and "bridge" in own.value:
            bridge[name] = own.value["bridge"]
        nodes[name] = called(own, Node, _NODE, besides="bridge")
    return nodes, bridge


def _route(place: Place) -> Any:
    if isinstance(place.value, dict):
        place = place.fields(["file"], ["file"])["file"]
    if not isinstance(place.value, str) or place.is_none():
        return read_numbers(place)
    with place.blamed():
        return load_route(place.origin.directory / Path(place.value).expanduser())


def _links(place: Place) -> dict[tuple[str, str], dict[str, Any]]:
    links = {}
    for entry in place.items():
        if isinstance(entry.value, list):
            entry.store({"between": entry.value})
        if not isinstance(entry.value, dict) or "between" not in entry.value:
            raise entry.error("a link needs the names of its nodes, as `between: [a, b]`")
        pair = read_pair(entry["between"])
        if pair in links:
            raise entry.error(f"the link between {pair[0]} and {pair[1]} is given twice")
        del entry.value["between"]
        links[pair] = _arguments(entry)
    return links


def _arguments(place: Place) -> dict[str, Any]:
    if place.value in (None, ""):
        return {}
    with place.blamed():
        refuse_others(place.value if isinstance(place.value, dict) else {})
    return read_link_keys(place, _LINK)


def _path_loss(place: Place) -> Any:
    if isinstance(place.value, dict):
        return read_model(place, {"log_distance": pathloss.LogDistance}, {})
    if place.is_none():
        return None
    if isinstance(place.value, str) and exact_number(place.value) is not None:
        raise place.refusal("a model or its name; a number goes in <path_loss_db>")
    with place.blamed():
        return pathloss.get(place.value)


_NODE: dict[str, Reader] = {
    "route": _route,
    "antennas": read_end,
    **dict.fromkeys(("transmits", "receives"), Place.flag),
}
_LINK: dict[str, Reader] = {
    **{key: read for key, read in LINK_READERS.items() if key in LINK_KEYS},
    "profile": lambda place: None if place.is_none() else LINK_READERS["profile"](place),
    "path_loss": _path_loss,
    "direction": Place.text,
    "shadowing_distance_m": Place.number,
}
