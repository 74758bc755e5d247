"""The library's errors and warnings."""

import inspect
import os
import warnings
from collections.abc import Iterable

from . import _core
from ._catalogue import in_python


class Error(Exception):
    """Anything that runoff refuses. The message names the cause and, if there is one, a remedy."""


class InputError(Error, ValueError):
    """The data are malformed or contradict each other."""


class FitError(Error, ValueError):
    """The data are sound, but this method cannot be fitted to them."""


class OptionError(Error, ValueError):
    """An option is out of range, or does not apply."""


class LimitError(Error):
    """The work would pass one of the limits on size."""


class RunoffWarning(UserWarning):
    """A figure may well be wrong. Sound data give none."""


def _from_library(kind: str, message: str, notes: list[str]) -> Error:
    error: Error = globals()[kind](in_python(message))
    for note in notes:
        error.add_note(in_python(note))
    return error


def warn_of(notes: Iterable[str], but: Iterable[str] = ()) -> None:
    """Issues the warnings among some notes, at the line of the user's that led to them."""
    said = set(but)
    for note in notes:
        if note.startswith(_core.warning_mark) and note not in said:
            level, frame = 1, inspect.currentframe()
            while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
                level, frame = level + 1, frame.f_back
            warnings.warn(in_python(note.removeprefix(_core.warning_mark)), RunoffWarning, level)
