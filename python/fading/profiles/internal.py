# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._as_data import read_arguments
from ._catalog import is_file_name
from ._cluster_table import RAY_OFFSETS
from ._clusters import ray_angles_deg
from ._conditions import condition_named, condition_of
from ._profile import (
    MAX_DB,
    MAX_PATHS,
    checked_k_db,
    earliest_path,
    hz_or_model,
    named,
    phase_cycles,
)
from ._shapes import SHAPES, STATIC
from ._traces import as_data as traces_as_data
from ._traces.files.load import is_trace_file
from ._traces.moving import Moving, tracks_of
from ._traces.tracks import Tracks, hermite
