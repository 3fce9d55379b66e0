# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF collections and archives."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest
import sigmf
from tools.recordings.support import (
    FADING,
    WIRE,
    apply,
    channel,
    error_db,
    expected,
    metadata,
    noise,
    read_sigmf,
    refused,
    write_sigmf,
)

X = noise(2, 3000)
ARCHIVES = [".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"]


def write_collection():
    for name, row in zip("ab", X, strict=True):
        write_sigmf(name, row, {"core:hw": name, "core:collection": "in"})
    collection = sigmf.SigMFCollection(["a.sigmf-meta", "b.sigmf-meta"])
    collection.set_collection_field("core:description", "two antennas")
    collection.tofile("in")


def read_collection(path):
    """The library checks the collection's hashes."""
    names = sigmf.fromfile(path).get_stream_names()
    return np.array([read_sigmf(str(Path(path).with_name(name))) for name in names])


def pack(*patterns):
    with tarfile.open("in.sigmf", "w") as archive:
        for path in (path for pattern in patterns for path in Path().glob(pattern)):
            archive.add(path, path if "collection" in path.name else f"./deep/er/{path}")
            archive.add(path, f"._{path}")


@pytest.mark.parametrize("ending", ARCHIVES)
def test_archives_are_read_and_written(ending):
    write_sigmf("x", X[0], {"core:hw": "rig"}).tofile(f"in{ending}")
    assert "warning" not in apply(f"in{ending} out{ending} {FADING}")
    assert error_db(read_sigmf(f"out{ending}"), expected(X[0])) < -80
    assert sigmf.fromfile(f"out{ending}").get_global_field("core:hw") == "rig"
    assert [path.name for path in Path().iterdir() if "out" in path.name] == [f"out{ending}"]


@pytest.mark.parametrize("ending", ARCHIVES)
def test_a_damaged_archive_is_refused(ending):
    write_sigmf("x", X[0]).tofile(f"in{ending}")
    path = Path(f"in{ending}")
    content = path.read_bytes()
    path.write_bytes(content[:9000])
    assert "damaged" in refused(f"in{ending} out.cf32 {WIRE}")
    if ending != ".sigmf":
        path.write_bytes(content[:9000] + bytes(8) + content[9008:])
        assert "damaged" in refused(f"in{ending} out.cf32 {WIRE}")


def test_one_of_several_recordings_must_be_chosen():
    write_collection()
    pack("[ab].*")
    assert "--recording" in refused(f"in.sigmf out.cf32 {WIRE}")
    assert "deep/er/a" in refused(f"in.sigmf out.cf32 {WIRE} --recording c")
    apply(f"in.sigmf out {FADING} --recording b")
    assert error_db(read_sigmf("out"), expected(X[1])) < -80
    assert "core:collection" not in metadata("out")["global"]


def test_a_collections_streams_are_antennas_and_keep_their_own_metadata():
    write_collection()
    assert "warning" not in apply(f"in.sigmf-collection out.sigmf-collection {FADING} --rx 3")
    assert error_db(read_collection("out.sigmf-collection"), expected(X, channel(tx=2, rx=3))) < -80
    streams = [metadata(f"out-{index}")["global"] for index in range(3)]
    assert [each["core:hw"] for each in streams] == ["a", "b", "a"]
    assert {each["core:collection"] for each in streams} == {"out"}
    fields = json.loads(Path("out.sigmf-collection").read_text())["collection"]
    assert fields["core:description"] == "two antennas"


def test_one_recording_made_of_a_collection_keeps_the_metadata_of_all_of_it():
    write_collection()
    document = json.loads(Path("in.sigmf-collection").read_text())
    streams = document["collection"]["core:streams"]
    streams[:] = [[streams[0]["name"], streams[0]["hash"]], [streams[1]["name"], "0" * 128]]
    Path("in.sigmf-collection").write_text(json.dumps(document))
    said = apply(f"in.sigmf-collection out.sigmf-meta {FADING}")
    assert said.count("warning") == 1 and "b.sigmf-meta has changed" in said
    assert error_db(read_sigmf("out"), expected(X, channel(tx=2, rx=2))) < -80
    (record,) = metadata("out")["global"]["gr_fading:history"]
    second, collection = map(json.loads, record["other_metadata"])
    assert second["global"]["core:hw"] == "b"
    assert collection["collection"]["core:description"] == "two antennas"


def test_a_collection_in_an_archive_stays_one():
    write_collection()
    pack("[ab].*", "in.sigmf-collection")
    apply(f"in.sigmf out.sigmf {FADING}")
    Path("unpacked").mkdir()
    with tarfile.open("out.sigmf") as archive:
        for member in archive:
            Path("unpacked", Path(member.name).name).write_bytes(archive.extractfile(member).read())
    y = read_collection("unpacked/out.sigmf-collection")
    assert error_db(y, expected(X, channel(tx=2, rx=2))) < -80


@pytest.mark.parametrize(("data", "fields"), [(X[1, :-1], {}), (X[1], {"core:sample_rate": 5})])
def test_streams_that_are_not_one_signal_are_refused(data, fields):
    write_collection()
    write_sigmf("b", data, fields)
    assert "streams must match" in refused(f"in.sigmf-collection out.cf32 {WIRE}")
