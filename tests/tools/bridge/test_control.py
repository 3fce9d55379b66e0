# SPDX-License-Identifier: GPL-3.0-or-later
"""The control socket of a running bridge, and `gr_fading control`."""

import contextlib
import io
import json
import socket
from types import SimpleNamespace

import pytest
from gnuradio.fading import cli
from tools.bridge.rig import EVA, Rig, error_db, eva, exchange, noise


@pytest.fixture(scope="module")
def live():
    """One bridge for every test. `still_runs` shows that no refused request has left a trace."""
    with Rig() as rig:
        bridge = rig.bridge(*EVA)
        radios = [rig.radio("base"), rig.radio("ue1")]
        downlink, uplink = eva(), eva(reverse=True)

        def still_runs():
            down, up = noise(0, 500), noise(1, 500)
            at_base, at_ue = exchange(radios, [down, up])
            assert error_db(at_ue[:, -500:], downlink(down)) < -100
            assert error_db(at_base[:, -500:], uplink(up)) < -100

        still_runs()
        yield SimpleNamespace(bridge=bridge, down=downlink, up=uplink, still_runs=still_runs)


@pytest.fixture
def control(live, capsys):
    def run(*words):
        status = cli.main(["control", "--control", str(live.bridge.control_port), *words])
        out, err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()], err

    return run


def test_a_change_lands_on_its_sample_inside_a_message(live, control):
    at = live.down.sample_index() + 123
    status, answers, _ = control("path_loss_db=7.5", "k_db=3", f"at_sample={at}", "ramp_s=10u")
    assert (status, answers) == (0, [{"ok": True, "at_sample": at, "late": False}])
    for channel in (live.down, live.up):
        channel.set_path_loss_db(7.5, at, 10e-6)
        channel.set_k_db(3, at, 10e-6)
    live.still_runs()


def test_a_late_change_is_applied_now_and_to_one_link_if_asked(live, control):
    _, answers, _ = control('{"frequency_offset_hz": -900, "at_sample": 1, "link": "uplink"}')
    assert answers == [{"ok": True, "at_sample": live.up.sample_index(), "late": True}]
    live.bridge.expect("late change of frequency_offset_hz")
    live.up.set_frequency_offset_hz(-900)
    live.still_runs()
    settings = control()[1][0]["settings"]
    assert settings == {"ue1-downlink": live.down.settings(), "ue1-uplink": live.up.settings()}


@pytest.mark.parametrize("word", ["none", "None", "null"])
def test_no_noise_is_spelt_as_in_a_scenario(live, control, word):
    assert control("noise_db=-10")[0] == control(f"noise_db={word}")[0] == 0
    live.still_runs()


def test_lines_from_stdin_stop_at_the_first_refusal(live, control, monkeypatch):
    lines = b'{"noise_db": "none"}\n\n{"doppler_hz": -1}\n{"path_loss_db": 50}\n'
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(lines)))
    status, answers, err = control("-")
    assert (status, [answer["ok"] for answer in answers]) == (1, [True, False])
    assert "doppler_hz must be from 0" in err
    live.still_runs()


@pytest.mark.parametrize(
    ("request_", "complaint"),
    [
        (b"path_loss_db=3", "JSON object"),
        (b'{"path_loss_db": 3', "JSON object"),
        (b"[1]", "JSON object"),
        (b"\xff\xfe\x00", "JSON object"),
        (b"[" * 4000, "JSON object"),
        (b"{}", "at least one parameter"),
        (b'{"at_sample": 99999}', "at least one parameter"),
        (b'{"path_loss": 3}', "unknown key 'path_loss'"),
        (b'{"\\ud800": 3}', "unknown key"),
        (b'{"path_loss_db": 3, "path_loss_db": 4}', "given once"),
        (b'{"path_loss_db": NaN}', "path_loss_db must be a finite"),
        (b'{"path_loss_db": 1' + b"0" * 999 + b"}", "path_loss_db must be a finite"),
        (b'{"path_loss_db": "3"}', "path_loss_db must be a finite"),
        (b'{"path_loss_db": true}', "path_loss_db must be a finite"),
        (b'{"path_loss_db": null}', "path_loss_db must be a finite"),
        (b'{"path_loss_db": 3, "delay_s": 1e-6}', "max_delay_s"),
        (b'{"path_loss_db": 3, "at_sample": -1}', "at_sample must be"),
        (b'{"path_loss_db": 3, "at_sample": 1.5}', "at_sample must be"),
        (b'{"path_loss_db": 3, "ramp_s": 1e300}', "ramp_s must be"),
        (b'{"path_loss_db": 3, "link": "ue2"}', "link must be a name of links"),
        (b'{"path_loss_db": 3, "link": ["ue1"]}', "link must be"),
        (b'{"path_loss_db": 3, "get": "status"}', "a query must be"),
        (b'{"path_loss_db": 3}'.ljust(4097), "at most 4096 bytes"),
        (b'{"path_loss_db": 3}'.rjust(3_000_000), "at most 4096 bytes"),
    ],
    ids=lambda value: repr(value[-30:]),
)
def test_a_bad_request_gets_one_error_and_the_link_goes_on(live, request_, complaint):
    with live.bridge.connection() as (connection, answers):
        connection.sendall(request_ + b"\n" + b'{"get": "status"}'.ljust(4096) + b"\n")
        refused = next(answers)
        assert refused["ok"] is False
        assert complaint in refused["error"]
        assert next(answers)["downlink"]["sample_index"] == live.down.sample_index()
    live.still_runs()


def test_a_command_in_an_http_body_is_not_run(live):
    with live.bridge.connection() as (connection, answers):
        connection.sendall(b'POST / HTTP/1.1\r\n\r\n{"path_loss_db": 60}\n')
        assert ["HTTP" in answer["error"] for answer in answers] == [True]
    live.still_runs()


def test_a_request_may_come_slowly_and_end_with_the_connection(live):
    with live.bridge.connection() as (connection, answers):
        connection.sendall(b'{"get": ')
        live.still_runs()
        connection.sendall(b'"status"}')
        connection.shutdown(socket.SHUT_WR)
        assert [answer["ok"] for answer in answers] == [True]


def test_a_client_that_reads_no_answers_holds_nothing_up(live):
    with live.bridge.connection() as (connection, _):
        connection.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            while True:
                connection.send(b'{"get": "status"}\n' * 1000)
        live.still_runs()
    live.still_runs()


def test_control_says_when_the_port_does_not_answer(capsys):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        port = mute.getsockname()[1]
        assert cli.main(["control", "--control", str(port), "--timeout-s", "20m"]) == 1
    assert f"no answer from a bridge at tcp://127.0.0.1:{port}" in capsys.readouterr().err


@pytest.mark.parametrize("words", [["20"], ["k_db=1", "k_db=2"]])
def test_control_refuses_stray_words(control, words):
    status, answers, err = control(*words)
    assert (status, answers) == (1, [])
    assert "KEY=VALUE" in err
