"""How the catalogue's methods and options are spelled in Python. The stubs use it too."""

import re
import textwrap
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._core import MethodEntry, OptionSpec

_TYPES = {
    "flag": "bool",
    "whole": "int",
    "number": "float",
    "word": "Label",
    "numbers": "Iterable[float]",
    "words": "Label | Iterable[Label]",
    "cells": "Iterable[tuple[Label, Label] | str]",
    "factors": "Mapping[Any, float]",
    "origin_values": "ByOrigin",
    "pattern": "ByOrigin",
    "book": "Portfolio",
}
_FORMS = {
    "cells": "As (origin, lag) pairs",
    "origin_values": "As a dict or a Series",
    "pattern": "Here, a dict or a Series of the share that is developed at each lag",
}


def in_python(words: str) -> str:
    """The library's messages name the command's flags, which here are keywords."""
    words = words.replace("runoff portfolio --", "--")
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda flag: f"`{keyword(flag[1])}`", words)


def keyword(name: str) -> str:
    return name.replace("-", "_")


def class_name(method: "MethodEntry") -> str:
    return method.name.title().replace("-", "")


def type_of(option: "OptionSpec") -> str:
    usual = _TYPES[option.kind.name]
    if not option.choices:
        return usual
    literals = ", ".join(one if one.isdigit() else repr(one) for one in option.choices)
    return f"Literal[{literals}]" + (" | float" if usual == "float" else "")


def docstring(method: "MethodEntry") -> str:
    lines = [method.summary + ".", "", "Parameters", "----------"]
    for option in method.options:
        form = _FORMS.get(option.kind.name, "")
        if option.kind.name == "factors":
            form = "As {" + option.form.lower().replace("=", ": ") + "}"
        words = ". ".join(part for part in (in_python(option.help), form) if part)
        lines.append(f"{keyword(option.name)} : {type_of(option)}")
        lines += textwrap.wrap(
            words and words + ".", 88, initial_indent=" " * 4, subsequent_indent=" " * 4
        )
    if method.seeded:
        lines += ["seed : int", "    Of the posterior's draws. Default: 1."]
    return "\n".join(lines) + "\n"
