# SPDX-License-Identifier: GPL-3.0-or-later
"""Every format gives the trace that was written in it, and a bad file is refused by name."""

import contextlib
import io
import json
import pickle
import struct
import warnings
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading import ParameterError, cli
from gnuradio.fading.profiles import Trace, load, load_trace
from gnuradio.fading.profiles._traces.files import archives
from gnuradio.fading.profiles.internal import is_trace_file, tracks_of
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat
from support.drives import CARRIER_HZ, drive, error_db, response, shuffled

TIMES = np.arange(21) * 0.05
GAINS, DELAYS = drive(TIMES, 4, rx=2, tx=3)
DELAYS[12:, 1] = DELAYS[:5, 3] = np.nan
ONE = GAINS[:, :, :1, :1]


def assert_plays(trace, gains=ONE, delays=DELAYS, times=TIMES, carrier_hz=CARRIER_HZ):
    at = np.linspace(0, times[-1], 83)
    expected = tracks_of(Trace(times, gains, delays, carrier_hz=carrier_hz)).at(at)
    assert error_db(response(*tracks_of(trace).at(at)), response(*expected)) < -90


def entries(gains=ONE, delays=DELAYS, times=TIMES):
    for row, path, rx, tx in np.ndindex(gains.shape):
        if delays[row, path] >= 0:
            yield (
                float(times[row]),
                path,
                float(delays[row, path]),
                complex(gains[row, path, rx, tx]),
                rx,
                tx,
            )


def write_table(path, header="time_s,path,delay_s,gain_re,gain_im", row=None, **arrays):
    row = row or (lambda t, p, d, g, *_: (t, p, d, g.real, g.imag))
    lines = [",".join(map(str, row(*each))) for each in entries(**arrays)]
    path.write_text("\n".join(["# carrier_hz: 3.5e9", header, *lines]) + "\n")
    return path


def nist_snapshots(phase_output=False):
    for gains, delays in zip(*shuffled(ONE[..., 0, 0], DELAYS), strict=True):
        gains, delays = gains[delays >= 0], delays[delays >= 0]
        phases = np.pi * (np.angle(gains * np.exp(2j * np.pi * CARRIER_HZ * delays)) > 0)
        phases += phase_output * 2 * np.pi * CARRIER_HZ * delays
        yield delays.tolist(), (20 * np.log10(abs(gains))).tolist(), (phases % (2 * np.pi)).tolist()


def nist_gains():
    term = np.exp(-2j * np.pi * CARRIER_HZ * np.nan_to_num(DELAYS))[..., None, None]
    return abs(ONE) * np.where(np.angle(ONE / term) > 0, -1, 1) * term


def write_nist_json(path, keys=("TX", "RX", "Delay", "Gain", "Phase"), phase_output=False):
    columns = list(zip(*nist_snapshots(phase_output), strict=True))
    links = [(1, 0, *(each[::-1] for each in columns)), (0, 1, *columns)]
    path.write_text(
        "".join(json.dumps(dict(zip(keys, each, strict=True))) + "\n" for each in links)
    )
    return path


def write_nist_text(path):
    blocks = [[[len(each[0])], *each, *[each[2]] * 4] for each in nist_snapshots()]
    path.write_text("".join(",".join(map(str, line)) + "\n" for each in blocks for line in each))
    return path


def write_propsim(path, gains=ONE[..., 0, 0], delays=DELAYS, route="Open"):
    gains, delays = np.where(delays >= 0, gains, 0), np.nan_to_num(delays)
    header = (
        f"*****  Header  *****\n{len(gains)} CIRs\n4 Taps/CIR\n3500000000 Carrier_Frequency\n"
        f"Route_{route}\nCIRUpdateRate_Unlocked\nCarrierFrequency_Locked\n5 Delay_Resolution\n"
        "2 Sample_Density\n20 CIR_Update_Rate\n***** Tap data *****\n" + "Delay\tRe\tIm\t" * 4
    )
    rows = np.stack([delays * 1e9, gains.real, gains.imag], 2).reshape(len(gains), -1)
    np.savetxt(path, rows, "%.15g", "\t", header=header, comments="")
    return path


def test_our_own_file_gives_the_same_trace(tmp_path):
    trace = Trace(TIMES, GAINS, DELAYS, carrier_hz=CARRIER_HZ, match=True, loop=True)
    trace.save(tmp_path / "drive.npz")
    loaded = load_trace(tmp_path / "drive.npz")
    assert loaded == trace and loaded.name == "drive"
    changed = load_trace(tmp_path / "drive.npz", loop=False, interval_s=2, normalize=True)
    assert changed.duration_s == 40 and tracks_of(changed).powers.sum() == pytest.approx(1)
    with pytest.raises(ParameterError, match=r"named \.npz"):
        trace.save(tmp_path / "drive.csv")


def test_the_strongest_paths_of_too_many_can_be_kept(tmp_path):
    gains = np.stack([np.arange(300), np.arange(300)[::-1]])
    np.savez(file := tmp_path / "a.npz", times_s=[0, 1], gains=gains, delays_s=np.zeros(300))
    with pytest.raises(ParameterError, match=r"at most 256 .*strongest=N"):
        load_trace(file)
    kept = load_trace(file, strongest=2).gains
    assert np.sort(kept.real).tolist() == [[0, 0, 298, 299]] * 2


def test_version_1_still_opens():
    expected = Trace(
        [0, 0.5], [[1, 0], [0.5, 0.5j]], [[0, -1], [0, 2e-6]], carrier_hz=1e9, loop=True
    )
    assert load_trace(Path(__file__).parent / "stored" / "version-1.npz") == expected


def test_sionnas_arrays_need_their_times_and_carrier(tmp_path):
    gains, delays = shuffled(GAINS, np.nan_to_num(DELAYS, nan=-1))
    a = gains.transpose(0, 2, 3, 1)[:, None, :, None, :, :, None]
    np.savez(file := tmp_path / "cir.npz", a=a, tau=delays[:, None, None], seed=1)
    with pytest.warns(UserWarning, match="not used: 'seed'"):
        with pytest.raises(ParameterError, match=r"times_s.*--trace-interval-s") as caught:
            load_trace(file)
        assert caught.value.name == "times_s"
        with pytest.raises(ParameterError, match=r"carrier_hz.*--trace-carrier-hz") as caught:
            load_trace(file, times_s=TIMES)
        assert caught.value.name == "carrier_hz"
        assert_plays(load_trace(file, interval_s=0.05, carrier_hz=CARRIER_HZ), GAINS)


def save_hdf5(path, arrays):
    import h5py

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in arrays.items():
            values = np.ascontiguousarray(np.atleast_2d(values).T)
            parts = [("real", float), ("imag", float)]
            file[name] = values.view(parts) if np.iscomplexobj(values) else values
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


@pytest.mark.parametrize("version", [6, 7, 7.3])
def test_matlabs_path_gains(tmp_path, version):
    gains = GAINS[0] * np.exp(1j * TIMES)[:, None, None, None]
    delays, file = np.arange(4) * 1e-7, tmp_path / "tdl.mat"
    arrays = {"pathGains": gains.swapaxes(2, 3), "sampleTimes": TIMES[:, None]}
    if version > 7:
        save_hdf5(file, arrays | {"info/PathDelays": delays})
    else:
        savemat(file, arrays | {"info": {"PathDelays": delays}}, do_compression=version == 7)
    assert load_trace(file) == Trace(TIMES, gains, delays)


def test_quadrigas_channels(tmp_path):
    coeff = np.where((DELAYS >= 0)[..., None, None], GAINS, 0).transpose(2, 3, 1, 0)
    delay = np.nan_to_num(DELAYS).T
    channels = {"ChannelDims": [2, 2, 1, 1], "Order": [1, 2, 3, 4]}
    for number in (1, 2, 3, 4):
        own = {"Coeffs": coeff * number, "CenterFrequency": CARRIER_HZ, "Name": "Tx_Rx"}
        own["Delays"] = delay if number < 3 else np.broadcast_to(delay, coeff.shape)
        channels |= {f"channel_{number:05}_{key}": value for key, value in own.items()}
    savemat(tmp_path / "all.mat", channels)
    assert_plays(load_trace(tmp_path / "all.mat", times_s=TIMES, link=(0, 1)), 2 * GAINS)
    assert_plays(load_trace(tmp_path / "all.mat", times_s=TIMES, link=(1, 0)), 3 * GAINS)
    savemat(tmp_path / "one.mat", {"coeff": coeff, "delay": delay})
    assert_plays(load_trace(tmp_path / "one.mat", times_s=TIMES, carrier_hz=CARRIER_HZ), GAINS)


@pytest.mark.parametrize("phase_output", [0, 1])
def test_nist_json_with_and_without_its_settings(tmp_path, phase_output):
    folder = tmp_path / "Output" / "Ns3" / "QdFiles"
    folder.mkdir(parents=True)
    keys = ("tx", "rx", "delay", "gain", "phase")
    file = write_nist_json(folder / "qdOutput.json", keys, phase_output)
    with pytest.raises(ParameterError, match=r"link must .*\(1, 0\), \(0, 1\).*--trace-link"):
        load_trace(file)
    with pytest.raises(ParameterError, match="carrier_hz"):
        load_trace(file, link=(0, 1))
    assert_plays(load_trace(file, link=(0, 1), times_s=TIMES, carrier_hz=CARRIER_HZ), nist_gains())
    (tmp_path / "Input").mkdir()
    (tmp_path / "Input" / "paraCfgCurrent.txt").write_text(
        "ParameterName\tParameterValue\nnumberOfTimeDivisions\t21\ntotalTimeDuration\t1.05\n"
        f"carrierFrequency\t3.5e9\nenablePhaseOutput\t{phase_output}"
    )
    assert_plays(load_trace(file, link=(0, 1)), nist_gains())


def test_nist_text(tmp_path):
    file = write_nist_text(tmp_path / "Tx0Rx1.txt")
    assert_plays(load_trace(file, interval_s=0.05, carrier_hz=CARRIER_HZ), nist_gains())
    file.write_text(file.read_text() + "0\n2\n1e-9,2e-9\n")
    with pytest.raises(ParameterError, match="line 170: the file is cut short"):
        load_trace(file)


def test_propsim(tmp_path):
    assert_plays(load_trace(write_propsim(tmp_path / "a.asc", *shuffled(ONE[..., 0, 0], DELAYS))))
    gains, delays = np.exp(1j * np.outer(TIMES, range(4))), np.tile(np.arange(4) * 5e-9, (21, 1))
    trace = load_trace(write_propsim(tmp_path / "b.asc", gains, delays, "Closed"))
    assert trace.loop and trace.duration_s == pytest.approx(1.05)
    np.testing.assert_allclose(trace.gains, gains, atol=1e-7)
    delays[10:, 3] = 20e-9
    with pytest.warns(UserWarning, match="too coarse"):
        assert load_trace(write_propsim(tmp_path / "c.asc", gains, delays)).carrier_hz is None


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time_s,path,delay_s,gain_re,gain_im", None),
        (
            "Path ID,Time (ms),Delay (ns),Gain (dB),Phase (deg)",
            lambda t, p, d, g, *_: (p, t * 1e3, d * 1e9, 20 * np.log10(abs(g)), np.angle(g, True)),
        ),
        ("t_s,path,tau_us,gain", lambda t, p, d, g, *_: (t, "LOS" + "x" * p, d * 1e6, g)),
        ("time_s,delay_s,real,imag", lambda t, p, d, g, *_: (t, d, g.real, g.imag)),
    ],
)
def test_a_table(tmp_path, header, row):
    assert_plays(load_trace(write_table(tmp_path / "drive.csv", header, row)))


def test_a_table_with_antennas_and_a_column_that_is_not_used(tmp_path):
    def row(t, p, d, g, rx, tx):
        return t, p, rx + 1, tx + 1, d, g.real, g.imag, 45

    header = "time_s,path,rx,tx,delay_s,re,im,aoa_deg"
    with pytest.warns(UserWarning, match="not used: 'aoa_deg'"):
        assert_plays(load_trace(write_table(tmp_path / "a.csv", header, row, gains=GAINS)), GAINS)


def test_a_long_table_with_many_paths(tmp_path):
    times = np.arange(700) * 0.01
    gains, delays = drive(times, 300, rx=1)
    delays[abs(np.arange(700)[:, None] - 2.33 * np.arange(300)) > 6] = np.nan
    file = write_table(tmp_path / "long.csv", gains=gains, delays=delays, times=times)
    assert file.stat().st_size > 2**17
    assert_plays(load_trace(file), gains, delays, times)
    lines = file.read_text().split("\n")
    for bad, says in [
        ("0.0,1,1e-7,1,0", "later"),
        ("9,1,1e-7,nan,0", "not a number"),
        ("9,1,0", "missing"),
    ]:
        file.write_text("\n".join([*lines[:3000], "", bad, *lines[3000:]]))
        with pytest.raises(ParameterError, match=f"line 3002: .*{says}"):
            load_trace(file)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("time_s,path,delay_ns,re,im\n0,0,1,1,0\n0,0,2,1,0", "line 3: '0' under 'time_s' must be"),
        ("time_s,delay_ns,re,im\n1,0,1,0\n0,0,1,0", "line 3: .* is earlier"),
        ("time_s,delay_ns,re,im\n0,0,NaN,0", "line 2: .* is missing or not a number"),
        ("time_s,delay,re,im\n0,30,1,0", "'delay' has no unit"),
        ("time_s,delay_ns,gain_db,phase\n0,30,1,0", "phase_deg or phase_rad"),
        ("time_s,delay_ns,aoa\n0,30,1", "no headings name the gain"),
        ("# carrier_hz: 3.5 GHz\ntime_s,delay_ns,re,im\n0,0,1,0", "line 1: carrier_hz is not"),
        ("delay_ns,power_db\n0,0", "no heading names the time"),
        ("snapshot,delay_ns,power_db\n0,0,0\n1,0,0", "interval_s"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(tmp_path, text, says):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(ParameterError, match=says):
        load_trace(tmp_path / "bad.csv")


class Marker:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_is_unpickled(tmp_path):
    marker = Marker(tmp_path / "ran")
    np.savez(tmp_path / "a.npz", gains=np.array([marker]), delays_s=[0], times_s=[0])
    (tmp_path / "b.npz").write_bytes(pickle.dumps(marker))
    for name in ("a.npz", "b.npz"):
        with pytest.raises(ParameterError, match="pickle"):
            load_trace(tmp_path / name)
    assert not marker.path.exists()


def test_files_that_unpack_past_the_limit_are_refused(tmp_path, monkeypatch):
    header = io.BytesIO()
    shape = {"descr": "<c16", "fortran_order": False, "shape": (10**9, 256)}
    np.lib.format.write_array_header_1_0(header, shape)
    with zipfile.ZipFile(tmp_path / "claims.npz", "w") as archive:
        archive.writestr("gains.npy", header.getvalue())
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**31)
    zeros = {"gains": np.zeros(2**18)}
    np.savez_compressed(tmp_path / "zeros.npz", **zeros)
    save_hdf5(tmp_path / "hdf5.mat", zeros)
    savemat(tmp_path / "zeros.mat", {})
    packed = zlib.compress(bytes(2**21))
    with (tmp_path / "zeros.mat").open("ab") as file:
        file.write(struct.pack("<II", 15, len(packed)) + packed)
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 2**20)
    for file in tmp_path.iterdir():
        with pytest.raises(ParameterError, match=f"{file.name}: .*size limit"):
            load_trace(file)


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"gr_fading_trace": 2}, "version must be 1"),
        ({"gains": [[1], [np.nan]]}, r"bad.npz: gains\[1\]\[0\] must be a finite"),
        ({"times_s": [1, 0]}, r"times_s\[1\] must be later"),
        ({"delays_s": [0, 0]}, "shape of delays_s"),
        ({"carrier_hz": "high"}, "carrier_hz must be"),
    ],
)
def test_bad_arrays_in_a_file_are_refused_by_name(tmp_path, changes, says):
    good = {"gains": [[1], [1]], "delays_s": [0], "times_s": [0, 1]}
    np.savez(tmp_path / "bad.npz", **good | changes)
    with pytest.raises(ParameterError, match=says):
        load_trace(tmp_path / "bad.npz")


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    Trace(TIMES, ONE, DELAYS, carrier_hz=CARRIER_HZ).save(folder / "a.npz")
    savemat(folder / "a.mat", {"pathGains": ONE, "PathDelays": DELAYS}, do_compression=True)
    write_table(folder / "a.csv"), write_propsim(folder / "a.asc")
    write_nist_json(folder / "a.json"), write_nist_text(folder / "a.txt")
    return sorted(folder.iterdir())


@settings(max_examples=120)
@given(
    kind=st.integers(0, 5),
    place=st.floats(0, 1),
    cut=st.sampled_from([0, 1, 9, 10**6]),
    patch=st.sampled_from([b"", b"\n", b",", b"nan", b"-", b"e999", b"[", b"\xff", b"\0", b'"']),
)
def test_a_damaged_file_loads_or_is_refused_by_name(samples, kind, place, cut, patch):
    file, data = samples[kind].with_stem("damaged"), samples[kind].read_bytes()
    at = int(place**2 * len(data))
    file.write_bytes(data[:at] + patch + data[at + cut :])
    link = (0, 1) if file.suffix == ".json" else None
    with warnings.catch_warnings(), contextlib.suppress(ParameterError):
        warnings.simplefilter("ignore", UserWarning)
        trace = load_trace(file, interval_s=0.05, carrier_hz=CARRIER_HZ, link=link)
        assert np.isfinite(tracks_of(trace).at(TIMES + 0.01)[0]).all()


def test_an_unknown_type_in_a_mat_file_does_not_reach_scipy(tmp_path):
    savemat(file := tmp_path / "a.mat", {"pathGains": np.ones((3, 2))})
    file.write_bytes(file.read_bytes().replace(struct.pack("II", 9, 48), struct.pack("II", 99, 48)))
    for read in (load_trace, load):
        with pytest.raises(ParameterError, match=r"damaged|not a whole"):
            read(file)


def test_a_traces_file_is_told_from_a_profiles(samples, tmp_path):
    assert all(map(is_trace_file, samples))
    with pytest.raises(ParameterError, match=r"use profiles\.load_trace"):
        load(samples[1])
    savemat(tmp_path / "a.mat", {"PathDelays": [0, 1e-7], "AveragePathGains": [0, -3]})
    (tmp_path / "a.csv").write_text("time_us,delay_ns,power_db\n0,0,0\n1,1000,-3\n")
    (tmp_path / "b.csv").write_text("timestamp_s,delay_ns,power_db\n17,0,0\n17,30,-3\n")
    assert [load(file).delays_s.size for file in tmp_path.iterdir()] == [2, 2, 2]


def test_the_command_describes_draws_and_converts_a_file(samples, tmp_path, capsys):
    files = ["--plot", str(tmp_path / "a.png"), "--save", str(tmp_path / "a.npz")]
    command = ["profiles", str(samples[2]), "--trace-link", "0,1", "--trace-carrier-hz", "3.5G"]
    assert cli.main(command) != 0
    assert "--trace-interval-s" in capsys.readouterr().err
    assert cli.main([*command, "--trace-interval-s", "50m", "--trace-loop", *files]) == 0
    printed = capsys.readouterr().out
    assert "21, 50 ms apart; it loops at 1.05 s" in printed and "3 to 4 at once" in printed
    assert_plays(load_trace(tmp_path / "a.npz", loop=False), nist_gains())
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert cli.main(["profiles", "EVA", "--trace-loop"]) != 0


@pytest.mark.parametrize(
    "title",
    [
        "# carrier: 2.4 GHz",
        "carrier_ghz = 2.4",
        "% Center frequency,2.4e9",
        "# fc=2.4e9",
        "At 28GHz",
    ],
)
def test_a_carrier_in_other_words_is_not_dropped_in_silence(tmp_path, title):
    body = "time_s,path,delay_ns,gain_re,gain_im\n0,0,50,1,0\n1,0,50,1,0\n"
    (file := tmp_path / "a.csv").write_text(f"Walk 3\n{title}\n{body}")
    with pytest.warns(UserWarning, match="line 2: this is not read as the carrier"):
        assert load_trace(file).carrier_hz is None
    assert load_trace(file, carrier_hz=0).carrier_hz is None
    assert load_trace(file, carrier_hz=2.4e9).carrier_hz == 2.4e9


@pytest.mark.parametrize("count", [4, 12_000])
@pytest.mark.parametrize("path, rx", [(1, 0), (0, 1)])
def test_rows_with_times_of_their_own_are_warned_of(tmp_path, count, path, rx):
    rows = (f"{t}.0,0,0,50,1,0\n{t}.0001,{path},{rx},50,1,0\n" for t in range(count))
    (file := tmp_path / "a.csv").write_text("time_s,path,rx,delay_ns,re,im\n" + "".join(rows))
    with pytest.warns(UserWarning, match="line 4: .* the paths will flicker"):
        load_trace(file)
