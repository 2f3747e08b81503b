"""The exceptions and the warnings."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType


class IsophaseError(Exception):
    """The work could not be done. Unless it is an `InputError`, the fault is not the caller's."""


class InputError(IsophaseError, ValueError):
    """Something that was given cannot be used. The message is one line: what, why, and what to do."""


class DoubtWarning(UserWarning):
    """A result is doubtful, and should not be used without a look at it."""


class InputWarning(UserWarning):
    """A guess or an oddity in an input, which did not stop the work."""


# Python would show only the first of several doubtful results in a loop. The user's own filters still come first.
warnings.filterwarnings("always", category=DoubtWarning, append=True)


def warn(message: str, category: type[Warning]) -> None:
    """Warns in the name of the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
