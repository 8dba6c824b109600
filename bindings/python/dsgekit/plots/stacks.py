"""Stacked bars: shocks' contributions to history and to variance."""
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._library import Doubles
from ..result import Result
from .style import (INK, PALETTE, Names, Style, finish, label_bottom, positions, time_axis,
                    zero_line)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OTHERS, _INITIAL = "#8d96a0", "#cfd4da"
# With more bars than this, gaps between them would only flicker.
_MOST_GAPS = 80

Layer = tuple[str, Any, Doubles]


def _layers(values: Doubles, shocks: Sequence[str], style: Style) -> list[Layer]:
    """From (period, panel, shock). With more shocks than colours, the smallest are put together."""
    sizes = np.nansum(np.abs(values), axis=0)
    weights = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1e-300)).sum(axis=0)
    kept = sorted(np.argsort(-weights, kind="stable")[:len(PALETTE)])
    layers = [(style.label(shocks[at]), colour, values[..., at])
              for at, colour in zip(kept, PALETTE)]
    if len(kept) < len(shocks):
        layers.append(("Other shocks", _OTHERS, np.delete(values, kept, axis=2).sum(axis=2)))
    return layers


def _stack(panel: Axes, x: Doubles, width: float, layers: list[Layer]) -> None:
    """Positive parts go up from zero and negative ones down. A layer is one artist, for speed."""
    from matplotlib.collections import PolyCollection

    top, bottom = np.zeros(len(x)), np.zeros(len(x))
    left, right = x - width / 2, x + width / 2
    for label, colour, values in layers:
        heights = np.nan_to_num(values)
        base = np.where(heights < 0, bottom, top)
        end = base + heights
        corners = np.array([[left, base], [left, end], [right, end], [right, base]])
        panel.add_collection(PolyCollection(corners.transpose(2, 0, 1), facecolors=colour,
                                            linewidths=0, antialiaseds=len(x) <= _MOST_GAPS,
                                            label=label))
        top, bottom = np.maximum(top, end), np.minimum(bottom, end)
    panel.autoscale_view()


def contributions(result: Result, wanted: Names, span: slice, style: Style) -> Figure:
    parts = result.array("contributions")
    periods, available, shocks = parts.indexes
    names = style.variables(wanted, available, 4)
    rows, columns = periods.slice_indexer(span.start, span.stop), available.get_indexer(names)
    initial, total, baseline = (result.array(name).values[rows][:, columns]
                                for name in ("initial", "variables", "baseline"))
    layers = _layers(parts.values[rows][:, columns], shocks, style)
    layers.append(("Initial conditions", _INITIAL, initial))
    x = positions(periods[rows])
    figure, panels = style.grid(len(names) * bool(len(x)), most_columns=1,
                                size=(9.5, 2.7 if len(names) > 1 else 4),
                                heading="Contributions to the deviation from the steady state")
    step = x[1] - x[0] if len(x) > 1 else 1
    for at, (name, panel) in enumerate(zip(names, panels)):
        scale = style.scale(name)
        panel.plot(x, scale * (total - baseline)[:, at], color=INK, linewidth=1.2, label="Total")
        _stack(panel, x, step * (0.82 if len(x) <= _MOST_GAPS else 1),
               [(label, colour, scale * values[:, at]) for label, colour, values in layers])
        zero_line(panel)
        time_axis(panel, periods[rows], margin=step)
        style.name_panel(panel, name)
    figure.align_ylabels()
    return finish(figure)


def variance_shares(result: Result, wanted: Names, style: Style) -> Figure:
    shares = result.array("percent")
    horizons, shocks, available = shares.indexes
    names = style.variables(wanted, available)
    layers = _layers(shares.values[..., available.get_indexer(names)].transpose(0, 2, 1), shocks,
                     style)
    figure, panels = style.grid(len(names), heading="Shares of forecast error variance")
    x = np.arange(len(horizons), dtype=float)
    ticks = slice(None, None, 1 + (len(x) - 1) // 10)
    for at, (name, panel) in enumerate(zip(names, panels)):
        _stack(panel, x, 0.8, [(label, colour, values[:, at]) for label, colour, values in layers])
        panel.set_xticks(x[ticks], [f"{h:g}".replace("inf", "∞") for h in horizons[ticks]])
        panel.set_yticks(range(0, 101, 25), [f"{share}%" for share in range(0, 101, 25)])
        panel.set_ylim(0, 100)
        style.name_panel(panel, name)
    label_bottom(panels, "Periods ahead")
    return finish(figure, fewest=1)
