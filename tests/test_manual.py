# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's snippets run, its links lead somewhere, and it leaves nothing out."""

import re
import runpy

import matplotlib
import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import cli
from support import pages, sdr
from support.pages import DOCS, ROOT
from tools.bridge.rig import Rig, error_db, exchange, noise

PAGES = {"README.md": ROOT / "README.md"} | {
    path.relative_to(DOCS).as_posix(): path for path in sorted(DOCS.glob("**/*.md"))
}
# These have tests of their own, which put stand-ins in the radios' place.
NEED_RADIOS = ("guide/two-sdrs.md", "guide/srsran.md")


def has_snippets(name):
    return any(kind in pages.RUNNABLE for kind, *_ in pages.blocks(PAGES[name]))


@pytest.fixture(autouse=True)
def in_an_empty_directory(tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", [n for n in PAGES if has_snippets(n) and n not in NEED_RADIOS])
def test_snippets_run(name, tmp_path):
    pages.run(PAGES[name])
    if name.startswith("guide/"):
        drawn = {path.name for path in tmp_path.glob("*.png")}
        assert drawn == {path.name for path in pages.pictures(PAGES[name])}


def test_the_guide_fades_between_two_mock_sdrs(monkeypatch):
    sdr.stand_in_for("uhd", monkeypatch)
    sink = pages.run(PAGES["guide/two-sdrs.md"])["sink"]
    assert sink.calls["set_center_freq"] == (2.47e9,)
    twin = fading.Channel(3.84e6, "EVA", 70, snr_db=25, signal_db=-6, output_gain_db=-12)
    np.testing.assert_allclose(sink.samples.data(), twin(np.full(200_000, 0.5)), atol=1e-4)


def test_the_guide_fades_between_mock_srsran_radios():
    bridges = []

    def on_free_ports(command):
        if command[0] == "bridge":
            bridges.append(rig.bridge(*command[1:]))
            return 0
        return cli.main([*command, "--control", str(bridges[0].control_port)])

    with Rig() as rig:
        pages.run(PAGES["guide/srsran.md"], on_free_ports)
        down, up = noise(1, 23_040), noise(2, 23_040)
        at_base, at_ue = exchange([rig.radio("base"), rig.radio("ue1")], [1e4 * down, 1e4 * up])
    twin = fading.Channel(23.04e6, "EVA70", snr_db=10, signal_db=-15, snr_bandwidth_hz=9e6)
    assert error_db(at_ue, twin(down)) < -80
    assert error_db(at_base, up) < -80


def test_a_page_fails_if_it_shows_the_wrong_result(tmp_path):
    (tmp_path / "page.md").write_text("```python\nprint(1 + 1)\n```\n\n```text\n3\n```\n")
    with pytest.raises(AssertionError, match="printed:\n2"):
        pages.run(tmp_path / "page.md")


def test_the_guide_has_no_code_that_is_not_run():
    kinds = {kind for page in DOCS.glob("guide/*.md") for kind, *_ in pages.blocks(page)}
    assert kinds <= {*pages.RUNNABLE, "text"}


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    page = PAGES[name]
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", pages.prose(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", pages.prose(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_readme_lists_every_page_and_command():
    readme = PAGES["README.md"].read_text("utf-8")
    listed = [name for name in PAGES if not re.search("README|sigmf-ext|reference/", name)]
    assert [name for name in listed if f"(docs/{name}" not in readme] == []
    assert [name for name in cli._COMMANDS if f"gr_fading {name}" not in readme] == []


def test_the_generated_files_are_current():
    made = dict(runpy.run_path(str(ROOT / "scripts" / "generate.py"))["generated"]())
    assert {PAGES["channels.md"], PAGES["profiles.md"], *ROOT.glob("grc/*")} <= made.keys()
    assert {*DOCS.glob("reference/*")} <= made.keys()
    stale = [path.name for path, text in made.items() if path.read_text("utf-8") != text]
    assert stale == [], "run scripts/generate.py"


def test_every_public_name_has_a_docstring():
    assert runpy.run_path(str(ROOT / "scripts" / "reference.py"))["undocumented"]() == []


def test_every_method_of_a_channel_is_described():
    page = PAGES["channels.md"].read_text("utf-8")
    names = dir(fading.Channel(1, "flat", 0))
    assert [
        name for name in names if name[0] != "_" and name not in re.findall(r"[`.](\w+)", page)
    ] == []


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("angles", "doppler.md"),
        ("doppler", "doppler.md"),
        ("profiles", "profiles.md"),
        ("spatial", "antennas.md"),
    ],
)
def test_every_public_name_of_the_models_is_described(module, name):
    page = PAGES[name].read_text("utf-8")
    assert [each for each in getattr(fading, module).__all__ if f"`{each}" not in page] == []
