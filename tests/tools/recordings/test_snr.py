# SPDX-License-Identifier: GPL-3.0-or-later
"""The SNR that is asked for is the one in the output's samples.

One seed gives one fading, so a run with no noise gives the signal, and the difference the noise.
The power of N complex noise samples has a deviation of 4.34 / sqrt(N) dB, and real ones count
half. N is at least 50,000 here, so 0.1 dB is five deviations.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading._tools.recordings.level import while_on
from scipy.signal import butter, sosfilt
from tools.recordings.support import WIRE, apply, metadata, noise, refused

LENGTH = 300_000
TIME = np.arange(LENGTH)


def db(x):
    return 10 * np.log10(np.mean(abs(x) ** 2, dtype=float))


def signal_and_noise(names, flags, snr_flags):
    dtype = "f4" if names.endswith("rf32") else "c8"
    apply(f"{names} {flags}")
    signal = np.fromfile(names.split()[1], dtype)
    said = apply(f"{names} {flags} {snr_flags}")
    return signal, np.fromfile(names.split()[1], dtype) - signal, said


@pytest.mark.parametrize("floor_db", [-np.inf, -45, -30, -16])
@pytest.mark.parametrize(("on", "period"), [(150, 1000), (5000, 100_000), (9000, 10_000)])
def test_the_silence_between_bursts_does_not_count(on, period, floor_db):
    is_on = (TIME + 777) % period < on
    (noise(LENGTH) * is_on + noise(LENGTH, seed=1) * 10 ** (floor_db / 20)).astype("c8").tofile(
        "in.cf32"
    )
    flags = f"--samp-rate 1M {WIRE} --path-loss-db 7"
    signal, added, said = signal_and_noise("in.cf32 out.cf32", flags, "--snr-db 12")
    assert db(signal[is_on]) - db(added) == pytest.approx(12, abs=0.1)
    assert "SNR 12 dB" in said


STEADY = {
    "noise in 1% of the band": lambda: sosfilt(butter(4, 0.01, output="sos"), noise(LENGTH)),
    "real noise": lambda: sosfilt(butter(4, 0.1, output="sos"), noise(LENGTH).real),
    **{
        f"a real tone of {n} samples": lambda n=n: np.cos(2 * np.pi * TIME / n)
        for n in (7, 500, 2000, 20_000)
    },
    "AM": lambda: 1 + 0.8 * np.cos(TIME / 300),
}


@pytest.mark.parametrize("case", STEADY)
def test_a_signals_own_dips_are_not_silence(case):
    x = STEADY[case]()
    assert while_on(iter(np.array_split(x[None, :], 3, axis=1))).power_db == pytest.approx(
        db(x), abs=0.06
    )


@pytest.mark.parametrize("bandwidth_hz", [None, 3000])
@pytest.mark.parametrize("kind", ["rf32", "cf32"])
def test_real_audio_has_the_snr_in_either_type(kind, bandwidth_hz):
    (0.1 * np.cos(TIME * 1.1)).astype("f4").tofile("in.rf32")
    band = f"--snr-bandwidth-hz {bandwidth_hz}" * bool(bandwidth_hz)
    signal, added, _ = signal_and_noise(
        f"in.rf32 out.{kind}", f"--samp-rate 8k {WIRE}", f"--snr-db 10 {band}"
    )
    if bandwidth_hz:
        hz = np.fft.fftfreq(LENGTH, 1 / 8000)
        hz = abs(hz) if kind == "rf32" else hz
        added = np.fft.ifft(np.fft.fft(added) * ((hz > 300) & (hz < 3300)))
    assert db(signal) - db(added) == pytest.approx(10, abs=0.1)


def test_the_level_is_that_of_each_input_and_the_record_repeats_a_fresh_seed():
    x = noise(4, LENGTH // 2)
    x.T.copy().tofile("in.cf32")
    flags = "--in-channels 4 --samp-rate 1M --rx 2 --doppler-hz 100k"
    signal, added, _ = signal_and_noise("in.cf32 out.cf32", flags, "--snr-db 5")
    assert db(signal) - db(added) == pytest.approx(5, abs=0.1)
    said = apply(f"in.cf32 first.sigmf-meta {flags} --snr-db 5 --seed none")
    (record,) = metadata("first")["global"]["gr_fading:history"]
    assert record["seed"] != 0 and f"with seed {record['seed']}:" in said
    assert record["scenario"]["link"]["signal_db"] == pytest.approx(db(x), abs=0.01)
    Path("again.yaml").write_text(json.dumps(record["scenario"]))
    apply("in.cf32 again.cf32 --in-channels 4 --scenario again.yaml")
    assert Path("again.cf32").read_bytes() == Path("first.sigmf-data").read_bytes()


def test_a_given_level_is_not_measured_and_a_timelines_snr_is():
    np.full(LENGTH, 0.1, "c8").tofile("in.cf32")
    names, flags = "in.cf32 out.cf32", f"--samp-rate 1M {WIRE}"
    _, added, _ = signal_and_noise(names, flags, "--snr-db 10 --signal-db 0")
    assert db(added) == pytest.approx(-10, abs=0.1)
    Path("s.yaml").write_text(
        "version: 1\nlink: {profile: flat}\ntimeline: [{at_s: 0.1, snr_db: 10}]"
    )
    _, added, _ = signal_and_noise(names, flags, "--scenario s.yaml")
    assert db(added[100_000:]) == pytest.approx(-30, abs=0.1)


def test_the_summary_gives_the_levels_and_the_snr():
    (0.1 * (TIME % 1000 < 250)).astype("c8").tofile("in.cf32")
    command = f"in.cf32 out.cf32 --samp-rate 1M {WIRE} --path-loss-db 3"
    assert apply(f"{command} --snr-db 40").endswith(
        "mean level -26.0 dB in, -29.0 dB out; "
        "signal -20.0 dB while on, which is 25% of the time; SNR 40 dB\n"
    )
    assert apply(f"{command} --noise-db -60").endswith("SNR 31.0 dB, for the mean level\n")


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("/dev/zero", "", "an SNR needs --signal-db"),
        ("silent.cf32", "", "is silent"),
        ("in.rf32", "--snr-bandwidth-hz 5k", "--snr-bandwidth-hz must be at most 4000"),
    ],
)
def test_what_has_no_snr_is_refused(name, flags, cause):
    np.zeros(100, "c8").tofile("silent.cf32")
    np.ones(100, "f4").tofile("in.rf32")
    assert cause in refused(f"{name} out.cf32 --samp-rate 8k {WIRE} --snr-db 3 {flags}")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--signal-db -10", "warning: --signal-db has no effect without --snr-db"),
        ("--signal-db -10 --noise-db -9", "warning: --signal-db has no effect"),
        ("--snr-bandwidth-hz 1k", "warning: --snr-bandwidth-hz has no effect"),
        ("--rx 2 --correlation high", "warning: --correlation has no effect"),
        ("--rx 2 --correlation high", "; --los-matrix gives"),
        ("--rx 2 --correlation high", "2 outputs; correlation high)"),
        ("--bypass", "through flat (bypassed)"),
        ("--noise-db 0", "mean level 0.0 dB in"),
        ("--noise-db 0", "SNR 0.0 dB"),
    ],
)
def test_what_a_flag_did_is_said_in_the_commands_own_words(flags, words):
    np.full(500, 0.999, "c8").tofile("in.cf32")
    assert words in apply(f"in.cf32 out.cf32 --samp-rate 1M {WIRE} {flags}")


@pytest.mark.parametrize("flags", ["--noise-db -9", "--snr-db 12"])
def test_the_summary_gives_the_snr_that_a_bypass_has(flags):
    (x := np.ones(LENGTH, "c8")).tofile("in.cf32")
    said = apply(f"in.cf32 out.cf32 --samp-rate 1M --in-channels 2 --bypass {WIRE} {flags}")
    assert db(np.fromfile("out.cf32", "c8") - x) == pytest.approx(-9, abs=0.1)
    assert " 9.0 dB" in said
