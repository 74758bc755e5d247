"""Curves, expenses, groups, accounts and allocation, as parts of the library's plan."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from . import _core
from ._frames import by_origin, label, several, word
from ._values import values_of
from .accounts import Allocation, Expenses, Group, Ifrs17
from .currencies import Currencies
from .curves import Curve
from .data import Portfolio, Triangle
from .errors import OptionError

_EXPENSE_OPTIONS = _core.expense_options()
_IFRS17_OPTIONS = _core.ifrs17_options()
_ALLOCATION_OPTIONS = _core.allocation_options()


def _record(
    plan: _core.ReviewPlan, subject: str, choices: Mapping[str, Any], reason: str, line: str = ""
) -> None:
    words = "; ".join(f"{key} = {one}" for key, one in choices.items() if one is not None)
    plan.record(line, subject, words or "none", word(reason, "reason"))


def record_curve(plan: _core.ReviewPlan, given: Any, line: str = "") -> None:
    """Adds it to the record of judgement."""
    if given is None:
        return
    curve = given if isinstance(given, Curve) else Curve(given)
    rates: Any = curve.rates
    listed = [one for _, one in rates.items()] if hasattr(rates, "items") else several(rates)
    shown = ", ".join(f"{float(one):g}" for one in listed[:5]) + ", ..." * (len(listed) > 5)
    choices = {
        "column": getattr(rates, "name", None) or None,
        "rates": None if given is False else shown,
        "timing": curve.timing,
        "spread": curve.spread or None,
    }
    _record(plan, "discount", choices, curve.reason, line)


def check_curve_date(plan: _core.ReviewPlan, book: _core.Book, given: Any) -> None:
    """Of rates from `read_curve`. The plan has any early close already."""
    rates = given.rates if isinstance(given, Curve) else given
    if isinstance(rates, pd.Series) and rates.attrs.get("date") and "remarks" in rates.attrs:
        plan.check_curve_date(book, label(rates.name), rates.attrs["date"])


def record_currencies(plan: _core.ReviewPlan, currencies: Currencies) -> None:
    if currencies.reason:
        _record(plan, "currencies", {"reporting": currencies.reporting}, currencies.reason)


def expenses_of(given: Expenses | float) -> _core.ExpenseChoice:
    """False is no provision."""
    if given is False:
        return _core.ExpenseChoice.make({})
    expenses = given if isinstance(given, Expenses) else Expenses(given)
    options = values_of(_EXPENSE_OPTIONS, vars(expenses))
    if "ratio" not in options and not ("past" in options and options["past"].values):
        raise OptionError("expenses need a `ratio`, or those of the `past`.")
    choice = _core.ExpenseChoice.make(options)
    choice.reason = word(expenses.reason, "reason")
    return choice


def add_groups(plan: _core.ReviewPlan, groups: Mapping[Any, Any] | None) -> None:
    if not isinstance(groups, Mapping | None):
        raise TypeError("groups are a dict, such as {'personal': ['motor', 'home']}")
    for name, given in (groups or {}).items():
        group = given if isinstance(given, Group) else Group(given)
        lines = [label(line) for line in several(group.lines)]
        plan.add_group(label(name), lines, word(group.reason, "reason"))


def _histories(given: object, lines: list[str]) -> dict[str, _core.Experience]:
    if isinstance(given, Triangle):
        if len(lines) > 1:
            raise OptionError("a booked history for several lines is a Portfolio or a dict.")
        return {lines[0]: given._core}
    if isinstance(given, Portfolio):
        return {name: one._core for name, one in given.items()}
    if isinstance(given, Mapping) and all(isinstance(one, Triangle) for one in given.values()):
        return {label(name): one._core for name, one in given.items()}
    raise TypeError("a booked history is a Triangle, a Portfolio or a dict of triangles by line")


def set_ifrs17(plan: _core.ReviewPlan, given: Ifrs17 | bool | None, lines: list[str]) -> None:
    if given is None or given is False:
        return
    choice = Ifrs17() if given is True else given
    if not isinstance(choice, Ifrs17):
        raise TypeError("ifrs17 is True, or a runoff.Ifrs17")
    options = _core.Ifrs17Options.make(values_of(_IFRS17_OPTIONS, vars(choice)))
    for is_net, history in ((False, choice.booked_history), (True, choice.net_booked_history)):
        for line, booked in _histories({} if history is None else history, lines).items():
            options.add_history(line, booked, is_net)
    plan.ifrs17 = options
    if choice.reason:
        _record(plan, "IFRS 17", {"years": choice.years or "the default"}, choice.reason)


def _line_and_unit(segment: str, lines: list[str]) -> tuple[str, str]:
    """From "motor / north". One line's name may begin another's, so the longest is taken."""
    if found := [line for line in lines if segment.startswith(f"{line} / ")]:
        line = max(found, key=len)
        return line, segment.removeprefix(f"{line} / ")
    if len(lines) == 1:
        return lines[0], segment
    raise OptionError(
        f"in the allocation, {segment!r} is not a line of the review and then a unit. "
        "Give both columns, the line's first."
    )


def _unit_premiums(premiums: object, lines: list[str]) -> dict[str, _core.OriginValues]:
    given = by_origin(premiums, "premiums")
    if not given.values or len(given.segments) != len(given.values):
        raise OptionError("an allocation's premiums must be by line, unit and origin.")
    columns: dict[str, tuple[list[float], list[str], list[str]]] = {}
    for segment, origin, value in zip(given.segments, given.origins, given.values, strict=True):
        line, unit = _line_and_unit(segment, lines)
        values, origins, units = columns.setdefault(line, ([], [], []))
        values.append(value)
        origins.append(origin)
        units.append(unit)
    return {line: _core.OriginValues(*own) for line, own in columns.items()}


def set_allocation(
    plan: _core.ReviewPlan, given: Allocation, units: _core.Book, lines: list[str]
) -> None:
    """`units` are those given, at the date and in the currency of the review's data."""
    options = values_of(_ALLOCATION_OPTIONS, vars(given))
    if options.get("lines") == []:  # It would read as all of them.
        raise OptionError("in the allocation, `lines` is an empty list.")
    choice = _core.AllocationChoice.make(options)
    by_line: dict[str, list[tuple[str, _core.Experience]]] = {}
    for k, segment in enumerate(units.names()):
        line, unit = _line_and_unit(segment, lines)
        by_line.setdefault(line, []).append((unit, units.segment(k).with_measure("paid")))
    for line, own in by_line.items():
        choice.add_units(line, _core.Book(own, []))
    if given.premiums is not None:
        choice.premiums = premiums = _unit_premiums(given.premiums, lines)
        left_out = {name for name, line in plan.lines.items() if line.leave_out}
        for line in options.get("lines", lines):
            if line in by_line and line not in {*premiums, *left_out}:
                raise OptionError(f"the allocation has no premiums for {line!r}.")
    choice.reason = word(given.reason, "reason")
    plan.ibnr_allocation = choice
    shown = {"basis": given.basis or "the default", "premium_weight": given.premium_weight}
    _record(plan, "allocation", shown, given.reason)
