"""Review files for the test, and changes that can be made both in them and in their workbooks."""

import re
from dataclasses import dataclass, field
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "examples" / "data"
FLAGS = "Which of them count: 1, or 0 to leave one out"


@dataclass
class Edit:
    """A number that is typed in a sheet, and the text of the review file that says the same."""

    sheet: str
    place: tuple[str, str, str, str]  # As Sheet.crossing takes it.
    number: float
    old: str
    new: str


@dataclass
class Review:
    name: str
    text: str
    values: set[str] = field(default_factory=set)  # Sections that are not all formulas.
    edits: list[Edit] = field(default_factory=list)
    words: list[str] = field(default_factory=list)  # Each must be the whole of a cell of text.


def listing(top: str, data: str, rest: str) -> str:
    return f"""format = 1
{top}
[simulation]
replicates = 100
[discount]
rates = [0.02, 0.03, 0.035]
timing = 0.4
[data]
file = '{DATA / "claims.csv"}'
premiums = '{DATA / "claims_premiums.csv"}'
basis = "incremental"
segment = "line"
claim = "claim"
value = "paid"
case = "case"
grain = "year"
{data}
{rest}
"""


def chosen(line: str, method: str, step: str, factor: float, option: str) -> Edit:
    table = f"[lines.{line}.methods.{method}]\n"
    place = (f"Method {method}", step, "chosen", "step")
    return Edit(line, place, factor, table, f"{table}{option}\n")


MID_YEAR = Review(
    "quarterly lags at mid-year",
    listing(
        "valuation = 2025-06-30",
        'lag-grain = "quarter"',
        """
[defaults]
weights = { paid = 0.4, incurred = 0.3, bf = 0.2, cape-cod = 0.1 }
origins.latest.weights = { incurred = 0.5, cape-cod = 0.5 }
methods.paid.method = "mack"
methods.incurred = { method = "chain-ladder", measure = "incurred", tail = 1.01 }
methods.bf.loss-ratio = 0.7
methods.cape-cod.measure = "incurred"
expenses.ratio = 0.03
[lines.motor.methods.paid]
[lines.motor.methods.bf]
[lines.liability.methods.cape-cod]
[lines.liability.methods.paid]
[lines.property]
discount.rates = [0.05]
expenses.ratio = 0.04
origins.2024.ultimate = 610_000
origins.2023 = { ibnr = 5000, pattern = [0.5, 0.3, 0.2] }
origins.2025.loss-ratio = 0.65
[groups.short]
lines = ["motor", "property"]
""",
    ),
    set(),
    [
        chosen("motor", "paid", "6-9", 2.5, "select = { 6 = 2.5 }"),
        chosen("motor", "bf", "18-21", 0.98, "select = { 18 = 0.98 }"),
        chosen("liability", "cape-cod", "30-33", 1.2, "select = { 30 = 1.2 }"),
        chosen("liability", "paid", "tail", 1.1, "tail = 1.1"),
    ],
)

OPTIONS = Review(
    "averages, tails and priors",
    listing(
        "",
        'where = "line=motor"',
        """
[lines.motor]
weights = { simple = 0.2, steps = 0.2, curve = 0.1, gluck = 0.2, benktander = 0.2, odp = 0.1 }
origins.latest.weights = "given"
[lines.motor.methods]
odp = {}
geometric = { method = "chain-ladder", averaging = "geometric", drop-high = 1 }
curve = { method = "mack", tail = "exponential", tail-fit-to = 36 }
gluck = { method = "cape-cod", decay = 0.75, trend = 0.03 }
benktander = { loss-ratio = 0.7, loss-ratios = { 2025 = 0.8 }, iterations = 3 }
[lines.motor.methods.given]
method = "bf"
measure = "incurred"
loss-ratio = 0.7
select-origin = { "2024:24" = 1.2 }
[lines.motor.methods.simple]
method = "mack"
averaging = "simple"
tail = 1.04
tail-spread = 3
tail-decay = 0.5
[lines.motor.methods.steps]
method = "chain-ladder"
latest-ratios = 4
at-step = ["12:regression", "24:geometric"]
select-origin = { "2025:24" = 1.3 }
tail = 1.05
tail-attach = 48
""",
    ),
    {"Method odp", "Method curve"},
    [
        chosen("motor", "steps", "48-60", 1.02, "select = { 48 = 1.02 }"),
        Edit(
            "motor",
            (f"Method benktander > {FLAGS}", "24-36", "2021", "origin"),
            0,
            "loss-ratio = 0.7, loss-ratios",
            'exclude-ratio = ["2021:24"], loss-ratio = 0.7, loss-ratios',
        ),
    ],
)

NET = Review(
    "large claims and a treaty",
    listing(
        "",
        'where = "line=liability"',
        """
[lines.liability]
large.threshold = 15_000
[lines.liability.methods.incurred]
method = "mack"
measure = "incurred"
[treaties.layer]
retention = 30_000
limit = 30_000
""",
    ),
    {"Selection", "Ceded and net"},
    [chosen("liability", "incurred", "12-24", 1.9, "select = { 12 = 1.9 }")],
)

EARLY = Review(
    "an early close",
    listing(
        "valuation = 2025-12-31\ndata-to = 2025-09-30",
        'where = "line=motor"\nlag-grain = "quarter"',
        "[defaults.methods.mack]",
    ),
    {"From the end of the data to the valuation", "Cash flows"},
)


def example() -> Review:
    """The example book, which has two grains, currencies and curves."""
    text = (DATA / "review.toml").read_text(encoding="utf-8")
    text = re.sub(r'"(\w+\.(?:csv|json))"', lambda file: f"'{DATA / file[1]}'", text)
    text = text.replace("replicates = 10_000", "replicates = 100")
    edit = chosen("marine", "incurred", "3-6", 1.8, "select = { 3 = 1.8 }")
    return Review("the example book", text + edit.old, {"Ceded and net"}, [edit])


NAMES = ["Summary", 'O\'Neil & "Co" [a/b]: #1', "=1+1", "A1", "Été", "été", "x" * 40, "x" * 41]


def awkward(folder: Path) -> Review:
    """Lines with awkward names, zeros, a recovery and unknown cells."""
    rows: list[list[int | None]]
    rows = [[0, 40, None, 70, 65], [10, 50, 60, 90], [None, 30, 45], [20, 55], [0]]
    lines = ["line,origin,lag,paid"]
    for name in NAMES:
        quoted = '"' + name.replace('"', '""') + '"'
        for i, amounts in enumerate(rows):
            for j, amount in enumerate(amounts):
                lines.append(f"{quoted},{2020 + i},{j + 1},{'' if amount is None else amount}")
    (folder / "awkward.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    text = """format = 1
title = "=SUM(1,2)"
data = { file = "awkward.csv", basis = "cumulative", segment = "line", value = "paid" }
simulation.replicates = 100
discount.rates = [0.03]
[defaults]
range.cv = 0.1
expenses = { ratio = 0.05, unreported = 0.3 }
methods.chain-ladder = {}
origins.2024 = { ultimate = 80, reason = "=A1" }
"""
    return Review("awkward names and cells", text, words=[*NAMES, "=SUM(1,2)", "=A1"])
