"""Arrays with labelled axes."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._dates import period_index
from ._library import Doubles


class Axis(NamedTuple):
    """What an axis runs over. One without labels is counted from `first`."""

    name: str
    labels: tuple[str, ...] | None
    keyed: bool
    first: int = 0


def _index(axis: Axis, length: int) -> pd.Index:
    if axis.labels is None:
        return pd.RangeIndex(axis.first, axis.first + length, name=axis.name)
    if axis.name in ("quantile", "horizon"):
        return pd.Index([float(label) for label in axis.labels], name=axis.name)
    if axis.name == "chain":
        return pd.Index([int(label) for label in axis.labels], name=axis.name)
    dates = period_index(axis.labels, axis.name) if axis.name in ("period", "origin") else None
    return pd.Index(axis.labels, dtype=object, name=axis.name) if dates is None else dates


class Array:
    """The read-only `values` of a result's entry, with its axes in the order of the C API."""

    def __init__(self, values: Doubles, axes: tuple[Axis, ...]) -> None:
        values.flags.writeable = False
        self.values = values
        self.axes = axes

    @property
    def dims(self) -> tuple[str, ...]:
        """The names of the axes."""
        return tuple(axis.name for axis in self.axes)

    @property
    def indexes(self) -> tuple[pd.Index, ...]:
        """The labels of each axis."""
        return tuple(map(_index, self.axes, self.values.shape))

    def sel(self, **labels: object) -> Array:
        """Keeps one position of each axis that is named, as in `sel(shock="e")`."""
        values, axes = self.values, list(self.axes)
        for name, label in labels.items():
            names = [axis.name for axis in axes]
            if name not in names:
                raise KeyError(f"there is no axis {name!r} among {', '.join(names)}")
            at = names.index(name)
            position = _index(axes.pop(at), values.shape[at]).get_loc(label)
            if not isinstance(position, (int, np.integer)):
                raise KeyError(f"{label!r} is not a single {name}")
            values = np.asarray(values.take(position, at))
        return Array(values, tuple(axes))

    def to_pandas(self) -> Any:
        """A float, a Series, or a DataFrame whose columns' levels run from the last axis inward."""
        if not self.axes:
            return float(self.values)
        rows, *others = self.indexes
        if not others:
            return pd.Series(self.values.copy(), rows)
        columns = others[0] if len(others) == 1 else _product(others[::-1])
        table = self.values.reshape((len(rows), len(columns)), order="F")
        return pd.DataFrame(table.copy(), rows, columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Doubles:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __repr__(self) -> str:
        sizes = (f"{name}: {length}" for name, length in zip(self.dims, self.values.shape))
        return f"<Array ({', '.join(sizes)})>"


def _product(levels: list[pd.Index]) -> pd.MultiIndex:
    """As MultiIndex.from_product, whose sorted levels would make pandas warn on each selection."""
    codes = np.indices([len(level) for level in levels]).reshape(len(levels), -1)
    return pd.MultiIndex(levels, list(codes), names=[level.name for level in levels])
