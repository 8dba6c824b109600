"""A model and a sample in one, and estimation from them."""
from __future__ import annotations

import functools
import os
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._calls import call, gather_warnings, keeping, make
from ._library import Handle
from ._options import SOLVING, Settings, analyze, handle_of, reporting, settings_of
from ._parallel import Part, repeat_warnings, results_of, search, share_out
from ._progress import Progress
from ._stored import State, Stored
from ._transfer import read_entries
from .data import DataLike, as_points
from .density import Density
from .errors import OptionError
from .estimates import Estimates
from .filter import Filter
from .posterior import Posterior
from .result import Result

if TYPE_CHECKING:
    from .model import Model

_CHAINS = "4"


class Objective(Stored):
    """The likelihood and the prior as functions of the estimated parameters.

    It copies the filter and its model, so later changes to those do not reach it.
    Options: topics `solve`, `steady`, over those of the filter.
    """

    def __init__(self, filter: Filter, **options: Any) -> None:
        settings = settings_of(options, *SOLVING, reserved=["loglinear"])
        self._restore({"filter": filter._for(filter.model.copy(), settings)})

    def _state(self) -> State:
        return {"filter": self._filter}

    def _restore(self, state: State) -> None:
        self._filter: Filter = state["filter"]
        self._model: Model = self._filter.model
        self._densities: dict[str, Density] = {}
        # Densities evaluate clones, so this handle is only ever read.
        self._handle = make("dsge_objective_create", self._model._handle, self._filter._handle,
                            handle_of(self._filter._solving))

    @property
    def names(self) -> list[str]:
        """The estimated parameters, in the order of a point."""
        return self._model.estimated

    @property
    def initial(self) -> pd.Series:
        """The point from which estimation starts."""
        return self._model.estimated_params["initial"]

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """The lower and upper bounds, as SciPy takes them. With priors, those of their support."""
        model = self._model
        ends: Any = model.priors(grid_points=2) if model.has_priors else model.estimated_params
        return list(zip(ends["lower"].tolist(), ends["upper"].tolist()))

    def _density(self, kind: str) -> Density:
        if kind not in self._densities:
            self._densities[kind] = Density(self, kind)
        return self._densities[kind]

    @property
    def loglik(self) -> Density:
        """The log-likelihood, whatever the bounds."""
        return self._density("loglik")

    @property
    def logprior(self) -> Density:
        """The log prior, which is -inf outside the bounds."""
        return self._density("logprior")

    @property
    def logposterior(self) -> Density:
        """Their sum."""
        return self._density("logposterior")

    def batch(self, points: DataLike | None = None, **options: Any) -> Result:
        """Evaluates each row of `points`, or the model's own. Options: topic `objective_batch`."""
        table = None if points is None else as_points(points, self.names)
        return Result(analyze("dsge_objective_batch", [self._handle, table], options))

    def identification(self, **options: Any) -> Result:
        """Local identification at the model's values. Options: topic `identification`."""
        return Result(analyze("dsge_identification", [self._handle], options))

    def _search(self, name: str, settings: Settings, progress: Progress) -> dict[str, Any]:
        return analyze(name, [self._handle], {"progress": progress}, base=settings)

    def fit(self, method: str | None = None, *, executor: Executor | None = None,
            progress: Progress = None, **options: Any) -> Estimates:
        """Maximises the likelihood ("ml") or the posterior ("mode", the default with priors).

        An executor shares out the `starts`. Options: topic `estimate_ml` or `estimate_mode`."""
        if method is None:
            method = "mode" if self._model.has_priors else "ml"
        if method not in ("ml", "mode"):
            raise OptionError(f"the method is 'ml' or 'mode', not {method!r}; `sample` draws from "
                              "the posterior")
        name = "dsge_estimate_ml" if method == "ml" else "dsge_estimate_mode"
        settings = settings_of(options, f"estimate_{method}")
        entries = search(functools.partial(self._search, name), settings, executor, progress)
        return Estimates(entries, **self._context())

    def _context(self) -> dict[str, Any]:
        return {"model": self._model, "filter": self._filter, "solving": self._filter._solving}

    def _chain(self, settings: Settings, progress: Progress) -> dict[str, Any]:
        if "checkpoint" in settings:
            settings = {**settings, "checkpoint": f"{settings['checkpoint']}.{settings['chain']}"}
        return analyze("dsge_sample", [self._handle], {"progress": progress}, base=settings)

    def sample(self, method: str | None = None, *, executor: Executor | None = None,
               progress: Progress = None, **options: Any) -> Posterior:
        """Draws from the posterior by "nuts" (the default), "rwmh" or "smc".

        An executor shares out the `chains`. Ctrl-C raises `Interrupted`, whose `partial` has the
        draws so far. Options: topic `sample`."""
        settings = settings_of({"method": method, **options}, "sample")
        result = Handle("result")
        finished: list[Part] = []

        def drawn() -> Posterior:
            return (self._merge(finished) if finished
                    else Posterior(read_entries(result), **self._context()))

        with keeping(lambda: drawn() if finished or result.pointer else None):
            if executor is not None:
                return self._sample_on(executor, settings, progress, finished)
            with reporting(settings, progress) as handle:
                call("dsge_sample", result, self._handle, handle)
            return drawn()

    def _merge(self, parts: list[Part]) -> Posterior:
        return Posterior(Posterior.merge(results_of(parts))._entries, **self._context())

    def _sample_on(self, executor: Executor, settings: Settings, progress: Progress,
                   finished: list[Part]) -> Posterior:
        if "checkpoint" in settings:
            settings = {**settings, "checkpoint": os.path.abspath(settings["checkpoint"])}
        parts = share_out(executor, self._chain, {"chains": _CHAINS, **settings}, "chain", "chains",
                          progress, finished)
        # What a chain says of its own draws, the merge says again of them all.
        for part in parts:
            with gather_warnings() as of_draws:
                Posterior.merge(results_of([part]))
            part.warnings[:] = [message for message in part.warnings if message not in of_draws]
        repeat_warnings(parts)
        return self._merge(parts)

    def __repr__(self) -> str:
        return f"<Objective: {len(self.names)} parameters of {self._model.name}>"
