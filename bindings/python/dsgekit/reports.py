"""Results that can be drawn.

Each `plot` gives a matplotlib Figure, and takes the keywords of `plots.Style`.
"""
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import plots
from ._calls import make
from ._stored import State
from ._transfer import count_from, read_entries, write_entries
from .errors import NumericalError
from .result import Result
from .summary import Summary, tables_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Report(Result):
    # The entries of the summary; the others are too large to read.
    _shown: tuple[str, ...] = ()

    def summary(self) -> Summary:
        """The main entries as tables."""
        shown = {name: self._entries[name] for name in self._shown if name in self}
        return Summary(self._title, *tables_of(shown))

    def _style(self, keywords: dict[str, Any]) -> plots.Style:
        return plots.Style(self._context, **keywords)


class Responses(_Report):
    """Impulse responses `irf`, perhaps with `irf_quantiles` or a group `std_errors`."""

    _title = "Impulse responses"

    def summary(self) -> Summary:
        """A table for each shock."""
        responses = self.array("irf")
        return Summary(self._title, {}, {shock: responses.sel(shock=shock).to_pandas()
                                         for shock in responses.indexes[2]})

    def plot(self, variables: plots.Names = None, shocks: plots.Names = None,
             **style: Any) -> Figure:
        """A panel for each variable and shock, with any bands."""
        return plots.responses(self, variables, shocks, self._style(style))


class VarianceDecomposition(_Report):
    """The `percent` of each variable's forecast errors that each shock explains."""

    _title = "Variance decomposition, in percent"

    def summary(self) -> Summary:
        """A table for each variable."""
        shares = self.array("percent")
        return Summary(self._title, {}, {name: shares.sel(variable=name).to_pandas().round(1)
                                         for name in shares.indexes[2]})

    def plot(self, variables: plots.Names = None, **style: Any) -> Figure:
        """Stacked shares by horizon."""
        return plots.variance_shares(self, variables, self._style(style))


class Paths(_Report):
    """Variables over time: simulated, filtered, smoothed or counterfactual."""

    _shown = ("loglik", "variables", "updated", "mean", "shocks", "innovations", "difference")

    def plot(self, variables: plots.Names = None, entry: str | None = None, **style: Any) -> Figure:
        """A panel for each variable with any bands, or for each series of another `entry`."""
        entry = entry or next(name for name in ("variables", "updated", "mean") if name in self)
        return plots.paths(self, entry, variables, self._style(style))


class ShockDecomposition(_Report):
    """The `contributions` of the shocks to the smoothed `variables`."""

    _title = "Shock decomposition"

    def summary(self) -> Summary:
        """A table for each variable."""
        tables = {}
        for name in self.array("variables").indexes[1]:
            tables[name] = self.array("contributions").sel(variable=name).to_pandas()
            for part, title in (("initial",) * 2, ("baseline",) * 2, ("variables", "total")):
                tables[name][f"({title})"] = self.array(part).sel(variable=name).values
        return Summary(self._title, {}, tables)

    def plot(self, variables: plots.Names = None, first: Any = None, last: Any = None,
             **style: Any) -> Figure:
        """Stacked contributions to the gap from the baseline, from period `first` to `last`."""
        return plots.contributions(self, variables, slice(first, last), self._style(style))


class Forecast(_Report):
    """A forecast's `mean`, `std` and `quantiles`."""

    _title = "Forecast"
    _shown = ("chi_square", "degrees_of_freedom", "p_value", "draws_used", "mean", "std",
              "standardized_shocks")

    def _history(self) -> Result | None:
        if callable(self._context.get("history")):
            try:
                self._context["history"] = self._context["history"]()
            except NumericalError:
                self._context["history"] = None
        return self._context.get("history")

    def _state(self) -> State:
        self._history()
        return super()._state()

    def plot(self, variables: plots.Names = None, history: int = 20, **style: Any) -> Figure:
        """A fan chart for each variable, after `history` periods of its smoothed past."""
        past = self._history() if history > 0 else None
        return plots.fans(self, past, history, variables, self._style(style))


class Priors(_Report):
    """The priors' quantiles and densities."""

    _title = "Priors"
    _shown = ("lower", "upper", "mass", "median")

    def plot(self, parameters: plots.Names = None, **style: Any) -> Figure:
        """Each parameter's density."""
        return plots.priors(self, parameters, self._style(style))


class Evaluation(_Report):
    """Out-of-sample forecasts and their scores."""

    _title = "Out-of-sample forecasts"
    _shown = ("rmse", "bias", "log_score", "scored")

    @classmethod
    def merge(cls, parts: Sequence[Result]) -> Evaluation:
        """Joins runs that were made with the options `part` and `parts`."""
        handles = [write_entries(part._entries) for part in parts]
        entries = read_entries(make("dsge_evaluate_merge", handles, len(handles)))
        first = parts[0].array("done").axes[0].first
        return cls(count_from(entries, "origin", first), **parts[0]._context)

    def plot(self, observables: plots.Names = None, **style: Any) -> Figure:
        """Each forecaster's root mean squared error by horizon."""
        return plots.errors_by_horizon(self, observables, self._style(style))
