"""Stochastic claims reserving: triangles in, reserves and their uncertainty out.

    paid = runoff.Triangle.from_frame(frame, origin="ay", lag="age", value="paid", cumulative=True)
    runoff.Mack().fit(paid).summary()

`runoff.catalogue()` lists the methods. Each has a class, whose help gives its options.
"""

from . import methods
from ._display import Page, Picture
from ._progress import progress
from .accounts import Allocation, Expenses, Group, Ifrs17
from .calibration import Calibration, calibrate
from .ceded import Ceded
from .checks import ReviewCheck, check_review
from .currencies import ByCurrency, Currencies
from .curves import Curve, read_curve
from .data import Experience, Portfolio, Triangle
from .errors import Error, FitError, InputError, LimitError, OptionError, RunoffWarning
from .estimator import Estimator, backtest, blend, catalogue, on_incurred
from .excess import project_excess
from .fits import Fit, PortfolioFit
from .judgement import Line, Range, Scenario, Selection
from .large import Event, Large
from .layers import ClaimBook, Layer, read_claim_book
from .methods import *
from .rating import Rating, Tariff
from .remarks import Remark
from .reviews import NextReview, Review, next_review, report, review, review_file
from .risk import Dependence, Draws, MarginRule, join
from .severities import SeverityCurve, SeverityStudy, schnieper, severity
from .solvency import SolvencyTemplate
from .treaties import Treaty

__all__ = [
    "Allocation",
    "ByCurrency",
    "Calibration",
    "Ceded",
    "ClaimBook",
    "Currencies",
    "Curve",
    "Dependence",
    "Draws",
    "Error",
    "Estimator",
    "Event",
    "Expenses",
    "Experience",
    "Fit",
    "FitError",
    "Group",
    "Ifrs17",
    "InputError",
    "Large",
    "Layer",
    "LimitError",
    "Line",
    "MarginRule",
    "NextReview",
    "OptionError",
    "Page",
    "Picture",
    "Portfolio",
    "PortfolioFit",
    "Range",
    "Rating",
    "Remark",
    "Review",
    "ReviewCheck",
    "RunoffWarning",
    "Scenario",
    "Selection",
    "SeverityCurve",
    "SeverityStudy",
    "SolvencyTemplate",
    "Tariff",
    "Treaty",
    "Triangle",
    "backtest",
    "blend",
    "calibrate",
    "catalogue",
    "check_review",
    "join",
    "next_review",
    "on_incurred",
    "progress",
    "project_excess",
    "read_claim_book",
    "read_curve",
    "report",
    "review",
    "review_file",
    "schnieper",
    "severity",
]
__all__ += methods.__all__
