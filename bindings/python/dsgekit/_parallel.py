"""Shares out the parts of a run on any concurrent.futures executor."""
from __future__ import annotations

import functools
import threading
from collections.abc import Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from typing import Any, Callable, NamedTuple

import numpy as np

from . import _progress
from ._calls import gather_warnings, warn
from ._options import Settings, handle_of
from .array import Array, Axis
from .errors import Cancelled, NumericalError, OptionError
from .result import Result

# Runs one part, given its options and `progress`. It must pickle.
Task = Callable[[Settings, _progress.Progress], dict[str, Any]]


class Part(NamedTuple):
    """What a worker sends back."""

    result: Result
    warnings: list[str]
    error: NumericalError | None = None


def _work(task: Task, settings: Settings, progress: _progress.Progress) -> Part:
    with gather_warnings() as messages:
        try:
            return Part(Result(task(settings, progress)), messages)
        except NumericalError as error:
            return Part(Result({}), messages, error)


def _is_set(stop: threading.Event, stage: str, done: float, total: float) -> bool:
    return stop.is_set()


def share_out(executor: Executor, task: Task, settings: Settings, option: str, total: str,
              progress: _progress.Progress, finished: list[Part] | None = None) -> list[Part]:
    """Runs the task with `option` at 1 to the option `total`. `finished` outlasts an exception."""
    handle_of(settings)  # which refuses bad values before any work is sent
    count = int(settings[total])
    if option in settings:
        raise OptionError(f"the option '{option}' cannot go with an executor, which sets it")
    stop = threading.Event()
    # Threads can be told to stop. Other workers finish the part that they are on.
    heed: _progress.Progress = False
    if isinstance(executor, ThreadPoolExecutor):
        heed = functools.partial(_is_set, stop)
    report = _progress.reporter(progress)
    futures: list[Future[Part]] = []

    def tell(done: int) -> None:
        if report is not None and report(total, done, count):
            raise Cancelled("cancelled while waiting for the executor")

    try:
        for number in range(1, count + 1):
            futures.append(executor.submit(_work, task, {**settings, option: str(number)}, heed))
        tell(0)
        for done, future in enumerate(as_completed(futures), 1):
            part = future.result()
            if finished is not None and part.error is None:
                finished.append(part)
            tell(done)
        return [future.result() for future in futures]
    finally:
        stop.set()
        _progress.close(report)
        for future in futures:
            future.cancel()


def results_of(parts: Sequence[Part]) -> list[Result]:
    for part in parts:
        if part.error is not None:
            raise part.error
    return [part.result for part in parts]


def repeat_warnings(parts: Sequence[Part]) -> None:
    for message in dict.fromkeys(message for part in parts for message in part.warnings):
        warn(message)


def search(task: Task, settings: Settings, executor: Executor | None,
           progress: _progress.Progress) -> dict[str, Any]:
    """A search from several starts. The best is the first with the highest `value`."""
    if executor is None:
        return task(settings, progress)
    settings = {"starts": "1", **settings}
    parts = share_out(executor, task, settings, "start_index", "starts", progress)
    groups = [part.result._entries.get("search") for part in parts]
    ranks = [(group["value"].values[0], -at) for at, group in enumerate(groups) if group]
    best = -max(ranks)[1] if ranks else 0
    entries = results_of([parts[best]])[0]._entries
    for number, part in enumerate(parts, 1):
        if part.error is not None:
            warn(f"start {number} is left out: {part.error}")
    repeat_warnings([parts[best]])
    return {**entries, "search": {name: _by_start(name, entry, groups)
                                  for name, entry in entries["search"].items()}}


def _by_start(name: str, entry: Array, groups: Sequence[Any]) -> Array:
    if entry.dims[:1] != ("start",):
        return entry
    absent = np.full_like(entry.values, 0 if name == "converged" else np.nan)
    rows = [group[name].values if group else absent for group in groups]
    return Array(np.concatenate(rows), (Axis("start", None, False, 1), *entry.axes[1:]))
