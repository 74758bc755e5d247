"""A class for each method in the library's catalogue."""

import inspect

from . import _core
from ._catalogue import class_name, docstring, keyword
from .estimator import CatalogueMethod


def _class_of(method: _core.MethodEntry) -> type:
    names = [keyword(option.name) for option in method.options] + ["seed"] * method.seeded
    options = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in names
    ]
    members = {
        "__doc__": docstring(method),
        "__module__": __name__,
        "__signature__": inspect.Signature(options),
        "_entry": method,
        "_specs": {keyword(option.name): option for option in method.options},
    }
    return type(class_name(method), (CatalogueMethod,), members)


_CLASSES = {class_name(method): _class_of(method) for method in _core.catalogue()}
globals().update(_CLASSES)
__all__ = list(_CLASSES)
