"""How the catalogue's methods and options are spelled in Python. The stubs use it too."""

import textwrap
from collections.abc import Iterable
from types import ModuleType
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
    "link_ratios": "ByCell",
}
_FORMS = {
    "cells": "As (origin, lag) pairs",
    "origin_values": "As a dict or a Series",
    "pattern": "Here, a dict or a Series by lag, of shares unless `pattern_is` says otherwise",
    "link_ratios": "As a frame like `link_ratios()`, or a dict by (origin, lag)",
}


def keyword(name: str) -> str:
    return name.replace("-", "_")


def class_name(method: "MethodEntry") -> str:
    return method.name.title().replace("-", "")


def type_of(option: "OptionSpec") -> str:
    usual = "int" if option.form == "N" else _TYPES[option.kind.name]
    if not option.choices:
        return usual
    literals = ", ".join(one if one.isdigit() else repr(one) for one in option.choices)
    return f"Literal[{literals}]" + (" | float" if usual == "float" else "")


def _types_of(options: Iterable["OptionSpec"], but: Iterable[str]) -> dict[str, str]:
    return {keyword(one.name): type_of(one) for one in options if one.name not in but}


def keyword_sets(core: ModuleType) -> dict[str, dict[str, str]]:
    """The type of each keyword. They are the library's options, but for those shaped for Python."""
    reading = {
        "where": "Mapping[str, Label]",
        "measure_level": "Mapping[str, Label]",
        "closed_statuses": "list[str]",
        "detect_filled_future": "bool",
        "memory_budget": "int",
    }
    reshaped = ["closed-status", "full-square"]
    not_of_claims = ["cumulative", "incremental", "market-segment"]
    simulation = {
        "origins": "bool",
        "cash_flows": "bool",
        "discount": "Rates",
        "timing": "float",
        "memory_budget": "int",
    }
    return {
        "Reading": _types_of(core.frame_options(), reshaped) | reading,
        "FileReading": _types_of(core.file_options(), reshaped + not_of_claims) | reading,
        "Simulation": _types_of(core.simulation_options(), ["replicates", "total-only", "memory"])
        | simulation,
    }


def docstring(method: "MethodEntry") -> str:
    lines = [method.summary + ".", "", "Parameters", "----------"]
    for option in method.options:
        form = _FORMS.get(option.kind.name, "")
        if option.kind.name == "factors":
            pair = option.form.lower().replace("origin:lag", "(origin, lag)")
            form = "As {" + pair.replace("=", ": ") + "}"
        words = ". ".join(part for part in (option.help, form) if part)
        lines.append(f"{keyword(option.name)} : {type_of(option)}")
        lines += textwrap.wrap(
            words and words + ".", 88, initial_indent=" " * 4, subsequent_indent=" " * 4
        )
    if method.seeded:
        lines += ["seed : int", "    Of the posterior's draws. Default: 1."]
    return "\n".join(lines) + "\n"
