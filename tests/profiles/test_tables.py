# SPDX-License-Identifier: GPL-3.0-or-later
"""A table gives the same profile however it was saved, or is refused with the cause."""

import codecs
import contextlib
import re

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import cli, doppler, profiles
from gnuradio.fading._text.text import FileError
from hypothesis import given
from hypothesis import strategies as st

DELAYS_S = [0, 310e-9, 1090e-9]
POWERS_DB = [0, -1.5, -10]
CLEAN = "delay_ns,power_db\n0,0\n310,-1.5\n1090,-10\n"
MICRO = "Delay (µs);Power (dB)\n0;0\n0,31;-1,5\n1,090;-10\n"

SAME = {
    "clean": CLEAN,
    "semicolons and decimal commas": MICRO,
    "Windows": MICRO.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": MICRO.replace("\n", "\r").encode("mac_roman"),
    "Python's csv on Windows": CLEAN.replace("\n", "\r\r\n"),
    "UTF-8 with a mark": MICRO.encode("utf-8-sig"),
    "UTF-16": MICRO.replace(";", "\t").encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + MICRO.encode("utf-16-be"),
    "UTF-16 with no mark": MICRO.encode("utf-16-le"),
    "UTF-32": MICRO.encode("utf-32"),
    "encoded twice": MICRO.encode().decode("cp1252"),
    "Greek mu": MICRO.replace("\xb5", "\u03bc"),
    "capitals": MICRO.upper(),
    "LaTeX": MICRO.replace("\xb5", "$\\mu$"),
    "minus sign": CLEAN.replace("-", "\u2212"),
    "en dash": CLEAN.replace("-", "\u2013").encode("cp1252"),
    "seconds": "DELAY [s],POWER [dB]\n0,0\n3.1E-07,-1.5\n1.09e-6,-1e1",
    "camel case": CLEAN.replace("delay_ns,power_db", "pathDelayNs,averagePowerdB"),
    "slashes": CLEAN.replace("delay_ns,power_db", "\u03c4 / ns,Relative power in dB"),
    "title": 'Delay, power\nsep=,\n"Site 4, 2 GHz\n\n' + CLEAN,
    "settings above": "delay_ns,12\npower_db,3\n\n" + CLEAN,
    "comments": "# delay_us, power_db\n" + CLEAN.replace("-1.5\n", "-1.5 # a wall, 3\n% 5,5\n"),
    "empty rows": CLEAN.replace("\n", "\n,\n  \n"),
    "footer": CLEAN + '\n"Source: drive test, 2024"\n',
    "total": "tap,delay_ns,power_db\n1,0,0\n2,310,-1.5\n3,1090,-10\nTotal,1400,2.6\n",
    "numbered": "#,delay_ns,power_db\n1,0,0\n2,310,-1.5\n3,1090,-10\n",
    "extra columns": "Power (dB),note,RMS delay spread (ns),delay_std,Delay (ns)\n"
    '0,"a, b\nc",1,1,0\n-1.5,5" pipe,1,1,310\n-10,,1,1,1090,\n',
    "the same twice": "delay_ns,delay_us,power_linear,power_db\n0,0,1,0\n310,.31,.71,-1.5\n"
    "1090,1.09,.1,-10",
    "quoted commas": 'delay_us,power_db\n0,0\n"0,31","-1,5"\n"1,09",-10\n',
    "thousands": 'delay_ns,power_db\n0,0\n310,-1.5\n"1,090",-10\n',
    "German thousands": "delay_ns;power_db\n0;0\n310;-1,5\n1.090;-10\n",
    "French thousands": "delay_ns;power_db\n0;0\n310;-1,5\n1\u202f090;-10\n",
    "spaces": "Delay (ns) Power (dB)\n0 0\n310 -1.5\n1090 -10\n",
    "aligned": "Tap  Excess delay ns  Power dB\n  1  0   0\n  2  310 -1.5\n  3  1090  -10\n",
    "numpy": "# delay_ns power_db\n0.0e+00 0.0e+00\n3.1e+02 -1.5e+00\n1.09e+03 -1.0e+01\n",
    "Markdown": "```\n| delay_ns | power_db |\n|---|--:|\n|0|0|\n|310|-1.5|\n|1090|-10|\n```",
    "units row": CLEAN.replace("delay_ns,power_db", "Delay,Power\n[ns],[dB]"),
    "units row of dashes": CLEAN.replace("_db", "_db\n-,-"),
    "wrapped headings": CLEAN.replace("delay_ns,power_db", '"Delay\n(ns)","Power\n(dB)"'),
    "units in cells": "delay_ns,power_db\n0 ns,0 dB\n310ns,-1.5 dB\n1090 ns,-10dB\n",
    "Tap #": "Tap #\tDelay [ns]\tPower in [dB]\n1\t0\t0\n2\t310\t-1.5\n3\t1090\t-10\n",
    "transposed": "Tap,1,2,3\nDelay (ns),0,310,1090\nPower (dB),0,-1.5,-10\n",
    "transposed, titled": "Power delay profile\n\n;Power;dB;0;-1,5;-10\n;Delay;us;0;0,31;1,09\n",
    "transposed, spaces": "Relative delay (ns) 0 310 1090\nMean power (dB) 0 -1.5 -10\n",
    "transposed, Markdown": "|Tap|1|2|3|\n|---|---|\n|delay_ns|0|310|1090|\n|loss_db|0|1.5|10|\n",
    "named paths": "Name,delay_ns,power_db\nwall,0,0\nwall,310,-1.5\nhill,1090,-10\n",
    "one model": "Model,Cluster,delay_ns,power_db\nA,1,0,0\n,2,310,-1.5\nA,2,1090,-10\n",
    "negative powers": CLEAN.replace("power_db", "power"),
    "loss": CLEAN.replace("power_db", "Attenuation (dB)").replace("-", ""),
    "linear": f"delay_ns,power_linear\n0,1\n50,0\n310,{10**-0.15}\n1090,0.1\n",
    "amplitude": f"delay_ns,Amplitude (linear)\n0,1\n310,{10**-0.075}\n1090,{10**-0.5}\n",
}

REFUSED = {
    "line 1: the heading 'delay' has no unit: write it as delay_ns": CLEAN.replace("_ns", ""),
    "the heading 'Delays' has no unit": CLEAN.replace("delay_ns", "Delays"),
    "has the unknown unit 'samples'": CLEAN.replace("_ns", " (samples)"),
    "has the unknown unit '?s'": MICRO.encode("ascii", "replace"),
    "has the unknown unit '\ufffds'": MICRO.replace("\xb5", "\ufffd"),
    "'power' has no unit": "delay_ns,power\n0,1\n30,0.5\n",
    "'gain_linear' has the unknown unit": "delay_ns,gain_linear\n0,1\n30,0.5\n",
    "put one such as `delay_ns,power_db`": "0,0\n310,-1.5\n",
    "line 3: the value of 'power_db' is missing": CLEAN.replace("-1.5", ""),
    "line 4: the value of 'power_db' is missing": CLEAN.replace(",-10", ""),
    "line 5: the value of 'delay_ns' is missing": CLEAN + "n/a,n/a\n",
    "line 2: the value of 'delay_ns' is missing": CLEAN.replace("\n0,0", "\n#N/A,0"),
    "line 3: '#REF!' under 'delay_ns' is not a number": CLEAN.replace("310", "#REF!"),
    "line 3: a value is missing": "tap delay_ns power_db\n1 0 0\n2 -3\n",
    "line 3: '0.31 us' under 'delay_ns'": CLEAN.replace("310", "0.31 us"),
    "line 3: '10^": CLEAN.replace("310", "10\xb2"),
    "line 3: this row has 3 values under 2 headings": CLEAN.replace("1.5", "1,5"),
    "line 3: this row is not separated by ','": CLEAN.replace("310,", "310;"),
    "line 3: '1.090' under 'delay_ns' could mean 1090 or 1.090": "delay_ns;power_db\n0;0\n1.090;-1",
    "line 3: '-310' under 'delay_ns' is negative": CLEAN.replace("310", "-310"),
    "line 3: '-1.5' under 'loss_db' is negative": CLEAN.replace("power", "loss"),
    "line 4: the power -1000 dB is outside": CLEAN.replace("-10", "-1000"),
    "line 5: a second row of headings": CLEAN + CLEAN,
    "both give the delay": "delay_ns,power_db,delay_us,gain_db\n0,0,0,0\n30,-1,90,-1\n",
    "2 profiles ('A', 'B'): keep the columns of one": "Tap,A,,B,\n,delay_ns,power_db,delay_ns,"
    "power_db\n1,0,0,0,-1\n2,30,-1,-,-\n",
    "2 profiles ('power_db' in column 2, 'power_db' in column 3)": "delay_ns,power_db,power_db\n"
    "0,0,0\n30,-1,-7\n",
    "2 profiles ('EPA delay (ns)', 'EVA delay (ns)')": "EPA delay (ns),EPA power (dB),"
    "EVA delay (ns),EVA power (dB)\n0,0,0,0\n",
    "2 profiles ('delay_ns', 'delay_2_ns')": "delay_ns,power_db,delay_2_ns,power_2_db\n0,0,5,0\n",
    "2 profiles under 'Profile' ('A', 'B'): keep the rows of one": "Profile,delay_ns,power_db\n"
    "A,0,0\n,30,-1\nB,0,0\n",
    "under 'Channel model'": "delay_ns,power_db,Channel model\n0,0,1\n0,0,2\n",
    "columns as lines), line 3: the value of 'power_db' is": "delay_ns,0,3,9\npower_db,0,,-1\n",
    "both give the power": "delay_ns,power_db,gain_db\n0,0,0\n30,-1,-7\n",
    "quotation mark on line 2 is never closed": 'delay_ns,power_db,note\n0,0,"a\n30,-1,b\n',
    "2 profiles under 'Site'": "Site,delay_ns,power_db\nA,0,0\nA,9,-3\nB,0,0\nB,30,-1\n",
    "2 profiles under 'Run'": "delay_ns,power_db,Run\n5,0,1\n9,-3,1\n5,0,2\n30,-1,2\n",
    "'EPA power (dB)', 'EVA power (dB)'": "delay_ns,EPA power (dB),EVA power (dB)\n0,0,0\n",
    "'K' has no unit": "delay_ns,power_db,K\n0,0,4\n",
    "line 2: 'rice' under 'spectrum' is not one of": "delay_ns,power_db,spectrum\n0,0,rice\n",
    "line 2: '-5' under 'doppler_hz' is refused": "delay_ns,power_db,doppler_hz\n0,0,-5\n",
    "'Rician' under 'fading' is not one of": "delay_ns,power_db,fading,k_db\n0,0,Rician,\n",
    "both give the spectrum": "delay_ns,power_db,fading,Doppler\n0,0,Rayleigh,flat\n",
    "no rows of numbers": "delay_ns,power_db\n",
    "the file is empty": " \n",
    "save it as CSV": b"PK\x03\x04\x14\x00",
    "Git LFS pointer": "version https://git-lfs.github.com/spec/v1\n",
    "not plain text": bytes(range(1, 200)),
    "or is cut short": CLEAN.encode("utf-16")[:-1],
    "line 258: the table is over the limit of 256 rows": CLEAN + "5,0\n" * 254,
    "over the size limit of 1 MiB": CLEAN + "\n" * 2**20,
}


@pytest.mark.parametrize("variant", SAME)
def test_every_way_of_saving_gives_the_same_profile(write, variant):
    profile = profiles.load(write(SAME[variant]), normalize=False)
    np.testing.assert_allclose(profile.delays_s, DELAYS_S, rtol=1e-14)
    np.testing.assert_allclose(profile.powers_db, POWERS_DB, atol=1e-12)


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(write, cause):
    path = write(REFUSED[cause])
    with pytest.raises(ValueError, match=f"^{re.escape(str(path))}.*{re.escape(cause)}"):
        profiles.load(path)


def test_it_is_normalised_and_named_after_the_file(write):
    profile = profiles.load(str(write(CLEAN, "Main Street.csv")))
    assert profile.name == "Main Street"
    assert np.sum(10 ** (profile.powers_db / 10)) == pytest.approx(1)


NORMALISED = "Tap #\tNormalized delay\tPower in [dB]\n1\t0\t0\n2\t3.1\t-1.5\n3\t10.9\t-10\n"


def test_normalised_delays_need_a_spread_and_others_refuse_it(write):
    profile = profiles.load(write(NORMALISED), delay_spread_s=100e-9)
    np.testing.assert_allclose(profile.delays_s, DELAYS_S, rtol=1e-14)
    fixed = "delays_ns: [0]\npowers_db: [0]"
    for text, spread_s in (NORMALISED, None), (NORMALISED, 100), (CLEAN, 1e-7), (fixed, 1e-7):
        with pytest.raises(fading.ParameterError) as raised:
            profiles.load(write(text), delay_spread_s=spread_s)
        assert raised.value.name == "delay_spread_s"


def test_apply_and_scenarios_scale_normalised_delays(write, capsys):
    path, x = write(NORMALISED, "tdl.txt"), np.exp(1j * np.arange(500) ** 2).astype("F")
    source, out = write(x.tobytes(), "in.cf32"), write(b"", "out.cf32")
    scenario = write("version: 1\nlink: {profile: {file: tdl.txt, delay_spread_s: 100n}}", "s.yaml")
    command = ["apply", str(source), str(out), "--samp-rate", "10M", "--doppler-hz", "70"]
    assert cli.main([*command, "--profile", str(path)]) == 1
    assert "--delay-spread-s must be given" in capsys.readouterr().err
    assert cli.main(["profiles", str(path)]) == 1
    assert "--delay-spread-s must be given" in capsys.readouterr().err
    results = []
    for flags in (
        ["--profile", str(write(CLEAN))],
        ["--profile", str(path), "--delay-spread-s", "100n"],
        ["--scenario", str(scenario)],
    ):
        assert cli.main(command + flags) == 0
        results.append(np.fromfile(out, "F"))
    np.testing.assert_allclose(results[1:], [results[0]] * 2, atol=1e-5)


def test_optional_columns(write):
    profile = profiles.load(
        write(
            "delay_ns,power_db,K (linear),los_doppler_ratio,Doppler spectrum\n"
            "0,0,10,0.7,Jakes\n30,-1,0,,GAUS1\n90,-2,,,LOS\n"
        )
    )
    assert profile.k_db == (10, None, None)
    assert profile.los_doppler_ratio.tolist() == [0.7, 0, 0]
    assert profile.doppler == ("classic", "gauss1", "static")


def test_a_doppler_column_fixes_the_doppler_or_names_spectra(write):
    text = "delay_ms,power_db,spectrum,Doppler (Hz)\n0,0,gaussian,1\n2,0,static,-3\n"
    assert profiles.load(write(text)).doppler == (doppler.Gaussian(1), doppler.Static(-3))
    assert profiles.load(write("delay_ms,power_db,Doppler\n0,0,Flat\n")).doppler == ("flat",)


@pytest.mark.parametrize(
    ("heading", "cells", "name", "values"),
    [
        ("Rician K-factor (dB)", ("10", ""), "k_db", (10, None)),
        ("rician_k_factor_db", ("10", ""), "k_db", (10, None)),
        ("fading,Rice K (dB)", ("Rician,10", "Rayleigh,"), "k_db", (10, None)),
        ("doppler_khz", ("1", "0.5"), "doppler", (doppler.Jakes(1000), doppler.Jakes(500))),
        ("Doppler frequency (Hz)", "57", "doppler", (doppler.Jakes(5), doppler.Jakes(7))),
        ("Max. Doppler shift (Hz)", "57", "doppler", (doppler.Jakes(5), doppler.Jakes(7))),
        ("phase_deg", ("-90", ""), "phases_deg", (-90, None)),
        ("Phase (rad)", (np.pi, "Random"), "phases_deg", (180, "random")),
        ("Doppler type", ("flat", "gauss1"), "doppler", ("flat", "gauss1")),
        ("fading", ("static", "rayleigh"), "doppler", ("static", "classic")),
        ("Fading distribution", ("LOS path", "Rayleigh"), "doppler", ("static", "classic")),
    ],
)
def test_other_headings_of_optional_columns(write, heading, cells, name, values):
    text = f"delay_ns,power_db,{heading}\n0,0,{cells[0]}\n300,-3,{cells[1]}\n"
    assert getattr(profiles.load(write(text)), name) == values


@pytest.mark.parametrize(
    ("heading", "cure"),
    [
        ("Doppler shift (Hz)", "doppler_hz"),
        ("Doppler (rad/s)", "doppler_hz"),
        ("doppler_mhz", "doppler_hz"),
        ("fd_hz", "doppler_hz"),
        ("LOS Doppler (Hz)", "los_doppler_ratio"),
        ("Estimated K (dB)", "k_db"),
        ("K value", "k_db"),
        ("Phase", "phase_deg"),
        ("Shape of spectrum", "spectrum"),
        ("Type of fading", "spectrum"),
    ],
)
def test_an_unread_column_about_the_fading_is_named_with_the_heading_to_use(write, heading, cure):
    said = f"line 1: the column '{heading}' is not read: use the heading {cure} "
    with pytest.warns(UserWarning, match=re.escape(said)):
        profiles.load(write(f"delay_ns,power_db,{heading}\n0,0,3\n"))


@pytest.mark.filterwarnings("error")
def test_unrelated_and_empty_columns_load_quietly(write):
    headings = "Temperature (K),price,Distance (km),AoA (deg),Doppler shift (Hz)"
    profiles.load(write(f"delay_ns,power_db,{headings}\n0,0,290,1,2,3,\n"))


def test_a_point_is_decimal_between_commas_or_spaces(write):
    for separator in ", ":
        path = write("delay_us,power_db\n0,0\n1.090,-1\n".replace(",", separator))
        assert profiles.load(path).delays_s[1] == pytest.approx(1.09e-6)


@given(
    paths=st.lists(st.tuples(st.integers(0, 10**7), st.integers(-9999, 999)), min_size=1),
    unit=st.sampled_from([("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9), ("ps", 1e-12)]),
    heading=st.sampled_from(["delay_{}", "Delay ({})", "DELAY [{}]"]),
    separator=st.sampled_from([",", ", ", ";", "\t", "|", " ", "   "]),
    mark=st.sampled_from(".,"),
    order=st.permutations(range(3)),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
)
def test_any_table_in_any_mix_of_habits(
    write, paths, unit, heading, separator, mark, order, newline, encoding
):
    def cell(hundredths):
        text = f"{hundredths / 100:.2f}".replace(".", mark)
        return f'"{text}"' if mark in separator else text

    rows = [(heading.format(unit[0]), "power_db", "note")]
    rows += [(cell(delay), cell(power), "x") for delay, power in paths]
    text = newline.join(["A title", *(separator.join(row[at] for at in order) for row in rows)])
    profile = profiles.load(write(text.encode(encoding)), normalize=False)
    delays, powers_db = np.transpose(paths) / 100
    np.testing.assert_allclose(profile.delays_s, delays * unit[1], rtol=1e-14)
    assert profile.powers_db.tolist() == powers_db.tolist()


@pytest.mark.filterwarnings("ignore:.*is not read")
@given(data=st.data(), variant=st.sampled_from(sorted(SAME)))
def test_damage_gives_a_profile_or_a_refusal_that_names_the_file(write, damaged, data, variant):
    path = write(damaged(data, SAME[variant]))
    with contextlib.suppress(FileError):
        assert np.isfinite(profiles.load(path).powers_db).all()


@pytest.mark.parametrize("kind", [str, lambda path: path])
def test_a_channel_that_is_given_a_file_says_to_load_it(write, kind):
    path = write(CLEAN)
    with pytest.raises(ValueError, match=re.escape(f"use fading.profiles.load({str(path)!r})")):
        fading.Channel(1e6, kind(path), 10)


def test_the_command_shows_a_file_but_a_name_wins(write, capsys, monkeypatch):
    monkeypatch.chdir(write(CLEAN, "EVA").parent)
    assert cli.main(["profiles", "./EVA"]) == 0
    assert re.search(r"\n +2 +1090 +-12.57 +classic\n\n", capsys.readouterr().out)
    assert cli.main(["profiles", "EVA"]) == 0
    assert "36.101" in capsys.readouterr().out
    assert cli.main(["profiles", "absent.csv"]) == 1
    assert capsys.readouterr().err == "gr_fading: absent.csv: No such file or directory\n"
