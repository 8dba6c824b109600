"""Tables for people."""
from __future__ import annotations

import html
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .array import Array

_MOST_ROWS = 200
_MOST_COLUMNS = 60
_WIDEST = 130


def number(value: float) -> str:
    """Four significant digits, or all of the whole part."""
    if math.isnan(value):
        return ""
    if 1000 <= abs(value) < 1e15 or value == 0:
        return f"{value:.0f}"
    return f"{value:#.4g}"


def _formatted(table: pd.DataFrame) -> pd.DataFrame:
    """A column whose numbers have few decimals, such as counts, shows them as they are."""
    def texts(column: pd.Series) -> pd.Series:
        if column.dtype.kind != "f":
            return column.fillna("")
        known = column[column.abs() < 1e15]
        for places in range(4):
            if len(known) == column.count() and (known.round(places) == known).all():
                return column.map(f"{{:.{places}f}}".format).where(column.notna(), "")
        return column.map(number)

    formatted = table.apply(texts)
    if table.index.dtype.kind == "f":
        formatted.index = [f"{label:g}" for label in table.index]
    return formatted


class Summary:
    """A title, facts, tables and notes. It prints as text, and shows as HTML in a notebook."""

    def __init__(self, title: str, facts: Mapping[str, str], tables: Mapping[str, pd.DataFrame],
                 notes: tuple[str, ...] = ()) -> None:
        self.title = title
        self.facts = dict(facts)
        self.tables = dict(tables)
        self.notes = notes

    def _render(self, method: str, **layout: int) -> list[tuple[str, str]]:
        return [(name, getattr(_formatted(table), method)(
            index_names=False, max_rows=_MOST_ROWS, max_cols=_MOST_COLUMNS, **layout))
            for name, table in self.tables.items()]

    def as_text(self) -> str:
        """Plain text."""
        widest = max(map(len, self.facts), default=0)
        blocks = ["\n".join(f"{name:<{widest}}  {fact}" for name, fact in self.facts.items())]
        blocks += [f"{name}\n{text}".strip("\n")
                   for name, text in self._render("to_string", line_width=_WIDEST)]
        lines = [line.rstrip() for line in "\n\n".join(filter(None, blocks)).splitlines()]
        if self.title:
            width = min(max(map(len, [self.title, *lines])), _WIDEST)
            lines = [self.title, "=" * width, *lines]
        return "\n".join([*lines, *([""] if self.notes else []), *self.notes])

    def as_html(self) -> str:
        """A fragment of HTML."""
        escape = html.escape
        facts = "".join(f"<tr><th>{escape(name)}</th><td>{escape(fact)}</td></tr>"
                        for name, fact in self.facts.items())
        return "\n".join([f"<h4>{escape(self.title)}</h4>", f"<table>{facts}</table>",
                          *(f"<p><b>{escape(name)}</b></p>{text}"
                            for name, text in self._render("to_html")),
                          *(f"<p>{escape(note)}</p>" for note in self.notes)])

    __str__ = __repr__ = as_text
    _repr_html_ = as_html


def tables_of(entries: Mapping[str, Any],
              prefix: str = "") -> tuple[dict[str, str], dict[str, pd.DataFrame]]:
    """Facts from numbers and texts, and tables from the rest. Vectors on one axis share a table."""
    facts: dict[str, str] = {}
    tables: dict[str, pd.DataFrame] = {}
    shared: dict[object, str] = {}
    for name, entry in entries.items():
        if isinstance(entry, str):
            facts[prefix + name] = entry
        elif not isinstance(entry, Array):
            inner_facts, inner_tables = tables_of(entry, f"{prefix}{name}: ")
            facts.update(inner_facts)
            tables.update(inner_tables)
        elif not entry.axes:
            facts[prefix + name] = f"{entry.values:.8g}"
        elif len(entry.axes) > 1:
            tables[prefix + name] = entry.to_pandas()
        else:
            title = f"{prefix}By {entry.dims[0]}"
            key = shared.setdefault((entry.axes, entry.values.size),
                                    prefix + name if title in tables else title)
            tables.setdefault(key, pd.DataFrame(index=entry.indexes[0]))[name] = entry.values
    return facts, {name: table for name, table in tables.items() if table.size}
