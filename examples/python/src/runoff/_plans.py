"""The keywords of a review as the library's plan."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, SupportsFloat

from . import _book_plans, _core
from ._catalogue import keyword
from ._frames import assign, label, number, several, whole
from ._values import refuse_unknown, values_of
from .accounts import Allocation
from .ceded import set_ceded
from .currencies import ByCurrency, rates_of, reported_book
from .curves import Curve, curve_of
from .errors import Error, OptionError
from .estimator import checked
from .judgement import Line, Range, Scenario, Selection
from .large import Event, Large
from .layers import ClaimBook
from .risk import dependence_of, margin_of
from .treaties import add_treaties

Keywords = Mapping[str, Any]

_LINE_OPTIONS = _core.line_options()
_SELECTION_OPTIONS = _core.selection_options()
_LARGE_OPTIONS = _core.large_options()
_EVENT_OPTIONS = _core.event_options()
_ATTENTION_OPTIONS = _core.attention_options()
_PLAIN = ["title", "elapsed", "replicates", "seed", "allocation_level"]
_PLAIN += ["adjustment_confidence", "booked_margin"]
_OF_THE_BOOK = {"data", "valuation", "data_to", "currencies"}


def _described(specs: Iterable[_core.OptionSpec], choice: Line | Selection) -> dict[str, Any]:
    """The fields that the library describes as options."""
    return values_of(specs, vars(choice))


def _checked_line(line: object) -> Line:
    if not isinstance(line, Line):
        raise TypeError(f"a runoff.Line is needed, not {type(line).__name__}")
    if not isinstance(line.methods, Mapping):
        raise TypeError("a Line's methods are a dict, such as {'paid': runoff.Mack()}")
    if not isinstance(line.range, Range):
        raise TypeError("a Line's range is a runoff.Range")
    if not isinstance(line.origins, Mapping):
        raise TypeError("a Line's origins are a dict of runoff.Selection values")
    return line


def _select(plan: _core.LinePlan, origins: str, one: Selection | None) -> None:
    if not isinstance(one, Selection):
        raise TypeError("a Line's origins are a dict of runoff.Selection values")
    if not isinstance(one.weights, str | Mapping | None):
        raise TypeError("weights are a method's name or a dict. For an amount, give `ultimate`")
    if isinstance(one.pattern, Mapping | Set):
        raise TypeError("a pattern is a list of shares, from the next period on")
    if isinstance(one.ultimate, SupportsFloat):  # Such as a Decimal.
        one = dataclasses.replace(one, ultimate=float(one.ultimate))
    given = _described(_SELECTION_OPTIONS, one)
    if given.get("pattern") == []:
        raise OptionError(f"the pattern of origin {origins} has no shares.")
    weights = {one.weights: 1} if isinstance(one.weights, str) else dict(one.weights or {})
    shares = {name: number(weights[name], "a weight") for name in weights}
    plan.select(origins, shares, given, one.reason)


def _with_labels(value: Any, book: _core.Book, line: str | None) -> Any:
    """A list in the order of the origins gains their labels, so that it also suits earlier data."""
    if not isinstance(value, _core.OriginValues) or value.origins:
        return value
    own = [k for k, name in enumerate(book.names()) if line in (None, name)]
    origins = list(dict.fromkeys(one for k in own for one in book.segment(k).to_plain()[0]))
    fits = len(origins) == len(value.values)
    return _core.OriginValues(value.values, origins, []) if fits else value


def _set_apart(plan: _core.LinePlan, line: Line) -> None:
    if (large := line.large) is not None:
        if not isinstance(large, Large):
            raise TypeError("a Line's large is a runoff.Large")
        options = values_of(_LARGE_OPTIONS, vars(large))
        plan.set_large(options.pop("threshold", None), options, large.reason)
    if not isinstance(line.events, Mapping | None):
        raise TypeError("a Line's events are a dict of runoff.Event values")
    for name, event in (line.events or {}).items():
        if not isinstance(event, Event):
            raise TypeError("a Line's events are a dict of runoff.Event values")
        plan.add_event(label(name), values_of(_EVENT_OPTIONS, vars(event)), event.reason)


def _claims(claims: object) -> _core.ClaimBook:
    if not isinstance(claims, ClaimBook):
        raise TypeError(f"what runoff.read_claim_book gives is needed, not {type(claims).__name__}")
    return claims._core


def _line_plan(
    line: Line, book: _core.Book, timing: float, name: str | None = None
) -> _core.LinePlan:
    plan = _core.LinePlan.make(_described(_LINE_OPTIONS, _checked_line(line)))
    for method, given in line.methods.items():
        chosen, reason = given if isinstance(given, tuple) else (given, "")
        estimator = checked(chosen)
        measure = "incurred" if estimator._incurred else "paid"
        plan.add_method(method, estimator._core, measure, reason)
        if estimator._recipe is not None:
            entry, options, seed = estimator._recipe
            options = {key: _with_labels(one, book, name) for key, one in options.items()}
            plan.set_last_recipe(entry, options, seed)
    general = {} if line.weights is None else {"": Selection(line.weights, reason=line.reason)}
    for origins, one in {**general, **line.origins}.items():
        _select(plan, label(origins), one)
    for code, reason in (line.accept or {}).items():
        plan.accept(code, reason)
    _set_apart(plan, line)
    set_ceded(plan, line.ceded, name)
    if line.discount is not None:
        plan.discount = curve_of(None if line.discount is False else line.discount, timing)
    if line.expenses is not None:
        plan.expenses = _book_plans.expenses_of(line.expenses)
    plan.set_range(line.range.method, line.range.move, line.range.cv, line.range.reason)
    assign(plan, {"booked_margin": line.booked_margin, "leave_out": line.leave_out})
    assign(plan, {"reason": "" if general else line.reason})
    return plan


def _to_end_of_data(book: _core.Book, given: Keywords) -> _core.Book:
    if given["data_to"] is not None and given["valuation"] is None:
        raise OptionError("`data_to` needs a later `valuation`.")
    end = given["valuation"] if given["data_to"] is None else given["data_to"]
    return book if end is None else _core.book_as_at(book, label(end))


def _book(given: Keywords) -> _core.Book:
    return _to_end_of_data(reported_book(given["data"], given["currencies"]), given)


def _set_currencies(plan: _core.ReviewPlan, given: Keywords) -> None:
    data, currencies = given["data"], given["currencies"]
    if currencies is None:
        return
    plan.currencies = rates_of(currencies)
    _book_plans.record_currencies(plan, currencies)
    if isinstance(data, ByCurrency):
        parts = data._books().items()
        plan.by_currency = {name: _to_end_of_data(part, given) for name, part in parts}
    elif set(dict(currencies.rates)) - {currencies.reporting}:
        raise OptionError("exchange rates need data that name their currencies: a ByCurrency.")


def _set_curves(plan: _core.ReviewPlan, given: Keywords, book: _core.Book) -> None:
    """The plan has its lines, and any early close."""
    margin = margin_of(given["margin"], None, given["timing"])
    margin.discount = curve_of(given["discount"], given["timing"])
    plan.margin = margin
    if isinstance(given["discount"], Curve):
        _book_plans.record_curve(plan, given["discount"])
    _book_plans.check_curve_date(plan, book, given["discount"])
    for name, line in [("", given["defaults"]), *(given["lines"] or {}).items()]:
        _book_plans.record_curve(plan, line.discount, label(name))
        _book_plans.check_curve_date(plan, book, line.discount)


def _set_accounts(plan: _core.ReviewPlan, given: Keywords, book: _core.Book) -> None:
    if not 1 <= whole(given["fiscal_start"], "fiscal_start") <= 12:
        raise OptionError("`fiscal_start` is a month, from 1 to 12.")
    plan.fiscal_start = int(given["fiscal_start"])
    _book_plans.add_groups(plan, given["groups"])
    _book_plans.set_ifrs17(plan, given["ifrs17"], book.names())
    if (allocation := given["allocation"]) is None:
        return
    if not isinstance(allocation, Allocation):
        raise TypeError("allocation is a runoff.Allocation")
    units = _to_end_of_data(reported_book(allocation.units, given["currencies"]), given)
    _book_plans.set_allocation(plan, allocation, units, book.names())


def _plan(given: Keywords, book: _core.Book, last: _core.SavedReview | None) -> _core.ReviewPlan:
    attention = given["attention"] or {}
    refuse_unknown(attention, [keyword(one.name) for one in _ATTENTION_OPTIONS], "in attention, ")
    plan = _core.ReviewPlan.make(values_of(_ATTENTION_OPTIONS, attention))
    own_timing = given["discount"].timing if isinstance(given["discount"], Curve) else None
    timing = given["timing"] if own_timing is None else own_timing
    plan.defaults = _line_plan(given["defaults"], book, timing)
    plan.lines = {
        label(name): _line_plan(line, book, timing, label(name))
        for name, line in (given["lines"] or {}).items()
    }
    add_treaties(plan, given["treaties"])
    plan.dependence = dependence_of(given["dependence"])
    assign(plan, {name: given[name] for name in _PLAIN})
    assign(plan, {"quantiles": several(given["quantiles"]), "last": last})
    if not isinstance(given["earlier_data"], list | tuple):
        raise TypeError("earlier_data is a list, with the data at each date")
    plan.earlier_data = [reported_book(one, given["currencies"]) for one in given["earlier_data"]]
    if given["claims"] is not None:
        plan.set_claims(_claims(given["claims"]), list(map(_claims, given["earlier_claims"])))
    for code, reason in (given["accept"] or {}).items():
        plan.accept(code, reason)
    if given["data_to"] is not None:
        plan.value_at(label(given["valuation"]))
    _set_currencies(plan, given)
    _set_curves(plan, given, book)
    _set_accounts(plan, given, book)
    return plan


def _changed_entries(base: Any, changes: Any, what: str) -> dict[str, Any]:
    """By label. None takes one out."""
    entries = {label(name): one for name, one in (base or {}).items()}
    for name, one in changes.items():
        if one is not None:
            entries[label(name)] = one
        elif entries.pop(label(name), None) is None:
            raise OptionError(f"there is no entry for {what} {label(name)!r} to take out.")
    return entries


def _changed_line(base: Line, changes: Line) -> Line:
    blank = vars(Line())
    given = {
        name: one
        for name, one in vars(_checked_line(changes)).items()
        if (one is not None if blank[name] is None else one != blank[name])
    }
    for name, what in (
        ("methods", "method"),
        ("origins", "origin"),
        ("accept", "warning"),
        ("events", "event"),
    ):
        if name in given:
            given[name] = _changed_entries(getattr(base, name), given[name], what)
    return dataclasses.replace(base, **given)


def _changed_keywords(base: Keywords, changes: Keywords) -> Keywords:
    refuse_unknown(changes, [*base, "inflation", "rate_shift", "reason"])
    if "allocation" in changes:
        raise OptionError("a scenario cannot change `allocation`.")
    if "currencies" in changes and base["claims"] is not None and "claims" not in changes:
        raise OptionError("other `currencies` need `claims` that are read at those rates.")
    given = {**base, **changes, "allocation": None}
    if "defaults" in changes:
        given["defaults"] = _changed_line(base["defaults"], changes["defaults"])
    if changes.get("lines") is not None:
        lines = {label(name): line for name, line in (base["lines"] or {}).items()}
        changed = {
            name: None if line is None else _changed_line(lines.get(label(name), Line()), line)
            for name, line in changes["lines"].items()
        }
        given["lines"] = _changed_entries(lines, changed, "line")
    return given


def book_and_plan(
    given: Keywords,
    scenarios: Mapping[str, Scenario],
    saved: Callable[[Any], _core.SavedReview | None],
) -> tuple[_core.Book, _core.ReviewPlan]:
    """`saved` reads the keyword `last`."""
    if not isinstance(scenarios, Mapping) or not all(
        isinstance(one, Scenario) for one in scenarios.values()
    ):
        raise TypeError("scenarios are a dict of runoff.Scenario values")
    book, last = _book(given), saved(given["last"])
    plan = _plan(given, book, last)

    def changed(changes: Keywords) -> tuple[_core.ReviewPlan | None, _core.Book | None]:
        if not changes:
            return None, None
        own = _changed_keywords(given, changes)
        own_book = _book(own) if changes.keys() & _OF_THE_BOOK else None
        own_last = saved(own["last"]) if "last" in changes else last
        return _plan(own, own_book or book, own_last), own_book

    for name, one in scenarios.items():
        try:
            parts = changed(one.changes)
        except (Error, TypeError) as error:
            error.args = (f"in scenario {label(name)!r}: {error}",)
            raise
        plan.add_scenario(label(name), one.inflation, one.rate_shift, one.reason, *parts)
    return book, plan
