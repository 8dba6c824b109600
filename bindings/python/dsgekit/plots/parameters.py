"""Parameters' priors, posteriors and traces."""
from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from .._library import Doubles
from ..errors import DataError
from ..result import Result
from .style import BLUE, GREY, PALETTE, Names, Style, choose, finish, label_bottom, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..model import Model

_MOST_TRACE_POINTS = 1000


def _draws(posterior: Result, name: str) -> Doubles:
    draws = posterior.array("draws").sel(parameter=name).values
    if draws.size == 0:
        raise DataError("there are no draws to plot")
    return draws


def _histogram(panel: Axes, draws: Doubles) -> tuple[float, float, float]:
    """A histogram shows a bound as it is, where a kernel would blur it. Gives its extent."""
    low, high = np.quantile(draws, [0.0005, 0.9995])
    bins = int(np.clip(1.5 * draws.size ** (1 / 3), 8, 40))
    counts, edges = np.histogram(draws, bins, (low, high))
    heights = counts / (draws.size * np.diff(edges))
    panel.stairs(heights, edges, fill=True, facecolor=tint(0.5), edgecolor=BLUE, linewidth=0.8,
                 label="Posterior")
    return edges[0], edges[-1], heights.max()


def _parameter_grid(names: list[str], style: Style) -> tuple[Figure, list[Axes]]:
    from matplotlib.ticker import MaxNLocator

    figure, panels = style.grid(len(names), size=(2.4, 1.7))
    for name, panel in zip(names, panels):
        panel.set_yticks([])
        panel.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
        style.name_panel(panel, name)
    return figure, panels


def _peak(density: Doubles) -> float:
    """Nearly the highest value, as a density may rise without limit at a bound."""
    return float(np.quantile(density[np.isfinite(density)], 0.995))


def priors(result: Result, wanted: Names, style: Style) -> Figure:
    names = choose(wanted, list(result.array("grid").indexes[1]))
    figure, panels = _parameter_grid(names, style)
    for name, panel in zip(names, panels):
        grid = style.scale(name) * result.array("grid").sel(parameter=name).values
        density = result.array("density").sel(parameter=name).values
        panel.plot(grid, density, color=BLUE, linewidth=1.5)
        panel.fill_between(grid, density, facecolor=tint(0.2), linewidth=0)
        panel.set_ylim(0, 1.08 * _peak(density))
    return figure


def _prior_of(posterior: Result, model: Model | None,
              name: str) -> tuple[Doubles, Callable[[Doubles], Doubles]] | None:
    """The 5% and 95% quantiles and the density. `run` gives a summary of them, and no model."""
    if model is not None:
        if name not in model.estimated_params["prior"].dropna().index:
            return None
        return (model.prior_quantile(name, [0.05, 0.95]),
                functools.partial(model.prior_density, name))
    if "priors" not in posterior:
        return None
    ends, grid, density = (posterior["priors"].array(entry).sel(parameter=name).values
                           for entry in ("quantiles", "grid", "density"))
    return ends, lambda values: np.interp(values, grid, density, left=0, right=0)


def posteriors(posterior: Result, model: Model | None, wanted: Names, style: Style) -> Figure:
    names = choose(wanted, list(posterior.array("draws").indexes[1]))
    figure, panels = _parameter_grid(names, style)
    for name, panel in zip(names, panels):
        scale = style.scale(name)
        low, high, peak = _histogram(panel, scale * _draws(posterior, name).ravel())
        prior = _prior_of(posterior, model, name)
        if prior is not None:
            # A prior that is far wider than the posterior is shown only near it.
            reach = 4 * (high - low)
            ends = np.clip(scale * prior[0], low - reach, high + reach)
            low, high = min(low, *ends), max(high, *ends)
            grid = low + (high - low) * np.linspace(-0.1, 1.1, 400)
            density = prior[1](grid / scale) / abs(scale)
            panel.plot(grid, np.where(density > 0, density, np.nan), color=GREY, linewidth=1.5,
                       label="Prior", zorder=3)
            panel.set_xlim(grid[0], grid[-1])
            peak = max(peak, min(_peak(density), 3 * peak))
        panel.set_ylim(0, 1.08 * peak)
    return finish(figure)


def traces(posterior: Result, wanted: Names, style: Style) -> Figure:
    from matplotlib.ticker import MaxNLocator

    names = choose(wanted, list(posterior.array("draws").indexes[1]))
    figure, panels = style.grid(len(names), size=(3.4, 1.7), most_columns=4)
    for name, panel in zip(names, panels):
        draws = style.scale(name) * _draws(posterior, name)
        shown = np.arange(0, len(draws), 1 + (len(draws) - 1) // _MOST_TRACE_POINTS)
        for chain in range(draws.shape[1]):
            panel.plot(shown, draws[shown, chain], color=PALETTE[chain % len(PALETTE)], alpha=0.7,
                       linewidth=0.7, label=f"Chain {chain + 1}" if chain < len(PALETTE) else None)
        panel.set_xlim(0, len(draws))
        panel.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 2.5, 5, 10]))
        style.name_panel(panel, name)
        if np.isfinite(posterior["rhat"][name]):
            panel.set_title(f"R-hat {posterior['rhat'][name]:.3f}", loc="right", color=GREY,
                            fontsize=8.5)
    label_bottom(panels, "Draw")
    for legend in finish(figure).legends:
        for line in legend.get_lines():
            line.set(linewidth=2, alpha=1)
    return figure
