"""Copies results out of the library and back, so that none holds memory of the library's."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._calls import call, make
from ._library import Handle, c, doubles
from .array import Array, Axis

ARRAY, TEXT, GROUP = 1, 2, 3

# These are counted as pandas counts rows. Others keep the numbers that options and messages use.
_FROM_ZERO = ("period", "origin", "point", "draw")


def _read_axis(result: Handle, name: str, axis: int, length: int) -> Axis:
    title = c.dsge_result_axis_name(result, name, axis) or ""
    keyed = bool(c.dsge_result_axis_is_keyed(result, name, axis))
    labels = None
    if keyed or c.dsge_result_label(result, name, axis, 0) is not None:
        labels = tuple(c.dsge_result_label(result, name, axis, i) for i in range(length))
    return Axis(title, labels, keyed, int(title not in _FROM_ZERO))


def _read_array(result: Handle, name: str) -> Array:
    shape = [c.dsge_result_axis_length(result, name, axis)
             for axis in range(c.dsge_result_rank(result, name))]
    values = np.empty(c.dsge_result_size(result, name))
    if values.size:
        values[:] = np.ctypeslib.as_array(c.dsge_result_values(result, name), values.shape)
    axes = tuple(_read_axis(result, name, axis, length) for axis, length in enumerate(shape))
    return Array(values.reshape(shape, order="F"), axes)


def read_entries(result: Handle) -> dict[str, Any]:
    """Each entry as an Array, a str or a dict of entries."""
    entries: dict[str, Any] = {}
    for index in range(c.dsge_result_count(result)):
        name = c.dsge_result_name(result, index)
        kind = c.dsge_result_kind(result, name)
        if kind == ARRAY:
            entries[name] = _read_array(result, name)
        elif kind == TEXT:
            entries[name] = c.dsge_result_text(result, name)
        elif kind == GROUP:
            entries[name] = read_entries(Handle("result", c.dsge_result_group(result, name)))
    return entries


def write_entries(entries: Mapping[str, Any]) -> Handle:
    result = make("dsge_result_create")
    for name, entry in entries.items():
        if isinstance(entry, str):
            call("dsge_result_add_text", result, name, entry)
        elif isinstance(entry, Array):
            values = doubles(entry.values)
            call("dsge_result_add_array", result, name, values.shape, values.ndim, values,
                 values.size)
            for number, axis in enumerate(entry.axes):
                call("dsge_result_set_axis", result, name, number, axis.name, axis.keyed,
                     axis.labels, len(axis.labels or ()))
        else:
            call("dsge_result_add_result", result, name, write_entries(entry))
    return result


def count_from(entries: Mapping[str, Any], name: str, first: int) -> dict[str, Any]:
    """The entries, with the axes of that name counted from `first` where they have no labels."""
    def moved(array: Array) -> Array:
        return Array(array.values, tuple(axis._replace(first=first) if axis.name == name else axis
                                         for axis in array.axes))

    return {key: moved(entry) if isinstance(entry, Array) else entry
            for key, entry in entries.items()}
