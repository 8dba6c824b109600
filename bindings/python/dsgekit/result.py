"""Results: named entries, as pandas objects."""
from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._stored import State, Stored, pack, unpack
from .array import Array, Axis
from .summary import Summary, tables_of


def _pack_entry(entry: Any) -> Any:
    if isinstance(entry, Array):
        return pack(entry.values), [tuple(axis) for axis in entry.axes]
    return entry if isinstance(entry, str) else {k: _pack_entry(v) for k, v in entry.items()}


def _unpack_entry(entry: Any) -> Any:
    if isinstance(entry, tuple):
        return Array(unpack(entry[0]), tuple(Axis(*axis) for axis in entry[1]))
    return entry if isinstance(entry, str) else {k: _unpack_entry(v) for k, v in entry.items()}


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, Array) and isinstance(other, Array):
        return one.axes == other.axes and np.array_equal(one.values, other.values, equal_nan=True)
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    return isinstance(one, str) and one == other


class Result(Stored, Mapping[str, Any]):
    """The entries that the C function documents, as `result["name"]` or `result.name`.

    A number is a float, a vector a Series and a group a Result. Anything larger is a DataFrame
    with the first axis as its index and the others as columns, from the last inward:
    `responses.irf["eps_a"]["y"]`. Each is a fresh copy. `array` gives an entry with all its axes.
    """

    _title = ""

    def __init__(self, entries: Mapping[str, Any], **context: Any) -> None:
        self._entries = dict(entries)
        self._context = context

    def array(self, name: str) -> Array:
        """An entry as a NumPy array with labelled axes."""
        entry = self._entry(name)
        if not isinstance(entry, Array):
            raise KeyError(f"the entry {name!r} is not an array")
        return entry

    def summary(self) -> Summary:
        """The entries as tables."""
        return Summary(self._title, *tables_of(self._entries))

    def _entry(self, name: str) -> Any:
        if name not in self._entries:
            raise KeyError(f"there is no entry {name!r}; there are {', '.join(self._entries)}")
        return self._entries[name]

    def __getitem__(self, name: str) -> Any:
        entry = self._entry(name)
        if isinstance(entry, Array):
            return entry.to_pandas()
        return entry if isinstance(entry, str) else Result(entry)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def __contains__(self, name: object) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._entries]

    def __eq__(self, other: object) -> bool:
        """Whether all entries are the same to the last bit, NaN being equal to NaN."""
        return isinstance(other, Result) and _same(self._entries, other._entries)

    def __repr__(self) -> str:
        def describe(entry: Any) -> str:
            if isinstance(entry, Array):
                return repr(entry)[len("<Array "):-1] if entry.axes else f"{entry.values:.10g}"
            return repr(entry) if isinstance(entry, str) else f"group of {len(entry)}"

        lines = (f"\n  {name}: {describe(entry)}" for name, entry in self._entries.items())
        return f"<{type(self).__name__}{''.join(lines)}>"

    def _state(self) -> State:
        return {"entries": _pack_entry(self._entries), "context": self._context}

    def _restore(self, state: State) -> None:
        self._entries = _unpack_entry(state["entries"])
        self._context = dict(state["context"])
