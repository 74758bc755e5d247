import json
import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import runoff

SOURCE = Path(__file__).resolve().parents[2]
COLUMNS = {
    "value": "paid",
    "incurred": "incurred",
    "reported": "reported",
    "closed": "closed",
    "premium": "premium",
}


@pytest.fixture(autouse=True)
def in_source(monkeypatch):
    monkeypatch.chdir(SOURCE)


@pytest.fixture
def rows():
    return pd.read_csv("examples/data/book.csv")


@pytest.fixture
def book(rows):
    return runoff.Portfolio.from_frame(rows, cumulative=True, segment="region", **COLUMNS)


@pytest.fixture
def north(rows):
    return rows.query("region == 'north'")[["origin", "lag", "paid"]]


@pytest.fixture
def paid(north):
    return runoff.Triangle.from_frame(
        north, origin="origin", lag="lag", value="paid", cumulative=True
    )


@pytest.fixture
def command():
    def run(arguments, file="examples/data/book.csv"):
        words = arguments.split()
        if file:
            words += [file, "--cumulative"]
            words += [word for key, column in COLUMNS.items() for word in (f"--{key}", column)]
        done = subprocess.run(
            [os.environ["RUNOFF_COMMAND"], *words, "--format", "json"],
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
