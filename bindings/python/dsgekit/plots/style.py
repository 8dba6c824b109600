"""What all charts share: the grid of panels, the colours, the axes and the legend."""
from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
import pandas as pd

from .._library import Doubles
from ..errors import ArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Names = Optional[Union[str, Sequence[str]]]

INK, GREY, RULE = "#1b2733", "#6b7580", "#e4e7eb"
BLUE, RED = "#14508c", "#c0392b"
# These stay apart for most colour-blind readers, and as neighbours in grey.
PALETTE = ["#2a6aa8", "#e8a33d", "#3a9a7e", "#c9533c", "#8ec1e5", "#7d5ba6", "#d9cf6a", "#d98fb5",
           "#7a5c3e", "#a3d3a8", "#1d3557", "#f2c6a0"]
_MOST_VARIABLES = 12
_LEGEND_ROW_INCHES = 0.24


def tint(share: float) -> tuple[float, ...]:
    """Between white and the bands' blue. Being opaque, it matches its legend and prints well."""
    return tuple(1 - share * (1 - part) for part in (0.13, 0.42, 0.70))


def choose(wanted: Names, available: Sequence[str], usual: Sequence[str] = (),
           most: int | None = None) -> list[str]:
    """The names asked for. By default all, or the usual ones or the first if that is too many."""
    if wanted is None:
        if most is None or len(available) <= most:
            return list(available)
        return ([name for name in usual if name in available] or list(available))[:most]
    names = wanted.replace(", ", " ").split() if isinstance(wanted, str) else list(wanted)
    for name in names:
        if name not in available:
            raise ArgumentError(f"there is no '{name}' to plot; there are {', '.join(available)}")
    return names


class Style:
    """The keywords that every `plot` takes.

    `labels` gives titles by name, in place of the model's long names. `scale` multiplies the
    values, as 400 turns a quarterly rate into percent a year, and `units` labels the vertical axis;
    either may be a dict by name. `columns` is the width of the grid, and `figsize` is in inches.
    """

    def __init__(self, naming: Mapping[str, Any], *, title: str | None = None,
                 labels: Mapping[str, str] | None = None, scale: float | Mapping[str, float] = 1,
                 units: str | Mapping[str, str] = "", columns: int | None = None,
                 figsize: tuple[float, float] | None = None) -> None:
        long_names = naming.get("long_names", {})
        self._labels = {name: text[:1].upper() + text[1:] for name, text in long_names.items()
                        if text != name}
        self._labels.update(labels or {})
        self._observables = naming.get("observables", ())
        self._title, self._scale, self._units = title, scale, units
        self._columns, self._figsize = columns, figsize

    def variables(self, wanted: Names, available: Sequence[str],
                  most: int = _MOST_VARIABLES) -> list[str]:
        return choose(wanted, list(available), self._observables, most)

    def label(self, name: str, width: int = 1000) -> str:
        return textwrap.fill(self._labels.get(name, name), width)

    def scale(self, name: str) -> float:
        return self._scale.get(name, 1) if isinstance(self._scale, Mapping) else self._scale

    def units(self, name: str) -> str:
        return self._units.get(name, "") if isinstance(self._units, Mapping) else self._units

    def grid(self, count: int, columns: int | None = None, size: tuple[float, float] = (3.3, 2.5),
             heading: str | None = None, most_columns: int = 6) -> tuple[Figure, list[Axes]]:
        """A figure with `count` panels of about that size."""
        try:
            from matplotlib import pyplot
        except ImportError:
            raise ImportError("charts need matplotlib, which is not installed") from None
        if count == 0:
            raise ArgumentError("there is nothing to plot")
        columns = min(count, columns or self._columns or min(most_columns, _columns_for(count)))
        rows = math.ceil(count / columns)
        stretch = max(1, 6.6 / (size[0] * columns))
        height = size[1] * rows * (1.5 if count == 1 and stretch > 1 else 1)
        inches = (size[0] * columns * stretch, height + 0.6)
        figure = pyplot.figure(figsize=self._figsize or inches, layout="constrained",
                               facecolor="white")
        figure.get_layout_engine().set(w_pad=0.09, h_pad=0.07)
        panels = [figure.add_subplot(rows, columns, at + 1) for at in range(count)]
        for panel in panels:
            _dress(panel)
        heading = heading if self._title is None else self._title
        if heading:
            figure.suptitle(heading, x=0.09 / figure.get_figwidth(), ha="left", color=INK,
                            fontsize=12, fontweight="bold")
        return figure, panels

    def name_panel(self, panel: Axes, name: str, units: str = "") -> None:
        inches = panel.figure.get_figwidth() / panel.get_gridspec().ncols
        panel.set_title(self.label(name, max(12, int(11 * inches))), loc="left", color=INK,
                        fontsize=10)
        panel.set_ylabel(self.units(name) or units, color=GREY, fontsize=8.5)


def _columns_for(count: int) -> int:
    return 2 if count == 4 else 3 if count <= 6 or count == 9 else 4 if count <= 20 else 6


def _dress(panel: Axes) -> None:
    from matplotlib.ticker import MaxNLocator

    panel.set_facecolor("white")
    panel.spines[["top", "right", "left"]].set_visible(False)
    panel.spines["bottom"].set_color(GREY)
    panel.tick_params(colors=GREY, labelsize=8.5, length=3)
    panel.tick_params(axis="y", length=0)
    panel.grid(False)
    panel.grid(axis="y", color=RULE, linewidth=0.7)
    panel.set_axisbelow(True)
    panel.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], min_n_ticks=3))
    panel.ticklabel_format(axis="both", useOffset=False, scilimits=(-6, 7))
    for axis in (panel.xaxis, panel.yaxis):
        axis.get_offset_text().set_fontsize(8)


def label_bottom(panels: Sequence[Axes], text: str) -> None:
    """Labels the horizontal axis of the last panel in each column."""
    for panel in panels[-panels[0].get_gridspec().ncols:]:
        panel.set_xlabel(text, color=GREY, fontsize=8.5)


def zero_line(panel: Axes) -> None:
    panel.axhline(0, color=GREY, linewidth=0.7, zorder=1.8)


def positions(index: pd.Index) -> Doubles:
    """Where periods stand on the horizontal axis: dates in years, and others at their numbers."""
    if not isinstance(index, pd.PeriodIndex):
        return np.asarray(index, dtype=float)
    months = {"Q": 3 * (index.quarter - 1), "M": index.month - 1}.get(index.freqstr[0], 0)
    return np.asarray(index.year + months / 12, dtype=float)


def time_axis(panel: Axes, index: pd.Index, margin: float = 0) -> None:
    from matplotlib.ticker import MaxNLocator

    x = positions(index)
    inches = panel.figure.get_figwidth() / panel.get_gridspec().ncols
    ticks = max(4, min(10, int(1.6 * inches)))
    if isinstance(index, pd.PeriodIndex) and x[-1] - x[0] < 2:
        step = math.ceil(len(x) / (ticks - 1))
        panel.set_xticks(x[::step], [str(period) for period in index[::step]])
    else:
        panel.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 4, 5, 10]))
    if len(x) > 1:
        panel.set_xlim(x[0] - margin, x[-1] + margin)


def finish(figure: Figure, fewest: int = 2) -> Figure:
    """Puts one legend under all the panels, if it has enough to tell apart."""
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries.update(zip(labels, handles))
    if len(entries) >= fewest:
        widths = [0.55 + 0.068 * len(label) for label in entries]
        fits = sum(widths) <= figure.get_figwidth()
        most = len(entries) if fits else max(1, int(figure.get_figwidth() / max(widths)))
        rows = math.ceil(len(entries) / most)
        figure.legend(entries.values(), entries.keys(), loc="lower center", frameon=False,
                      ncol=math.ceil(len(entries) / rows), fontsize=9, labelcolor=INK,
                      handlelength=1.6, columnspacing=1.6)
        room = (rows * _LEGEND_ROW_INCHES + 0.1) / figure.get_figheight()
        figure.get_layout_engine().set(rect=(0, room, 1, 1 - room))
    return figure
