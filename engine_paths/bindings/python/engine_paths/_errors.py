"""What the package raises and warns of."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

# In the order of the core's ErrorCode, from 1.
_CODES = (
    "invalid_input",
    "invalid_option",
    "no_solution",
    "too_large",
    "bad_format",
    "io_failure",
    "cancelled",
)


class Error(ValueError):
    """Bad data, or no path that meets it. The message says what to change.

    Attributes
    ----------
    code : str
        'invalid_input', 'invalid_option', 'no_solution', 'too_large', 'bad_format',
        'io_failure' or 'cancelled'.
    waypoint : int or None
        The one at fault, from 0.
    """

    __module__ = "engine_paths"

    def __init__(self, message: str, code: str = "invalid_input", waypoint: int | None = None):
        super().__init__(message)
        self.code = code
        self.waypoint = waypoint


class FileError(Error, OSError):
    """The system could not read or write a file."""

    __module__ = "engine_paths"


class PathWarning(UserWarning):
    """A fallback was taken, or something was guessed or left out."""

    __module__ = "engine_paths"


def from_native(number: int, message: str, waypoint: int | None) -> Error:
    code = _CODES[number - 1]
    return (FileError if code == "io_failure" else Error)(message, code, waypoint)


def warn(messages: Iterable[str]) -> None:
    """Warns at the first line outside this package."""
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, PathWarning, stacklevel=level)
