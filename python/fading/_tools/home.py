# SPDX-License-Identifier: GPL-3.0-or-later
"""A stand-in home directory, for containers and service accounts that have none."""

import contextlib
import os
import tempfile
from collections.abc import Iterator


@contextlib.contextmanager
def writable_home() -> Iterator[None]:
    """Points HOME at a temporary directory for a while, unless it names a writable one.

    GNU Radio's FFT blocks throw if they cannot lock a file there, and matplotlib complains.
    """
    home = os.environ.get("HOME")
    if home and os.path.isdir(home) and os.access(home, os.W_OK):
        yield
        return
    with tempfile.TemporaryDirectory(prefix="gr_fading-") as stand_in:
        os.environ["HOME"] = stand_in
        try:
            yield
        finally:
            if home is None:
                del os.environ["HOME"]
            else:
                os.environ["HOME"] = home
