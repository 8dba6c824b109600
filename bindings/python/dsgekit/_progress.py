"""The progress bar."""
from __future__ import annotations

import sys
import time
from typing import Callable, Optional, Union

ProgressFunction = Callable[[str, float, float], Optional[bool]]
Progress = Union[bool, ProgressFunction, None]

_WIDTH = 30
_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN = 0.1


class Bar:
    """One line on standard error, drawn again in place."""

    def __init__(self, delay: float) -> None:
        self._due = time.monotonic() + delay
        self._stage = ""
        self._began = (0.0, 0.0)
        self._drawn = 0

    def __call__(self, stage: str, done: float, total: float) -> None:
        now = time.monotonic()
        if stage != self._stage or done < self._began[1]:
            self._stage, self._began = stage, (now, done)
        if now < self._due:
            return
        self._due = now + _SECONDS_BETWEEN
        line = f"{stage} {done:.0f}"
        if total > 0:
            share = min(done / total, 1)
            line = f"{stage} [{'#' * round(share * _WIDTH):.<{_WIDTH}}] {share:4.0%}"
            if done > self._began[1]:
                left = round((now - self._began[0]) * (total - done) / (done - self._began[1]))
                line += f", {left // 60}:{left % 60:02d} left"
        self._draw(line.ljust(self._drawn))
        self._drawn = len(line)

    def close(self) -> None:
        if self._drawn:
            self._draw(" " * self._drawn + "\r")
            self._drawn = 0

    @staticmethod
    def _draw(text: str) -> None:
        print("\r" + text, end="", file=sys.stderr, flush=True)


def reporter(progress: Progress) -> ProgressFunction | None:
    """The function that the keyword `progress` asks for."""
    if callable(progress):
        return progress
    if progress is not None:
        return Bar(0) if progress else None
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return Bar(_QUIET_SECONDS) if is_watched else None


def close(function: ProgressFunction | None) -> None:
    if isinstance(function, Bar):
        function.close()
