"""How a long call runs: its threads, and what it shows meanwhile."""

import sys
import time
from collections.abc import Callable
from typing import Self

from ._flags import Flags, Listener

_SHOW_AFTER_SECONDS = 0.5
_BAR_WIDTH = 30


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Job:
    """The native module reads `threads`, `progress` and `scatter`. Leaving the block clears the bar."""

    def __init__(self, flags: Flags, *, shows_notes: bool = True) -> None:
        self.threads: int | None = flags.threads
        self.progress: Listener | None = flags.progress
        self.scatter: Callable[[list[bytes]], list[bytes]] | None = None
        self._shows_notes = shows_notes and not flags.quiet
        self._started = time.monotonic()
        self._line = ""
        if self.progress is None and not flags.quiet and _is_watched():
            self.progress = self._draw

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._show("")

    def note(self, message: str) -> None:
        """Says something on standard error, unless asked to be quiet."""
        self._show("")
        if self._shows_notes:
            print(message, file=sys.stderr)

    def _draw(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() - self._started >= _SHOW_AFTER_SECONDS:
            share = min(done / total, 1) if total else 0
            self._show(f"{stage} [{'#' * int(share * _BAR_WIDTH):<{_BAR_WIDTH}}] {share:4.0%}")

    def _show(self, line: str) -> None:
        if line != self._line:
            print(f"\r{line:<{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._line = line
