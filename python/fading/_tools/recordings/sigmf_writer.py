# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a SigMF recording, a collection with a recording for each channel, or an archive."""

import gzip
import hashlib
import lzma
import os
import shutil
import tarfile
import tempfile
import time
import zipfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

from ..._base.checks import ParameterError
from . import sigmf_output
from .files import Files
from .raw import RawSink
from .recording import Json, Recording, Shape
from .sample_types import Block, Encoder
from .sigmf_stores import ARCHIVES, COLLECTION, DATA, META, split


class SigmfSink:
    """`record` says what is done to the samples. An archive holds a collection if one came in."""

    def __init__(
        self, path: Path, files: Files, shape: Shape, source: Recording, record: Json
    ) -> None:
        if shape.type.bits == 24:
            raise ParameterError("out_type", f"SigMF cannot hold {shape.type}; use 16 or 32 bits")
        self.encoder = Encoder(shape.type)
        self._shape, self._source, self._record = shape, source, record
        self._base, self._ending = split(path)
        self._archive = files.create(path) if self._ending in ARCHIVES else None
        self._is_collection = self._ending == COLLECTION or bool(
            self._archive and source.collection
        )
        numbered = [f"{self._base}-{output}" for output in range(shape.channels)]
        self._names = numbered if self._is_collection else [self._base]

        wanted = [name + ending for name in self._names for ending in (META, DATA)]
        wanted = [self._base + COLLECTION] * self._is_collection + wanted
        # A tar needs each size first and each file in one piece, so its members are spooled.
        self._files = {
            name: _spool(files, path.parent) if self._archive else files.create(path.parent / name)
            for name in wanted
        }
        self._sinks = [RawSink(self._files[name + DATA], self.encoder) for name in self._names]
        # Hashing is slower than fading, so it is only done for those who use it.
        is_hashed = any("core:sha512" in each["global"] for each in source.documents)
        self._digests = [hashlib.sha512() for _ in self._sinks if is_hashed]

    def write(self, block: Block) -> None:
        for index, sink in enumerate(self._sinks):
            data = self.encoder(block[index : index + 1] if self._is_collection else block).data
            sink.put(data)
            if self._digests:
                self._digests[index].update(data)

    def finish(self) -> None:
        streams = []
        for index, name in enumerate(self._names):
            text = sigmf_output.encoded(self._document(index))
            self._put(name + META, text)
            streams.append({"name": name, "hash": hashlib.sha512(text).hexdigest()})
        if self._is_collection:
            document = sigmf_output.collection(self._source, streams)
            self._put(self._base + COLLECTION, sigmf_output.encoded(document))
        if self._archive:
            _pack(self._archive, self._ending, self._members())

    def _document(self, index: int) -> Json:
        record = {**self._record, "clipped_samples": self.encoder.clipped}
        if self._is_collection:
            document = sigmf_output.of_output(self._source, self._shape, record, index)
            document["global"]["core:collection"] = self._base
        else:
            document = sigmf_output.interleaved(self._source, self._shape, record)
        if self._digests:
            document["global"]["core:sha512"] = self._digests[index].hexdigest()
        return document

    def _put(self, name: str, text: bytes) -> None:
        RawSink(self._files[name], self.encoder).put(text)

    def _members(self) -> dict[str, BinaryIO]:
        """Each recording has a folder of its own, and a collection is at the top."""
        return {
            name if name.endswith(COLLECTION) else f"{split(Path(name))[0]}/{name}": file
            for name, file in self._files.items()
        }


def _spool(stack: ExitStack, folder: Path) -> BinaryIO:
    return stack.enter_context(tempfile.TemporaryFile(dir=folder))


def _pack(output: BinaryIO, ending: str, members: dict[str, BinaryIO]) -> None:
    with ExitStack() as stack:
        file: Any = output
        if ending.endswith(".zip"):
            packer = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
            stack.enter_context(packer)
            for name, member in members.items():
                member.seek(0)
                with packer.open(name, "w", force_zip64=True) as packed:
                    shutil.copyfileobj(member, packed)
            return
        # Faded samples hardly compress, so more effort would only be slower.
        if ending.endswith(".gz"):
            file = stack.enter_context(gzip.GzipFile("", "wb", 1, file))
        elif ending.endswith(".xz"):
            file = stack.enter_context(lzma.open(file, "wb", preset=0))
        tar = stack.enter_context(tarfile.TarFile(None, "w", file, tarfile.PAX_FORMAT))
        for name, member in members.items():
            header = tarfile.TarInfo(name)
            header.size, header.mtime = member.seek(0, os.SEEK_END), int(time.time())
            member.seek(0)
            tar.addfile(header, member)
