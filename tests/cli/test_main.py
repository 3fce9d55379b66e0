# SPDX-License-Identifier: GPL-3.0-or-later
"""What every subcommand shares: help, exit statuses and one-line failures."""

import errno
import importlib
import signal
from pathlib import Path

import pytest
from gnuradio import fading
from gnuradio.fading import cli
from gnuradio.fading._base.si_numbers import number
from gnuradio.fading.cli import demo


def fail_with(monkeypatch, error):
    def run(args):
        raise error

    monkeypatch.delenv("GR_FADING_TRACEBACK", raising=False)
    monkeypatch.setattr(demo, "run", run)


@pytest.mark.parametrize("name", cli._COMMANDS)
def test_each_command_is_listed_and_has_help(name, capsys):
    summary = importlib.import_module(f"{cli.__name__}.{name}").__doc__.splitlines()[0]
    for argv in ([], ["--help"], [name, "--help"]):
        assert cli.main(argv) == 0
        assert summary in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("argv", "cause"),
    [(["dmeo"], "dmeo"), (["demo", "--out"], "--out"), (["demo", "--ou", "x"], "--ou")],
)
def test_wrong_usage_is_one_line(argv, cause, capsys):
    assert cli.main(argv) == 2
    output = capsys.readouterr()
    (line,) = output.err.splitlines()
    assert cause in line
    assert output.out == ""


@pytest.mark.parametrize(
    ("error", "status", "line"),
    [
        (ValueError("kappa must be\n  at least 0"), 1, "kappa must be at least 0"),
        (OSError(errno.EACCES, "Permission denied", "/a/b"), 1, "/a/b: Permission denied"),
        (KeyError("x"), 1, "KeyError: 'x' (GR_FADING_TRACEBACK=1 shows where)"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_a_failure_is_one_line(error, status, line, monkeypatch, capsys):
    fail_with(monkeypatch, error)
    assert cli.main(["demo"]) == status
    assert capsys.readouterr().err == f"gr_fading: {line}\n"


def test_termination_unwinds_the_command(monkeypatch):
    monkeypatch.setattr(demo, "run", lambda args: signal.raise_signal(signal.SIGTERM))
    before = signal.getsignal(signal.SIGTERM)
    with pytest.raises(SystemExit, match="143"):
        cli.main(["demo"])
    assert signal.getsignal(signal.SIGTERM) == before


def test_a_traceback_is_there_on_request(monkeypatch):
    fail_with(monkeypatch, KeyError("x"))
    monkeypatch.setenv("GR_FADING_TRACEBACK", "1")
    with pytest.raises(KeyError):
        cli.main(["demo"])


def test_a_negative_number_with_a_prefix_is_a_value(monkeypatch):
    monkeypatch.setattr(demo, "add_arguments", lambda p: p.add_argument("--shift", type=number))
    monkeypatch.setattr(demo, "run", lambda args: -round(args.shift))
    assert cli.main(["demo", "--shift", "-.07k"]) == 70


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("verify --snr=20", "--snr; did you mean --snr-db?"),
        ("verify --doppler 70", "--doppler; did you mean --doppler-hz?"),
        ("bench --sample_rate 1M", "did you mean --samp-rate?"),
        ("apply a b --rate 1M", "did you mean --samp-rate?"),
        ("profiles --snr 3", "unknown flag --snr (see"),
        ("apply a b c", "unrecognized arguments: c (see"),
    ],
)
def test_an_unknown_flag_gets_the_nearest_and_the_commands_own_help(line, said, capsys):
    assert cli.main(line.split()) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert said in message
    assert message.endswith(f"(see gr_fading {line.split()[0]} --help)")


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        ("--doppler-hz 9M", "--doppler-hz must be within half"),
        ("--speed-kmh 9M --carrier-hz 1G", "the Doppler of --speed-kmh must be within half"),
        ("--profile eva70 --doppler-hz 5", "--doppler-hz must be 70 Hz, as EVA70 says"),
        ("--profile EVA70-Low --tx 2 --correlation high", "--correlation must be low"),
        ("--profile EVA70 --delay-spread-s 1n", "--delay-spread-s must be left out"),
        ("--profile absent.csv --delay-spread-s 1n", "absent.csv: "),
        ("--profile absent.csv", "absent.csv: "),
        ("--doppler-hz 5 --kappa -1", "--kappa must be"),
        ("--static --snr-db 3 --noise-db 3", "--snr-db must be left out when --noise-db"),
        (
            "--static --delay-s 1m --max-delay-s 1u",
            "--delay-s must be from 0 to 1e-06 (--max-delay",
        ),
    ],
)
@pytest.mark.parametrize("command", ["bench", "verify"])
def test_an_error_names_flags(command, flags, start, capsys):
    assert cli.main([command, "--samp-rate", "1M", *flags.split()]) == 1
    assert capsys.readouterr().err.startswith(f"gr_fading: {start}")


def test_an_error_in_a_file_names_its_keys(write, capsys):
    path = write(
        "version: 1\nlink: {profile: EVA, doppler: 5, snr_db: 3, noise_db: 3}", "both.yaml"
    )
    assert cli.main(["bench", "--samp-rate", "1M", "--scenario", str(path)]) == 1
    assert "line 2: snr_db must be left out when noise_db" in capsys.readouterr().err


def test_the_version_is_the_projects(capsys):
    project = (Path(__file__).parents[2] / "pyproject.toml").read_text()
    assert f'\nversion = "{fading.__version__}"\n' in project
    assert cli.main(["--version"]) == 0
    assert capsys.readouterr().out == f"gr_fading {fading.__version__}\n"
