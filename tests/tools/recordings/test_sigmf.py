# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF recordings, written and checked by the reference library."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from tools.recordings.support import (
    FADING,
    RATE,
    WIRE,
    apply,
    channel,
    error_db,
    expected,
    metadata,
    noise,
    read_sigmf,
    refused,
    write_loose_sigmf,
    write_sigmf,
)

X = noise(400)
BOTH = "in.sigmf-meta out.sigmf-meta"
WIDE = [
    f"{kind}_{order}"
    for kind in ("f32", "f64", "i32", "i16", "u32", "u16")
    for order in ("le", "be")
]


def original(fields):
    return {each["field"]: each["value"] for each in fields["gr_fading:original"]}


@pytest.mark.parametrize("kind", [*WIDE, "i8", "u8"])
@pytest.mark.parametrize("domain", "cr")
def test_every_datatype_is_read_and_written_as_the_library_does(domain, kind):
    bits = int(kind[1:].partition("_")[0])
    scale = 1 if kind[0] == "f" else 2 ** (bits - 1)
    dtype = f"{'>' if kind.endswith('be') else '<'}{kind[0]}{bits // 8}"
    stored = ((X.view("f4").astype("f8") + (kind[0] == "u")) * scale).astype(dtype)
    x = write_sigmf("in", stored, {"core:datatype": domain + kind}).read_samples()
    apply(f"{BOTH} {WIRE} --out-type {domain}{kind}")
    assert metadata("out")["global"]["core:datatype"] == domain + kind
    assert error_db(read_sigmf("out"), x) < -100
    apply(f"{BOTH} {WIRE}")
    assert metadata("out")["global"]["core:datatype"] == "cf32_le"
    y = np.fromfile("out.sigmf-data", "<c8")
    assert error_db(y if domain == "c" else y.real, x) < -100


def test_all_metadata_is_kept_and_the_channel_is_recorded():
    lab = {"name": "lab", "version": "2.1.0", "optional": True}
    fields = {
        "core:author": "Zoë 山",
        "core:offset": 50,
        "core:extensions": [lab],
        "lab:gain": [1, {"a": None}],
    }
    captures = [
        (50, {"core:frequency": 2.4e9, "core:datetime": "2024-01-02T03:04:05.6Z"}),
        (200, {}),
    ]
    notes = [(60, 30, {"core:label": "burst", "lab:snr": 3.5}), (90, None, {})]
    write_sigmf("in", X, fields, captures, notes)
    assert "warning" not in apply(f"{BOTH} {FADING}")
    assert error_db(read_sigmf("out"), expected(X)) < -80
    before, after = metadata("in"), metadata("out")
    # Stored for ever: a change to this record needs a new version.
    (record,) = after["global"].pop("gr_fading:history")
    assert record.pop("scenario")["version"] == 1
    assert record == {
        "version": 1,
        "seed": 7,
        "latency_samples": channel().latency(),
        "clipped_samples": 0,
        "input": {
            "datatype": "cf32_le",
            "num_channels": 1,
            "sha512": before["global"].pop("core:sha512"),
        },
    }
    assert after["global"]["core:extensions"].pop() == {
        "name": "gr_fading",
        "version": "1.0.0",
        "optional": True,
    }
    del after["global"]["core:sha512"]
    assert after == before


def test_the_record_fades_the_input_again_and_a_second_pass_adds_to_it():
    X.tofile("in.cf32")
    apply(f"in.cf32 first.sigmf-meta --samp-rate 1M {FADING} --k-db 3 --noise-db -30")
    (record,) = metadata("first")["global"]["gr_fading:history"]
    Path("again.yaml").write_text(json.dumps(record["scenario"]))
    apply("in.cf32 again.cf32 --scenario again.yaml")
    assert error_db(np.fromfile("again.cf32", "c8"), read_sigmf("first")) < -100
    apply(f"first second {WIRE}")
    assert error_db(read_sigmf("second"), read_sigmf("first")) < -100
    fields = metadata("second")["global"]
    assert [each["seed"] for each in fields["gr_fading:history"]] == [7, 0]
    assert (fields["core:sample_rate"], len(fields["core:extensions"])) == (RATE, 1)


def test_a_record_of_version_1_still_names_its_channel_and_is_kept():
    Path("in.sigmf-meta").write_bytes(
        (Path(__file__).with_name("stored") / "version-1.sigmf-meta").read_bytes()
    )
    X.tofile("in.sigmf-data")
    (record,) = metadata("in")["global"]["gr_fading:history"]
    again = fading.scenarios.Scenario(record["scenario"]).channel()
    assert error_db(again(X), channel()(X)) < -100
    assert "warning" not in apply(f"{BOTH} {WIRE}")
    assert metadata("out")["global"]["gr_fading:history"][0] == record


def test_channels_are_interleaved_and_their_count_is_updated():
    x = noise(2, 400)
    write_sigmf("in", x.T, {"core:num_channels": 2})
    apply(f"in.sigmf-data out.sigmf-data {FADING} --rx 3")
    assert error_db(read_sigmf("out"), expected(x, channel(tx=2, rx=3))) < -80


def test_a_speed_takes_its_carrier_from_the_recording_if_it_has_just_one():
    write_sigmf("in", X, captures=[(0, {"core:frequency": 2e9})])
    apply(f"{BOTH} --speed-kmh 300")
    through = fading.Channel(RATE, "flat", fading.doppler.from_speed(300, 2e9))
    assert error_db(read_sigmf("out"), expected(X, through)) < -80
    write_sigmf("in", X, captures=[(0, {"core:frequency": 2e9}), (9, {"core:frequency": 1e9})])
    assert "--carrier-hz" in refused(f"{BOTH} --speed-kmh 300")


@pytest.mark.parametrize("offset", [0, 5000])
def test_headers_accumulate_and_leave_with_the_trailer(offset):
    x = noise(2, 400)
    first, second, third = (part.tobytes() for part in np.split(x.T, [100, 250]))
    captures = [
        {"core:sample_start": offset + start, "core:header_bytes": size}
        for start, size in [(0, 3), (40, 0), (100, 16), (250, 5), (9000, 64)]
    ]
    fields = {
        "core:dataset": "x.dat",
        "core:trailing_bytes": 7,
        "core:num_channels": 2,
        "core:offset": offset,
    }
    data = b"abc" + first + b"h" * 16 + second + b"third" + third + b"trailer"
    write_loose_sigmf(data, fields, "x.dat", captures=captures)
    assert "warning" not in apply(f"{BOTH} {FADING}")
    assert error_db(read_sigmf("out"), expected(x, channel(tx=2, rx=2))) < -80
    after = metadata("out")
    assert not {"core:dataset", "core:trailing_bytes"} & after["global"].keys()
    assert after["captures"] == [
        {"core:sample_start": each["core:sample_start"]} for each in captures
    ]
    assert "overwrite the input x.dat" in refused(f"in.sigmf-meta x.dat {FADING}")


def test_sdrangels_24_bits_are_full_scale_and_are_not_scaled_twice():
    fields = {"core:datatype": "ci32_le", "core:version": "0.0.2", "sdrangel:rx_bits": 24}
    write_loose_sigmf(np.rint(X.view("f4") * 2**23).astype("<i4").tobytes(), fields)
    apply(f"{BOTH} {WIRE} --out-type ci32_le")
    apply(f"out again {WIRE}")
    assert error_db(read_sigmf("out"), X) < -100
    assert error_db(read_sigmf("again"), X) < -100
    assert original(metadata("out")["global"]) == {"sdrangel:rx_bits": 24, "core:version": "0.0.2"}


def test_broken_rules_are_mended_and_nothing_is_lost():
    captures = [
        {"core:datetime": 1700000000, "core:frequency": "915e6"},
        {"core:sample_start": 10**6},
        {"core:sample_start": 100.0, "core:datetime": "20240102T030405.5Z"},
    ]
    notes = [
        {"core:sample_start": 9, "core:freq_lower_edge": 1, "odd:x": 2},
        {"core:sample_start": 3},
    ]
    fields = {"core:extensions": {"antenna": "optional"}, "core:author": None}
    write_loose_sigmf(X.tobytes(), fields, captures=captures, annotations=notes)
    assert "breaks SigMF's rules" in apply(f"{BOTH} {FADING}")
    assert error_db(read_sigmf("out"), expected(X)) < -80
    after = metadata("out")
    assert [each["core:sample_start"] for each in after["captures"]] == [0, 100, 10**6]
    assert after["captures"][0]["core:frequency"] == 915e6
    assert original(after["captures"][0]) == captures[0]
    assert after["captures"][1]["core:datetime"] == "2024-01-02T03:04:05.5Z"
    assert original(after["annotations"][1]) == {"core:freq_lower_edge": 1}
    assert original(after["global"]) == fields
    assert {each["name"] for each in after["global"]["core:extensions"]} == {
        "antenna",
        "odd",
        "gr_fading",
    }


def test_a_place_is_kept_if_it_is_a_point_and_a_stray_section_is_set_aside():
    point = {"type": "Point", "coordinates": [-107.6, 34, 2120.0], "fix": "3D"}
    wrong = ["34 N", point | {"coordinates": [1]}, point | {"bbox": [1]}, point | {"type": "Line"}]
    captures = [{"core:sample_start": 0, "core:geolocation": each} for each in wrong]
    write_loose_sigmf(X.tobytes(), {"core:geolocation": point}, captures=captures, notes=["a"])
    assert "rules for notes, core:geolocation" in apply(f"{BOTH} {WIRE}")
    read_sigmf("out")
    after = metadata("out")
    assert after["global"]["core:geolocation"] == point
    assert original(after["global"]) == {"/notes": ["a"]}
    assert [original(each)["core:geolocation"] for each in after["captures"]] == wrong


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_comes_out_as_utf_8(encoding):
    write_loose_sigmf(X.tobytes(), {"core:author": "Zoë – 5 µs"})  # noqa: RUF001
    document = metadata("in")
    text = json.dumps(document, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    Path("in.sigmf-meta").write_bytes(text.encode(encoding))
    apply(f"{BOTH} {WIRE}")
    assert metadata("out")["global"]["core:author"] == document["global"]["core:author"]


def test_a_wrong_hash_and_lost_samples_are_reported():
    captures = [(0, {"core:global_index": 70}), (100, {"core:global_index": 170})]
    write_sigmf("in", X, captures=captures)
    assert "warning" not in apply(f"{BOTH} {WIRE}")
    write_sigmf("in", X, captures=[*captures, (200, {"core:global_index": 999})])
    (2 * X).tofile("in.sigmf-data")
    said = apply(f"{BOTH} {WIRE}")
    assert "core:sha512" in said and "lost samples" in said


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("2024-01-02T03:04:05.123456789Z", "2024-01-02T03:04:05.123456789Z"),
        ("2016-12-31T23:59:60Z", "2016-12-31T23:59:60Z"),
        ("2024-01-02T03:04:05+02:00", "2024-01-02T01:04:05Z"),
        ("2023-12-31 23:04:05.5-0130", "2024-01-01T00:34:05.5Z"),
        ("2024-01-02 03:04:05", None),
        ("2024-13-45T99:99:99Z", None),
        ("2023-02-29T00:00:00Z", None),
        ("2024-01-02", None),
    ],
)
def test_a_time_is_kept_put_into_utc_or_set_aside(given, written):
    write_loose_sigmf(X.tobytes(), captures=[{"core:sample_start": 0, "core:datetime": given}])
    assert ("core:datetime" in apply(f"{BOTH} {WIRE}")) == (given != written)
    (capture,) = metadata("out")["captures"]
    assert capture.get("core:datetime") == written
    assert given == written or original(capture) == {"core:datetime": given}


@pytest.mark.parametrize(
    ("label", "dtype", "truth"),
    [("cf32_le", "<c16", "cf64"), ("cf64_le", "<c8", "cf32"), ("ci16_le", "<c8", "cf32"),
     ("cf32_le", ">c8", "cf32_be")],
)  # fmt: skip
def test_a_wrong_datatype_is_refused_until_the_flag_overrides_it(label, dtype, truth):
    write_loose_sigmf(X.astype(dtype).tobytes(), {"core:datatype": label})
    assert "--in-type" in refused(f"{BOTH} {FADING}")
    assert f"says {label}" in apply(f"{BOTH} {FADING} --in-type {truth}")
    assert error_db(read_sigmf("out"), expected(X)) < -80


def test_a_rate_that_is_overridden_is_replaced_and_kept():
    write_sigmf("in", X, {"core:sample_rate": 5e6})
    assert "1000000 is used, but in.sigmf-meta says 5000000" in apply(
        f"{BOTH} {FADING} --samp-rate 1M"
    )
    assert error_db(read_sigmf("out"), expected(X)) < -80
    fields = metadata("out")["global"]
    assert (fields["core:sample_rate"], original(fields)) == (RATE, {"core:sample_rate": 5e6})


@pytest.mark.parametrize("offset", [0, 700])
@pytest.mark.parametrize("lost", [1, 9, 5000])
def test_following_time_gives_the_samples_of_the_unbroken_run(lost, offset):
    x, starts = noise(140_000 + 3 * lost), [0, 300, 303, 2**17]
    kept = np.ones(len(x), bool)
    for index, start in enumerate(starts[1:]):
        kept[start + index * lost :][:lost] = False
    captures = [
        {"core:sample_start": offset + start, "core:global_index": 10**9 + start + index * lost}
        for index, start in enumerate(starts)
    ]
    write_loose_sigmf(x[kept].tobytes(), {"core:offset": offset}, captures=captures)
    said = apply(f"{BOTH} {FADING} --noise-db -40 --follow-time")
    assert f"skipped {3 * lost:,} lost samples" in said and "warning" not in said
    wanted = expected(x * kept, channel(noise_db=-40))[kept]
    assert error_db(np.fromfile("out.sigmf-data", "c8"), wanted) < -80
    assert metadata("out")["global"]["gr_fading:history"][0]["follow_time"] is True


def test_a_missing_rate_is_asked_for_and_then_written():
    write_loose_sigmf(X.tobytes())
    Path("in.sigmf-meta").write_text(
        '{"global": {"core:datatype": "cf32_le", "core:version": "1.0.0"}}'
    )
    assert "no valid core:sample_rate: give --samp-rate" in refused(f"{BOTH} {FADING}")
    apply(f"{BOTH} {FADING} --samp-rate 1M")
    assert error_db(read_sigmf("out"), expected(X)) < -80
    assert metadata("out")["global"]["core:sample_rate"] == RATE


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"core:datatype": "cf16_le"}, "core:datatype must be"),
        ({"core:num_channels": 65}, "core:num_channels must be"),
        ({"core:num_channels": "two"}, "core:num_channels must be"),
        ({"core:trailing_bytes": 10**6}, "too few"),
        ({"core:dataset": "../in.sigmf-data"}, "no folder"),
        ({"core:dataset": "gone.dat"}, "gone.dat, which is missing"),
        ({"core:dataset": "gone.dat", "core:metadata_only": True}, "without samples"),
        ({"core:extensions": [{"name": "packed", "version": "1", "optional": False}]}, "'packed'"),
    ],
)
def test_what_cannot_be_read_is_named(fields, cause):
    write_loose_sigmf(X.tobytes(), fields)
    assert cause in refused(f"{BOTH} {WIRE}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"global": {\n"a": 1,\n}}', "comma"),
        ("// a note\n{}", "line 1: not JSON: Expecting value at '// a note'"),
        ("", "the file is empty"),
        ("version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("[]", "a JSON object"),
        ("{}", 'no "global"'),
        ('{"global": {"a": 1, "a": 2}}', "given twice"),
        ('{"a":' * 200 + "1" + "}" * 200, "nested"),
        ("[" * 10**5, "nested"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_json_is_named(text, cause):
    Path("in.sigmf-meta").write_text(text)
    assert cause in refused(f"{BOTH} {WIRE}")


def test_oversized_metadata_and_a_git_lfs_pointer_are_refused():
    write_loose_sigmf(b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1234567\n")
    assert "git lfs pull" in refused(f"{BOTH} {WIRE}")
    with open("in.sigmf-meta", "ab") as file:
        file.truncate(64 * 2**20 + 1)
    assert "limit of 64 MiB" in apply(f"{BOTH} {WIRE}", 1)
