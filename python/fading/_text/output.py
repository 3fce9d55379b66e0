# SPDX-License-Identifier: GPL-3.0-or-later
"""Output files that appear whole or not at all."""

import contextlib
import os
import stat
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from .inputs import refuse_input


def is_same_file(first: Path, second: Path) -> bool:
    """True if both exist and are one file, under whatever names or links."""
    try:
        return os.path.samefile(os.path.expanduser(first), os.path.expanduser(second))
    except OSError:
        return False


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Opens a scratch file that becomes `path` if the block ends without an error.

    Enter it before any long work, so that a place that cannot be written is refused at once.
    A link's target is replaced, and keeps its mode. A pipe or a device is written as it stands.
    """
    refuse_input(path, path)
    old = None
    with contextlib.suppress(FileNotFoundError):
        old = path.stat()
    is_descriptor = str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if old and (is_descriptor or not stat.S_ISREG(old.st_mode)):
        with open(path, "ab" if is_descriptor else "wb") as file:
            yield file
        return
    target = path.resolve()
    scratch = target.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with scratch.open("xb") as file:
            if old:
                # Only root may give a file away, and some file systems have no modes.
                with contextlib.suppress(OSError):
                    os.fchmod(file.fileno(), old.st_mode & 0o777)
                    os.fchown(file.fileno(), old.st_uid, old.st_gid)
            yield file
        scratch.replace(target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            scratch.unlink()
        if isinstance(error, OSError) and error.filename == str(scratch):
            error.filename = str(path)
        raise
