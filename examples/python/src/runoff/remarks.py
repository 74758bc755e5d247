"""Notes, warnings and refusals as values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Remark:
    """One thing that runoff has to say. Test its `code`, which docs/codes.md lists.

    `where` has the segment, method, origin, lag, column and line that apply. `options` has the name
    and the value, which may be empty, of each option that the text names.
    """

    code: str
    level: Literal["note", "warning", "refusal"]
    text: str
    where: Mapping[str, str | int] = field(default_factory=dict, hash=False)
    options: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.level == "warning" else self.text


def notes_of(remarks: Iterable[Remark]) -> list[str]:
    return [str(remark) for remark in remarks]


class Remarked:
    """Data or a result that has remarks."""

    __slots__ = ()

    @property
    def remarks(self) -> list[Remark]:
        """What was decided or doubted."""
        raise NotImplementedError

    @property
    def notes(self) -> list[str]:
        """The remarks as plain text."""
        return notes_of(self.remarks)
