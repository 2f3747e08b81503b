"""The Java process that does the work, and the pipes to it."""

from __future__ import annotations

import contextlib
import itertools
import json
import multiprocessing.util
import os
import selectors
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ._errors import InputError, IsophaseError
from ._progress import Listener, Progress, showing
from ._scratch import SESSION, without_folders

Message = dict[str, Any]

# The seconds that Java gets to cancel its work, or to end, before it is killed.
PATIENCE = 3.0


def command() -> Path:
    """The wheel's own start script; for the sources, that of a named installation or else of the checkout."""
    package = Path(__file__).resolve().parent
    if (package / "product").is_dir():
        return package / "product/bin/isophase"
    named = os.environ.get("ISOPHASE_INSTALLATION")
    return Path(named, "bin/isophase").absolute() if named else package.parents[2] / "isophase"


class Ended(Exception):
    """The process has closed its pipes."""


class Child:
    """One process. It ends by itself when its input closes, and so also when Python is killed."""

    def __init__(self) -> None:
        self.folder = SESSION.folder()
        environment = dict(os.environ, TMPDIR=str(self.folder.parent))
        if environment.get("ISOPHASE_DROPINS"):
            environment["ISOPHASE_DROPINS"] = os.path.abspath(environment["ISOPHASE_DROPINS"])
        try:
            # In a session of its own, the terminal's Ctrl-C does not reach it.
            self.process = subprocess.Popen(
                [command(), "python", self.folder], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.PIPE, bufsize=0, cwd=self.folder, env=environment, start_new_session=True)
        except OSError as error:
            raise IsophaseError(f"{command()}: it cannot be run ({error.strerror}); install isophase again") from None
        assert self.process.stdin and self.process.stdout and self.process.stderr
        self._pipes = self._requests, self._answers, self._remarks = (
            self.process.stdin, self.process.stdout, self.process.stderr)
        self._unread = b""
        self.last_words = ""
        self._at_exit = multiprocessing.util.Finalize(None, self._end, exitpriority=-10)

    def send(self, message: Message) -> None:
        line = json.dumps(message).encode() + b"\n"
        try:
            while line:
                line = line[os.write(self._requests.fileno(), line):]
        except BrokenPipeError:
            pass  # Listening tells of the end, and of its cause.

    def messages(self, number: int, deadline: float | None = None) -> Iterator[Message]:
        """What Java says of a request. What it prints beside that is passed on."""
        prefix = b"isophase %d " % number
        with selectors.PollSelector() as selector:
            selector.register(self._remarks, selectors.EVENT_READ)
            selector.register(self._answers, selectors.EVENT_READ)
            while selector.get_map():
                while b"\n" in self._unread:
                    line, self._unread = self._unread.split(b"\n", 1)
                    if line.startswith(prefix):
                        yield json.loads(line[len(prefix):])
                    elif not line.startswith(b"isophase "):
                        self._remark(line.decode(errors="replace") + "\n")
                ready = selector.select(deadline and max(0.0, deadline - time.monotonic()))
                if not ready:
                    break
                for key, _ in ready:
                    data = os.read(key.fd, 1 << 16)
                    if not data:
                        selector.unregister(key.fileobj)
                        # A process that Java started may keep the other pipe open.
                        deadline = time.monotonic() + PATIENCE
                    elif key.fileobj is self._answers:
                        self._unread += data
                    else:
                        self._remark(data.decode(errors="replace"))
        raise Ended

    def cancel(self, number: int) -> None:
        """Returns once the request's work has stopped, by force if need be."""
        stopped = False
        try:
            self.send({"id": number, "cancel": True})
            with contextlib.suppress(Ended, ValueError):
                stopped = any(map(is_last, self.messages(number, time.monotonic() + PATIENCE)))
        finally:
            if not stopped:
                self.kill()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self.disown()
        for framework in Path(tempfile.gettempdir()).glob(f"isophase-{self.process.pid}-*"):
            shutil.rmtree(framework, ignore_errors=True)

    def disown(self) -> None:
        self._at_exit.cancel()
        for pipe in self._pipes:
            pipe.close()

    def _remark(self, text: str) -> None:
        self.last_words = (self.last_words + text)[-1000:]
        if sys.stderr:
            sys.stderr.write(text)

    def _end(self) -> None:
        self._requests.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(PATIENCE)
        self.kill()


def is_last(message: Message) -> bool:
    return not message.keys().isdisjoint({"answer", "refusal", "fault"})


class Java:
    """Keeps one warm child. A job uses every core, so the calls of several threads take turns."""

    def __init__(self) -> None:
        self.child: Child | None = None
        self._lock = threading.Lock()
        self._caller: int | None = None
        self._numbers = itertools.count()

    def ask(self, request: str, progress: Progress = None, threads: int = 0, **members: object) -> Message:
        if self._caller == threading.get_ident():
            raise InputError("progress: it calls Isophase, which is busy; only show the progress in it")
        # A file that is out of date says so now, before anything is sent.
        members = json.loads(json.dumps(members, default=str))
        with self._lock, showing(progress) as listener:
            try:
                self._caller = threading.get_ident()
                message = self._exchange({"do": request, "threads": threads, **members}, listener)
            finally:
                self._caller = None
        if "refusal" in message:
            raise InputError(without_folders(message["refusal"]))
        if "fault" in message:
            raise IsophaseError(without_folders(message["fault"])) from RuntimeError(message["trace"])
        answer: Message = message["answer"]
        return answer

    def after_fork(self) -> None:
        """The copy of a pipe would keep the parent's Java alive."""
        if self.child:
            self.child.disown()
            self.child.process.returncode = 0
        self.child, self._lock, self._caller = None, threading.Lock(), None

    def _exchange(self, request: Message, listener: Listener) -> Message:
        if self.child and (self.child.process.poll() is not None or self.child.folder != SESSION.folder()):
            self.child.kill()
            self.child = None
        is_new, has_begun = self.child is None, False
        child = self.child = self.child or Child()
        number = next(self._numbers)
        messages = child.messages(number)
        try:
            child.send({"id": number, **request})
            while not is_last(message := next(messages)):
                has_begun = True
                if "progress" in message:
                    listener(message["progress"], without_folders(message["activity"]))
            return message
        except Ended:
            child.kill()
        except BaseException:
            child.cancel(number)
            raise
        if not is_new and not has_begun:
            return self._exchange(request, listener)
        words = (child.last_words.strip().splitlines() or [f"status {child.process.returncode}"])[-1]
        raise IsophaseError(f"Java has ended ({words}); the next call starts it again")


JAVA = Java()
os.register_at_fork(after_in_child=JAVA.after_fork)
