"""Reads and edits .xlsx files, and has LibreOffice work them out."""

import re
import subprocess
import zipfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

Value = float | str | None


@dataclass
class Cell:
    value: Value
    formula: str | None


class Sheet:
    def __init__(self, xml: bytes, strings: list[str]) -> None:
        self.cells: dict[str, Cell] = {}
        root = ElementTree.fromstring(xml)
        for cell in root.iterfind(".//{*}c"):
            stored = cell.findtext("{*}v")
            value: Value = stored
            if stored is not None and cell.get("t") == "s":
                value = strings[int(stored)]
            elif stored is not None and cell.get("t", "n") == "n":
                value = float(stored)
            self.cells[cell.attrib["r"]] = Cell(value, cell.findtext("{*}f"))
        self.links = [link.attrib["location"] for link in root.iterfind(".//{*}hyperlink")]

    def find(self, words: str, below: str = "A0") -> str:
        """The address of the first cell with these words, in a later row."""
        return next(
            at for at, cell in self.cells.items() if cell.value == words and row(at) > row(below)
        )

    def crossing(self, section: str, heading: str, label: str, corner: str = "origin") -> str:
        """The address under a heading and beside a label, in a section's table."""
        top = "A0"
        for words in [*section.split(" > "), corner]:
            top = self.find(words, top)
        column = self.find(heading, f"A{row(top) - 1}")
        return column.rstrip("0123456789") + str(row(self.find(label, column)))


class Workbook:
    def __init__(self, path: Path) -> None:
        with zipfile.ZipFile(path) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        shared = ElementTree.fromstring(self.parts["xl/sharedStrings.xml"])
        strings = ["".join(one.itertext()) for one in shared]
        root = ElementTree.fromstring(self.parts["xl/workbook.xml"])
        names = [sheet.attrib["name"] for sheet in root.iterfind(".//{*}sheet")]
        self.paths = {name: f"xl/worksheets/sheet{k}.xml" for k, name in enumerate(names, 1)}
        self.sheets = {name: Sheet(self.parts[part], strings) for name, part in self.paths.items()}
        self.names = {one.get("name"): one.text or "" for one in root.iterfind(".//{*}definedName")}

    def named(self, name: str) -> Value:
        sheet, address = self.names[name].split("!")
        return self.sheets[sheet.strip("'")].cells[address.replace("$", "")].value

    def type_in(self, sheet: str, address: str, number: float) -> None:
        old = rf'<c r="{address}"( s="\d+")?(/>|><v>[^<]*</v></c>)'
        new = rf'<c r="{address}"\1><v>{number!r}</v></c>'
        xml, count = re.subn(old, new, self.parts[self.paths[sheet]].decode())
        assert count == 1, f"{sheet}!{address} is not an input"
        self.parts[self.paths[sheet]] = xml.encode()

    def save_without_results(self, path: Path) -> None:
        with zipfile.ZipFile(path, "w") as archive:
            for name, part in self.parts.items():
                stripped, count = re.subn(rb"</f><v>[^<]*</v>", b"</f>", part)
                assert count == part.count(b"<f>"), f"a formula in {name} has no stored result"
                archive.writestr(name, stripped)


def row(address: str) -> int:
    return int(address.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))


def recalculated(books: list[Workbook], folder: Path) -> list[Workbook]:
    """With LibreOffice's results in place of the stored ones, which it never sees."""
    paths = [folder / f"bare{k}.xlsx" for k in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        book.save_without_results(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir"]
    subprocess.run([*command, folder / "out", *paths], check=True, stdout=subprocess.DEVNULL)
    return [Workbook(folder / "out" / path.name) for path in paths]
