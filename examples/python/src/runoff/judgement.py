"""The choices behind a review. Their fields are the keys of docs/review-file.md."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from ._frames import Rates, number, word
from .accounts import Expenses
from .ceded import Ceded
from .curves import Curve
from .estimator import Estimator
from .large import Event, Large

Weights = Mapping[str, float] | str


@dataclass(frozen=True)
class Selection:
    """For some origins: weights on the methods, one method's name, or a figure set by hand.

    That is an `ultimate`, an `ibnr` or a `loss_ratio`. A `pattern` is the share of the reserve that
    is paid in each future period.
    """

    weights: Weights | None = None
    ultimate: float | None = None
    reason: str = ""
    _: KW_ONLY
    ibnr: float | None = None
    loss_ratio: float | None = None
    pattern: Sequence[float] | None = None


@dataclass(frozen=True)
class Range:
    """The method to simulate and how to move its draws, or else the `cv` of a log-normal."""

    method: str | None = None
    move: Literal["shift", "scale"] | None = None
    cv: float | None = None
    reason: str = ""


@dataclass(frozen=True)
class Line:
    """The defaults for every line, or one line's changes to them.

    `methods` are by names of your own, each an estimator or a pair of one and a reason. The keys of
    `origins` are labels, or such as "2021..2023" and "latest 2". `accept` gives the reason for each
    code of a warning that may pass. `hold` keeps the last review's factors or ultimates.
    `large` and `events` are reserved apart, from the review's `claims`. `ceded` is for a line that
    has no listing. `discount` is its own curve, and `expenses` provides for claims handling. For
    either, False is none.
    """

    methods: Mapping[str, Estimator | tuple[Estimator, str] | None] = field(default_factory=dict)
    weights: Weights | None = None
    origins: Mapping[Any, Selection | None] = field(default_factory=dict)
    range: Range = Range()
    booked_margin: float | None = None
    leave_out: bool = False
    reason: str = ""
    accept: Mapping[str, str] | None = None
    origins_are: Literal["accident", "underwriting", "report"] | None = None
    policy_term: float | None = None
    premium_is: Literal["whole", "earned"] | None = None
    least_ibnr: float | None = None
    hold: Literal["factors", "ultimates", "none"] | None = None
    large: Large | None = None
    events: Mapping[str, Event | None] | None = None
    ceded: Ceded | None = None
    discount: Curve | Rates | Literal[False] | None = None
    expenses: Expenses | float | Literal[False] | None = None


class Scenario:
    """Other assumptions, under which a review is run again.

    A selected payment t years away is multiplied by (1 + `inflation`)^t, and `rate_shift` is added
    to every discount rate. Any other keyword is one of `review`, and replaces it. But a `Line` in
    `defaults` or `lines` changes only what it gives, and None takes out a line's own judgement, a
    method or an entry of `origins`.
    """

    def __init__(
        self, *, inflation: float = 0, rate_shift: float = 0, reason: str = "", **changes: Any
    ) -> None:
        self.inflation = number(inflation, "inflation")
        self.rate_shift = number(rate_shift, "rate_shift")
        self.reason = word(reason, "reason")
        self.changes = changes

    def __repr__(self) -> str:
        own = {name: one for name, one in vars(self).items() if one and name != "changes"}
        given = ", ".join(f"{name}={one!r}" for name, one in (own | self.changes).items())
        return f"Scenario({given})"
