"""Analyses of data alone, and responses from them for a model to match."""
from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._library import doubles
from ._options import analyze, settings_of
from ._transfer import count_from
from .array import Array, Axis
from .data import Data, DataLike, as_data
from .errors import DataError
from .reports import Responses
from .result import Result


def _columns(data: DataLike, options: dict[str, Any]) -> Data:
    chosen = settings_of({"variables": options.get("variables")}, "var").get("variables")
    return as_data(data, None if chosen is None else chosen.replace(",", " ").split())


def data_moments(data: DataLike, **options: Any) -> Result:
    """The sample moments of the columns. Options: topic `data_moments`."""
    return Result(analyze("dsge_data_moments", [_columns(data, options)._handle], options))


def var(data: DataLike, **options: Any) -> Responses:
    """Fits a VAR, and identifies its shocks in the order of the columns. Options: topic `var`."""
    table = _columns(data, options)
    entries = analyze("dsge_var", [table._handle], options)
    residuals = entries["residuals"]
    if residuals.axes[0].labels is None:
        lags = entries["coefficients"].values.shape[2]
        first = table._first_row + int(options.get("first_obs") or 1) - 1 + lags
        entries.update(count_from({"residuals": residuals}, "period", first))
    return Responses(entries)


def as_target(target: Result | pd.DataFrame, std: pd.DataFrame | None) -> Result:
    """Responses to match, from frames whose columns are (shock, variable)."""
    if isinstance(target, Result):
        if std is not None:
            raise DataError("a result has its own irf_std; std goes with a DataFrame")
        return Result(target._entries)
    if not isinstance(target, pd.DataFrame) or target.columns.nlevels != 2:
        raise DataError("the target must be a result, or a frame with columns (shock, variable)")
    shocks, variables = (tuple(target.columns.unique(level)) for level in (0, 1))
    columns = [(shock, variable) for shock in shocks for variable in variables]
    axes = (Axis("period", None, False), Axis("variable", variables, True),
            Axis("shock", shocks, True))
    entries = {}
    for name, frame in {"irf": target, "irf_std": std}.items():
        if frame is not None:
            if set(frame.columns) != set(columns) or not np.array_equal(frame.index, target.index):
                raise DataError(f"{name} needs the same periods, and each variable for each shock")
            shape = (len(frame), len(variables), len(shocks))
            entries[name] = Array(doubles(frame[columns]).reshape(shape, order="F"), axes)
    return Result(entries)
