# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr_fading verify`, and its report."""

import base64
import json
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from gnuradio.fading import Channel, analysis, cli
from gnuradio.fading._tools import progress
from gnuradio.fading.analysis import _verify
from gnuradio.fading.cli import verify as command

FLAGS = "--samp-rate 100k --profile ETU --doppler-hz 500 --seed 7 --k-db 3"
MARKUP = "<script>alert(1)</script> & $x^$ <img src=x>"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text.append(data)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.ones(100, np.complex64).tofile("in.cf32")

    def run(line, name="verify --fades 400"):
        status = cli.main(f"{name} {line}".split())
        return status, *capsys.readouterr()

    return run


def scenario(text):
    Path("s.yaml").write_text(f"version: 1\n{text}")


def test_the_report_has_six_plots_needs_no_other_file_and_keeps_text_as_text(run):
    scenario(f'description: "{MARKUP}\\e[2J"\nlink: {{profile: flat, doppler: 1}}')
    status, out, err = run(
        f"--scenario s.yaml {FLAGS} --tx 2 --rx 2 --correlation medium --report r.html"
    )
    assert (status, err) == (0, "")
    assert out.endswith("PASS: 13 passed, 2 not applicable.\nReport: r.html\n")
    assert "\x1b" not in out
    page = Page("r.html")
    assert f"{MARKUP}?[2J" in page.text
    assert not {"script", "link", "a", "iframe"} & {tag for tag, _ in page.tags}
    assert "0.30 between inputs, 0.90 between outputs" in page.text
    assert {"Autocorrelation error", "Spatial correlation error"} <= set(page.text)
    assert sum("direct rays and static paths are left out" in text for text in page.text) == 3
    assert sum("not resolved at this sample rate" in text for text in page.text) == 1
    images = [attributes for tag, attributes in page.tags if tag == "img"]
    assert [image["alt"].split(",")[0] for image in images] == [
        "Envelope",
        "Doppler spectrum",
        "Autocorrelation",
        "Crossing rate",
        "Delay profile",
        "Spatial correlation",
    ]
    for image in images:
        kind, data = image["src"].split(",")
        assert kind == "data:image/svg+xml;base64"
        assert ElementTree.fromstring(base64.b64decode(data)).tag.endswith("svg")


def test_resolved_paths_with_no_ray_need_no_caption():
    result = analysis.verify(Channel(48e3, "CCIR-Poor"), fades=100)
    assert result._findings.captions == {}
    with pytest.raises(ValueError, match=r"end its name in \.html"):
        result.save_report("no/r.pdf")


def test_the_report_of_a_recording_says_that_its_samples_were_not_read(run):
    run("in.cf32 out.sigmf-meta --samp-rate 1k --static", "apply")
    run("out.sigmf-meta --report r.html")
    assert any(text.startswith("not read: ") for text in Page("r.html").text)


def test_a_profiles_file_name_stays_text(run):
    Path("<b>&.csv").write_text("delay_ns,power_db\n0,0\n")
    assert run("--profile <b>&.csv --static --report r.html")[0] == 0
    assert any(text.startswith("<b>&") for text in Page("r.html").text)


def test_a_miss_fails_the_command_and_is_in_the_report(run, monkeypatch):
    class HalfAsFast(_verify.OpenChannel):
        def __call__(self, x):
            self.set_doppler_hz(50)
            return super().__call__(x)

    monkeypatch.setattr(_verify, "OpenChannel", HalfAsFast)
    status, out, _ = run("--samp-rate 10k --doppler-hz 100 --report r.html")
    assert status == 1
    assert "Doppler spread FAIL" in " ".join(out.split())
    assert any(text.startswith("FAIL: ") for text in Page("r.html").text)


def test_flags_give_what_python_gives(run):
    result = analysis.verify(Channel(1e5, "ETU", 500, seed=7, k_db=3), fades=400)
    assert run(FLAGS) == (0, f"{result}\n", "")


@pytest.mark.parametrize(
    ("written", "given"),
    [
        ("out.sigmf-meta", "out.sigmf-meta"),
        ("out.sigmf-meta", "out.sigmf-data"),
        ("out.sigmf-meta", "out"),
        ("out.sigmf", "out.sigmf"),
        ("out.sigmf-collection", "out.sigmf-collection"),
    ],
)
def test_a_faded_recording_gives_its_channel_and_seed(written, given, run):
    assert run(f"in.cf32 {written} {FLAGS}", "apply")[0] == 0
    Path("out.sigmf-data").unlink(missing_ok=True)
    source = f"Channel of:  {given}\nSamples:     {command._NOT_READ}\n"
    assert run(given) == (0, source + run(FLAGS)[1], "")


def test_a_recording_faded_twice_gives_its_last_channel_with_a_warning(run):
    run(f"in.cf32 once.sigmf-meta {FLAGS}", "apply")
    run("once.sigmf-meta twice.sigmf-meta --static", "apply")
    status, out, err = run("twice.sigmf-meta")
    assert status == 0 and "no fading" in out
    assert "faded 2 times" in err


def test_a_timeline_is_held_at_the_moment_asked_for(run):
    link = "link: {samp_rate: 10k, profile: flat, doppler: 0}"
    scenario(f"{link}\ntimeline: [{{at_s: 2, ramp_s: 2, doppler_hz: 100}}]")
    run("in.cf32 out.sigmf-meta --scenario s.yaml", "apply")
    assert "pick another moment" in run("out.sigmf-meta")[1]
    status, out, _ = run("out.sigmf-meta --at-s 3")
    assert status == 0 and "held at 3 s" in out and "Jakes(doppler_hz=50.0)" in out


def test_long_work_shows_progress(run, monkeypatch):
    monkeypatch.setattr(progress, "_LOG_PERIOD_S", 1e-9)
    shown = run("--profile ETU --doppler-hz 5")[2]
    assert shown.index("sending a tone:") < shown.index("sending pulses:  9")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "--doppler-hz"),
        ("--doppler-hz 9 --fades 3", "fades"),
        ("--doppler-hz 9 --at-s 1", "timeline"),
        ("--scenario hst-ue --at-s -1", "--at-s"),
        ("--static --report no/r.html", "no/r.html: No such file"),
        ("--static --report -", "--report"),
        ("--static --report r.pdf", "end its name in .html, not .pdf"),
        ("--scenario s.yaml --report s.yaml", "overwrite"),
        ("out.sigmf-meta --report out.sigmf-meta", "overwrite"),
        ("out.sigmf-meta --report out.sigmf-data", "overwrite"),
        ("out.sigmf-meta --seed 0", "leave out --seed"),
        ("in.cf32", "not SigMF"),
        ("gone.cf32", "No such file"),
        ("gone.sigmf-meta", "No such file"),
        ("plain.sigmf-meta", "records no channel"),
        ("newer.sigmf-meta", "version"),
        ("damaged.sigmf-meta", "damaged.sigmf-meta: in gr_fading:history"),
    ],
)
def test_a_refusal_is_one_line_and_changes_no_file(line, cause, run):
    scenario("link: {profile: flat, doppler: static}")
    run("in.cf32 out.sigmf-meta --samp-rate 1k --static", "apply")
    records = {"plain": [], "newer": [{"version": 2}], "damaged": [{"version": 1, "scenario": 3}]}
    for name, history in records.items():
        document = {"global": {"gr_fading:history": history}}
        Path(f"{name}.sigmf-meta").write_text(json.dumps(document))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, err = run(f"--report r.html {line}")
    (message,) = err.splitlines()
    assert (status, out) == (1, "")
    assert cause in message
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
