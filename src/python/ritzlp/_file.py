"""A large model's file, kept until it is known who is to read it."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator

from . import _core

LEAST_BYTES = 16 << 20  # of text; the ranks do not share the reading of less


def remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # a forked child must leave it to the parent
        shutil.rmtree(folder, ignore_errors=True)


class ModelFile:
    """A private copy, so that the caller may change or remove the file, and rank 0 need not see it.
    It lasts as long as this object."""

    def __init__(self, path: bytes, relax: bool) -> None:
        folder = tempfile.mkdtemp(prefix="ritzlp-")
        weakref.finalize(self, remove, folder, os.getpid())
        self.original, self.relax = path, relax
        self.path = os.path.join(os.fsencode(folder), os.path.basename(path))
        shutil.copyfile(path, self.path)

    def in_callers_words(self, message: str) -> str:
        copy, original = (path.decode(errors="replace") for path in (self.path, self.original))
        return message.replace(copy, original)

    @contextlib.contextmanager
    def naming_the_original(self) -> Iterator[None]:
        try:
            yield
        except _core.InputError as error:
            raise _core.InputError(self.in_callers_words(str(error))) from None


def keep_if_large(path: bytes, relax: bool) -> ModelFile | None:
    """None for a small file, for a pipe, and if there is no room for a copy."""
    if path == b"-" or not os.path.isfile(path) or not _core.has_text_of(path, LEAST_BYTES):
        return None
    try:
        return ModelFile(path, relax)
    except OSError:
        return None
