"""Temporary files. Each lasts as long as the object that holds it, and none outlasts the process."""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import itertools
import multiprocessing.util
import os
import re
import shutil
import tempfile
import threading
import weakref
import zlib
from dataclasses import dataclass, replace
from pathlib import Path, PosixPath
from typing import IO, Any

from ._errors import InputError

# Its lock tells that the folder is in use. Java deletes only a folder that has it.
MARK = "isophase-session"
SPARE = "spare"
# A lock may not hold between the machines that share a folder.
PREFIX = f"isophase-python-{zlib.crc32(os.uname().nodename.encode()):08x}-"


class Session:
    """The one temporary folder of a process."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._folder: Path | None = None
        self._mark: IO[bytes] | None = None
        self._numbers = itertools.count()

    def folder(self) -> Path:
        with self._lock:
            # The system may clear its temporary folder under a notebook that stays open for weeks.
            if self._folder is None or not (self._folder / MARK).exists():
                self._folder = self._begin()
            return self._folder

    def new_path(self) -> Path:
        return self.folder() / str(next(self._numbers))

    @staticmethod
    def make(path: Path) -> None:
        """Makes a folder, of the spare one if there is one."""
        try:
            os.rename(path.with_name(SPARE), path)
        except OSError:
            path.mkdir(exist_ok=True)

    @staticmethod
    def remove(path: Path) -> None:
        """Removing a folder waits for the disk, so one that held only files is emptied and kept."""
        try:
            for name in os.listdir(path):
                os.unlink(path / name)
            os.rename(path, path.with_name(SPARE))
        except OSError:
            shutil.rmtree(path, ignore_errors=True)

    def after_fork(self) -> None:
        self._lock, self._folder = threading.Lock(), None
        if self._mark:
            self._mark.close()

    def _begin(self) -> Path:
        sweep()
        folder = Path(tempfile.mkdtemp(prefix=PREFIX)).absolute()
        # Unlike atexit, this also runs when a worker of multiprocessing ends.
        multiprocessing.util.Finalize(None, shutil.rmtree, (folder, True), exitpriority=-20)
        if self._mark:
            self._mark.close()
        self._mark = (folder / "unlocked").open("wb")
        with contextlib.suppress(OSError):
            fcntl.flock(self._mark, fcntl.LOCK_EX)
        (folder / "unlocked").rename(folder / MARK)
        return folder


SESSION = Session()
os.register_at_fork(after_in_child=SESSION.after_fork)


def sweep() -> None:
    """Removes the folders of sessions whose Python and Java were killed together."""
    for folder in Path(tempfile.gettempdir()).glob(PREFIX + "*"):
        with contextlib.suppress(OSError):
            if folder.lstat().st_uid == os.getuid():
                with (folder / MARK).open("r+b") as mark:
                    fcntl.flock(mark, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    shutil.rmtree(folder)


def without_folders(text: str) -> str:
    """An array's file is named as its argument is, so a message need only lose the folder."""
    return re.sub(re.escape(os.path.join(tempfile.gettempdir(), PREFIX)) + r"\w+/\d+/", "", text)


class Scratch:
    """A folder, not yet made, that goes with this object. A pickle carries its files.

    Files that it begins with are written when its path is first used.
    """

    def __init__(self, files: dict[str, bytes] | None = None) -> None:
        self._unwritten = files or {}
        self._path: Path | None = None

    @property
    def path(self) -> Path:
        if self._path is None:
            path = SESSION.new_path()
            weakref.finalize(self, self._remove, path, os.getpid()).atexit = False
            for name, content in self._unwritten.items():
                (path / name).parent.mkdir(parents=True, exist_ok=True)
                (path / name).write_bytes(content)
            self._path, self._unwritten = path, {}
        return self._path

    def __reduce__(self) -> tuple[Any, ...]:
        if self._path is None:
            return Scratch, (self._unwritten,)
        files = (file for file in self.path.rglob("*") if file.is_file())
        return Scratch, ({str(file.relative_to(self.path)): file.read_bytes() for file in files},)

    @staticmethod
    def _remove(path: Path, owner: int) -> None:
        if owner == os.getpid():
            SESSION.remove(path)


def fingerprint(folder: str) -> str:
    """Changes when another run replaces a result. A batch has only its page."""
    for name in ("result.json", "report.html"):
        with contextlib.suppress(OSError):
            return hashlib.sha256(Path(folder, name).read_bytes()).hexdigest()
    return ""


@dataclass(frozen=True)
class File:
    """A file or folder: the user's, by its absolute name, or one within a scratch folder.

    result: for a part of a result in a folder of the user's, that folder and its fingerprint
    """

    name: str
    scratch: Scratch | None = None
    result: tuple[str, str] | None = None

    @staticmethod
    def new(name: str, scratch: Scratch | None = None) -> File:
        """A place to write a temporary file to. Files that last equally long share a folder."""
        scratch = scratch or Scratch()
        SESSION.make(scratch.path)
        return File(name, scratch)

    @property
    def path(self) -> Path:
        if self.result and fingerprint(self.result[0]) != self.result[1]:
            raise InputError(f"{self.result[0]}: it no longer holds this result; give each run a folder of its own")
        return self.scratch.path / self.name if self.scratch else Path(self.name)

    def __str__(self) -> str:
        return str(self.path)

    def __truediv__(self, name: str | Path) -> File:
        return replace(self, name=os.path.join(self.name, name))

    def beside(self, path: str) -> File:
        """A path that a job has reported, which may lie in the same scratch folder."""
        if self.scratch and Path(path).is_relative_to(self.scratch.path):
            return File(str(Path(path).relative_to(self.scratch.path)), self.scratch)
        return File(path, result=self.result)

    def as_result(self) -> File:
        """This folder, for as long as it holds the result that it does now."""
        return self if self.scratch else replace(self, result=(self.name, fingerprint(self.name)))

    def for_user(self) -> Path:
        """A path that keeps its file in being."""
        if not self.scratch:
            return self.path
        path = TemporaryPath(self.path)
        path.file = self
        return path


class TemporaryPath(PosixPath):
    """The path of a file that goes with it."""

    file: File | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return (File.for_user, (self.file,)) if self.file else (Path, (str(self),))
