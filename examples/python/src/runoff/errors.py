"""The library's errors and warnings."""

import inspect
import os
import warnings
from collections.abc import Iterable, Sequence

from .remarks import Remark

# Words of a message, or a line and a column that it names.
Piece = str | tuple[int, int]


class Error(Exception):
    """Anything that runoff refuses. The message names the cause and, if there is one, a remedy."""

    refusal: Remark | None = None
    """The message as data, if the library itself refused."""
    _pieces: Sequence[Piece] = ()

    @property
    def code(self) -> str:
        return self.refusal.code if self.refusal else "custom_refusal"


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

    remark: Remark


def _from_library(kind: str, refusal: Remark, pieces: list[Piece], remarks: list[Remark]) -> Error:
    error: Error = globals()[kind](refusal.text)
    error.refusal = refusal
    error._pieces = pieces
    for remark in remarks:
        error.add_note(str(remark))
    return error


def _issue(remark: Remark) -> None:
    """At the line of the user's that led to it."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warning = RunoffWarning(remark.text)
    warning.remark = remark
    warnings.warn(warning, stacklevel=level)


def warn(code: str, text: str) -> None:
    _issue(Remark(code, "warning", text))


def warn_of(remarks: Iterable[Remark], but: Iterable[Remark] = ()) -> None:
    """Issues the warnings among some remarks."""
    said = set(but)
    for remark in remarks:
        if remark.level == "warning" and remark not in said:
            _issue(remark)
