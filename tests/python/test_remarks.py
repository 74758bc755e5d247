import pickle

import chainladder
import pytest

import runoff

GAPPED = [[1, 2, 3, 4], [1, 2], [1, 2], [1]]


def codes_of(caught):
    return [one.message.remark.code for one in caught if one.category is runoff.RunoffWarning]


def test_a_warning_has_its_code_place_and_options():
    paid = runoff.Triangle(GAPPED, cumulative=True, blank="unknown")
    with pytest.warns(runoff.RunoffWarning) as caught:
        fit = runoff.Mack().fit(paid)
    remark = caught[0].message.remark
    assert (remark.code, remark.where, remark.options) == (
        "missing_latest",
        {"origin": "2"},
        (("blank", "zero"),),
    )
    assert "`blank='zero'`" in remark.text
    assert remark in fit.remarks
    assert fit.notes == [str(one) for one in fit.remarks]
    assert [one["text"] for one in fit.summary().attrs["remarks"]] == [
        one.text for one in fit.remarks
    ]


def test_a_refusal_has_its_code(paid):
    with pytest.raises(runoff.OptionError) as caught:
        paid.cut_back(99)
    assert caught.value.code == "out_of_range"
    assert pickle.loads(pickle.dumps(caught.value)).code == "out_of_range"


def test_a_name_like_a_flag_is_left_alone(paid):
    small = runoff.Triangle([[0, 0], [0]], cumulative=True)
    with pytest.raises(runoff.InputError, match="'--last-lag'"):
        runoff.Portfolio({"first": paid, "--last-lag": small})


def test_pickles_keep_the_codes(rows):
    book = runoff.Portfolio.from_frame(rows, cumulative=True, segment="region", value="paid")
    assert "skipped_columns" in [remark.code for remark in book.remarks]
    assert pickle.loads(pickle.dumps(book)).remarks == book.remarks
    paid = runoff.Triangle.from_frame(
        rows.query("region == 'north'"), cumulative=True, value="paid"
    )
    assert pickle.loads(pickle.dumps(paid)).remarks == paid.remarks != []


def test_an_accepted_warning_is_kept_but_not_issued(paid, recwarn):
    line = runoff.Line(methods={"paid": runoff.Mack(tail=105)}, range=runoff.Range(cv=0.1))
    runoff.review(paid, line)
    codes = set(codes_of(recwarn))
    assert codes
    recwarn.clear()
    review = runoff.review(paid, line, accept=dict.fromkeys(codes, "It is meant."))
    assert not codes_of(recwarn)
    assert codes <= {remark.code for remark in review.remarks}
    with pytest.raises(runoff.OptionError, match="nearest is 'odd_factor'"):
        runoff.review(paid, line, accept={"od_factor": ""})


def test_the_codes_of_python_alone_are_raised(book):
    with pytest.warns(runoff.RunoffWarning) as caught:
        runoff.on_incurred(runoff.Mack()).fit(book["north"]).cash_flow()
        sample = chainladder.load_sample("raa")
        runoff.Triangle.from_chainladder(chainladder.Development().fit_transform(sample))
        sample.values[0, 0, 1, 0] = float("nan")
        runoff.Triangle.from_chainladder(sample)
    assert {"not_payments", "fitted_factors_dropped", "missing_as_zero"} <= set(codes_of(caught))


def test_a_review_file_gives_what_the_command_does(command):
    review = runoff.review_file("examples/data/review.toml").to_dict()
    theirs = command("review examples/data/review.toml", file=None)
    assert review["total"]["reserve"] == pytest.approx(theirs["total"]["reserve"], rel=1e-9)
    assert review["judgements"] == theirs["judgements"]
    with pytest.raises(runoff.InputError) as caught:
        runoff.review_file("absent.toml")
    assert caught.value.code == "cannot_open"


def test_a_workbook_is_read_as_the_command_reads_it(command):
    file = "examples/data/tutorial.xlsx"
    paid = runoff.Triangle.read(file, cumulative=True, value="paid", where={"line": "motor"})
    theirs = command(f"reserve {file} --cumulative --value paid --where line=motor", file=None)
    assert runoff.Mack().fit(paid).total().reserve == pytest.approx(theirs["total"]["reserve"])
