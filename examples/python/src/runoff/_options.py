"""The keywords of reading and simulating. `write_stubs.py` gives them their types."""

from typing import TypedDict

from . import _core
from ._catalogue import keyword_sets

globals().update(
    {name: TypedDict(name, types, total=False) for name, types in keyword_sets(_core).items()}
)
