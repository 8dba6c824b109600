"""Point estimates, and analyses at them."""
from __future__ import annotations

from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import plots
from ._calls import gather_warnings
from ._options import SOLVING, analyze
from ._transfer import write_entries
from .errors import ModelError
from .filter import Filter
from .reports import Forecast, Paths, Responses, ShockDecomposition, VarianceDecomposition
from .result import Result
from .solution import Solution
from .summary import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .model import Model

_TITLES = {"ml": "Maximum likelihood", "mode": "Posterior mode", "matching": "Response matching"}
_FACTS = {"periods": "Periods", "observations": "Observations", "loglik": "Log-likelihood",
          "logprior": "Log prior", "logposterior": "Log posterior", "distance": "Distance",
          "matched": "Responses matched"}
_BOUNDS = {-1: "at lower bound", 1: "at upper bound", -2: "no solution below",
           2: "no solution above"}


def decimal(value: float) -> str:
    return f"{value:.3f}".removesuffix(".000")


class Fitted(Result):
    """A result that knows the model, and perhaps the sample, that it came from."""

    _point = ""

    @property
    def params(self) -> pd.Series:
        """The estimates, by parameter."""
        return self[self._point]

    def _known(self, name: str) -> Any:
        if name not in self._context:
            raise ModelError(f"this result does not hold its {name}")
        return self._context[name]

    @property
    def model(self) -> Model:
        """A copy of the model, at `params`."""
        model: Model = self._known("model").copy()
        # The objective has already warned of parameters that this leaves stale.
        with gather_warnings():
            model.set_estimates(Result({"estimates": self.array(self._point)}))
        return model

    @property
    def solution(self) -> Solution:
        """The solution at `params`."""
        return Solution(self.model, **self._known("solving"))

    @property
    def filter(self) -> Filter:
        """A copy of the sample, with the model at `params`."""
        sample: Filter = self._known("filter")
        return sample._for(self.model)

    def _naming(self) -> dict[str, Any]:
        naming: dict[str, Any] = self._known("model")._naming()
        return naming


class PointEstimates(Fitted):
    """Estimates with standard errors, under statsmodels' names as well as the library's."""

    _point = "estimates"

    @property
    def bse(self) -> pd.Series:
        """The standard errors, NaN for a parameter that is at a bound or not identified."""
        return self["std_errors"]

    def cov_params(self) -> pd.DataFrame:
        """The covariance of the estimates."""
        return self["covariance"]

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Normal intervals that cover 1 - `alpha`. They take no notice of the bounds."""
        reach = NormalDist().inv_cdf(1 - alpha / 2) * self.bse
        return pd.DataFrame({"lower": self.params - reach, "upper": self.params + reach})

    def summary(self, alpha: float = 0.05) -> Summary:
        """The estimates with their errors and intervals, and the fit."""
        facts = {"Model": self._context["model"].name} if "model" in self._context else {}
        facts.update({title: decimal(self[name]) for name, title in _FACTS.items() if name in self})
        if "log_marginal_density" in self:
            laplace = self["log_marginal_density"].dropna()
            facts.update({"Log marginal density (Laplace)": decimal(value) for value in laplace})
        facts["Converged"] = "yes" if self["converged"] else "no"
        table = pd.DataFrame({"estimate": self.params, "std error": self.bse})
        table[[f"{alpha / 2:.1%}", f"{1 - alpha / 2:.1%}"]] = self.conf_int(alpha)
        remarks = self["at_bound"].map(_BOUNDS).astype(object)
        remarks[remarks.isna() & self.bse.isna()] = "no standard error"
        if remarks.notna().any():
            table["note"] = remarks.fillna("")
        return Summary(_TITLES[self["method"]], facts, {"": table})

    def delta_method(self, analysis: str = "irf", **options: Any) -> Result:
        """An analysis at the estimates, with a group `std_errors`. Options: the analysis' topic."""
        handles = [self._known("model")._handle, write_entries(self._entries)]
        return Result(analyze("dsge_delta_method", handles, options, analysis, *SOLVING,
                              base={**self._known("solving"), "analysis": analysis}))


class Estimates(PointEstimates):
    """What `fit` gives: the entries of dsge_estimate_ml or dsge_estimate_mode."""

    @property
    def llf(self) -> float:
        """The log-likelihood."""
        return float(self["loglik"])

    @property
    def nobs(self) -> int:
        """The number of periods in the likelihood."""
        return int(self["periods"])

    def lr_test(self, restricted: Estimates, **options: Any) -> Result:
        """Tests a model that this one nests. Options: topic `likelihood_ratio`."""
        handles = [write_entries(self._entries), write_entries(restricted._entries)]
        return Result(analyze("dsge_likelihood_ratio", handles, options))

    def irf(self, **options: Any) -> Responses:
        """Impulse responses with delta-method standard errors. Options: topic `irf`."""
        return Responses(self.delta_method("irf", **options)._entries, **self._naming())

    def moments(self, **options: Any) -> Result:
        """Moments with delta-method standard errors. Options: topic `moments`."""
        return self.delta_method("moments", **options)

    def variance_decomposition(self, **options: Any) -> VarianceDecomposition:
        """Shares with delta-method standard errors. Options: topic `variance_decomposition`."""
        shares = self.delta_method("variance_decomposition", **options)
        return VarianceDecomposition(shares._entries, **self._naming())

    def smooth(self, **options: Any) -> Paths:
        """`Filter.smooth` at the estimates."""
        return self.filter.smooth(**options)

    def shock_decomposition(self, **options: Any) -> ShockDecomposition:
        """`Filter.shock_decomposition` at the estimates."""
        return self.filter.shock_decomposition(**options)

    def forecast(self, **options: Any) -> Forecast:
        """`Filter.forecast` at the estimates."""
        return self.filter.forecast(**options)

    def plot(self, variables: plots.Names = None, shocks: plots.Names = None,
             **style: Any) -> Figure:
        """The responses at the estimates, with their bands."""
        return self.irf(variables=variables, shocks=shocks, periods=20).plot(**style)


class MatchedResponses(PointEstimates):
    """What `Model.match_responses` gives: the entries of dsge_match_responses."""

    def plot(self, variables: plots.Names = None, shocks: plots.Names = None,
             **style: Any) -> Figure:
        """The model's responses against the target's."""
        look = plots.Style(self._naming(), **style)
        return plots.matched_responses(self, variables, shocks, look)
