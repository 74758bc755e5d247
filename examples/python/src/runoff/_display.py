"""Pictures and pages, which a notebook shows and which are otherwise text."""

import html
import os

from . import _core


class _Markup(str):
    def save(self, path: str | os.PathLike[str]) -> None:
        """A failure is an OSError, and leaves what was there before."""
        _core.write_file(os.fspath(path), str(self))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self):,} characters>"


class Picture(_Markup):
    """SVG."""

    def _repr_svg_(self) -> str:
        return str(self)


class Page(_Markup):
    """A whole HTML page."""

    def _repr_html_(self) -> str:
        # A frame keeps its styles out of the notebook's.
        size = "width: 100%; height: 600px; border: 0; background: white"
        return f'<iframe sandbox style="{size}" srcdoc="{html.escape(self)}"></iframe>'
