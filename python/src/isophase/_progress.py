"""A line of progress for long work."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from typing import Union

Listener = Callable[[float, str], None]
Progress = Union[bool, Listener, None]

# Work that ends sooner than this many seconds is not worth a bar.
DELAY = 1.0
BAR_WIDTH = 30
LINE_WIDTH = 79


@contextlib.contextmanager
def showing(progress: Progress) -> Iterator[Listener]:
    """The caller's own listener, or one that draws a bar if someone is there to see it."""
    if callable(progress):
        yield progress
        return
    watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    start = time.monotonic() + (0 if progress else DELAY)
    furthest, drawn = 0.0, False

    def draw(done: float, activity: str) -> None:
        nonlocal furthest, drawn
        furthest = max(furthest, done)
        if (watched if progress is None else progress) and time.monotonic() >= start:
            drawn = True
            words = "".join(letter if letter.isprintable() else " " for letter in activity)
            show(f"[{'#' * int(furthest * BAR_WIDTH):-<{BAR_WIDTH}}] {int(100 * furthest)}% {words}")

    try:
        yield draw
    finally:
        if drawn:
            show("", end="\r")


def show(line: str, end: str = "") -> None:
    print(f"\r{line:{LINE_WIDTH}.{LINE_WIDTH}}", end=end, file=sys.stderr, flush=True)
