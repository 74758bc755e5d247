"""Underwriting years, in a triangle, in its pickle and in a review."""

import pickle

import pytest

import runoff


def years(**options):
    rows = [[40, 100], [40]]
    return runoff.Triangle(rows, cumulative=True, origins=[2023, 2024], lags=[12, 24], **options)


def test_a_pickle_keeps_the_exposure():
    policies = years(origins_are="underwriting", policy_term=6, least_ibnr=0)
    again = pickle.loads(pickle.dumps(policies))
    assert again == policies
    assert again != years()


def test_a_pickle_from_before_exposures_opens():
    state = years().__getstate__()
    del state["exposure"]
    old = runoff.Triangle.__new__(runoff.Triangle)
    old.__setstate__(state | {"format": 2})
    assert old == years()


@pytest.mark.filterwarnings("ignore")
def test_a_line_of_underwriting_years():
    line = runoff.Line(
        methods={"paid": runoff.ChainLadder()},
        range=runoff.Range(cv=0.2),
        origins_are="underwriting",
    )
    total = runoff.review(years(), line).to_dict()["total"]
    assert total["reserve"] == pytest.approx(50 - 40)
    assert total["unexpired"] == pytest.approx(50)
