"""The life of the Java process: it restarts, cancels, serves threads and workers, and leaves nothing."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import isophase
from isophase._java import JAVA, command
from isophase._scratch import MARK, PREFIX, SESSION, sweep
from scenes import picture

LONG_SERIES = np.stack([picture(), picture((1, 2))] * 500)


def find(shift: tuple[float, float]) -> isophase.Result:
    return isophase.register(picture(), picture(shift), model="translation")


def java() -> subprocess.Popen[bytes]:
    assert_allclose(find((2, 1)).transform([0, 0]), (2, 1), atol=0.05)
    assert JAVA.child
    return JAVA.child.process


def soon(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def is_gone(number: int) -> bool:
    try:
        return ") Z " in Path(f"/proc/{number}/stat").read_text()
    except OSError:
        return True


def test_calls_leave_no_file_and_open_no_port() -> None:
    process = java()
    gc.collect()
    before = os.listdir(SESSION.folder()), len(os.listdir("/proc/self/fd"))
    for _ in range(3):
        assert find((1, 1)).summary and find((1, 1)).apply(picture()).any()
    assert (os.listdir(SESSION.folder()), len(os.listdir("/proc/self/fd"))) == before
    assert str(SESSION.folder()) not in Path(f"/proc/{process.pid}/maps").read_text()
    held = {os.readlink(link) for link in Path(f"/proc/{process.pid}/fd").iterdir()}
    ports = {f"socket:[{row.split()[9]}]" for name in ("tcp", "tcp6", "udp", "udp6")
             for table in Path("/proc/net").glob(name) for row in table.read_text().splitlines()[1:]}
    assert not held & ports


def test_ctrl_c_cancels_the_job_and_writes_nothing(tmp_path: Path) -> None:
    java()
    shares = []

    def interrupt(done: float, activity: str) -> None:
        shares.append(done)
        if "frame" in activity:
            signal.pthread_kill(threading.get_ident(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            isophase.stabilize(LONG_SERIES, output=tmp_path / "out", progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, previous)
    java()
    assert max(shares) < 0.5 and os.listdir(tmp_path) == []


def test_long_work_draws_a_bar(capsys: pytest.CaptureFixture[str]) -> None:
    java()
    time.sleep(0.15)
    isophase.stabilize(LONG_SERIES[:4], progress=True)
    assert "\r[---" in capsys.readouterr().err


def test_threads_get_their_own_results() -> None:
    shifts = [(i / 2, -i) for i in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert_allclose([result.transform([0, 0]) for result in pool.map(find, shifts)], shifts, atol=0.05)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_hand_back_results(method: str) -> None:
    own = java()
    with multiprocessing.get_context(method).Pool(1) as pool:
        result = pool.apply(find, [(3, -2)])
    assert_allclose(result.transform([0, 0]), (3, -2), atol=0.05)
    assert result.summary["verdict"] == "aligned" and java() is own


def test_java_restarts_and_results_outlive_it() -> None:
    result, first = find((1, 2)), java()
    with pytest.raises(isophase.IsophaseError, match="Java has ended"):
        isophase.stabilize(LONG_SERIES, progress=lambda *_: first.kill())
    java().kill()
    assert result.summary["verdict"] == "aligned"


@pytest.mark.parametrize("ending", ["pass", "os.kill(os.getpid(), 9)"])
def test_java_ends_with_python(tmp_path: Path, ending: str) -> None:
    script = f"""
import os, numpy, isophase
kept = isophase.run("apply", numpy.eye(3), numpy.eye(9))
print(isophase._java.JAVA.child.process.pid, flush=True)
if os.fork() == 0:  # A fork that lives on must not keep Java alive.
    os.read(0, 1)
    os._exit(0)
{ending}"""
    with subprocess.Popen([sys.executable, "-c", script], env=dict(os.environ, TMPDIR=str(tmp_path)),
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        assert python.stdout
        number = int(python.stdout.readline())
        python.wait()
        assert soon(lambda: is_gone(number)) and os.listdir(tmp_path) == []


def test_only_the_folders_of_dead_sessions_are_swept() -> None:
    own = SESSION.folder()
    dead = own.with_name(f"{PREFIX}dead{os.getpid()}")
    dead.mkdir()
    (dead / MARK).touch()
    sweep()
    assert own.exists() and not dead.exists()


def test_a_failed_start_is_explained() -> None:
    done = subprocess.run([sys.executable, "-c", "import isophase; isophase.jobs()"], capture_output=True, text=True,
                          env=dict(os.environ, ISOPHASE_JAVA_OPTS="-Xmx1k"))
    assert "IsophaseError: Java has ended" in done.stderr and "heap" in done.stderr.splitlines()[-1]


def test_the_command_has_the_packages_version() -> None:
    assert command().is_file()
    assert subprocess.check_output([sys.executable, "-m", "isophase", "--version"], text=True).split() == [
        "isophase", isophase.__version__]
