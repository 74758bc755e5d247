import datetime
import resource
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

import runoff

LONG = {"origin": "origin", "lag": "lag", "value": "paid", "cumulative": True}


def three_cells(paid, origins=(2021, 2022), lags=(12, 24)):
    return pd.DataFrame(
        {"origin": [origins[0], *origins], "lag": [*lags, lags[0]], "paid": paid},
    )


def test_a_failed_save_keeps_the_old_file(paid, tmp_path):
    picture, path = paid.plot(), tmp_path / "plot.svg"
    path.write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="cannot write"):
            picture.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]
    with pytest.raises(FileNotFoundError):
        picture.save(tmp_path / "absent" / "plot.svg")
    picture.save(path)
    assert path.read_text(encoding="utf-8") == picture


@pytest.mark.parametrize(
    ("zone", "moment"), [("Europe/Berlin", (1, 1, 0)), ("America/New_York", (12, 31, 23))]
)
def test_times_in_a_zone_keep_their_local_dates(zone, moment):
    first, second = (datetime.datetime(year, *moment) for year in (2021, 2022))
    frame = pl.DataFrame(
        {"origin": [first, first, second], "lag": [first, second, second], "paid": [5, 1, 7]}
    ).with_columns(pl.col("origin", "lag").dt.replace_time_zone(zone))
    read = runoff.Triangle.from_frame(frame, **LONG | {"cumulative": False}, grain="year")
    assert read.origins == ["2021", "2022"]


def test_a_point_in_text_may_be_a_thousands_mark():
    text = three_cells(["1.300", "1.500", "900"])
    for frame, options in (
        (text, LONG),
        (text.pivot(index="origin", columns="lag", values="paid"), {"cumulative": True}),
    ):
        with pytest.raises(runoff.InputError, match="thousands mark"):
            runoff.Triangle.from_frame(frame, **options)
        read = runoff.Triangle.from_frame(frame, **options, decimal="comma")
        assert read.to_numpy()[0, 0] == 1300


@pytest.mark.parametrize("kind", [float, Decimal])
def test_a_point_in_a_number_is_not(kind):
    amounts = pd.Series([kind("1.301"), kind("1.502"), kind("1.403")], dtype=object)
    assert runoff.Triangle.from_frame(three_cells(amounts), **LONG).to_numpy()[0, 0] == 1.301


@pytest.mark.parametrize("origins", [(2023.3, 2023.4), (2023.11, 2023.12)])
def test_float32_origins_are_the_periods_that_were_typed(origins):
    frame = three_cells([5, 6, 7], origins, (1, 2))
    expected = runoff.Triangle.from_frame(frame, **LONG)
    for kind in ("float32", "Float32"):
        assert runoff.Triangle.from_frame(frame.astype({"origin": kind}), **LONG) == expected
    narrow = frame.astype({"origin": "float32"})
    assert runoff.Triangle.from_frame(narrow.astype({"origin": "category"}), **LONG) == expected
    premiums = pd.Series([10, 20], np.float32(origins))
    assert list(runoff.Experience(paid=expected, premiums=premiums).premiums) == [10, 20]


def test_a_triangle_from_a_dict():
    rows = [[5, 8, 9], [6, 10], [7]]
    years, lags = [2021, 2022, 2023], [12, 24, 36]
    expected = runoff.Triangle(rows, cumulative=True, origins=years, lags=lags)
    lists = dict(zip(years, rows, strict=True))
    nested = {year: dict(zip(lags, row, strict=False)) for year, row in lists.items()}
    cells = {(year, lag): one for year, row in nested.items() for lag, one in row.items()}
    assert runoff.Triangle(lists, cumulative=True, lags=lags) == expected
    for claims in (nested, cells, dict(reversed(cells.items()))):
        assert runoff.Triangle(claims, cumulative=True) == expected

    with pytest.raises(TypeError, match="origins"):
        runoff.Triangle(lists, cumulative=True, origins=years)
    with pytest.raises(TypeError, match="every origin"):
        runoff.Triangle({2021: 5, 2022: 6}, cumulative=True)
    # Those of a frame's columns are not by origin.
    wide = {"Jahr": [2021, 2022], "12": [5, 6], "24": [8, None]}
    for wrong in ({}, wide, expected.to_frame().to_dict(), three_cells([5, 6, 7]).to_dict("list")):
        with pytest.raises(runoff.InputError):
            runoff.Triangle(wrong, cumulative=True)
