"""What a result's pickle holds: the library's answers, and for a fit the way to make it again.

Stored pickles name the classes here, and the calls whose answers they keep.
"""

import copy
import tempfile
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._pickling import opened, stamped
from .errors import Error, InputError

# The name of a method of the library's result, and its arguments.
Call = tuple[Any, ...]


class Recipe:
    """A function of `_recipes` and its inputs. It runs when its result is first needed."""

    __slots__ = ("_inputs", "_make", "_made")

    def __init__(self, make: Callable[..., Any], *inputs: Any) -> None:
        self._make = make
        self._inputs = inputs
        self._made: Any = None

    def made(self) -> Any:
        if self._made is None:
            self._made = self._make(*self._inputs)
        return self._made

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe, (self._make, *self._inputs)


class KeptTable:
    """Stands for the library's table. Only one that is shown whole has its text and HTML."""

    def __init__(self, table: _core.Table, is_shown: bool) -> None:
        self._columns = table.columns()
        self._text = table.text() if is_shown else ""
        self._html = table.html() if is_shown else ""

    def columns(self) -> list[tuple[str, Any]]:
        return self._columns

    def text(self) -> str:
        return self._text

    def html(self) -> str:
        return self._html


def _plain(answer: Any, is_shown: bool) -> Any:
    if isinstance(answer, _core.Table):
        return KeptTable(answer, is_shown)
    if isinstance(answer, list | tuple):
        return type(answer)(_plain(one, is_shown) for one in answer)
    return answer


def answer_of(ask: Callable[[], Any]) -> Any:
    """A refusal is an answer too."""
    try:
        return ask()
    except Error as error:
        return error.with_traceback(None)


def _written(save: Callable[[str], None]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "output")
        save(str(path))
        return path.read_bytes()


def _ask(core: Any, name: str, *arguments: Any) -> Any:
    method = getattr(core, name)
    if name.startswith("save_"):
        return _written(method)
    return _plain(method(*arguments), is_shown=name in ("summary", "tables"))


def answers_of(core: Any, calls: Iterable[str | Call]) -> dict[Call, Any]:
    """A name alone is a call without arguments. One that saves a file gives its bytes."""
    whole = [(call,) if isinstance(call, str) else call for call in calls]
    return {call: answer_of(partial(_ask, core, *call)) for call in whole}


def _same_figures(kept: Any, fresh: Any) -> bool:
    """To rounding, which differs between processors."""
    if not isinstance(fresh, np.ndarray) or kept.shape != fresh.shape:
        return False
    largest = np.abs(kept[np.isfinite(kept)]).max(initial=0)
    return np.allclose(kept, fresh, rtol=1e-9, atol=1e-12 * max(largest, 1), equal_nan=True)


def _agrees(kept: Any, fresh: Any) -> bool:
    """Whether each kept figure is found again. A later runoff may add columns, or reword."""
    if isinstance(kept, np.ndarray):
        return _same_figures(kept, fresh)
    if isinstance(kept, Error) or isinstance(fresh, Error):
        return isinstance(kept, Error)
    if isinstance(kept, KeptTable):
        return _agrees(kept.columns(), fresh.columns())
    if isinstance(kept, tuple):  # A table, with its remarks and conventions.
        return _agrees(kept[0], fresh[0])
    if isinstance(kept, list) and kept and isinstance(kept[0], tuple):  # Tables or columns by name.
        found = dict(fresh)
        return all(name in found and _agrees(one, found[name]) for name, one in dict(kept).items())
    return True


class Kept:
    """Stands for the library's result after a pickle, and gives the answers that it gave.

    Any other question goes to the result of the recipe, which must first repeat the kept figures.
    """

    def __init__(self, answers: dict[Call, Any], recipe: Recipe | None = None) -> None:
        self._answers = answers
        self._recipe = recipe
        self._is_checked = False

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        if name.startswith("save_"):
            return lambda path: _core.write_bytes(path, self._answer(name))
        return partial(self._answer, name)

    def _answer(self, name: str, *arguments: Any) -> Any:
        call = (name, *arguments)
        if call not in self._answers:
            return getattr(self._rebuilt(), name)(*arguments)
        answer = copy.deepcopy(self._answers[call])  # The caller may write into its arrays.
        if isinstance(answer, Error):
            raise answer
        return answer

    def _rebuilt(self) -> Any:
        if self._recipe is None:
            raise InputError("the runoff that pickled this did not keep that. Run it again.")
        core = self._recipe.made()
        if not self._is_checked:
            self._check(core)
            self._is_checked = True
        return core

    def _check(self, core: Any) -> None:
        calls = [call for call in self._answers if call[0] in ("summary", "cash_flow", "details")]
        for call, fresh in answers_of(core, calls).items():
            if not _agrees(self._answers[call], fresh):
                raise InputError(
                    "this needs the pickled fit to be made again, and this runoff gives other "
                    "figures for it. Use the runoff that pickled it, or fit the data afresh."
                )

    def __deepcopy__(self, memo: object) -> "Kept":
        return self

    def __getstate__(self) -> dict[str, Any]:
        return stamped(answers=self._answers, recipe=self._recipe)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._answers = opened(state)["answers"]
        self._recipe = state["recipe"]
        self._is_checked = False


def kept(core: Any, calls: Iterable[str | Call], recipe: Recipe | None = None) -> Kept:
    return core if isinstance(core, Kept) else Kept(answers_of(core, calls), recipe)
