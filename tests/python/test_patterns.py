"""Patterns in other forms, and judgement on single link ratios."""

from pathlib import Path

import pytest

import runoff

FILE = Path(__file__).parents[1] / "data" / "patterns" / "cumulative_factors.csv"


def reserve(**options):
    paid = runoff.Triangle.read(FILE, cumulative=True)
    return runoff.ChainLadder(**options).fit(paid).total().reserve


def test_factors_to_ultimate():
    factors = {12: 2.782, 24: 1.587, 36: 1.236, 48: 1.102, 60: 1.04, 72: 1.01}
    assert reserve(pattern=factors, pattern_is="to-ultimate") == pytest.approx(1682.65, abs=0.005)


def test_edited_link_ratios():
    ratios = runoff.Triangle.read(FILE, cumulative=True).link_ratios().copy()
    assert reserve(link_ratios=ratios) == pytest.approx(reserve())
    ratios.iloc[0, 0] = None
    ratios.iloc[5, 1] = 1.5
    expected = reserve(exclude_ratio=[(2019, 12)], select_origin={(2024, 24): 1.5})
    assert reserve(link_ratios=ratios) == pytest.approx(expected)
    assert reserve(link_ratios={(2019, 12): None, (2024, 24): 1.5}) == pytest.approx(expected)
