"""Lines with bands: responses, paths and fan charts."""
from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._library import Doubles
from ..array import Array
from ..result import Result
from .style import (BLUE, GREY, INK, PALETTE, RED, Names, Style, choose, finish, label_bottom,
                    positions, time_axis, tint, zero_line)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A response this far below the largest is rounding error, and is drawn as zero.
_NEGLIGIBLE = 1e-11
_MOST_SHOCKS = 7
_MOST_ROWS = 7


class Band(NamedTuple):
    label: str
    lower: Doubles
    upper: Doubles


def _quantile_bands(quantiles: Array) -> list[Band]:
    """Pairs the quantiles from the outside in. A median is left over."""
    order = np.argsort(quantiles.indexes[-1])
    levels, values = quantiles.indexes[-1][order], quantiles.values[..., order]
    bands = []
    for at in range(len(levels) // 2):
        low, high = 100 * levels[at], 100 * levels[-1 - at]
        is_central = abs(low + high - 100) < 1e-9
        label = f"{high - low:.4g}% interval" if is_central else f"{low:.4g}% to {high:.4g}%"
        bands.append(Band(label, values[..., at], values[..., -1 - at]))
    return bands


def _bands(result: Result, entry: str, **where: str) -> list[Band]:
    """Whatever the result knows of an entry's uncertainty, the widest band first."""
    for name in (f"{entry}_quantiles", "quantiles"):
        if name in result and (name != "quantiles" or entry == "mean"):
            return _quantile_bands(result.array(name).sel(**where))
    if f"{entry}_std" in result:
        error = result.array(f"{entry}_std").sel(**where).values
    elif entry in result.get("std_errors", ()):
        error = result["std_errors"].array(entry).sel(**where).values
    else:
        return []
    centre = result.array(entry).sel(**where).values
    return [Band(label, centre - count * error, centre + count * error)
            for count, label in ((2, "±2 standard errors"), (1, "±1 standard error"))]


def _shade(panel: Axes, x: Doubles, bands: list[Band], scale: float) -> None:
    for at, band in reversed(list(enumerate(bands))):
        panel.fill_between(x, scale * band.lower, scale * band.upper, label=band.label,
                           facecolor=tint(0.2 + 0.22 * at * min(1, 2 / len(bands))), linewidth=0,
                           zorder=1 + at / 100)


def _response_grid(array: Array, variables: Names, shocks: Names, style: Style,
                   draw: Callable[[Axes, Doubles, float, dict[str, str]], None]) -> Figure:
    """One shock gets a panel a variable. Several get a column each, and the variables a row."""
    periods, all_variables, all_shocks = array.indexes
    moving = [name for at, name in enumerate(all_shocks) if array.values[..., at].any()]
    causes = choose(shocks, moving if moving and shocks is None else list(all_shocks),
                    most=_MOST_SHOCKS)
    if len(causes) == 1:
        effects = style.variables(variables, all_variables)
        figure, panels = style.grid(len(effects), heading=_heading(style, causes[0]))
    else:
        effects = style.variables(variables, all_variables, _MOST_ROWS)
        figure, panels = style.grid(len(effects) * len(causes), len(causes), (2.35, 1.75),
                                    "Responses to each shock")
    largest = np.nanmax(np.abs(array.values), initial=0)
    for at, panel in enumerate(panels):
        row, column = divmod(at, len(causes))
        name, scale = effects[row], style.scale(effects[row])
        zero_line(panel)
        draw(panel, positions(periods), scale, {"variable": name, "shock": causes[column]})
        time_axis(panel, periods)
        if np.abs(panel.dataLim.intervaly).max() <= _NEGLIGIBLE * largest * abs(scale):
            panel.set(ylim=(-1, 1), yticks=[0])
        if len(causes) == 1:
            style.name_panel(panel, name)
            continue
        if row == 0:
            panel.set_title(style.label(causes[column], 22), color=INK, fontsize=10)
        if column == 0:
            units = f"\n({style.units(name)})" if style.units(name) else ""
            panel.set_ylabel(style.label(name, 20) + units, color=INK, fontsize=9)
    figure.align_ylabels()
    label_bottom(panels, "Periods after the shock")
    return finish(figure)


def _heading(style: Style, shock: str) -> str:
    label = style.label(shock)
    if label != shock and label[1:2].islower():
        label = label[0].lower() + label[1:]
    return f"Responses to the {label}" + ("" if "shock" in label.lower() else " shock")


def responses(result: Result, variables: Names, shocks: Names, style: Style) -> Figure:
    centre = "Mean" if "points_used" in result else "Response"

    def draw(panel: Axes, x: Doubles, scale: float, where: dict[str, str]) -> None:
        line = scale * result.array("irf").sel(**where).values
        panel.plot(x, line, color=BLUE, linewidth=1.7, label=centre)
        _shade(panel, x, _bands(result, "irf", **where), scale)

    return _response_grid(result.array("irf"), variables, shocks, style, draw)


def matched_responses(result: Result, variables: Names, shocks: Names, style: Style) -> Figure:
    def draw(panel: Axes, x: Doubles, scale: float, where: dict[str, str]) -> None:
        for entry, colour, label in (("irf", RED, "Model"), ("target", BLUE, "Target")):
            panel.plot(x, scale * result.array(entry).sel(**where).values, color=colour,
                       linewidth=1.7, linestyle="-" if entry == "irf" else (0, (3, 1.5)),
                       label=label)
        _shade(panel, x, _bands(result, "target", **where), scale)

    return _response_grid(result.array("irf"), variables, shocks, style, draw)


def paths(result: Result, entry: str, wanted: Names, style: Style) -> Figure:
    array = result.array(entry)
    periods, kind = array.indexes[0], array.dims[1]
    names = style.variables(wanted, array.indexes[1])
    # The panels are named after the series, so nothing else would say that these are innovations.
    heading = None if entry in ("variables", "mean") else entry.replace("_", " ").capitalize()
    figure, panels = style.grid(len(names), size=(4.4, 2.3), heading=heading, most_columns=2)
    x = positions(periods)
    is_counterfactual = entry == "variables" and "actual" in result
    for name, panel in zip(names, panels):
        where, scale = {kind: name}, style.scale(name)
        line = array.sel(**where).values
        if is_counterfactual:
            panel.plot(x, scale * result.array("actual").sel(**where).values, color=INK,
                       linewidth=1.1, label="Actual")
        panel.plot(x, scale * line, color=RED if is_counterfactual else BLUE, linewidth=1.2,
                   label="Counterfactual" if is_counterfactual else "Estimate")
        # An observed series has no band to show.
        least = 1e-6 * np.nanmax(np.abs(line), initial=0)
        _shade(panel, x, [band for band in _bands(result, entry, **where)
                          if (band.upper - band.lower > least).any()], scale)
        time_axis(panel, periods)
        style.name_panel(panel, name)
    return finish(figure)


def fans(result: Result, past: Result | None, length: int, wanted: Names, style: Style) -> Figure:
    ahead, available = result.array("mean").indexes
    names = style.variables(wanted, available)
    figure, panels = style.grid(len(names), size=(3.7, 2.7))
    behind = ahead[:0] if past is None else past.array("variables").indexes[0][-length:]
    # The fan opens from the last period of the sample.
    x = positions(behind[-1:].append(ahead))
    for name, panel in zip(names, panels):
        scale, known = style.scale(name), np.empty(0)
        if past is not None:
            known = past.array("variables").sel(variable=name).values[-length:]
            panel.plot(positions(behind), scale * known, color=INK, linewidth=1.4, label="History")
            panel.axvline(x[0], color=GREY, linewidth=0.7, linestyle=(0, (2, 2)))
        for entry, look in (("mean", {"color": BLUE, "label": "Forecast"}),
                            ("unconditional", {"color": RED, "label": "Without the conditions",
                                               "linestyle": (0, (3, 1.5))})):
            if entry in result:
                line = np.append(known[-1:], result.array(entry).sel(variable=name).values)
                panel.plot(x, scale * line, linewidth=1.6, **look)
        _shade(panel, x, [Band(label, np.append(known[-1:], lower), np.append(known[-1:], upper))
                          for label, lower, upper in _bands(result, "mean", variable=name)], scale)
        time_axis(panel, behind.append(ahead))
        style.name_panel(panel, name)
    return finish(figure)


def errors_by_horizon(result: Result, wanted: Names, style: Style) -> Figure:
    errors = result.array("rmse")
    horizons, observables, forecasters = errors.indexes
    names = style.variables(wanted, observables)
    figure, panels = style.grid(len(names), heading="Root mean squared errors out of sample")
    for name, panel in zip(names, panels):
        for forecaster, colour, marker in zip(forecasters, PALETTE, "os^"):
            line = style.scale(name) * errors.sel(observable=name, forecaster=forecaster).values
            panel.plot(positions(horizons), line, color=colour, marker=marker, markersize=4,
                       linewidth=1.6, label={"model": "Model", "var": "VAR"}.get(forecaster))
        panel.set_ylim(0, 1.2 * panel.get_ylim()[1])
        time_axis(panel, horizons, margin=0.2)
        style.name_panel(panel, name)
    label_bottom(panels, "Periods ahead")
    return finish(figure)
