"""An unpickled result gives what the original gives."""

import pickle
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import runoff
from runoff import _pickling, _recipes

pytestmark = pytest.mark.filterwarnings("ignore::runoff.RunoffWarning")


def again(value):
    return pickle.loads(pickle.dumps(value))


def plain(value):
    """In a form that == compares exactly."""
    if isinstance(value, pd.DataFrame):
        return value.to_csv(), list(value.dtypes), value.attrs
    if isinstance(value, dict):
        return [(name, plain(one)) for name, one in value.items()]
    return value


def outcome(question, result):
    try:
        return plain(question(result))
    except runoff.Error as error:
        return type(error), error.code, str(error)


def assert_same(original, copy, questions):
    for k, question in enumerate(questions):
        assert outcome(question, copy) == outcome(question, original), k


KEPT = [
    repr,
    lambda fit: (fit.method, fit.remarks, fit._repr_html_(), repr(fit.total()), fit.total().se),
    *(getattr(runoff.Fit, name) for name in ("summary", "cash_flow", "details", "factors")),
]
REBUILT = [
    *(getattr(runoff.Fit, name) for name in ("square", "residuals", "tests", "one_year", "plot")),
    runoff.Fit.risk_margin,
    lambda fit: fit.simulate(50, seed=4).to_frame(),
    lambda fit: again(fit.discounted([0.02, 0.03]).elapsed()).summary(),
]
OF_A_REVIEW = [
    repr,
    lambda review: review.remarks,
    *(
        getattr(runoff.Review, name)
        for name in [
            "tables",
            "attention",
            "changes",
            "accounts",
            "allocation",
            "ledger",
            "to_dict",
            "report",
        ]
    ),
    runoff.Review.board_paper,
    runoff.Review.plot_sensitivities,
    lambda review: [plain(review.tables(line)) for line in review.summary().index[:-1]],
    lambda review: review.tables("nowhere"),
    lambda review: again(review.s19()).tables(),
]


@pytest.fixture
def claims():
    """Each large claim doubles twice. The small ones are not kept, unless they are of the storm."""
    rows = [
        (f"{year}-{k}", year, lag, size * 2 ** min(lag, 3), 8 * size, "storm" * (k == 0))
        for year in range(2020, 2025)
        for k, size in enumerate([1, 2, *range(60, 90)])
        for lag in range(1, 2026 - year)
    ]
    frame = pd.DataFrame(rows, columns=["claim", "origin", "lag", "paid", "incurred", "event"])
    columns = {name: name for name in ("claim", "origin", "lag", "incurred", "event")}
    layer = runoff.Layer.excess(100)
    return runoff.read_claim_book(frame, layer, cumulative=True, value="paid", **columns)


def test_fits_of_each_kind(book, paid, claims):
    new = runoff.Triangle([[10, 4], [20]], cumulative=False)
    moved = runoff.Triangle([[0, 2], [0]], cumulative=False)
    for fit in [
        runoff.Mack(tail=1.02).fit(paid),
        runoff.Odp().fit(paid).discounted(0.03),
        runoff.on_incurred(runoff.Mack()).fit(book["north"]),
        runoff.blend(runoff.Mack(), runoff.CapeCod()).fit(book["south"]).elapsed(),
        runoff.Mack().fit(book)["east"],
        runoff.schnieper(new, decreases=moved, premiums=iter([50, 100])),
        runoff.project_excess(claims, 100, outcomes=100, tail="none"),
    ]:
        assert_same(fit, again(again(fit)), KEPT + REBUILT)


def test_a_portfolios_fit_keeps_its_segments_and_their_failures(book):
    bare = runoff.Experience(paid=book["west"]["paid"])
    fit = runoff.CapeCod().fit(runoff.Portfolio({"north": book["north"], "bare": bare}))
    copy = again(again(fit))
    questions = [repr, runoff.PortfolioFit.summary, runoff.PortfolioFit.by_origin]
    assert_same(fit, copy, [*questions, lambda one: one["bare"]])
    assert_same(fit["north"], again(copy["north"]), KEPT + REBUILT)
    whole = runoff.Mack().fit(book)
    more = [lambda one: one.summary(0.3, one_year=True), lambda one: one.simulate(50).to_frame()]
    assert_same(whole, again(whole), [*more, lambda one: again(one.elapsed()).summary()])


def test_a_fit_is_made_again_once_and_only_if_needed(book, monkeypatch):
    stored, made = pickle.dumps(runoff.Mack().fit(book)), []
    fit_book = _recipes.portfolio_fit
    monkeypatch.setattr(_recipes, "portfolio_fit", lambda *all: made.append(1) or fit_book(*all))
    copy = pickle.loads(stored)
    copy.summary(), copy.by_origin(), copy["north"].factors()
    assert not made
    copy["north"].residuals(), copy["south"].residuals(), copy.simulate(10)
    assert made == [1]


def test_a_fit_that_would_now_differ_is_refused(paid, monkeypatch):
    fit = runoff.Mack().fit(paid)
    stored = pickle.dumps(fit)
    other = runoff.Mack(tail=1.000001).fit(paid)
    monkeypatch.setattr(_recipes, "fit", lambda *_: other._core)
    copy = pickle.loads(stored)
    for question in REBUILT:
        with pytest.raises(runoff.InputError, match="other figures"):
            question(copy)
    assert_same(fit, copy, KEPT)


def test_later_changes_to_options_and_frames_reach_no_fit(paid):
    chosen, rates = {24: 1.05}, [0.02, 0.03]
    fit = runoff.Mack(select=chosen).fit(paid).discounted(rates)
    chosen[24], rates[0] = 2, 0.5
    copy = again(fit)
    frame = copy.summary()
    frame.iloc[:] = 0.0
    copy.remarks.clear()
    assert_same(fit, copy, KEPT + REBUILT)


def test_a_claim_book(claims):
    questions = [
        runoff.ClaimBook.to_frame,
        lambda one: (plain(one.gross.to_frame()), one.gross.remarks, plain(one.events.to_frame())),
        lambda one: one.layer(runoff.Layer.capped(300, index=0.05)).to_frame(),
        lambda one: one.layer(runoff.Layer.excess(10)),
        lambda one: one.cut_back(1).to_frame(),
    ]
    for one in (claims, claims.cut_back(1)):
        assert_same(one, again(one), questions)


def test_severity_curves():
    curves = runoff.SeverityCurve
    for curve in [
        curves.pareto(10, 0.8),
        curves.generalised_pareto(10, 0.3, 7),
        curves.log_normal(10, 2, 1.5),
    ]:
        assert_same(curve, again(curve), [repr, lambda one: (one.quantile(0.9), one.remarks)])


def files_of(review, folder):
    folder.mkdir()
    review.save(folder / "results.json")
    review.save_ledger(folder / "ledger.csv")
    review.s19().save(folder / "s19.csv")
    review.s19().save(folder / "s19.xlsx")
    review.save_audit_workbook(folder / "audit.xlsx")
    found = {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".xlsx"}
    for path in folder.glob("*.xlsx"):
        with zipfile.ZipFile(path) as sheets:
            names = [name for name in sheets.namelist() if name.startswith("xl/")]
            found[path.name] = {name: sheets.read(name) for name in names}
    return found


def test_a_review_outlives_its_files_and_its_process(tmp_path):
    data = shutil.copytree("examples/data", tmp_path / "data")
    review = runoff.review_file(data / "review.toml")
    shutil.rmtree(data)
    echo = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer), sys.stdout.buffer)"
    other = subprocess.run(
        [sys.executable, "-c", echo], input=pickle.dumps(review), capture_output=True, check=True
    )
    copy = pickle.loads(other.stdout)
    assert_same(review, copy, OF_A_REVIEW)
    assert files_of(copy, tmp_path / "copy") == files_of(review, tmp_path / "original")
    assert not copy.check(review).differs


def test_an_unpickled_review_serves_as_the_last_and_is_checked(book):
    two = runoff.Portfolio({name: book[name] for name in ("north", "south")})
    line = runoff.Line({"paid": runoff.Mack()})
    options = {"replicates": 100, "discount": runoff.Curve([0.02, 0.03], 0.004), "ifrs17": True}
    last = runoff.review(two.cut_back(1), line, **options)
    review = runoff.review(two, line, last=last, **options)
    copy = runoff.review(again(two), again(line), last=again(last), **again(options))
    assert_same(review, again(copy), OF_A_REVIEW)
    check = again(again(review).check(last))
    assert check.differs
    assert_same(review.check(last), check, [repr, runoff.ReviewCheck.tables])


def test_a_later_format_is_refused(paid, claims, monkeypatch):
    values = [runoff.Mack().fit(paid), claims, runoff.SeverityCurve.pareto(10, 2)]
    values.append(runoff.review(paid, runoff.Line({"paid": runoff.Mack()}), replicates=100))
    with monkeypatch.context() as later:
        later.setattr(_pickling, "_PICKLE_FORMAT", 1000)
        pickles = [pickle.dumps(value) for value in values]
    for stored in pickles:
        with pytest.raises(runoff.InputError, match="later runoff"):
            pickle.loads(stored)


def test_stored_results_open():
    stored = pickle.loads(Path("tests/released/files/python_results.pickle").read_bytes())
    # The triangle is [[100, 150, 165], [200, 300], [400]], so the factors are 1.5 and 1.1.
    reserve = pytest.approx(30 + 260)
    for fit in (stored["fit"], stored["portfolio's fit"]["motor"]):
        assert fit.total().reserve == reserve
        assert fit.square().iloc[2, 2] == pytest.approx(660)
    assert stored["review"].summary().loc["total", "reserve"] == reserve
    assert list(stored["claims"].to_frame()["paid"]) == [100, 150, 200]
