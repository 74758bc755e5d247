"""The review of a whole book, and the report on one triangle. docs/review.md has the methods."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core
from ._display import Page, Picture
from ._frames import Label, Rates, frame_of, frames_of, label, number, whole
from ._kept import Kept, answer_of, answers_of
from ._plans import book_and_plan
from .accounts import Allocation, Group, Ifrs17
from .checks import TOLERANCE, ReviewCheck
from .currencies import ByCurrency, Currencies
from .curves import Curve
from .data import Experience, Portfolio, Triangle
from .errors import OptionError, warn_of
from .estimator import Estimator, checked
from .judgement import Line, Range, Scenario, Selection
from .layers import ClaimBook
from .remarks import Remark, Remarked
from .risk import LEVELS, Dependence, MarginRule, margin_of, simulation_of
from .solvency import SolvencyTemplate, kept_template
from .treaties import Treaty

# Older pickles look for Line, Range and Selection here.
__all__ = ["Line", "NextReview", "Range", "Review", "Selection"]
__all__ += ["next_review", "report", "review", "review_file"]


def _kept_review(core: _core.Review) -> Kept:
    """Everything that it can give, so that it needs neither its inputs nor another run."""
    figures = ["remarks", "lines", "tables", "json", "ledger"]
    outputs = ["plot_sensitivities", "html", "board_paper", "save_ledger", "save_audit_workbook"]
    lines = [("line_tables", line) for line in core.lines()]
    answers = answers_of(core, [*figures, *outputs, *lines])
    answers[("solvency_template",)] = answer_of(lambda: kept_template(core.solvency_template()))
    return Kept(answers)


class Review(Remarked):
    """Selected reserves with their movement, ranges and margins."""

    def __init__(self, core: _core.Review) -> None:
        self._core = core

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def summary(self) -> pd.DataFrame:
        """A row for each line, and one called "total"."""
        return self.tables()["reserves"]

    def tables(self, line: Label | None = None) -> dict[str, pd.DataFrame]:
        """Those of the whole book, or of one line."""
        if line is None:
            return frames_of(self._core.tables())
        lines = self._core.lines()
        return frames_of(self._core.line_tables(lines[_core.choice_of("line", label(line), lines)]))

    def attention(self) -> pd.DataFrame:
        """What is furthest from expected, and why. On a quiet quarter it has no rows."""
        figures = ["actual", "expected", "amount", "deviations"]
        columns = ["line", "origin", "cause", "measure", *figures, "why"]
        frame = pd.DataFrame(self.to_dict()["attention"], columns=columns)
        return frame.astype(dict.fromkeys(figures, float))

    def changes(self, *, by_origin: bool = False) -> pd.DataFrame:
        """The parts of changed assumptions, in the order in which they were measured."""
        rows = [row | {"line": row["segment"]} for row in self.to_dict().get("changes", [])]
        if by_origin:
            rows = [
                row | {"origin": origin, "amount": amount}
                for row in rows
                for origin, amount in row["origins"].items()
            ]
        columns = ["line", *["origin"] * by_origin, "kind", "subject", "from", "to", "amount"]
        return pd.DataFrame(rows, columns=columns).astype({"amount": float})

    def plot_sensitivities(self) -> Picture:
        """The changes in the present value, as a tornado."""
        return Picture(self._core.plot_sensitivities())

    def accounts(self, line: Label | None = None) -> dict[str, pd.DataFrame]:
        """The tables of IFRS 17, such as "present_value" and the ten years of "development".

        The roll-forwards have a row for each line, so one line has only the other tables.
        """
        tables = self.tables(line).items()
        found = {name.replace("ifrs17_", ""): one for name, one in tables if "ifrs17_" in name}
        if not found:
            raise OptionError("this review has no accounts. Give it `ifrs17`.")
        return found

    def allocation(self) -> pd.DataFrame:
        """The IBNR, with a row for each line, origin and unit, and none for totals."""
        tables = {line: dict(self._core.line_tables(line)) for line in self._core.lines()}
        found = {
            line: frame_of(own["allocation"]).drop("total")
            for line, own in tables.items()
            if "allocation" in own
        }
        if not found:
            raise OptionError("this review allocates no IBNR. Give it `allocation`.")
        return pd.concat(found, names=["line"]).reset_index()

    def ledger(self) -> pd.DataFrame:
        """Balances and movements in whole cents. No row is a total of others."""
        return frame_of(self._core.ledger()).reset_index()

    def s19(self) -> SolvencyTemplate:
        """Solvency II's template S.19.01."""
        form = self._core.solvency_template()
        warn_of(form.remarks())
        return SolvencyTemplate(form)

    def provenance(self) -> pd.DataFrame:
        """What made it: the version, the seed, and a checksum of each input."""
        return self.tables()["provenance"]

    def check(
        self, results: "Review | str | os.PathLike[str]", *, tolerance: float = TOLERANCE
    ) -> ReviewCheck:
        """Compares it with an earlier run of the same review, or the file that one was saved to."""
        saved, own = _json_of(results), self._core.json()
        return ReviewCheck(_core.compare_results(saved, own, number(tolerance, "tolerance")))

    def report(self) -> Page:
        return Page(self._core.html())

    def board_paper(self) -> Page:
        """Two printed pages, in plain words."""
        return Page(self._core.board_paper())

    def save_ledger(self, path: str | os.PathLike[str]) -> None:
        """As CSV with two decimals."""
        self._core.save_ledger(os.fspath(path))

    def save_audit_workbook(self, path: str | os.PathLike[str]) -> None:
        """An .xlsx file whose formulas lead from the triangles to the booked reserve."""
        self._core.save_audit_workbook(os.fspath(path))

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return dict(json.loads(self._core.json()))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes that JSON, which a later review takes as `last`."""
        _core.write_file(os.fspath(path), self._core.json() + "\n")

    def __getstate__(self) -> dict[str, Any]:
        is_kept = not isinstance(self._core, _core.Review)
        return {"_core": self._core if is_kept else _kept_review(self._core)}

    def __repr__(self) -> str:
        return self._core.tables()[0][1].text().rstrip()

    def _repr_html_(self) -> str:
        return self._core.tables()[0][1].html()


def _json_of(results: Review | str | os.PathLike[str]) -> str:
    if isinstance(results, Review):
        return results._core.json()
    return Path(results).read_text(encoding="utf-8")


def _saved(last: Review | str | os.PathLike[str] | None) -> _core.SavedReview | None:
    return None if last is None else _core.SavedReview.read(_json_of(last))


def review(
    data: Triangle | Experience | Portfolio | ByCurrency,
    defaults: Line,
    lines: Mapping[Any, Line] | None = None,
    *,
    last: Review | str | os.PathLike[str] | None = None,
    title: str | None = None,
    elapsed: bool = True,
    dependence: Dependence | float | None = None,
    replicates: int = 10_000,
    seed: int = 1,
    quantiles: Sequence[float] = LEVELS,
    allocation_level: float = 0.99,
    discount: Curve | Rates | None = None,
    timing: float = 0.5,
    margin: MarginRule | str = "solvency-2",
    adjustment_confidence: float = 0.75,
    booked_margin: float | None = None,
    accept: Mapping[str, str] | None = None,
    valuation: Label | None = None,
    data_to: Label | None = None,
    earlier_data: Sequence[Triangle | Experience | Portfolio | ByCurrency] = (),
    claims: ClaimBook | None = None,
    earlier_claims: Sequence[ClaimBook] = (),
    attention: Mapping[str, float] | None = None,
    treaties: Mapping[str, Treaty] | None = None,
    currencies: Currencies | None = None,
    groups: Mapping[str, Group | Sequence[Label]] | None = None,
    ifrs17: Ifrs17 | bool | None = None,
    allocation: Allocation | None = None,
    fiscal_start: int = 1,
    scenarios: Mapping[str, Scenario] | None = None,
    replay: int = 0,
    threads: int | None = None,
) -> Review:
    """A quarter-end review. `last` is the one before, or the file that it was saved to.

    Data after the `valuation` are left out. For an early close they end at `data_to`, and the rest
    is projected. If `data` have no diagonal at the last review's date, list them as they stood then
    in `earlier_data`. An early close has two such dates. A line with `large` or `events` needs
    `claims`, and `earlier_claims` at those dates.
    `attention` may give `materiality` and `false_alarms`. `replay` is a number of diagonals.

    Data that are a `ByCurrency` need `currencies`, and all else is in the reporting currency.
    `fiscal_start` is the month in which the accounts' years begin, if origins are shorter.
    """
    keywords = dict(locals())  # All that a scenario may change, once these three are out.
    del keywords["scenarios"], keywords["replay"], keywords["threads"]
    book, plan = book_and_plan(keywords, scenarios or {}, _saved)
    plan.replay = whole(replay, "replay")
    core = _core.review(book, plan, threads)
    warn_of(core.unaccepted(), book.remarks() if isinstance(data, ByCurrency) else data.remarks)
    return Review(core)


def review_file(
    path: str | os.PathLike[str], *, replay: int = 0, threads: int | None = None
) -> Review:
    """Runs a review file, as `runoff review` does. docs/review-file.md has its keys."""
    core = _core.review_file(os.fspath(path), whole(replay, "replay"), threads)
    warn_of(core.unaccepted())
    return Review(core)


@dataclass(frozen=True)
class NextReview:
    """The next review's file, remarks on judgement that has gone stale, and the review before."""

    text: str
    remarks: list[Remark]
    current: Review


def next_review(
    path: str | os.PathLike[str],
    target: str | os.PathLike[str] | None = None,
    *,
    results: str | os.PathLike[str] | None = None,
    threads: int | None = None,
) -> NextReview:
    """Runs a review file and gives the next one, as `runoff review --next` does.

    It is saved as `target`, which must not exist. `results` becomes its `last-review`, and is
    written if it is not there. With a `target`, its default is `path` with ".json".
    """
    if target and not results:
        results = Path(path).with_suffix(".json")
    if results and Path(results).resolve() in (
        Path(path).resolve(),
        Path(target or path).resolve(),
    ):
        raise OptionError(f"{results} is named for two files.")
    text, remarks, current = _core.next_review(
        os.fspath(path), os.fspath(target or ""), os.fspath(results or ""), threads
    )
    warn_of(remarks)
    return NextReview(text, remarks, Review(current))


def report(
    data: Triangle | Experience,
    estimator: Estimator,
    *,
    title: str = "Reserve report",
    replicates: int = 10_000,
    seed: int = 1,
    discount: Rates | None = None,
    margin: MarginRule | str = "solvency-2",
) -> Page:
    """One page on one segment. `estimator` leads, and the usual methods stand beside it."""
    if not isinstance(data, Triangle | Experience):
        raise TypeError("a report is on a Triangle or an Experience. For a Portfolio, use review")
    claims = checked(estimator)._book(data).alone()
    page, remarks = _core.report(
        claims,
        estimator._core,
        estimator.name,
        estimator.description,
        simulation_of(replicates, {"seed": seed}),
        margin_of(margin, discount, 0.5),
        title,
    )
    warn_of(remarks, claims.remarks())
    return Page(page)
