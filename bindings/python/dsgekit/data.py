"""Tables of series, from pandas, NumPy or a file."""
from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._calls import call, gather_warnings, make
from ._dates import frequency_of, period_index, period_text
from ._library import Doubles, FilePath, Handle, c, doubles, encode
from ._options import handle_of, settings_of, word
from ._stored import State, Stored, pack, unpack
from .errors import DataError

DataLike = Union["Data", pd.DataFrame, pd.Series, Mapping[str, Any], npt.NDArray[Any], FilePath]

# The columns that the library's reader takes for dates by their names, and pandas' name for none.
_DATE_NAMES = {"date", "dates", "datum", "time", "period", "observation_date", "time_period",
               "year", "quarter", "month", "unnamed: 0"}
_UNDATE = "sort it, add any missing rows, or drop the index with reset_index(drop=True)"


def _stamp(value: object) -> str:
    if pd.isna(value):
        raise DataError("a date is missing")
    if isinstance(value, pd.Period):
        return period_text(value)
    if isinstance(value, datetime.date):
        return f"{value.year:04d}-{value.month:02d}-{value.day:02d}"
    return str(value).removesuffix(".0")


def _quoted(value: object) -> str:
    return '"' + _stamp(value).replace('"', '""') + '"'


def _read_dates(columns: Mapping[str, Any], settings: dict[str, str]) -> tuple[str, list[int]]:
    """The first date and the rows from the oldest, by the library's rules for dates in files."""
    stamps = {name: [_quoted(value) for value in column] for name, column in columns.items()}
    lines = [",".join([*stamps, "row"])]
    lines += [",".join([*row, str(number)]) for number, row in enumerate(zip(*stamps.values()))]
    with gather_warnings():
        table = Data.from_text("\n".join(lines), "the dates (the header being row 1)",
                               **{"decimal": ".", **settings})
    first = c.dsge_data_date(table._handle, 0)
    if first is None or len(table) != len(lines) - 1:
        raise DataError(f"the rows are labelled {lines[1].rpartition(',')[0]} and so on, which "
                        f"are not all dates; {_UNDATE}")
    return first, [int(row) for row in table._column("row")]


def _is_count(labels: Any) -> bool:
    return bool(pd.api.types.is_integer_dtype(labels) and (np.diff(labels) == 1).all())


def _counts_rows(labels: Any) -> bool:
    return _is_count(labels) and not 1000 <= min(labels) <= 9999


def _holds_dates(column: pd.Series) -> bool:
    """Whether the library's reader takes the first value for a date, whatever the column's name."""
    if pd.api.types.is_numeric_dtype(column) or not column.count():
        return False
    try:
        with gather_warnings():
            probe = Data.from_text(f"a,b\n{_quoted(column.dropna().iloc[0])},0", decimal=".")
    except DataError:
        return True  # a date that does not show its frequency
    return c.dsge_data_date(probe._handle, 0) is not None


def _is_season(key: str, labels: Any) -> bool:
    """A quarter or a month within the year, which alone dates nothing."""
    return key in ("quarter", "month") and pd.api.types.is_numeric_dtype(labels) \
        and bool(labels.max() <= 12)


def _date_columns(frame: pd.DataFrame, series: Sequence[str]) -> dict[str, Any]:
    """The index or the columns that date the rows, under the names that the reader knows."""
    index = frame.index
    if isinstance(index, pd.MultiIndex):
        return {str(name): index.get_level_values(at) for at, name in enumerate(index.names)}
    if not pd.api.types.is_integer_dtype(index):
        return {"date": index}
    others = {str(name).strip().lower(): column for name, column in frame.items()
              if name not in series}
    named = {key: labels for key, labels in [*others.items(), (str(index.name).lower(), index)]
             if key in _DATE_NAMES and (_is_season(key, labels) or not _counts_rows(labels))}
    # As in a file, a column that is called a date comes first, and the year comes last.
    whole = [labels for key, labels in named.items()
             if key != "year" and not _is_season(key, labels)]
    whole += [column for key, column in others.items() if key not in named and _holds_dates(column)]
    return {"date": whole[0]} if whole else named if "year" in named else {}


def _put_in_order(frame: pd.DataFrame, series: Sequence[str],
                  settings: dict[str, str]) -> tuple[pd.DataFrame, str | None]:
    """The rows from the oldest, and the date of the first."""
    dates = _date_columns(frame, series) if len(frame) else {}
    if not dates:
        if len(frame) and not _is_count(frame.index):
            raise DataError(f"the index does not rise by one from row to row; {_UNDATE}")
        return frame, None
    if isinstance(frame.index, pd.PeriodIndex):
        frequency_of(frame.index)
    elif isinstance(frame.index, pd.DatetimeIndex) and frame.index.freq is not None:
        by_letter = {"Q": "quarterly", "M": "monthly", "A": "annual", "Y": "annual"}
        frequency = by_letter.get(frame.index.freqstr[0])
        settings = {"frequency": frequency, **settings} if frequency else settings
    first, rows = _read_dates(dates, settings)
    return frame.iloc[rows], first


def _series_of(frame: pd.DataFrame, wanted: Sequence[str] | None) -> list[Any]:
    """The columns that may be wanted. The library matches their letter case."""
    if wanted is not None:
        folded = {name.lower() for name in wanted}
        chosen = [name for name in frame if str(name).strip().lower() in folded]
        if folded <= {str(name).strip().lower() for name in chosen}:
            return chosen
    others = [name for name, column in frame.items()
              if str(name).strip().lower() not in _DATE_NAMES and not _holds_dates(column)]
    if wanted is None:
        return others
    # Something is missing. Given the usable columns, the library's message lists them.
    return [name for name in others
            if name in chosen or pd.api.types.is_numeric_dtype(frame[name])]


def _numbers(frame: pd.DataFrame) -> Doubles:
    values = np.empty(frame.shape, order="F")
    for at, (name, column) in enumerate(frame.items()):
        try:
            if column.dtype.kind in "Mmc" or isinstance(column.dtype, pd.PeriodDtype):
                raise TypeError(f"it holds {column.dtype}")
            values[:, at] = pd.to_numeric(column).to_numpy(np.float64, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise DataError(f"the column '{name}' is not all numbers: {error}") from None
    return values


def _frame_of(table: Any, names: Sequence[str] | None) -> pd.DataFrame:
    if isinstance(table, pd.DataFrame):
        return table
    if isinstance(table, pd.Series):
        return table.to_frame(names[0] if table.name is None and names else table.name)
    if isinstance(table, Mapping):
        try:
            return pd.DataFrame(dict(table))
        except ValueError as error:
            raise DataError(f"the series do not make a table: {error}") from None
    values = doubles(table)
    values = values.reshape(-1, 1) if values.ndim == 1 else values
    if names is None:
        raise DataError("an array needs names for its columns; use Data(array, names)")
    if values.ndim != 2 or values.shape[1] != len(names):
        raise DataError(f"the array has shape {values.shape}, but needs a column for each of "
                        f"{', '.join(names)}")
    return pd.DataFrame(values, columns=list(names))


class Data(Stored):
    """A table with one period a row. Calls that take data make one from what they are given.

    `table` is a DataFrame, a Series, a dict of series or an array. `names` chooses among the
    columns, or names those of an array. Dates are in the index or in a column, oldest or newest
    first, and must be regular; `first_date` dates a table that has none. Options: topic `data`.
    """

    def __init__(self, table: Any, names: Sequence[str] | None = None,
                 first_date: str | pd.Period | None = None, **options: Any) -> None:
        frame = _frame_of(table, names)
        if not frame.columns.is_unique:
            repeated = frame.columns[frame.columns.duplicated()][0]
            raise DataError(f"there are two columns called '{repeated}'")
        series = _series_of(frame, names)
        frame, first = _put_in_order(frame, series, settings_of(options, "data"))
        if first is not None and first_date is not None:
            raise DataError("first_date is given, but the table has dates")
        first_row = int(frame.index[0]) if first is None and len(frame) else 0
        self._create(_numbers(frame[series]), [str(name).strip() for name in series],
                     first if first_date is None else word(first_date), first_row)

    def _create(self, values: Doubles, names: list[str], first: str | None, first_row: int) -> None:
        self._handle = make("dsge_data_create", values, values.size, names, len(names), first)
        self._first_row = first_row

    @classmethod
    def _adopt(cls, handle: Handle) -> Data:
        data = cls.__new__(cls)
        data._handle, data._first_row = handle, 0
        return data

    @classmethod
    def read(cls, path: FilePath, **options: Any) -> Data:
        """Reads delimited text, as the command does. Options: topic `data`."""
        if os.fspath(path).lower().endswith((".xlsx", ".xls", ".mat", ".m")):
            raise DataError(f"{os.fspath(path)} is not delimited text; read it with pandas or "
                            "SciPy, and pass the table")
        settings = handle_of(settings_of(options, "data"))
        return cls._adopt(make("dsge_data_read", os.fspath(path), settings))

    @classmethod
    def from_text(cls, text: str | bytes, source: str = "<text>", **options: Any) -> Data:
        """As `read`, from the content of a file. `source` stands for its name in messages."""
        content = encode(text) if isinstance(text, str) else text
        settings = handle_of(settings_of(options, "data"))
        return cls._adopt(make("dsge_data_parse", content, len(content), source, settings))

    @property
    def names(self) -> list[str]:
        """The names of the columns."""
        return [c.dsge_data_name(self._handle, at)
                for at in range(c.dsge_data_columns(self._handle))]

    @property
    def index(self) -> pd.Index:
        """The periods, or the numbers of the rows if there are no dates."""
        dates = [c.dsge_data_date(self._handle, row) for row in range(len(self))]
        periods = period_index(dates, "period") if dates and dates[0] else None
        rows = pd.RangeIndex(self._first_row, self._first_row + len(self), name="period")
        return rows if periods is None else periods

    def _column(self, name: str) -> Doubles:
        values = np.empty(len(self))
        call("dsge_data_get", self._handle, name, values, values.size)
        return values

    def _usable(self) -> dict[str, Doubles]:
        """The columns, but for those of a file that hold text."""
        columns = {}
        for name in self.names:
            try:
                columns[name] = self._column(name)
            except DataError:
                pass
        return columns

    def to_frame(self) -> pd.DataFrame:
        """The columns that hold numbers."""
        return pd.DataFrame(self._usable(), self.index)

    def __getitem__(self, name: str) -> pd.Series:
        return pd.Series(self._column(name), self.index, name=name)

    def __len__(self) -> int:
        return int(c.dsge_data_rows(self._handle))

    def __repr__(self) -> str:
        return f"<Data: {len(self)} rows of {', '.join(self.names)}>"

    def _state(self) -> State:
        columns = self._usable()
        return {"names": list(columns), "values": pack(doubles(list(columns.values())).T),
                "first_date": c.dsge_data_date(self._handle, 0), "first_row": self._first_row}

    def _restore(self, state: State) -> None:
        self._create(unpack(state["values"]), state["names"], state["first_date"],
                     state["first_row"])


def as_data(table: DataLike, names: Sequence[str] | None = None, **options: Any) -> Data:
    if isinstance(table, Data):
        return table
    if isinstance(table, (str, os.PathLike)):
        return Data.read(table, **options)
    return Data(table, names, **options)


def as_paths(table: DataLike | None, filler: float = np.nan, names: Sequence[str] | None = None,
             first_row: int | None = None) -> Handle | None:
    """Paths of variables or shocks. In a dict they may differ in length, and are filled out.

    Undated rows begin with the first period, so they must be numbered from 0, or from `first_row`
    if that is its number. A table's numbers are not checked where there is no `first_row`."""
    if table is None:
        return None
    is_checked = first_row is not None or isinstance(table, Mapping)
    if isinstance(table, Mapping):
        paths = {name: pd.Series(path, dtype=float) for name, path in table.items()}
        rows = pd.DataFrame(paths).index
        table = pd.DataFrame({name: path.reindex(rows, fill_value=filler)
                              for name, path in paths.items()})
    data = as_data(table, names if isinstance(table, np.ndarray) else None)
    if is_checked and isinstance(data.index, pd.RangeIndex) \
            and data._first_row not in (0, first_row):
        raise DataError(f"paths without dates begin with the first period, but these begin with "
                        f"row {data._first_row}; give the rows before it, or lists")
    return data._handle


def as_points(points: DataLike, names: Sequence[str] | None) -> Handle:
    """Parameter points, one a row, whatever the index. A Series or a dict of numbers is one."""
    if isinstance(points, (Data, str, os.PathLike)):
        return as_data(points)._handle
    table: Any = points
    if isinstance(table, pd.Series) and not pd.api.types.is_integer_dtype(table.index):
        table = table.to_frame().T
    elif isinstance(table, Mapping):
        table = {name: np.atleast_1d(values) for name, values in table.items()}
    elif not isinstance(table, (pd.Series, pd.DataFrame)):
        table = np.atleast_2d(table)
    frame = _frame_of(table, names)
    values = _numbers(frame)
    return make("dsge_data_create", values, values.size, list(frame), frame.shape[1], None)


def by_name(values: Any, names: Sequence[str], what: str, missing: bool = False) -> Doubles:
    """A vector in the order of `names`. A Series or a dict is matched by its labels."""
    if isinstance(values, (pd.Series, Mapping)):
        given = list(values.keys())
        for name in given:
            if name not in names or given.count(name) > 1:
                raise DataError(f"'{name}' is repeated, or is none of the {what}: "
                                + ", ".join(names))
        absent = [name for name in names if name not in given]
        if absent and not missing:
            raise DataError(f"there is no value for {', '.join(absent)}")
        values = [np.nan if name in absent or pd.isna(values[name]) else values[name]
                  for name in names]
    vector = doubles(values)
    if vector.shape != (len(names),):
        raise DataError(f"expected a value for each of the {len(names)} {what}, not an array of "
                        f"shape {vector.shape}")
    return vector
