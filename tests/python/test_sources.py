from pathlib import Path

import pandas as pd
import pytest

import runoff

FOLDER = Path(__file__).parents[1] / "data" / "sources"


def test_a_list_of_files_is_one_table():
    paths = sorted(FOLDER.glob("one_file_a_valuation_*.csv"))
    joined = runoff.Triangle.read(paths, cumulative=True, claim="claim")
    whole = runoff.Triangle.from_frame(
        pd.concat(map(pd.read_csv, paths)), cumulative=True, claim="claim"
    )
    assert joined.to_frame().equals(whole.to_frame())
    with pytest.raises(runoff.InputError, match="no files"):
        runoff.Triangle.read([], cumulative=True)


def test_a_frame_may_have_split_dates_and_rows_of_measures():
    path = FOLDER / "year_and_month_columns.csv"
    options = {
        "cumulative": False,
        "grain": "quarter",
        "origin": ["claim_year", "claim_month"],
        "lag": ["dev_year", "dev_month"],
        "value": "paid",
    }
    frame = pd.read_csv(path).assign(kind="Zahlung")
    rows = runoff.Triangle.from_frame(
        frame, measure_column="kind", measure_level={"paid": "Zahlung"}, **options
    )
    assert rows.to_frame().equals(runoff.Triangle.read(path, **options).to_frame())
