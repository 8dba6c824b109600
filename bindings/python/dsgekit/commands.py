"""Carrying out a model file's own commands."""
from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

from ._calls import call, keeping, make
from ._library import FilePath, Handle
from ._options import SOLVING, handle_of, reporting, settings_of, split
from ._progress import Progress
from ._transfer import read_entries
from .array import Array
from .data import DataLike, as_data, as_points
from .errors import ArgumentError
from .estimates import PointEstimates
from .posterior import Posterior
from .reports import Forecast, Paths, Priors, Responses, ShockDecomposition, VarianceDecomposition
from .result import Result

_TOPICS = ("run", "model", "filter", "data", *SOLVING)
_GROUPS: dict[str, type[Result]] = {
    "responses": Responses, "variance_decomposition": VarianceDecomposition, "simulation": Paths,
    "smoother": Paths, "calib_smoother": Paths, "filter": Paths, "forecast": Forecast,
    "conditional_forecast": Forecast, "shock_decomposition": ShockDecomposition,
    "conditional_variance_decomposition": VarianceDecomposition,
    "mode": PointEstimates, "posterior": Posterior, "priors": Priors,
}


class Run(Result):
    """A group for each command, as dsge_run documents. Those that have a chart can `plot`."""

    def __getitem__(self, name: str) -> Any:
        entry = self._entry(name)
        if isinstance(entry, (str, Array)):
            return super().__getitem__(name)
        return _GROUPS.get(re.sub(r"_\d+$", "", name), Run)(entry)


def run_files(path: FilePath, **options: Any) -> Result:
    """The files that `run` would read, each with its `role`. Options: those of `run`."""
    settings = handle_of(settings_of(options, *_TOPICS))
    return Result(read_entries(make("dsge_run_files", os.fspath(path), settings)))


def run(path: FilePath, data: DataLike | None = None, *, params: DataLike | None = None,
        mode: DataLike | None = None, files: Mapping[str, DataLike] | None = None,
        progress: Progress = None, **options: Any) -> Run:
    """Carries out the commands of a .mod file or a catalog model, in order.

    `data` and `mode` stand for every `datafile` and `mode_file`, and `files` for single ones by
    their paths in `run_files`. `params` are set last at every command. An exception's `partial`
    has the commands that were done. Options: topics `run`, `model`, `steady`, `solve`, `filter`
    and `data`; they take the place of the file's."""
    settings = settings_of(options, *_TOPICS)
    reading = split(settings, "data")[0]
    listed = run_files(path, **options) if files else Result({})
    for name in files or ():
        if name not in listed:
            raise ArgumentError(f"the commands read no file {name}; they read {', '.join(listed)}")
    roles = {name: file["role"] for name, file in listed.items()}
    given = {**(files or {}), "datafile": data, "mode_file": mode, "params": params}
    tables = {name: as_data(table, **reading)._handle if roles.get(name, name) == "datafile"
              else as_points(table, None) for name, table in given.items() if table is not None}
    result = Handle("result")
    with keeping(lambda: Run(read_entries(result)) if result.pointer else None):
        with reporting(settings, progress) as handle:
            call("dsge_run_with_tables", result, os.fspath(path), list(tables),
                 list(tables.values()), len(tables), handle)
        return Run(read_entries(result))
