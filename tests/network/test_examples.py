# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples that share a network's receivers between processes."""

import numpy as np
import pytest


def test_parts_over_zeromq_give_the_samples_of_the_whole(python):
    pytest.importorskip("gnuradio.zeromq")
    result = python("examples/network_zeromq.py", "handover", "--samples", 30_000)
    assert result.returncode == 0, result.stderr
    rows = [line.split() for line in result.stdout.splitlines()[1:]]
    assert [row[0] for row in rows] == ["west", "east", "car"]
    assert max(float(row[3]) for row in rows) < -100


@pytest.mark.slow
def test_dask_workers_give_the_table_of_one_process(python, tmp_path):
    pytest.importorskip("distributed")
    command = "examples/network_dask.py", "handover", "--seconds", 0.05
    alone = python(*command)
    shared = python(*command, "--workers", 2, DASK_TEMPORARY_DIRECTORY=str(tmp_path))
    assert (shared.returncode, shared.stdout) == (0, alone.stdout), shared.stderr
    assert np.loadtxt(alone.stdout.splitlines()[1:], usecols=range(1, 6)).shape == (3, 5)
