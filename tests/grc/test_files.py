# SPDX-License-Identifier: GPL-3.0-or-later
"""The committed YAML files."""

from pathlib import Path

import pytest
import yaml
from gnuradio import fading
from gnuradio.grc.core import schema_checker

GRC = Path(__file__).parents[2] / "grc"


def described(kind):
    return yaml.safe_load((GRC / f"fading_{kind}.block.yml").read_text("utf-8"))


def test_each_file_passes_the_schema_without_a_remark(any_kind):
    checker = schema_checker.Validator(schema_checker.BLOCK_SCHEME)
    assert checker.run(described(any_kind))
    assert checker.messages == []


def test_each_block_is_in_the_fading_category(platform, any_kind):
    assert platform.blocks[f"fading_{any_kind}"].category == ["Fading"]


@pytest.mark.parametrize(
    ("word", "block"),
    [
        ("rayleigh", "flat_fader"),
        ("rician", "flat_fader"),
        ("doppler", "tdl_channel"),
        ("multipath", "tdl_channel"),
        ("multipath", "mimo_channel"),
        ("fading", "mimo_channel"),
        ("awgn", "awgn"),
    ],
)
def test_a_search_finds_the_block(word, block):
    # The Qt editor searches labels alone, and the GTK one labels and ids. Neither reads the help.
    assert word in described(block)["label"].lower()


def test_no_parameter_id_is_used_twice(any_kind):
    ids = [row["id"] for row in described(any_kind)["parameters"]]
    assert len(ids) == len(set(ids))


def test_no_row_is_both_a_drop_down_and_a_field(any_kind):
    # The Qt editor of 3.10.12 fails to open such a row unless it holds one of its options.
    rows = described(any_kind)["parameters"]
    assert [row["id"] for row in rows if "options" in row and row["dtype"] != "enum"] == []


def test_the_drop_downs_offer_every_profile():
    rows = described("tdl_channel")["parameters"]
    menus = [row for row in rows if row["id"].startswith("profile_") and row["label"] == "Profile"]
    offered = [name for row in menus for name in row["options"]]
    assert ["flat", *offered] == list(fading.profiles.names())


def test_the_drop_down_offers_every_scenario():
    (row,) = [row for row in described("scenario")["parameters"] if row["id"] == "scenario"]
    assert row["options"] == ["file", *fading.scenarios.names()]


def test_the_manual_names_every_parameter(any_kind):
    manual = (GRC.parent / "docs" / "grc.md").read_text("utf-8")
    for row in described(any_kind)["parameters"]:
        names = {row["id"], row["id"].removeprefix("tx_"), row["id"].removeprefix("rx_")}
        assert row["id"] == "check" or any(f"`{name}`" in manual for name in names), row["id"]
