"""The ways to read and reshape that triangles, experiences and portfolios share."""

from typing import Any, Generic, Self, TypeVar, Unpack

from . import _core, _reading
from ._core import Book
from ._frames import Label, whole
from ._options import FileReading, Reading
from ._reading import Grain, Paths, read_options
from .errors import warn_of
from .remarks import Remark, Remarked

Core = TypeVar("Core", _core.Experience, _core.Book)


class Claims(Remarked, Generic[Core]):
    _core: Core

    @classmethod
    def _of(cls, core: Core) -> Self:
        made = cls.__new__(cls)
        made._core = core
        return made

    @classmethod
    def _taken_from(cls, book: Book) -> Core:
        raise NotImplementedError

    @classmethod
    def _read(cls, book: Book) -> Self:
        core = cls._taken_from(book)
        warn_of(core.remarks())
        return cls._of(core)

    @classmethod
    def from_frame(
        cls, frame: Any, *, cumulative: bool, transactions: bool = False, **options: Unpack[Reading]
    ) -> Self:
        """From a pandas or polars frame.

        A long frame has a row for each cell: name its `origin`, `lag` and `value` columns. Lags may
        be valuation dates. A wide frame has a row for each origin and a column for each lag. With
        `transactions`, rows are dated payments, to be added up.
        """
        return cls._read(_reading.from_frame(frame, cumulative, transactions, options))

    @classmethod
    def read(cls, path: Paths, *, cumulative: bool, **options: Unpack[FileReading]) -> Self:
        """From a CSV file or a workbook, or a list of them, as the command reads it."""
        return cls._read(_reading.from_file(path, cumulative, options))

    @classmethod
    def from_chainladder(cls, triangle: Any, **options: Unpack[Reading]) -> Self:
        """From a Triangle of chainladder-python. `value`, `incurred` and so on name its columns."""
        return cls._read(_reading.from_chainladder(triangle, options))

    @property
    def remarks(self) -> list[Remark]:
        """What was decided or doubted in reading it."""
        return self._core.remarks()

    def cut_back(self, diagonals: int) -> Self:
        """As it stood so many diagonals earlier."""
        return self._of(self._core.cut_back(whole(diagonals, "diagonals")))

    def as_at(self, valuation: Label) -> Self:
        """As it stood at the end of a year, a quarter or a month."""
        return self._of(self._core.reshaped(read_options({"valuation": valuation})))

    def regrain(
        self, grain: Grain | None = None, lag_grain: Grain | None = None, fiscal_start: int = 1
    ) -> Self:
        """In longer periods."""
        grains = {"grain": grain, "lag_grain": lag_grain, "fiscal_start": fiscal_start}
        return self._of(self._core.reshaped(read_options(grains)))
