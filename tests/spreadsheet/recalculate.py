"""Compares runoff's audit workbooks, as LibreOffice works them out, with runoff's own results."""

import copy
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from reviews import EARLY, MID_YEAR, NET, OPTIONS, Review, awkward, example
from workbook import Value, Workbook, recalculated

# All are in Excel 2007, and none gives an array.
FUNCTIONS = {"ABS", "EXP", "IF", "INDEX", "INT", "ISNUMBER", "LN", "MAX", "MIN", "POWER", "ROUND"}
FUNCTIONS |= {"SUM", "SUMPRODUCT"}

Json = dict[str, Any]


def agree(found: Value, wanted: Value, scale: float = 0) -> bool:
    """To 1e-9. A difference of amounts is judged by their scale."""
    if not isinstance(found, float | int) or not isinstance(wanted, float | int):
        return False
    return abs(found - wanted) <= 1e-9 * max(abs(wanted), scale)


def results(command: str, text: str, folder: Path, *more: str) -> Json:
    (folder / "review.toml").write_text(text, encoding="utf-8")
    words = [command, "review", "review.toml", "--format", "json", *more]
    done = subprocess.run(words, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    found: Json = json.loads(done.stdout)
    return found


def check_totals(book: Workbook, wanted: Json) -> None:
    summary = book.sheets["Summary"]
    assert agree(book.named("total_reserve"), wanted["total"]["reserve"])
    totals = {line["segment"]: line["total"] for line in wanted["segments"]}
    for label, total in {**totals, "total": wanted["total"]}.items():
        for heading in "reserve", "ultimate", "present value":
            cell = summary.cells[summary.crossing("Gross reserves", heading, label, "line")]
            figure = total[heading.replace(" ", "_")]
            assert cell.formula and agree(cell.value, figure), (label, heading, cell, figure)
    if "expense_reserve" not in wanted["total"]:
        return
    for heading, key in ("provision", "reserve"), ("present value", "present_value"):
        at = summary.crossing("Claims handling expenses", heading, "total", "line")
        assert agree(summary.cells[at].value, wanted["total"][f"expense_{key}"]), heading


def check_other_totals(book: Workbook, wanted: Json) -> None:
    summary = book.sheets["Summary"]
    if "net" in wanted["total"]:
        cell = summary.cells[summary.crossing("Ceded and net", "net reserve", "total", "line")]
        assert agree(cell.value, wanted["total"]["net"]["reserve"])
    for group in wanted.get("groups", []):
        cell = summary.cells[summary.crossing("Groups", "reserve", group["group"], "group")]
        assert agree(cell.value, group["total"]["reserve"])


def check_stored_results(written: Workbook, worked: Workbook) -> int:
    """Returns the number of formulas."""
    count = 0
    for name, sheet in written.sheets.items():
        for address, cell in sheet.cells.items():
            if cell.formula is None:
                continue
            found = worked.sheets[name].cells[address].value
            assert agree(found, cell.value, 1), (name, address, cell, found)
            assert set(re.findall(r"([A-Z.]+)\(", cell.formula)) <= FUNCTIONS, cell
            count += 1
    return count


def check_contents(book: Workbook, review: Review) -> None:
    contents = book.sheets["Contents"]
    values = set()
    for address, cell in contents.cells.items():
        if address[0] == "C" and re.match("values|partly|formulas,|not fitted", str(cell.value)):
            values.add(contents.cells["B" + address[1:]].value)
    assert values == review.values | {"Ranges and margins"}, values
    linked = set()
    for link in contents.links:
        name, address = link.rsplit("!", 1)
        assert isinstance(book.sheets[name[1:-1]].cells[address].value, str), link
        linked.add(name[1:-1])
    assert linked | {"Contents"} == set(book.sheets)
    assert len({name.lower() for name in book.sheets}) == len(book.sheets)


def check_words(book: Workbook, review: Review) -> None:
    cells = [cell for sheet in book.sheets.values() for cell in sheet.cells.values()]
    texts = {cell.value for cell in cells if cell.formula is None}
    assert texts >= set(review.words), set(review.words) - texts


def edited(book: Workbook, review: Review) -> tuple[Workbook, str]:
    book = copy.deepcopy(book)
    text = review.text
    for edit in review.edits:
        book.type_in(edit.sheet, book.sheets[edit.sheet].crossing(*edit.place), edit.number)
        assert text.count(edit.old) == 1, edit
        text = text.replace(edit.old, edit.new)
    return book, text


def main(command: str, folder: Path) -> None:
    reviews = [MID_YEAR, OPTIONS, NET, EARLY, example(), awkward(folder)]
    books = []
    wanted = []
    for review in reviews:
        wanted.append(results(command, review.text, folder, "--audit-workbook", "audit.xlsx"))
        books.append(Workbook(folder / "audit.xlsx"))
    changed = [k for k, review in enumerate(reviews) if review.edits]
    for k in changed:
        book, text = edited(books[k], reviews[k])
        books.append(book)
        wanted.append(results(command, text, folder))
    worked = recalculated(books, folder)

    for k, review in enumerate(reviews):
        check_contents(books[k], review)
        check_words(worked[k], review)
        check_totals(worked[k], wanted[k])
        check_other_totals(worked[k], wanted[k])
        print(f"{review.name}: {check_stored_results(books[k], worked[k])} formulas agree")
    for after, k in enumerate(changed, len(reviews)):
        assert not agree(wanted[after]["total"]["reserve"], wanted[k]["total"]["reserve"])
        check_totals(worked[after], wanted[after])
        print(f"{reviews[k].name}: the same changes give the same totals")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        main(sys.argv[1], Path(work))
