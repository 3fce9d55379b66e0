# SPDX-License-Identifier: GPL-3.0-or-later
"""What a file can say, and how its mistakes are reported."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, scenarios, spatial
from hypothesis import given
from hypothesis import strategies as st

SAMPLE = Path(__file__).parent / "version-1/every-key.yaml"
HEAD = "version: 1\nlink:\n  profile: EVA\n  doppler: 70\n"
LINK = "version: 1\nlink:\n"
CHANGE = HEAD + "timeline:\n  - at_s: 1\n"
MISES = angles.VonMises(3, 45)
M2M = doppler.MobileToMobile(doppler.Jakes(9), doppler.Scattering(5, MISES))


@pytest.mark.parametrize(
    "text, line, words",
    [
        ("link: {profile: flat}", 1, "format version"),
        ("# note\nversion: 2\nnovelty: 1", 2, "version must be 1"),
        ("version: 1", 1, "needs the key link"),
        ("- 1", 1, "the top level must be a mapping"),
        (HEAD + "timelines: []", 5, "did you mean timeline?"),
        (HEAD + "  pathloss_db: 3", 5, "did you mean path_loss_db?"),
        (HEAD + "  _scripts: 3", 5, "unknown key '_scripts'"),
        (HEAD + "  doppler: 5", 5, "given twice, first on line 4"),
        (HEAD + "  noise_db: -30 dB", 5, "with no unit, got '-30 dB'"),
        (HEAD + "  noise_db:", 5, "noise_db must be a finite number"),
        (HEAD + "  noise_db: .nan", 5, "noise_db must be a finite number"),
        (HEAD + "  seed: 1:30", 5, "seed must be a finite number"),
        (HEAD + "  seed: 1.5", 5, "seed must be a whole number"),
        (HEAD + "  seed: __import__('os').getpid()", 5, "seed must be a finite number"),
        (HEAD + "  seed: !!python/object/apply:os.getpid []", 5, "no tags"),
        (HEAD + "  reverse: maybe", 5, "reverse must be True or False"),
        (HEAD + "  samp_rate: 0", 5, "samp_rate must be"),
        (HEAD + "  path_loss_db: 1000", 5, "path_loss_db must be from -300"),
        (HEAD + "  rays: 8", 5, "rays must be left out"),
        (HEAD + "  tx: [[1, 2], [2, 1]]", 5, "tx"),
        (HEAD + "  tx: [[1, xj], [0, 1]]", 5, "complex number"),
        (HEAD + "  rx: {model: linear_array, n: 2}", 5, "rx must be an array with angles"),
        (HEAD + "  rx:\n    model: array\n    positions:\n    - 0\n    - 1G", 9, "positions[1]"),
        ("```yaml\n" + HEAD + "```", 1, "Markdown"),
        (HEAD + "\tseed: 1", 5, "not tabs"),
        (HEAD + "  tx: [1,\n  seed: 2", 6, "starts on line 5"),
        (HEAD + "description: a: b", 5, "in quotes"),
        (HEAD + "---\n" + HEAD, 6, "second document"),
        (HEAD + "  tx: &a [*a]", 5, "*a needs an &a"),
        (HEAD + "  tx: " + "[" * 999 + "]" * 999, 5, "nested at most"),
        (LINK + "  profile: EVX", 3, "Nearest: EVA"),
        (LINK + "  profile: EVA", 3, "doppler must be given"),
        (LINK + "  profile: TDL-A", 3, "delay_spread_s: 100n"),
        (LINK + "  profile: gone.csv", 3, "gone.csv: No such file"),
        (LINK + "  samp_rate: 1M\n  doppler: 1\n  profile: {delays_s: 9, powers_db: 0}", 5, "nano"),
        (LINK + "  profile: flat\n  doppler: {model: jake}", 4, "did you mean jakes?"),
        (LINK + "  profile: flat\n  doppler: jakes", 4, "needs the key doppler_hz"),
        (LINK + "  profile: flat\n  doppler:\n    model: bell\n    doppler_hz: -1", 6, "least 0"),
        (CHANGE, 6, "a change needs a trajectory, or any of"),
        (CHANGE + "    at_sample: 3\n    k_db: 1", 7, "not both"),
        (CHANGE + "    k_db: 1\n    ramp_s: -1", 8, "ramp_s must be"),
        (CHANGE + "    k_db: 1\n    doppler_hz: -1", 8, "doppler_hz must be from 0"),
        (CHANGE + "    path_loss_db: none", 7, "path_loss_db must be a finite number"),
        (CHANGE + "    delay_s: -1u", 7, "delay_s must be from 0"),
        (CHANGE + "    seed: 1", 7, "unknown key 'seed'"),
        (CHANGE + "    k_db: 1\n    trajectory: train", 7, "k_db cannot go with a trajectory"),
        (CHANGE + "    trajectory: {model: train, ds_m: 300m, dmin_m: 2, speed_kmh: 9, "
         "max_doppler_hz: 1}", 7, "m stands for a thousandth"),
        (HEAD + "timeline:\n- {k_db: 1}", 6, "needs its time"),
        (HEAD + "timeline:\n- {at_s: 1,5, k_db: 1}", 6, "write 1.5 for 1,5"),
        (HEAD + "timeline:\n- {at_s:1, k_db: 1}", 6, "space after the colon"),
        (HEAD + "timeline:\n- {at_sample: 1.5, k_db: 1}", 6, "at_sample must be a whole"),
        (HEAD + "  samp_rate: 1M\ntimeline:\n- {at_s: 1, delay_s: 300}", 7, "nanoseconds"),
        (HEAD + "  samp_rate: 1M\ntimeline:\n- {at_s: 1e30, k_db: 1}", 7, "a time must be"),
        (HEAD + "  max_delay_s: 1u\ntimeline:\n- {at_s: 1, delay_s: 2u}", 7, "max_delay_s"),
        (HEAD + "repeat:\n  timeline: [{at_s: 1, k_db: 1}]", 5, "needs every_s"),
        (HEAD + "repeat:\n  every_s: 0\n  timeline: []", 6, "longer than 0"),
        (HEAD + "  samp_rate: 1k\nrepeat:\n  every_s: 1\n  timeline:\n  - {at_s: 1, k_db: 1}",
         9, "before the repeat starts again"),
    ],
    ids=lambda value: str(value)[-24:],
)  # fmt: skip
def test_a_mistake_is_named_with_its_line(text, line, words, load_text):
    with pytest.raises(ValueError, match=rf"s\.yaml, line {line}: ") as raised:
        load_text(text)
    assert words in str(raised.value)


def test_a_mistake_that_shows_only_at_some_rate_has_its_line_too(load_text):
    scenario = load_text(CHANGE + "    frequency_offset_hz: 5k")
    for run in (scenario.channel, scenario.block, scenario.replace):
        with pytest.raises(ValueError, match="line 7: frequency_offset_hz must be from -4000"):
            run(samp_rate=8000)
        with pytest.raises(ValueError, match=r"^doppler must be"):
            run(samp_rate=1e6, doppler=-1)


def test_sizes_are_limited(load_text, tmp_path):
    with (tmp_path / "big.yaml").open("wb") as file:
        file.truncate(scenarios.MAX_FILE_BYTES + 1)
    with pytest.raises(ValueError, match="size limit of 64 MiB"):
        scenarios.load(tmp_path / "big.yaml")
    levels = [f"a{n}: &a{n} [{f'*a{n - 1}, ' * 100}]" for n in range(1, 9)]
    with pytest.raises(ValueError, match="aliases must repeat at most"):
        load_text("\n".join(["a0: &a0 [1]", *levels]))


@pytest.mark.parametrize(
    "text, value",
    [("1e-6", 1e-6), ("7.68M", 7_680_000), ("010", 10), ("1_000", 1000), ("'-3k'", -3000),
     ("\N{MINUS SIGN}2.5", -2.5), ("+.5E1", 5), ("300n", 3e-7)],
)  # fmt: skip
def test_numbers_are_read_as_people_mean_them(text, value, load_text):
    read = load_text(f"{HEAD}  frequency_offset_hz: {text}").to_dict()["link"]
    assert read["frequency_offset_hz"] == value


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows_reads_the_same(encoding, tmp_path):
    text = SAMPLE.read_text().replace("15u", "15\N{MICRO SIGN}")
    (tmp_path / "w.yaml").write_text(text, encoding=encoding, newline="\r\n")
    assert scenarios.load(tmp_path / "w.yaml") == scenarios.load(SAMPLE)


DOPPLERS = [
    M2M,
    doppler.Static(-4),
    doppler.paired_rays(M2M, 8),
    doppler.Gaussian(4, 1),
    doppler.HalfBathtub(-30),
    doppler.Tabulated([-30, 1, 70], [0, 3, 1]),
    *(kind(20) for kind in (doppler.Flat, doppler.Rounded, doppler.Bell)),
    *(kind(20) for kind in (doppler.Cost207Gauss1, doppler.Cost207Gauss2)),
]
DENSITIES = [
    angles.Sector(60) * angles.Gaussian(20, 5),
    angles.Mixture([MISES, angles.Uniform(30)], [1, 2]),
    angles.Tabulated([0, 90, 200], [0, -3, -20]),
    spatial.RandomAngles((-60, 60), 10, "von_mises"),
]
LINKS = [
    *({"profile": "flat", "doppler": each} for each in DOPPLERS),
    *({"profile": "EPA", "doppler": 9, "rx": spatial.Array([0, (1, 1)], a)} for a in DENSITIES),
    {"profile": profiles.get("TDL-D", 1e-6), "doppler": np.float32(9), "seed": np.int64(-3)},
    {"profile": profiles.get("CCIR-Poor"), "rx": np.array([[1, 0.1j], [-0.1j, 1]])},
    {"profile": profiles.Profile([0, 1e-5], [0, -1], doppler=["static", M2M])},
    {"profile": profiles.Profile([0, 1e-5], [0, -1], doppler=["flat", "gauss1"]), "doppler": 5},
]


@pytest.mark.parametrize("link", LINKS)
def test_objects_survive_a_file_and_json(link, tmp_path, noise, error_db):
    scenario = scenarios.Scenario({"version": 1, "link": {"samp_rate": 1e4, **link}})
    scenario.save(tmp_path / "s.yaml")
    loaded, x = scenarios.load(tmp_path / "s.yaml"), noise(1, 2000)
    assert loaded == scenario == pickle.loads(pickle.dumps(scenario))
    assert json.loads(json.dumps(scenario.to_dict(), allow_nan=False)) == loaded.to_dict()
    assert error_db(loaded.channel()(x), fading.Channel(1e4, **link)(x)) < -100


@pytest.mark.parametrize(
    "text, link",
    [
        ("doppler: {model: laplacian_rays, doppler_hz: 9, spread_deg: 20, mean_deg: 5}",
         {"doppler": doppler.laplacian_rays(9, 20, 5)}),
        ("doppler: {model: paired_rays, n: 8, m2m: {model: mobile_to_mobile, tx: {model: jakes, "
         "doppler_hz: 9}, rx: {model: scattering, doppler_hz: 5, angles: {model: von_mises, "
         "kappa: 3, mean_deg: 45}}}}", {"doppler": doppler.paired_rays(M2M, 8)}),
        ("doppler: {model: scattering, doppler_hz: 9, angles: {model: von_mises_from_spread, "
         "spread_deg: 20}}", {"doppler": doppler.Scattering(9, angles.VonMises.from_spread(20))}),
        ("doppler: 9, rx: {model: correlation_3gpp, level: medium, n: 4}",
         {"doppler": 9, "rx": spatial.correlation_3gpp("medium", 1, 4)[1]}),
    ],
)  # fmt: skip
def test_functions_can_be_named_too(text, link, load_text, noise, error_db):
    scenario, x = load_text(f"version: 1\nlink: {{profile: flat, {text}}}"), noise(1, 2000)
    assert (
        error_db(scenario.channel(samp_rate=1e4)(x), fading.Channel(1e4, "flat", **link)(x)) < -100
    )


def test_a_users_own_class_can_run_but_cannot_go_in_a_file():
    class Mine(doppler.Doppler):
        def relative_psd(self, x):
            return 1 + x

    scenario = scenarios.load("hst-ue")
    with pytest.raises(ValueError, match="doppler must be plain data or one of"):
        scenario.replace(doppler=Mine(5))
    assert scenario.channel(samp_rate=1e4, doppler=Mine(5)).settings()["doppler_hz"] == 5


def test_a_saved_scenario_does_not_need_the_files_that_it_named(load_text, tmp_path, noise):
    table, pattern = tmp_path / "paths.csv", tmp_path / "pattern.csv"
    table.write_text("delay_ns,power_db\n0,0\n310,-4\n")
    pattern.write_text("angle_deg,gain_db\n0,0\n90,-10\n180,-25\n270,-10\n")
    rx = spatial.linear_array(2, angles=angles.load(pattern, boresight_deg=20))
    expected = fading.Channel(1e6, profiles.load(table), 70, rx=rx)(noise(1, 500))
    scenario = load_text(
        f"{LINK}  profile: paths.csv\n  doppler: 70\n"
        "  rx: {model: linear_array, n: 2, angles: {file: pattern.csv, boresight_deg: 20}}"
    )
    table.unlink()
    pattern.unlink()
    scenario.replace(samp_rate=1e6).save(tmp_path / "saved.yaml")
    heard = scenarios.load(tmp_path / "saved.yaml").channel()(noise(1, 500))
    np.testing.assert_array_equal(heard, expected)


def test_a_scenario_is_immutable():
    scenario = scenarios.load(SAMPLE)
    scenario.to_dict()["link"]["tx"][0][0] = 5
    scenario.replace(seed=1)
    scenario.with_changes([{"at_s": 1, "k_db": 2}])
    assert scenario == scenarios.load(SAMPLE)
    with pytest.raises(AttributeError):
        scenario.samp_rate = 1


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(ValueError, match="did you mean leo-pass"):
        scenarios.load("leo-pas")


@given(st.floats(-300, 300), st.integers(0, 2**60), st.floats(0, 1e3), st.text(max_size=20))
def test_a_file_keeps_every_digit_and_letter(tmp_path_factory, level_db, at, ramp_s, description):
    path = tmp_path_factory.getbasetemp() / "digits.yaml"
    change = {"at_sample": at, "noise_db": level_db, "ramp_s": ramp_s}
    link = {"profile": "flat", "doppler": 0}
    data = {"version": 1, "description": description, "link": link, "timeline": [change]}
    scenarios.Scenario(data).save(path)
    assert scenarios.load(path).to_dict() == data


def test_any_wrong_value_is_refused_with_a_line(load_text):
    """Each scalar of the sample in turn becomes something of another kind."""
    text = re.sub("#.*", "", SAMPLE.read_text())
    spans = [match.span() for match in re.finditer(r"(?<=: )[-\w.]+(?=[,}\n])", text)]
    assert len(spans) > 40
    for index, (start, end) in enumerate(spans):
        for wrong in ("[[]]", "{a: 1}", "[static, null]", "1e999")[index % 2 :: 2]:
            with pytest.raises(ValueError, match=r"s\.yaml, line \d+: "):
                load_text(text[:start] + wrong + text[end:])


@pytest.mark.parametrize(
    "entry",
    [
        "at_sample: -1, k_db: 1",
        "at_sample: 1.5, k_db: 1",
        "at_sample: 1, k_db: 999",
        "at_sample: 1, k_db: x",
    ],
)
def test_a_mistake_deep_in_a_long_timeline_has_its_line(entry, load_text):
    lines = [f"- {{at_sample: {n}, k_db: {n % 9}.5}}\n" for n in range(300)]
    lines[200] = f"- {{{entry}}}\n"
    with pytest.raises(ValueError, match="line 206: "):
        load_text(HEAD + "timeline:\n" + "".join(lines))


def test_a_mistake_in_a_huge_file_has_its_route(load_text):
    padding = ("#" * 999 + "\n") * 9000
    with pytest.raises(ValueError, match=r"s\.yaml: timeline\[0\]\.k_db: k_db must be"):
        load_text(padding + CHANGE + "    k_db: 999")
