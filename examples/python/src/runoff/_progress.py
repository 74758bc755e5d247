"""Shows how far long work has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class _Bar:
    """Appears after a second, on a terminal or in a notebook, and is wiped at the end."""

    def __init__(self) -> None:
        self.start = self.last = 0.0
        self.shown = False

    def __call__(self, fraction: float) -> None:
        now = time.monotonic()
        if now - self.last > 5:
            self.start = now
        self.last = now if fraction < 1 else 0
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        if self.shown or (watched and fraction < 1 and now - self.start > 1):
            self.shown = fraction < 1
            line = f"runoff [{'#' * int(30 * fraction):30}] {fraction:4.0%}"
            print(
                "\r" + (line if self.shown else " " * len(line) + "\r"),
                end="",
                file=sys.stderr,
                flush=True,
            )


_BAR = _Bar()
_handler: ContextVar[Callable[[float], object] | None] = ContextVar("progress", default=_BAR)


@contextmanager
def progress(handler: Callable[[float], object] | None) -> Iterator[None]:
    """Within this block, long work calls `handler` with the fraction done, or with None is silent.

    It is called up to ten times a second. An exception that it raises stops the work.
    """
    token = _handler.set(handler)
    try:
        yield
    finally:
        _handler.reset(token)


def tell(fraction: float) -> None:
    if handler := _handler.get():
        handler(fraction)
