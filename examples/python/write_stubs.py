"""Writes stubs for the estimator classes and the keywords. Usage: write_stubs.py FOLDER-OF-_core"""

import importlib
import sys
import textwrap
from pathlib import Path
from types import ModuleType

HEADER = """\
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._frames import ByCell, ByOrigin, Label, Rates
from .data import Portfolio
from .estimator import Estimator
"""


def keyword_stubs(core: ModuleType, spelling: ModuleType) -> list[str]:
    lines = [HEADER]
    for name, types in spelling.keyword_sets(core).items():
        lines += ["", f"class {name}(TypedDict, total=False):"]
        lines += [f"    {key}: {kind} | None" for key, kind in types.items()]
    return lines


def method_stubs(core: ModuleType, spelling: ModuleType) -> list[str]:
    methods = core.catalogue()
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
    return lines


def main(folder: str) -> None:
    # The package cannot be imported whole before it is installed.
    sys.path += [folder, str(Path(__file__).parent / "src" / "runoff")]
    core, spelling = map(importlib.import_module, ("_core", "_catalogue"))
    for name, stubs in (("methods.pyi", method_stubs), ("_options.pyi", keyword_stubs)):
        Path(name).write_text("\n".join(stubs(core, spelling)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
