"""Writes the workbooks that the tests read. It needs openpyxl, msoffcrypto-tool and LibreOffice.

openpyxl stores no values for formulas. LibreOffice calculates them as it saves its copies.
"""

import csv
import datetime
import subprocess
import tempfile
from pathlib import Path

from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from openpyxl.worksheet.worksheet import Worksheet

HERE = Path(__file__).parent
with (HERE.parent / "results" / "six_years.csv").open() as file:
    HEADER, *ROWS = ([cell for cell in row if cell] for row in csv.reader(file))
PAID = [[int(cell) for cell in row] for row in ROWS]


def put_triangle(sheet: Worksheet, top: int, left: int, title: str, scale: int = 1) -> None:
    sheet.cell(top, left, title)
    for j, name in enumerate(HEADER):
        sheet.cell(top + 1, left + j, int(name) if j else name)
    for i, row in enumerate(PAID):
        for j, value in enumerate(row):
            sheet.cell(top + 2 + i, left + j, scale * value if j else value).number_format = "0"


def put_listing(sheet: Worksheet) -> None:
    """Payments with real dates, under a line that is merged down all the rows."""
    sheet.append(["line", "loss date", "payment date", "amount"])
    for year, *totals in PAID:
        for j, total in enumerate(totals):
            dates = datetime.date(year, 3, 1), datetime.date(year + j, 12, 31)
            sheet.append([None, *dates, total - (totals[j - 1] if j else 0)])
    sheet["A2"] = CellRichText(["Motor ", TextBlock(InlineFont(b=True), '"A"')])
    sheet.merge_cells(f"A2:A{sheet.max_row}")
    sheet.row_dimensions[3].hidden = True


def review() -> Workbook:
    book = Workbook()
    book.active.title = "Read me"
    book.active["A1"] = "Made-up figures"
    both = book.create_sheet("Motor's data")
    put_triangle(both, 2, 2, "Paid")
    put_triangle(both, 12, 2, "Incurred", 2)
    book.defined_names["MotorPaid"] = DefinedName(
        "MotorPaid", attr_text="'Motor''s data'!$B$3:$H$9"
    )
    put_listing(listing := book.create_sheet("Listing"))
    premiums = book.create_sheet("Premiums")
    for row in [["year", "premium"], *([row[0], 4000] for row in PAID)]:
        premiums.append(row)
    premiums.add_table(Table(displayName="Earned", ref="A1:B7"))
    formulas = book.create_sheet("Formulas")
    put_triangle(formulas, 1, 1, "Paid")
    for i, row in enumerate(PAID):
        for j in range(1, len(row)):
            formulas.cell(3 + i, 1 + j, f"='Motor''s data'!{get_column_letter(2 + j)}{4 + i}")
    errors = book.create_sheet("Errors")
    put_triangle(errors, 1, 1, "Paid")
    errors["C4"] = "#DIV/0!"
    listing.column_dimensions["B"].hidden = True
    return book


def one_table() -> Workbook:
    """Dates count from 1904. The other triangle is on a hidden sheet."""
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    put_listing(book.active)
    put_triangle(old := book.create_sheet("Last year"), 1, 1, "Paid", 3)
    old.sheet_state = "hidden"
    return book


def by_libreoffice(source: Path, target: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        kind = target.rsplit(".", 1)[1]
        command = ["soffice", "--headless", "--convert-to", kind, "--outdir", folder, str(source)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        (HERE / target).write_bytes(next(Path(folder).iterdir()).read_bytes())


for name, book in (("review", review()), ("one_table", one_table())):
    book.save(path := HERE / f"{name}_openpyxl.xlsx")
    by_libreoffice(path, f"{name}_libreoffice.xlsx")
by_libreoffice(path, "old.xls")
by_libreoffice(path, "open_document.ods")
with path.open("rb") as plain, (HERE / "encrypted.xlsx").open("wb") as locked:
    OOXMLFile(plain).encrypt("made up", locked)
