"""Draws from the posterior, and analyses over them."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import plots
from ._calls import make
from ._library import Doubles, doubles
from ._options import analyze, handle_of, settings_of, split
from ._transfer import write_entries
from .array import Array, Axis
from .data import Data
from .errors import DataError
from .estimates import Fitted, decimal
from .filter import Filter
from .reports import Forecast, Paths, Responses, VarianceDecomposition
from .result import Result
from .summary import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .objective import Objective

_SAMPLERS = {"nuts": "NUTS", "rwmh": "random-walk Metropolis", "smc": "sequential Monte Carlo"}


class Posterior(Fitted):
    """What `sample` gives: the entries of dsge_sample. `params` is the posterior mean.

    The analyses run at up to `max_points` of the draws. They give the mean as NAME, and the bands
    as NAME_quantiles.
    """

    _point = "posterior_mean"

    @classmethod
    def from_draws(cls, draws: Mapping[str, npt.ArrayLike], objective: Objective | None = None,
                   **options: Any) -> Posterior:
        """Sums up another sampler's draws, given by parameter as (chain, draw) or as one chain.

        The analyses need the `objective`. Options: topic `summarize_draws`."""
        chains = [np.atleast_2d(doubles(values)) for _, values in draws.items()]
        if len({chain.shape for chain in chains}) != 1 or chains[0].ndim != 2:
            raise DataError("each parameter needs an array (chain, draw) of the same shape")
        axes = (Axis("draw", None, False), Axis("parameter", tuple(draws), True),
                Axis("chain", None, False, 1))
        entries = {"draws": Array(np.stack(chains).transpose(2, 0, 1), axes)}
        entries.update(analyze("dsge_summarize_draws", [write_entries(entries)], options))
        return cls(entries, **({} if objective is None else objective._context()))

    @classmethod
    def merge(cls, parts: Sequence[Result], **options: Any) -> Posterior:
        """Joins runs that were made with the option `chain`. Options: topic `sample_merge`."""
        handles = [write_entries(part._entries) for part in parts]
        entries = analyze("dsge_sample_merge", [handles, len(handles)], options)
        return cls(entries, **parts[0]._context)

    def to_dict(self) -> dict[str, Doubles]:
        """The draws by parameter as (chain, draw), which is how ArviZ's `from_dict` takes them."""
        draws = self.array("draws")
        return {name: draws.values[:, at].T.copy() for at, name in enumerate(draws.indexes[1])}

    def _draws(self) -> Any:
        return write_entries({"draws": self.array("draws")})

    def _points(self, options: Mapping[str, Any]) -> Data:
        settings = handle_of(settings_of(options, "posterior_points"))
        return Data._adopt(make("dsge_posterior_points", self._draws(), settings))

    def points(self, **options: Any) -> pd.DataFrame:
        """The draws thinned evenly, one a row. Options: topic `posterior_points`."""
        return self._points(options).to_frame().rename_axis(index="point", columns="parameter")

    def summary(self, hpd_level: float | None = None) -> Summary:
        """The posterior's moments and intervals beside the prior's, and signs of convergence."""
        figures: Result = self
        if hpd_level is not None:
            figures = Result(analyze("dsge_summarize_draws", [self._draws()],
                                     {"hpd_level": hpd_level}))
        level = f"{100 * figures['hpd_level']:.4g}%"
        table = pd.DataFrame({
            "mean": figures["posterior_mean"], "sd": figures["posterior_sd"],
            f"{level} from": figures["hpd_lower"], "to": figures["hpd_upper"],
            "mcse": figures["mcse"], "ess": figures["ess"].round(),
            "r_hat": figures["rhat"].round(3)})
        facts = {}
        if "model" in self._context:
            facts["Model"] = self._context["model"].name
            priors = self._context["model"].estimated_params.reindex(table.index)
            table.insert(0, "prior", priors["prior"].fillna("").str.removesuffix("_pdf"))
            table.insert(1, "prior mean", priors["prior_mean"])
            table.insert(2, "prior sd", priors["prior_sd"])
        elif "prior_mean" in self:
            table.insert(0, "prior mean", self["prior_mean"])
            table.insert(1, "prior sd", self["prior_sd"])
        notes = () if self.get("complete", 1) else ("The run was stopped before its end.",)
        return Summary("Posterior", {**facts, **self._facts()}, {"": table}, notes)

    def _facts(self) -> dict[str, str]:
        draws, _, chains = self.array("draws").values.shape
        facts = {"Draws": f"{chains} x {draws}"}
        if "method" in self:
            facts["Sampler"] = _SAMPLERS.get(self["method"], self["method"])
            if draws:
                facts["Acceptance"] = ", ".join(f"{rate:.2f}" for rate in self["acceptance"])
            if "divergences" in self:
                facts["Divergences"] = decimal(self["divergences"].sum())
            for method, value in self["log_marginal_density"].dropna().items():
                error = self["log_marginal_density_se"][method]
                facts[f"Log marginal density ({method.replace('_', ' ')})"] = (
                    decimal(value) + (f" +/- {error:.3f}" if error > 0 else ""))
        return facts

    def _bands(self, analysis: str, options: Mapping[str, Any]) -> dict[str, Any]:
        thinning, others = split(options, "posterior_points")
        sample: Filter = self._known("filter")
        return sample.bands(self._points(thinning), analysis, **others)._entries

    def irf(self, **options: Any) -> Responses:
        """Impulse responses with bands. Options: topics `irf`, `posterior_bands`."""
        return Responses(self._bands("irf", options), **self._naming())

    def variance_decomposition(self, **options: Any) -> VarianceDecomposition:
        """Shares with bands. Options: topics `variance_decomposition`, `posterior_bands`."""
        return VarianceDecomposition(self._bands("variance_decomposition", options),
                                     **self._naming())

    def smooth(self, **options: Any) -> Paths:
        """History, with bands for the parameters. Options: topics `smooth`, `posterior_bands`."""
        return Paths(self._bands("smooth", options), **self._naming())

    def forecast(self, **options: Any) -> Forecast:
        """Forecasts with every kind of uncertainty. Options: topic `forecast_draws`."""
        thinning, others = split(options, "posterior_points")
        return self.filter.forecast_draws(self._points(thinning), **others)

    def plot(self, parameters: plots.Names = None, **style: Any) -> Figure:
        """Each parameter's prior against its posterior."""
        model = self._context.get("model")
        return plots.posteriors(self, model, parameters, plots.Style({}, **style))

    def plot_traces(self, parameters: plots.Names = None, **style: Any) -> Figure:
        """Each parameter's draws in order, a line for each chain."""
        return plots.traces(self, parameters, plots.Style({}, **style))
