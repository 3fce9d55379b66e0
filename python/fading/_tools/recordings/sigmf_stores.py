# SPDX-License-Identifier: GPL-3.0-or-later
"""Where SigMF files are kept: a folder or an archive. An archive is read in place, not unpacked."""

import contextlib
import gzip
import io
import lzma
import posixpath
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._base.checks import ParameterError
from .files import Files
from .recording import MAX_METADATA_BYTES, metadata_too_large
from .streams import Stream

META, DATA, COLLECTION = ".sigmf-meta", ".sigmf-data", ".sigmf-collection"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
ENDINGS = (META, DATA, COLLECTION, *ARCHIVES)

_MAX_MEMBERS = 100_000
_DAMAGE = (
    *(tarfile.TarError, zipfile.BadZipFile, gzip.BadGzipFile, lzma.LZMAError, zlib.error),
    *(EOFError, NotImplementedError, RuntimeError, UnicodeError),  # also locked or unknown zips
)


def split(path: Path) -> tuple[str, str]:
    """A file's name without its SigMF ending, and that ending in lower case, if it has one."""
    ending = next((each for each in ENDINGS if path.name.lower().endswith(each)), "")
    return path.name[: len(path.name) - len(ending)], ending


class Store:
    """A folder. Names are relative to it."""

    def __init__(self, path: Path, files: Files) -> None:
        self._path, self._files = path, files
        self._allowance = MAX_METADATA_BYTES

    def label(self, name: str) -> str:
        return str(self._path / name)

    def has(self, name: str) -> bool:
        return (self._path / name).is_file()

    def locate(self, name: str) -> str:
        """The metadata of the recording that a collection calls `name`."""
        unpacked = f"{name}/{name}{META}"
        return unpacked if self.has(unpacked) and not self.has(name + META) else name + META

    def open(self, name: str) -> Stream:
        return self._files.open(self._path / name)

    def metadata(self, name: str) -> bytes:
        """A whole small file. The size limit is for all of them together."""
        stream = self.open(name)
        if stream.size is None:
            raise ValueError(f"{self.label(name)} must be an ordinary file")
        self._allowance -= stream.size
        if self._allowance < 0:
            raise metadata_too_large(self.label(name))
        return stream.read(stream.size)


class Archive(Store):
    """A tar, plain or compressed, or a zip."""

    def __init__(self, path: Path, files: Files) -> None:
        super().__init__(path, files)
        self._members: dict[str, Any] = {}
        with _readable(path):
            for count, (name, member) in enumerate(_listing(self._unpacker())):
                if count == _MAX_MEMBERS:
                    raise ValueError(f"{path} holds more than {_MAX_MEMBERS} files")
                # macOS packs a "._" twin of each file, which holds its attributes.
                if member and not posixpath.basename(name).startswith("._"):
                    self._members[posixpath.normpath(name)] = member

    def names(self, ending: str) -> list[str]:
        return [name for name in self._members if name.endswith(ending)]

    def label(self, name: str) -> str:
        return f"{name} in {self._path}"

    def has(self, name: str) -> bool:
        return name in self._members

    def locate(self, name: str) -> str:
        found = [each for each in self.names(META) if f"/{each}".endswith(f"/{name}{META}")]
        if len(found) != 1:
            held = ", ".join(each.removesuffix(META) for each in self.names(META)[:20])
            wording = f"{self._path} has {len(found)} recordings named "
            raise ParameterError("recording", wording, got=f"{name!r}: {held}")
        return found[0]

    def open(self, name: str) -> Stream:
        member = self._members[name]
        with _readable(self._path):
            # Each file gets its own unpacker: a shared one would start again at every jump back.
            archive = self._unpacker()
            if isinstance(archive, zipfile.ZipFile):
                file, size = archive.open(member), member.file_size
            else:
                file, size = archive.extractfile(member), member.size
        return Stream(self.label(name), _Member(self._path, file), size)

    def _unpacker(self) -> Any:
        stream = self._files.open(self._path)
        if stream.size is None:
            raise ValueError(f"{self._path} must be an ordinary file, not a pipe")
        head = stream.peek(4)
        file: Any = self._files.enter_context(io.BufferedReader(stream.file))
        if head.startswith(b"PK\x03\x04"):
            return self._files.enter_context(zipfile.ZipFile(file))
        if head.startswith((b"\x1f\x8b", b"\xfd7zX")):
            decompress: Any = gzip.open if head.startswith(b"\x1f") else lzma.open
            file = self._files.enter_context(decompress(file))
        return tarfile.TarFile(fileobj=file)


def _listing(archive: Any) -> Iterator[tuple[str, Any]]:
    """Each entry's name, with its header if it is an ordinary file."""
    if isinstance(archive, zipfile.ZipFile):
        yield from ((each.filename, not each.is_dir() and each) for each in archive.infolist())
        return
    yield from ((each.name, each.isfile() and each) for each in archive)
    # A compressor's checksum comes after the tar's own end.
    while archive.fileobj.read(2**20):
        pass


class _Member:
    """A file in an archive, whose damage may show only as it is read."""

    def __init__(self, path: Path, file: Any) -> None:
        self._path, self._file = path, file

    def read(self, count: int) -> bytes:
        with _readable(self._path):
            return bytes(self._file.read(count))

    def readinto(self, buffer: memoryview) -> int:
        with _readable(self._path):
            return int(self._file.readinto(buffer))


@contextlib.contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise ValueError(f"{path} is damaged, or is not a SigMF archive: {error}") from None
