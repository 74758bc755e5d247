"""From a review to the books: keywords, a review file and the command agree."""

import dataclasses
import hashlib
import pickle
import zipfile

import pandas as pd
import pytest

import runoff
from runoff import Allocation, ByCurrency, Currencies, Curve, Expenses, Ifrs17, Line, _core
from test_reviews import DATA, assert_same

pytestmark = pytest.mark.filterwarnings("ignore::runoff.RunoffWarning")

PAID = Line({"paid": runoff.Mack()})
READING = {"cumulative": True, "value": "paid", "incurred": "incurred", "premium": "premium"}
CURVES = "term,Euro,Dollar\n1,0.02,0.04\n2,0.025,0.042\n4,0.03,0.044\n"
BOOKED = "line,origin,lag,value\nhome,2022,12,9000\nhome,2022,24,9100\nhome,2023,12,9500\n"
FILE = """format = 1
{top}
[data]
file = "rows.csv"
basis = "cumulative"
segment = "line"
sum-over = "region"
value = "paid"
incurred = "incurred"
premium = "premium"
currency = "ccy"
[currencies]
reporting = "EUR"
rates = {{ USD = {dollar} }}
[simulation]
replicates = 200
[discount]
file = "curves.csv"
column = "Euro"
spread = 0.001
[defaults]
expenses = 0.04
[defaults.methods.paid]
method = "mack"
[lines.home]
expenses = false
discount = {{ column = "Dollar", spread = 0.004 }}
[groups.personal]
lines = ["home", "motor"]
[ifrs17]
years = 5
booked-history = "booked.csv"
[allocation]
by = "region"
basis = "blend"
premium-weight = 0.3
[scenarios.dear.currencies.rates]
USD = 1.1
"""


@pytest.fixture
def mixed(rows):
    """Three lines of two regions each. Home is in dollars, and so is half of motor."""
    lines = ["home", "home", "marine", "marine", "motor", "motor"]
    regions = ["north", "south", "east", "west", "central", "islands"]
    dollars = rows["region"].isin(["north", "south", "islands"])
    return rows.drop(columns=["reported", "closed"]).assign(
        line=rows["region"].map(dict(zip(regions, lines, strict=True))),
        ccy=dollars.map({True: "USD", False: "EUR"}),
    )


@pytest.fixture
def theirs(mixed, command, tmp_path):
    """The command's results for two year ends. Its other files for the second are in tmp_path."""
    mixed.to_csv(tmp_path / "rows.csv", index=False)
    (tmp_path / "curves.csv").write_text(CURVES)
    (tmp_path / "booked.csv").write_text(BOOKED)
    (tmp_path / "last.toml").write_text(FILE.format(top="valuation = 2024-12-31", dollar=0.8))
    (tmp_path / "now.toml").write_text(FILE.format(top="last-review = 'last.json'", dollar=0.9))
    command(f"review {tmp_path}/last.toml --results {tmp_path}/last.json", None)
    files = {"results": "now.json", "ledger": "ledger.csv", "s19": "s19.csv"}
    files |= {"board-paper": "board.html"}
    flags = " ".join(f"--{flag} {tmp_path / name}" for flag, name in files.items())
    return command(f"review {tmp_path}/now.toml {flags}", None)


def from_keywords(mixed, folder, dollar, **keywords):
    dollar_curve = Curve(runoff.read_curve(folder / "curves.csv", "Dollar"), 0.004)
    booked = runoff.Portfolio.read(folder / "booked.csv", cumulative=True, segment="line")
    units = ByCurrency.from_frame(mixed, "ccy", segment=["line", "region"], **READING)
    return runoff.review(
        ByCurrency.from_frame(mixed, "ccy", segment="line", sum_over="region", **READING),
        dataclasses.replace(PAID, expenses=0.04),
        {"home": Line(expenses=False, discount=dollar_curve)},
        currencies=Currencies("EUR", {"USD": dollar}),
        replicates=200,
        discount=Curve(runoff.read_curve(folder / "curves.csv", "Euro"), 0.001),
        groups={"personal": ["home", "motor"]},
        ifrs17=Ifrs17(5, booked_history=booked),
        allocation=Allocation(units, basis="blend", premium_weight=0.3),
        scenarios={"dear": runoff.Scenario(currencies=Currencies("EUR", {"USD": 1.1}))},
        **keywords,
    )


def in_csv(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False).assign(
        amount=pd.read_csv(path)["amount"]
    )


def test_keywords_give_the_commands_books(mixed, theirs, tmp_path):
    last = from_keywords(mixed, tmp_path, 0.8, valuation=2024)
    ours = from_keywords(mixed, tmp_path, 0.9, last=last)
    assert_same(ours, theirs, "segments", "groups", "scenarios", "currency")
    for frame, name in ((ours.ledger(), "ledger.csv"), (ours.s19().to_frame(), "s19.csv")):
        pd.testing.assert_frame_equal(frame, in_csv(tmp_path / name), check_dtype=False, atol=0.011)
    accounts, total = ours.accounts(), theirs["total"]["ifrs17"]
    assert accounts["present_value"].loc["total"].to_dict() == pytest.approx(total["present_value"])
    assert accounts["group_present_value"].index.tolist() == ["personal"]
    first = ours.accounts("home")["development"].loc["in the year of origin", "2022"]
    assert first == pytest.approx(9000 * 0.9 / 0.8)  # It was given at the last review's rate.
    assert ours.allocation()["ibnr"].sum() == pytest.approx(theirs["total"]["ibnr"], abs=0.0051)


def test_a_review_file_gives_the_commands_files(mixed, theirs, tmp_path):
    ours = runoff.review_file(tmp_path / "now.toml")
    assert_same(ours, theirs, "segments", "groups", "provenance")
    assert ours.board_paper() == (tmp_path / "board.html").read_text(encoding="utf-8")
    ours.save_ledger(tmp_path / "ours.csv")
    assert (tmp_path / "ours.csv").read_text() == (tmp_path / "ledger.csv").read_text()
    assert runoff.next_review(tmp_path / "now.toml").current.ledger().equals(ours.ledger())
    ours.s19().save(tmp_path / "cells.csv")
    pd.testing.assert_frame_equal(in_csv(tmp_path / "cells.csv"), in_csv(tmp_path / "s19.csv"))
    ours.s19().save(tmp_path / "s19.xlsx")
    paid = runoff.Triangle.read(tmp_path / "s19.xlsx", sheet="gross paid home", cumulative=False)
    latest = 0.9 * mixed.query("line == 'home' and origin == 2025")["paid"].sum()
    assert paid.to_numpy()[-1, 0] == pytest.approx(latest)
    ours.save_audit_workbook(tmp_path / "audit.xlsx")
    with zipfile.ZipFile(tmp_path / "audit.xlsx") as workbook:
        assert b"total_reserve" in workbook.read("xl/workbook.xml")
    with pytest.raises(OSError):
        ours.save_audit_workbook(tmp_path / "absent" / "audit.xlsx")

    digest = hashlib.sha1((tmp_path / "curves.csv").read_bytes()).hexdigest()
    assert ours.provenance().set_index("value").loc["curves.csv", "sha1"] == digest
    assert not runoff.check_review(tmp_path / "now.json").differs
    (tmp_path / "curves.csv").write_text(CURVES.replace("0.04\n", "0.05\n"))
    check = runoff.check_review(tmp_path / "now.json", tmp_path / "now.toml")
    assert check.differs
    assert check.tables()["inputs"].query("state == 'changed'")["name"].tolist() == ["curves.csv"]


def test_a_review_from_keywords_is_checked(paid, tmp_path):
    runoff.review(paid, PAID, replicates=200).save(tmp_path / "saved.json")
    assert not runoff.review(paid, PAID, replicates=200).check(tmp_path / "saved.json").differs
    longer = runoff.review(paid, Line({"paid": runoff.Mack(tail=1.01)}), replicates=200)
    check = longer.check(tmp_path / "saved.json")
    change = 0.01 * runoff.Mack().fit(paid).total().ultimate
    assert check.tables()["lines"].loc["all", "change_in_reserve"] == pytest.approx(change)
    with pytest.raises(TypeError, match="differs"):
        bool(check)


def small(rows):
    return runoff.Triangle(rows, cumulative=True, origins=[2022, 2023], lags=[12, 24])


def test_exchange_by_hand():
    data = ByCurrency({"EUR": small([[100, 150], [200]]), "USD": small([[100, 200], [100]])})
    line = Line({"paid": runoff.ChainLadder()}, range=runoff.Range(cv=0.1))
    last = runoff.review(data, line, currencies=Currencies("EUR", {"USD": 0.5}))
    again = pickle.loads(pickle.dumps(data))
    now = runoff.review(again, line, currencies=Currencies("EUR", {"USD": 1}), last=last)
    movement = now.tables()["movement"].loc["total", ["opening", "exchange", "closing"]]
    assert movement.tolist() == pytest.approx([500 / 3, 225 - 500 / 3, 225])


def test_a_spread_expenses_and_allocation_by_hand():
    units = runoff.Portfolio({"a": small([[100, 150], [50]]), "b": small([[100, 150], [150]])})
    premiums = {("a", 2022): 1, ("b", 2022): 1, ("a", 2023): 2, ("b", 2023): 1}
    expenses = Expenses(past={2022: 20, 2023: 30}, basis="paid", unreported=0.5)
    line = Line({"paid": runoff.ChainLadder()}, range=runoff.Range(cv=0.1), expenses=expenses)
    result = runoff.review(
        units.sum(),
        line,
        {"all": Line(discount=Curve(0.03, spread=0.01))},
        timing=1,
        allocation=Allocation(units, premiums=premiums),
        scenarios={"flat": runoff.Scenario(lines={"all": Line(discount=pd.Series([0.25, 0.25]))})},
    )
    total = result.to_dict()["total"]
    assert total["present_value"] == pytest.approx(100 / 1.04)
    assert total["expense_reserve"] == pytest.approx(0.1 * (50 + 50 / 2))
    assert result.allocation().query("origin == '2023'")["ibnr"].tolist() == [66.67, 33.33]
    change = result.tables()["scenarios"].loc["flat", "value_change"]
    assert change == pytest.approx(100 / 1.25 - 100 / 1.04)


def test_lines_of_different_grains():
    reading = {"cumulative": False, "claim": "claim", "value": "paid", "case": "case"}
    lines = {
        line: runoff.Experience.read(
            DATA / "claims.csv", where={"line": line}, grain=grain, **reading
        )
        for line, grain in (("motor", "quarter"), ("property", "year"))
    }
    book = pickle.loads(pickle.dumps(runoff.Portfolio.side_by_side(lines)))
    result = runoff.review(book, PAID, replicates=200, ifrs17=True)
    alone = sum(runoff.Mack().fit(one).total().reserve for one in lines.values())
    assert result.summary().loc["total", "reserve"] == pytest.approx(alone)
    assert "periods differ" in book._repr_html_()
    for work in (book.sum, lambda: runoff.Mack().fit(book)):
        with pytest.raises(runoff.InputError, match="other periods"):
            work()


def test_claims_are_converted():
    rows = pd.read_csv(DATA / "claims.csv").query("line == 'property'").drop(columns="line")
    reading = {"cumulative": False, "claim": "claim", "value": "paid", "case": "case"}
    rates = Currencies("EUR", {"USD": 0.5})
    dollars = rows.assign(ccy="USD")
    claims = runoff.read_claim_book(dollars, None, currency="ccy", currencies=rates, **reading)
    parts = ByCurrency.from_frame(dollars, "ccy", **reading)
    for book in (claims.gross, parts.converted(rates)):
        increments = book["all"]["paid"].incremental().to_frame()
        assert increments.sum().sum() == pytest.approx(rows["paid"].sum() / 2)
    dollars.loc[dollars["claim"].duplicated().idxmax(), "ccy"] = "EUR"
    with pytest.raises(runoff.InputError, match="several currencies"):
        ByCurrency.from_frame(dollars, "ccy", **reading)


def test_curves(paid, tmp_path):
    frame = pd.DataFrame({"term": [1, 3], "rate": [2.0, 4.0]})
    for source in (frame, frame.set_index("term")):
        rates = runoff.read_curve(source, rates_are="percent")
        assert rates.to_dict() == pytest.approx({1: 0.02, 2: 0.03, 3: 0.04})
    with pytest.raises(runoff.InputError, match="rates_are"):
        runoff.read_curve(frame)
    path = tmp_path / "old.csv"
    name = "EUR_31_12_2024_SWP_LLP_20_EXT_40_UFR_3.30"
    path.write_text(f",Euro\n,{name}\nLLP,20\nUFR,3.3\n1,0.02\n2,0.03\n")
    stale = runoff.review(paid, PAID, replicates=200, discount=runoff.read_curve(path))
    assert "curve_of_other_date" in [remark.code for remark in stale.remarks]


@pytest.mark.parametrize(
    ("choice", "options"),
    [
        (Expenses, _core.expense_options),
        (Ifrs17, _core.ifrs17_options),
        (Allocation, _core.allocation_options),
    ],
)
def test_each_described_key_is_a_field(choice, options):
    fields = {one.name for one in dataclasses.fields(choice)}
    assert {one.name.replace("-", "_") for one in options()} - {"by"} <= fields


def test_refusals(book, paid):
    def refused(words, data=book, line=PAID, **keywords):
        with pytest.raises(runoff.Error, match=words):
            runoff.review(data, line, replicates=200, **keywords)

    refused("need `currencies`", ByCurrency({"USD": book}))
    refused("USD", ByCurrency({"USD": book}), currencies=Currencies("EUR"))
    refused("ByCurrency", currencies=Currencies("EUR", {"USD": 0.9}))
    refused("nort", groups={"cold": ["nort"]})
    refused("several lines", ifrs17=Ifrs17(booked_history=paid))
    refused("nort", ifrs17=Ifrs17(booked_history={"nort": paid}))
    refused("year", paid, ifrs17=Ifrs17(0))
    refused("and then a unit", allocation=Allocation(book))
    refused("weight", book.sum(), allocation=Allocation(book, premium_weight=2))
    refused("ratio", line=dataclasses.replace(PAID, expenses=Expenses()))
    refused("needs rates", discount=Curve([], 0.01))
    refused("fiscal_start", fiscal_start=13)
    plain = runoff.review(paid, PAID, replicates=200)
    for result in (plain.accounts, plain.allocation):
        with pytest.raises(runoff.OptionError, match="Give it"):
            result()
