"""Writes the stubs of the estimator classes. Usage: write_stubs.py FOLDER-OF-_core OUTPUT"""

import importlib
import sys
import textwrap
from pathlib import Path

HEADER = """\
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from ._frames import ByOrigin, Label
from .data import Portfolio
from .estimator import Estimator
"""


def main(folder: str, output: str) -> None:
    # The package cannot be imported whole before it is installed.
    sys.path += [folder, str(Path(__file__).parent / "src" / "runoff")]
    spelling = importlib.import_module("_catalogue")
    methods = importlib.import_module("_core").catalogue()
    lines = [HEADER, f"__all__ = {[spelling.class_name(method) for method in methods]}"]
    for method in methods:
        lines += ["", f"class {spelling.class_name(method)}(Estimator):"]
        lines += [textwrap.indent(f'"""{spelling.docstring(method)}"""', "    "), ""]
        lines += ["    def __init__(", "        self,", "        *,"]
        for option in method.options:
            lines += [
                f"        {spelling.keyword(option.name)}: "
                f"{spelling.type_of(option)} | None = None,"
            ]
        lines += ["        seed: int | None = None,"] * method.seeded + ["    ) -> None: ..."]
    Path(output).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
